//! Draws and quantiles with new parameters for every element, on the processor's vector units.
//!
//! A [`Parameter`] is one value for all elements, or a slice with one for each. Element i is what
//! the law with those parameters gives for the i-th word or level, so a batch can replace a loop
//! without changing any result. Nothing is allocated.
//!
//! ```
//! use invariate::batch;
//!
//! // Each molecule of each voxel decays with probability 0.01.
//! let molecules = [0, 12, 3_000, 5_000_000];
//! let mut decayed = [0; 4];
//! batch::binomial(&mut rand::rng(), &molecules, 0.01, &mut decayed)?;
//! assert!(decayed.iter().zip(&molecules).all(|(lost, had)| lost <= had));
//!
//! // The medians of three Poisson laws.
//! let mut medians = [0; 3];
//! batch::poisson_quantiles(&[0.5; 3], &[0.1, 10.0, 1e6], &mut medians)?;
//! assert_eq!(medians, [0, 10, 1_000_000]);
//! # Ok::<(), invariate::Error>(())
//! ```
//!
//! # Errors
//!
//! A function returns an error if a slice is not as long as `out`, if the law's constructor would
//! refuse an element, or if [`quantile`](crate::CountDistribution::quantile) would refuse a level.
//! The error holds the lengths or the index. No word has been drawn then, and nothing written.

mod laws;
mod parameter;

use laws::Laws;
pub use parameter::Parameter;
use rand::Rng;

use crate::Error;
use crate::inversion::{Column, MeanAndSize, Rate, Successes, Trials};

/// Draws from [`Binomial::new(n, p)`](crate::Binomial::new)
/// for each element, one word each.
///
/// # Errors
///
/// For a bad element or length; see the [module](self#errors).
#[inline]
pub fn binomial<R: Rng + ?Sized>(
    rng: &mut R,
    n: impl Parameter<u64>,
    p: impl Parameter<f64>,
    out: &mut [u64],
) -> Result<(), Error> {
    Laws::<Trials>(n.column(), p.column()).draw(rng, out)
}

/// The quantile of [`Binomial::new(n, p)`](crate::Binomial::new)
/// at `u`, for each element.
///
/// # Errors
///
/// For a bad element, level or length; see the [module](self#errors).
#[inline]
pub fn binomial_quantiles(
    u: &[f64],
    n: impl Parameter<u64>,
    p: impl Parameter<f64>,
    out: &mut [u64],
) -> Result<(), Error> {
    Laws::<Trials>(n.column(), p.column()).quantiles(u, out)
}

/// Draws from [`NegativeBinomial::new(r, p)`](crate::NegativeBinomial::new)
/// for each element, one word each.
///
/// # Errors
///
/// For a bad element or length; see the [module](self#errors).
#[inline]
pub fn negative_binomial<R: Rng + ?Sized>(
    rng: &mut R,
    r: impl Parameter<f64>,
    p: impl Parameter<f64>,
    out: &mut [u64],
) -> Result<(), Error> {
    Laws::<Successes>(r.column(), p.column()).draw(rng, out)
}

/// The quantile of [`NegativeBinomial::new(r, p)`](crate::NegativeBinomial::new)
/// at `u`, for each element.
///
/// # Errors
///
/// For a bad element, level or length; see the [module](self#errors).
#[inline]
pub fn negative_binomial_quantiles(
    u: &[f64],
    r: impl Parameter<f64>,
    p: impl Parameter<f64>,
    out: &mut [u64],
) -> Result<(), Error> {
    Laws::<Successes>(r.column(), p.column()).quantiles(u, out)
}

/// Draws from [`NegativeBinomial::with_mean(mean, r)`](crate::NegativeBinomial::with_mean)
/// for each element, one word each.
///
/// # Errors
///
/// For a bad element or length; see the [module](self#errors).
#[inline]
pub fn negative_binomial_with_mean<R: Rng + ?Sized>(
    rng: &mut R,
    mean: impl Parameter<f64>,
    r: impl Parameter<f64>,
    out: &mut [u64],
) -> Result<(), Error> {
    Laws::<MeanAndSize>(mean.column(), r.column()).draw(rng, out)
}

/// The quantile of [`NegativeBinomial::with_mean(mean, r)`](crate::NegativeBinomial::with_mean)
/// at `u`, for each element.
///
/// # Errors
///
/// For a bad element, level or length; see the [module](self#errors).
#[inline]
pub fn negative_binomial_with_mean_quantiles(
    u: &[f64],
    mean: impl Parameter<f64>,
    r: impl Parameter<f64>,
    out: &mut [u64],
) -> Result<(), Error> {
    Laws::<MeanAndSize>(mean.column(), r.column()).quantiles(u, out)
}

/// Draws from [`Poisson::new(mean)`](crate::Poisson::new)
/// for each element, one word each.
///
/// # Errors
///
/// For a bad element or length; see the [module](self#errors).
#[inline]
pub fn poisson<R: Rng + ?Sized>(
    rng: &mut R,
    mean: impl Parameter<f64>,
    out: &mut [u64],
) -> Result<(), Error> {
    Laws::<Rate>(mean.column(), Column::Same(0.0)).draw(rng, out)
}

/// The quantile of [`Poisson::new(mean)`](crate::Poisson::new)
/// at `u`, for each element.
///
/// # Errors
///
/// For a bad element, level or length; see the [module](self#errors).
#[inline]
pub fn poisson_quantiles(
    u: &[f64],
    mean: impl Parameter<f64>,
    out: &mut [u64],
) -> Result<(), Error> {
    Laws::<Rate>(mean.column(), Column::Same(0.0)).quantiles(u, out)
}
