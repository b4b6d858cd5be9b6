//! A pair of functions for each constructor, on slices of its parameters.

use super::parameter::Parameter;
use super::slice_laws::SliceLaws;
use crate::error::Error;
use crate::family::{BinomialParameters, ByMean, ByProbability, PoissonParameters};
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
    SliceLaws::<BinomialParameters, _, _>::new(n, p).draw(rng, out)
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
    SliceLaws::<BinomialParameters, _, _>::new(n, p).quantiles(u, out)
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
    SliceLaws::<ByProbability, _, _>::new(r, p).draw(rng, out)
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
    SliceLaws::<ByProbability, _, _>::new(r, p).quantiles(u, out)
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
    SliceLaws::<ByMean, _, _>::new(mean, r).draw(rng, out)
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
    SliceLaws::<ByMean, _, _>::new(mean, r).quantiles(u, out)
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
    SliceLaws::<PoissonParameters, _, _>::new(mean, 0.0).draw(rng, out)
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
    SliceLaws::<PoissonParameters, _, _>::new(mean, 0.0).quantiles(u, out)
}
