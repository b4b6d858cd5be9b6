//! The mass of several counts, as a product of conditional masses.

use crate::probability::{Model, Scaled};

/// Each count, with its law given some of the others.
pub(crate) trait Factors: Iterator<Item = (Self::Law, u64)> + Clone {
    type Law: Model;
}

impl<M: Model, T: Iterator<Item = (M, u64)> + Clone> Factors for T {
    type Law = M;
}

/// The sum, if it fits.
pub(crate) fn total(counts: &[u64]) -> Option<u64> {
    counts.iter().try_fold(0, |sum: u64, &k| sum.checked_add(k))
}

pub(crate) fn pmf(factors: impl Factors) -> f64 {
    // The roundings of a long product would add up; a sum of double-double exponents loses less.
    let is_short = factors.size_hint().1.is_some_and(|len| len <= 32);
    let exact = || factors.clone().map(|(model, k)| model.exact_mass(k)).product();
    is_short.then(exact).flatten().unwrap_or_else(|| product(factors).value())
}

pub(crate) fn ln_pmf(factors: impl Factors) -> f64 {
    product(factors).ln()
}

fn product(factors: impl Factors) -> Scaled {
    let mut product = Scaled::exactly(1.0);
    for mass in factors.map(|(model, k)| model.mass(k)) {
        if mass.factor == 0.0 {
            return mass;
        }
        // This way round, a factor that has grown tiny moves into the exponent.
        product =
            Scaled { exponent: product.exponent + mass.exponent, ..mass }.times(product.factor);
    }
    product
}
