//! The beta-binomial law, whose tails take a time that does not grow with n.
//!
//! With the four *cells* a = k + 1, b = n - k, c = alpha and d = beta, its lower tail at k is
//! P(Beta(a, b) > Beta(c, d)). The upper one swaps a with b, and c with d. `docs/method.md` says
//! which way to evaluate it serves where, and there is a file here for each.

mod cells;
mod family;
mod fast_paths;
mod fraction;
mod limits;
pub(crate) mod model;
mod near_one;

use super::beta_binomial::model::BetaBinomialParameters;
use crate::distribution::shown_and_stored;
use crate::error::Error;
use crate::family::constructor;

/// The number of successes in `n` trials that share a probability of success, which has the beta
/// distribution with the shapes `alpha` and `beta`.
///
/// P(X = k) = C(n, k) B(k + alpha, n - k + beta) / B(alpha, beta), for k from 0 to n.
///
/// For a mean share m and a correlation rho between trials, alpha is m s and beta is (1 - m) s, with
/// s = 1 / rho - 1. At rho = 0 the distribution is binomial, which any s from 1e60 gives to the last
/// digit. So cap s, as below.
///
/// ```
/// use invariate::{BetaBinomial, prelude::*};
///
/// // The p-value of 60 or more variant reads out of 100, at a noisy site.
/// let noise = BetaBinomial::new(100, 0.24, 166.0)?;
/// assert!((noise.sf(59) / 8.4e-35 - 1.0).abs() < 0.01);
///
/// let (m, rho) = (0.25, 0.0_f64);
/// let s = (1.0 / rho - 1.0).min(1e100);
/// assert!((BetaBinomial::new(2, m * s, (1.0 - m) * s)?.pmf(1) - 0.375).abs() < 1e-14);
/// # Ok::<(), invariate::Error>(())
/// ```
///
/// # Numerical notes
///
/// A tail takes about the same time for any `n`, and both tails keep their digits: probabilities
/// are within 2e-14. Where the standard deviation plus n / (alpha + beta) is over 5e11, neighbouring
/// steps of the CDF can be closer than its error, and a quantile is exact only to that error. Draws
/// still rise with the word, and are the same on every path.
#[derive(Clone, Copy, PartialEq)]
#[doc(alias("betabinom", "bbinom"))]
pub struct BetaBinomial(pub(crate) BetaBinomialParameters);

impl BetaBinomial {
    /// The distribution of `n` trials. It has one value if `n` is 0, or if one shape is 0 or infinite.
    ///
    /// # Errors
    ///
    /// If a shape is NaN or negative, or if both are 0 or both infinite.
    #[inline]
    pub fn new(n: u64, alpha: f64, beta: f64) -> Result<Self, Error> {
        Self::family_of(n, alpha, beta).map(Self)
    }

    /// The number of trials.
    pub fn n(&self) -> u64 {
        self.0.n
    }

    /// The shape that weighs for a success.
    pub fn alpha(&self) -> f64 {
        self.0.alpha
    }

    /// The shape that weighs for a failure.
    pub fn beta(&self) -> f64 {
        self.0.beta
    }
}

constructor!(BetaBinomial(n = 1; alpha = 1.0, beta = 1.0) -> BetaBinomialParameters {
    is_ordinary(limits): (n <= limits.count) & BetaBinomialParameters::are_plain(alpha, beta),
    check: check_shapes(alpha, beta),
    unchecked: BetaBinomialParameters { n, alpha, beta },
});

fn check_shapes(alpha: f64, beta: f64) -> Result<(), Error> {
    Error::unless(alpha >= 0.0, "alpha", alpha, "at least 0")?;
    Error::unless(beta >= 0.0, "beta", beta, "at least 0")?;
    let has_limit = alpha != beta || (alpha > 0.0 && alpha.is_finite());
    Error::unless(has_limit, "beta", beta, "positive and finite, if it equals the other shape")
}

shown_and_stored!(BetaBinomial { n: u64, alpha: f64, beta: f64 });
