//! A pair of functions for each constructor, on slices of its parameters.

use super::arguments::{Argument, BINOMIAL, BY_MEAN, BY_PROBABILITY, Entry, POISSON, Task};
use super::parameter::Parameter;
use crate::engine::numbers::{Number, Output};
use crate::engine::{FastPaths, LEAST_VECTOR_LEN, check_levels, draw_fixed, quantiles_of_fixed};
use crate::error::Error;
use crate::family::{Constructor, Limits};
use crate::law::binomial::family::BinomialParameters;
use crate::law::negative_binomial::family::{ByMean, ByProbability};
use crate::law::poisson::family::PoissonParameters;
use crate::words::WordSource;

/// Draws from [`Binomial::new(n, p)`](crate::Binomial::new)
/// for each element, one word each.
///
/// # Errors
///
/// For a bad element or length; see the [module](super#errors).
#[inline]
pub fn binomial<R: WordSource + ?Sized>(
    rng: &mut R,
    n: impl Parameter<u64>,
    p: impl Parameter<f64>,
    out: &mut [u64],
) -> Result<(), Error> {
    draw::<BinomialParameters, _, _>(BINOMIAL, rng, n, p, out)
}

/// The quantile of [`Binomial::new(n, p)`](crate::Binomial::new)
/// at `u`, for each element.
///
/// # Errors
///
/// For a bad element, level or length; see the [module](super#errors).
#[inline]
pub fn binomial_quantiles(
    u: &[f64],
    n: impl Parameter<u64>,
    p: impl Parameter<f64>,
    out: &mut [u64],
) -> Result<(), Error> {
    quantiles::<BinomialParameters, _, _>(BINOMIAL, u, n, p, out)
}

/// Draws from [`NegativeBinomial::new(r, p)`](crate::NegativeBinomial::new)
/// for each element, one word each.
///
/// # Errors
///
/// For a bad element or length; see the [module](super#errors).
#[inline]
pub fn negative_binomial<R: WordSource + ?Sized>(
    rng: &mut R,
    r: impl Parameter<f64>,
    p: impl Parameter<f64>,
    out: &mut [u64],
) -> Result<(), Error> {
    draw::<ByProbability, _, _>(BY_PROBABILITY, rng, r, p, out)
}

/// The quantile of [`NegativeBinomial::new(r, p)`](crate::NegativeBinomial::new)
/// at `u`, for each element.
///
/// # Errors
///
/// For a bad element, level or length; see the [module](super#errors).
#[inline]
pub fn negative_binomial_quantiles(
    u: &[f64],
    r: impl Parameter<f64>,
    p: impl Parameter<f64>,
    out: &mut [u64],
) -> Result<(), Error> {
    quantiles::<ByProbability, _, _>(BY_PROBABILITY, u, r, p, out)
}

/// Draws from [`NegativeBinomial::with_mean(mean, r)`](crate::NegativeBinomial::with_mean)
/// for each element, one word each.
///
/// # Errors
///
/// For a bad element or length; see the [module](super#errors).
#[inline]
pub fn negative_binomial_with_mean<R: WordSource + ?Sized>(
    rng: &mut R,
    mean: impl Parameter<f64>,
    r: impl Parameter<f64>,
    out: &mut [u64],
) -> Result<(), Error> {
    draw::<ByMean, _, _>(BY_MEAN, rng, mean, r, out)
}

/// The quantile of [`NegativeBinomial::with_mean(mean, r)`](crate::NegativeBinomial::with_mean)
/// at `u`, for each element.
///
/// # Errors
///
/// For a bad element, level or length; see the [module](super#errors).
#[inline]
pub fn negative_binomial_with_mean_quantiles(
    u: &[f64],
    mean: impl Parameter<f64>,
    r: impl Parameter<f64>,
    out: &mut [u64],
) -> Result<(), Error> {
    quantiles::<ByMean, _, _>(BY_MEAN, u, mean, r, out)
}

/// Draws from [`Poisson::new(mean)`](crate::Poisson::new)
/// for each element, one word each.
///
/// # Errors
///
/// For a bad element or length; see the [module](super#errors).
#[inline]
pub fn poisson<R: WordSource + ?Sized>(
    rng: &mut R,
    mean: impl Parameter<f64>,
    out: &mut [u64],
) -> Result<(), Error> {
    draw::<PoissonParameters, _, _>(POISSON, rng, mean, 0.0, out)
}

/// The quantile of [`Poisson::new(mean)`](crate::Poisson::new)
/// at `u`, for each element.
///
/// # Errors
///
/// For a bad element, level or length; see the [module](super#errors).
#[inline]
pub fn poisson_quantiles(
    u: &[f64],
    mean: impl Parameter<f64>,
    out: &mut [u64],
) -> Result<(), Error> {
    quantiles::<PoissonParameters, _, _>(POISSON, u, mean, 0.0, out)
}

#[inline(always)]
fn draw<
    C: Constructor<First: Number, Family: FastPaths>,
    A: Parameter<C::First>,
    B: Parameter<f64>,
>(
    entry: Entry,
    rng: &mut (impl WordSource + ?Sized),
    first: A,
    second: B,
    out: &mut [u64],
) -> Result<(), Error> {
    if const { A::IS_SCALAR && B::IS_SCALAR } {
        draw_fixed(C::checked(first.element(0), second.element(0))?, rng, out);
        return Ok(());
    }
    // A few elements are drawn right here. For two of them, setting up the core would double the time.
    let len = out.len();
    if (1..LEAST_VECTOR_LEN).contains(&len)
        && first.fits(len)
        && second.fits(len)
        && (0..len).all(|i| C::is_ordinary(first.element(i), second.element(i), Limits::U64))
    {
        rng.for_each_word(
            out,
            #[inline(always)]
            |i, slot, word| *slot = C::unchecked(first.element(i), second.element(i)).draw(word),
        );
        return Ok(());
    }
    let arguments = &[Argument::of(&first), Argument::of(&second)];
    entry(Task::Draws(&mut rng.erased()), arguments, &mut Output::of(out))
}

#[inline(always)]
fn quantiles<
    C: Constructor<First: Number, Family: FastPaths>,
    A: Parameter<C::First>,
    B: Parameter<f64>,
>(
    entry: Entry,
    u: &[f64],
    first: A,
    second: B,
    out: &mut [u64],
) -> Result<(), Error> {
    if const { A::IS_SCALAR && B::IS_SCALAR } {
        let law = C::checked(first.element(0), second.element(0))?;
        check_levels(u, out.len(), &|_, level| law.invert_out_of_line(level))?;
        quantiles_of_fixed(law, u, out);
        return Ok(());
    }
    entry(Task::Quantiles(u), &[Argument::of(&first), Argument::of(&second)], &mut Output::of(out))
}
