pub(crate) mod family;

use core::fmt;

use super::negative_binomial::family::{ByMean, ByProbability, Given, NegativeBinomialParameters};
use crate::distribution::count_distribution;
use crate::error::Error;
use crate::family::{Constructor, Family};
use crate::inversion::asymptotic_quantile;

/// The number of *failures* before the `r`-th success, where a trial succeeds with probability `p`.
///
/// P(X = k) = Γ(k + r) / (k! Γ(r)) p^r (1 - p)^k, for k from 0. The size `r` may be any positive
/// real: the distribution is then a Poisson distribution whose mean is gamma distributed, with
/// shape `r`. An `r` of 1 gives the [`Geometric`](crate::Geometric) distribution.
///
/// ```
/// use invariate::prelude::*;
///
/// // A gene with a mean of 500 reads and a dispersion of 0.25.
/// let law = NegativeBinomial::with_mean(500.0, 1.0 / 0.25)?;
/// let reads = law.sample(&mut rand::rng());
/// assert_eq!(law.variance(), 63_000.0);
/// # Ok::<(), invariate::Error>(())
/// ```
///
/// # Numerical notes
///
/// The parameters are kept as they were given, and neither pair is rounded to the other. So use
/// [`with_mean`](Self::with_mean) if the mean is what you know, and note that distributions from
/// different constructors never compare equal.
///
/// Where the standard deviation plus mean / r is over 2^42, about 4e12, neighbouring steps of the
/// CDF can be closer than its error, and a quantile is exact only to that error. Draws still rise
/// with the word, and are the same on every path.
#[derive(Clone, Copy, PartialEq)]
pub struct NegativeBinomial(pub(crate) NegativeBinomialParameters);

impl NegativeBinomial {
    /// The distribution by its size and its probability of success. It has the one value 0 if `r`
    /// is 0 or `p` is 1.
    ///
    /// # Errors
    ///
    /// If `r` is NaN, negative or infinite, if `p` is NaN or outside (0, 1], or if a draw might
    /// not fit in `u64`.
    #[inline]
    pub fn new(r: f64, p: f64) -> Result<Self, Error> {
        ByProbability::checked(r, p).map(Self)
    }

    /// The distribution by its mean and its size, with variance mean + mean^2 / r. The size is one
    /// over the dispersion, and an infinite size gives the Poisson distribution.
    ///
    /// # Errors
    ///
    /// If either is NaN or negative, if `r` is 0 and `mean` is not, or if a draw might not fit
    /// in `u64`.
    #[doc(alias("mu", "dispersion"))]
    #[inline]
    pub fn with_mean(mean: f64, r: f64) -> Result<Self, Error> {
        ByMean::checked(mean, r).map(Self)
    }

    /// The size.
    pub fn r(&self) -> f64 {
        self.0.r
    }

    /// The probability of a success; rounded, for a distribution that was given by its mean.
    pub fn p(&self) -> f64 {
        self.0.p()
    }

    /// The real x that the asymptotic inversion of Gil, Segura and Temme gives for the level `u`.
    ///
    /// For a large `r` its ceiling is nearly always the
    /// [`quantile`](crate::CountDistribution::quantile). The result is `None` where the paper's
    /// equations have no solution: for `u` outside (0, 1), for a distribution with one value, and
    /// for a lower tail that is too far out for `r`. For an `r` up to about 1, ordinary levels are.
    ///
    /// ```
    /// let x = invariate::NegativeBinomial::new(50.0, 0.4)?.asymptotic_quantile(0.51).unwrap();
    /// assert!((x - 74.1757).abs() < 1e-4);
    /// # Ok::<(), invariate::Error>(())
    /// ```
    pub fn asymptotic_quantile(&self, u: f64) -> Option<f64> {
        asymptotic_quantile(&self.0.model(), u)
    }
}

count_distribution!(NegativeBinomial, NegativeBinomialParameters);

impl fmt::Debug for NegativeBinomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("NegativeBinomial");
        match self.0.given() {
            Given::Probability(p) => fields.field("r", &self.0.r).field("p", &p).finish(),
            Given::Mean(mean) => fields.field("mean", &mean).field("r", &self.0.r).finish(),
        }
    }
}
