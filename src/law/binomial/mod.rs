pub(crate) mod family;

use super::binomial::family::BinomialParameters;
use crate::distribution::shown_and_stored;
use crate::error::Error;
use crate::family::{Family, constructor};
use crate::inversion::asymptotic_quantile;

/// The number of successes in `n` independent trials that each succeed with probability `p`.
///
/// P(X = k) = C(n, k) p^k (1 - p)^(n - k), for k from 0 to n.
///
/// ```
/// use invariate::prelude::*;
///
/// let survivors = Binomial::new(250, 0.9)?.sample(&mut rand::rng());
/// assert!(survivors <= 250);
/// # Ok::<(), invariate::Error>(())
/// ```
///
/// # Numerical notes
///
/// Any `n` works, and the low bits of a count above 2^53 are right. A `p` close to 1 is only as
/// good as its double: to count rare failures, pass their probability and subtract from `n`.
#[derive(Clone, Copy, PartialEq)]
pub struct Binomial(pub(crate) BinomialParameters);

impl Binomial {
    /// The distribution of `n` trials. It has one value if `n` is 0, or `p` is 0 or 1.
    ///
    /// # Errors
    ///
    /// If `p` is NaN or outside [0, 1].
    #[inline]
    pub fn new(n: u64, p: f64) -> Result<Self, Error> {
        Self::family_of(n, p).map(Self)
    }

    /// The number of trials.
    pub fn n(&self) -> u64 {
        self.0.n
    }

    /// The probability of a success.
    pub fn p(&self) -> f64 {
        self.0.p
    }

    /// The real x that the asymptotic inversion of Gil, Segura and Temme gives for the level `u`.
    ///
    /// Its ceiling is nearly always the [`quantile`](crate::CountDistribution::quantile). The
    /// result is `None` where the paper's equations have no solution: for `u` outside (0, 1), for
    /// a distribution with one value, and for a tail that is too far out for `n`.
    ///
    /// ```
    /// let x = invariate::Binomial::new(50, 0.4)?.asymptotic_quantile(0.51).unwrap();
    /// assert!((x - 19.554).abs() < 1e-3);
    /// # Ok::<(), invariate::Error>(())
    /// ```
    pub fn asymptotic_quantile(&self, u: f64) -> Option<f64> {
        asymptotic_quantile(&self.0.model(), u)
    }
}

constructor!(Binomial(n = 1; p = 0.5) -> BinomialParameters {
    is_ordinary(limits): (n <= limits.count) & (0.0..=1.0).contains(&p),
    check: Error::check_probability("p", p),
    unchecked: BinomialParameters { n, p },
});

shown_and_stored!(Binomial { n: u64, p: f64 });
