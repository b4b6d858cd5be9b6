pub(crate) mod family;

use core::fmt;

use super::negative_binomial::family::{Given, NegativeBinomialParameters};
use crate::distribution::stored_as;
use crate::error::Error;
use crate::family::{Family, constructor};
use crate::inversion::asymptotic_quantile;
use crate::math::lanes::Lanes;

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
        Self::family_of(r, p).map(Self)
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
        ByMean::family_of(mean, r).map(Self)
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

constructor!(NegativeBinomial(; r = 1e-300, p = 1.0) -> NegativeBinomialParameters {
    is_ordinary(limits):
        (r >= 0.0) & (r <= limits.mean * p) & (1.0 / (1.0 + limits.overdispersion)..=1.0).contains(&p),
    check: NegativeBinomialParameters::check_by_p(r, p),
    unchecked: NegativeBinomialParameters::by_p(r, p),
    const NEGATES_SECOND: bool = true;
});

/// The constructor of a negative binomial by its mean.
pub struct ByMean;

constructor!(ByMean(; mean = 0.0, r = f64::INFINITY) -> NegativeBinomialParameters {
    // The two upper limits of the mean are tested as one, which halves the time of the check (bench "genes"). In this
    // order a NaN r does not pass.
    is_ordinary(limits): (0.0..=limits.mean.lane_min(limits.overdispersion * r)).contains(&mean),
    check: NegativeBinomialParameters::check_by_mean(mean, r),
    unchecked: NegativeBinomialParameters::by_mean(mean, r),
    const SWAPS_FIELDS: bool = true;
});

impl fmt::Debug for NegativeBinomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("NegativeBinomial");
        match self.0.given() {
            Given::Probability(p) => fields.field("r", &self.0.r).field("p", &p).finish(),
            Given::Mean(mean) => fields.field("mean", &mean).field("r", &self.0.r).finish(),
        }
    }
}

/// Stored data must open in every later release, so the names and the order here are fixed.
#[cfg(feature = "serde")]
#[derive(serde::Serialize, serde::Deserialize)]
#[serde(rename = "NegativeBinomial", rename_all = "snake_case", deny_unknown_fields)]
enum Stored {
    WithProbability { r: f64, p: f64 },
    WithMean { mean: f64, r: f64 },
    // An infinite r, for which JSON has no number.
    PoissonLimit { mean: f64 },
}

stored_as!([] NegativeBinomial, Stored,
    |law| match (law.0.given(), law.r()) {
        (Given::Probability(p), r) => Stored::WithProbability { r, p },
        (Given::Mean(mean), f64::INFINITY) => Stored::PoissonLimit { mean },
        (Given::Mean(mean), r) => Stored::WithMean { mean, r },
    },
    |stored| match stored {
        Stored::WithProbability { r, p } => Self::new(r, p),
        Stored::WithMean { mean, r } => Self::with_mean(mean, r),
        Stored::PoissonLimit { mean } => Self::with_mean(mean, f64::INFINITY),
    }
);
