//! Batches of draws in your own element types: counts of `u8`, `u16`, `u32`, `u64` or `usize`, and
//! parameters of `f32` or `f64`.
//!
//! Each function gives the draws of its namesake in [`batch`](super), from the same words. All counts
//! of a call have one type.
//!
//! ```
//! use invariate::batch::typed;
//!
//! let (rng, mut molecules) = (&mut rand::rng(), vec![0u32; 1000]);
//! typed::poisson(rng, &[250.0f32; 1000], &mut molecules)?;
//!
//! // Each molecule survives with probability 0.9.
//! typed::thin(rng, &mut molecules, 0.9)?;
//!
//! // These draws might not fit.
//! assert!(typed::poisson(rng, 250.0, &mut [0u8; 10]).is_err());
//! # Ok::<(), invariate::Error>(())
//! ```
//!
//! # Errors
//!
//! Those of the namesake; and [`Error::DrawsTooLarge`] if the largest draw of some element would not
//! fit in the type of the counts. The error holds the index of that element. No word has been drawn
//! then, and nothing written.

use super::arguments::{Argument, BINOMIAL, BY_MEAN, BY_PROBABILITY, Inversion, POISSON};
use super::parameter::Parameter;
pub use super::parameter::{Count, Real};
use crate::engine::numbers::{Numbers, Output};
use crate::error::Error;
use crate::joint::rows;
use crate::words::WordSource;

/// As [`batch::binomial`](super::binomial).
///
/// # Errors
///
/// See the [module](self#errors).
#[inline]
pub fn binomial<R: WordSource + ?Sized, C: Count, B: Real>(
    rng: &mut R,
    n: impl Parameter<C>,
    p: impl Parameter<B>,
    out: &mut [C],
) -> Result<(), Error> {
    let arguments = &[Argument::of(&n), Argument::of(&p)];
    BINOMIAL(Inversion::Draws(&mut rng.erased()), arguments, &mut Output::of(out))
}

/// Keeps each item with probability `p`, in place: `n[i]` becomes a draw of
/// [`Binomial::new(n[i], p[i])`](crate::Binomial::new), as [`binomial`] gives it.
///
/// # Errors
///
/// See the [module](self#errors).
#[inline]
pub fn thin<R: WordSource + ?Sized, C: Count, B: Real>(
    rng: &mut R,
    n: &mut [C],
    p: impl Parameter<B>,
) -> Result<(), Error> {
    let arguments = &[Argument::Output, Argument::of(&p)];
    BINOMIAL(Inversion::Draws(&mut rng.erased()), arguments, &mut Output::of(n))
}

/// As [`batch::poisson`](super::poisson).
///
/// # Errors
///
/// See the [module](self#errors).
#[inline]
pub fn poisson<R: WordSource + ?Sized, C: Count, A: Real>(
    rng: &mut R,
    mean: impl Parameter<A>,
    out: &mut [C],
) -> Result<(), Error> {
    let arguments = &[Argument::of(&mean)];
    POISSON(Inversion::Draws(&mut rng.erased()), arguments, &mut Output::of(out))
}

/// As [`batch::negative_binomial`](super::negative_binomial).
///
/// # Errors
///
/// See the [module](self#errors).
#[inline]
pub fn negative_binomial<R: WordSource + ?Sized, C: Count, A: Real, B: Real>(
    rng: &mut R,
    r: impl Parameter<A>,
    p: impl Parameter<B>,
    out: &mut [C],
) -> Result<(), Error> {
    let arguments = &[Argument::of(&r), Argument::of(&p)];
    BY_PROBABILITY(Inversion::Draws(&mut rng.erased()), arguments, &mut Output::of(out))
}

/// As [`batch::negative_binomial_with_mean`](super::negative_binomial_with_mean).
///
/// # Errors
///
/// See the [module](self#errors).
#[inline]
pub fn negative_binomial_with_mean<R: WordSource + ?Sized, C: Count, A: Real, B: Real>(
    rng: &mut R,
    mean: impl Parameter<A>,
    r: impl Parameter<B>,
    out: &mut [C],
) -> Result<(), Error> {
    let arguments = &[Argument::of(&mean), Argument::of(&r)];
    BY_MEAN(Inversion::Draws(&mut rng.erased()), arguments, &mut Output::of(out))
}

/// As [`batch::multinomial`](super::multinomial).
///
/// # Errors
///
/// Those of its namesake.
#[inline]
pub fn multinomial<R: WordSource + ?Sized, C: Count, W: Real>(
    rng: &mut R,
    n: &[C],
    weights: &[W],
    out: &mut [C],
) -> Result<(), Error> {
    rows::draw(&mut rng.erased(), Numbers::of(n), Numbers::of(weights), Output::of(out))
}
