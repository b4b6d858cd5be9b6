use core::fmt;

use super::law::{Law, Parameters, count_distribution};
use crate::Error;
use crate::inversion::{Family, MeanAndSize, Successes};

/// The number of *failures* before the `r`-th success, where a trial succeeds with probability `p`.
///
/// P(X = k) = Γ(k + r) / (k! Γ(r)) p^r (1 - p)^k, for k from 0. The size `r` may be any positive
/// real: the law is then a Poisson law whose mean is gamma distributed, with shape `r`.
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
/// [`with_mean`](Self::with_mean) if the mean is what you know, and note that laws from different
/// constructors never compare equal.
///
/// In a law that is wider than about 1e13, neighbouring steps of the CDF are closer than its
/// error, and a quantile is exact only to that error. Draws still rise with the word, and are the
/// same on every path.
#[derive(Clone, Copy, PartialEq)]
pub struct NegativeBinomial(pub(super) Given);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Given {
    Probability(Successes),
    Mean(MeanAndSize),
}

impl NegativeBinomial {
    /// The law by its size and its probability of success. It has the single value 0 if `r` is 0
    /// or `p` is 1.
    ///
    /// # Errors
    ///
    /// If `r` is NaN, negative or infinite, if `p` is NaN or outside (0, 1], or if a draw might
    /// not fit in `u64`.
    #[inline]
    pub fn new(r: f64, p: f64) -> Result<Self, Error> {
        Successes::new(r, p).map(|law| Self(Given::Probability(law)))
    }

    /// The law by its mean and its size, with variance mean + mean^2 / r. The size is one over
    /// the dispersion, and an infinite size gives the Poisson law.
    ///
    /// # Errors
    ///
    /// If either is NaN or negative, if `r` is 0 and `mean` is not, or if a draw might not fit
    /// in `u64`.
    #[doc(alias("mu", "dispersion"))]
    #[inline]
    pub fn with_mean(mean: f64, r: f64) -> Result<Self, Error> {
        MeanAndSize::new(mean, r).map(|law| Self(Given::Mean(law)))
    }

    /// The size.
    pub fn r(&self) -> f64 {
        match self.0 {
            Given::Probability(Successes { r, .. }) | Given::Mean(MeanAndSize { r, .. }) => r,
        }
    }

    /// The probability of a success; rounded, for a law that was given by its mean.
    pub fn p(&self) -> f64 {
        match self.0 {
            Given::Probability(law) => law.p,
            Given::Mean(law) if law.mean == 0.0 || law.r.is_infinite() => 1.0,
            Given::Mean(law) => law.r / (law.r + law.mean),
        }
    }

    /// The real x that the asymptotic inversion of Gil, Segura and Temme gives for the level `u`.
    ///
    /// For a large `r` its ceiling is nearly always the
    /// [`quantile`](crate::CountDistribution::quantile). The result is `None` where the paper's
    /// equations have no solution: for `u` outside (0, 1), for a law with a single value, and for
    /// a lower tail that is too far out for `r`.
    ///
    /// ```
    /// let x = invariate::NegativeBinomial::new(50.0, 0.4)?.asymptotic_quantile(0.51).unwrap();
    /// assert!((x - 74.1757).abs() < 1e-4);
    /// # Ok::<(), invariate::Error>(())
    /// ```
    pub fn asymptotic_quantile(&self, u: f64) -> Option<f64> {
        self.asymptotic_root(u)
    }
}

impl Law for NegativeBinomial {
    #[inline(always)]
    fn parameters(&self) -> Parameters {
        match self.0 {
            Given::Probability(law) => Parameters::Successes(law),
            Given::Mean(law) => Parameters::MeanAndSize(law),
        }
    }

    fn moments(&self) -> [f64; 3] {
        let mean = match self.0 {
            Given::Probability(law) => law.mean(),
            Given::Mean(law) => law.mean,
        };
        [mean, mean / self.p(), (2.0 - self.p()) / self.p()]
    }
}

count_distribution!(NegativeBinomial);

impl fmt::Debug for NegativeBinomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("NegativeBinomial");
        match &self.0 {
            Given::Probability(law) => fields.field("r", &law.r).field("p", &law.p).finish(),
            Given::Mean(law) => fields.field("mean", &law.mean).field("r", &law.r).finish(),
        }
    }
}
