pub(crate) mod family;
mod fast_paths;
mod masses;
pub(crate) mod model;

use core::fmt;

use rand::Rng;
use rand::distr::Distribution;

use super::zero_modified::family::ZeroModifiedParameters;
use crate::distribution::{CountDistribution, HasFamily};
use crate::error::Error;

/// Any distribution of counts, with its probability of 0 changed: zero-inflated, with a hurdle, or
/// zero-truncated.
///
/// | Constructor | P(X = 0) | P(X = k) for k > 0 |
/// | --- | --- | --- |
/// | [`inflated`](Self::inflated)`(law, e)` | e + (1 - e) `law.pmf(0)` | (1 - e) `law.pmf(k)` |
/// | [`hurdle`](Self::hurdle)`(law, z)` | z | (1 - z) `law.pmf(k)` / `law.sf(0)` |
/// | [`truncated`](Self::truncated)`(law)` | 0 | `law.pmf(k)` / `law.sf(0)` |
///
/// ```
/// use invariate::{ZeroModified, prelude::*};
///
/// // A gene that drops out of 30% of the cells.
/// let gene = ZeroModified::inflated(NegativeBinomial::with_mean(10.0, 2.0)?, 0.3)?;
/// let reads = gene.sample(&mut rand::rng());
/// assert_eq!(gene.mean(), 7.0);
///
/// // The size of a group that has been seen, and so is not empty.
/// let group = ZeroModified::truncated(Poisson::new(0.2)?)?;
/// assert_eq!(group.median(), 1);
/// # Ok::<(), invariate::Error>(())
/// ```
///
/// # Numerical notes
///
/// A draw takes one word and rises with it, as for any distribution here. With no extra zeros,
/// every draw is that of `law`. Probabilities and their logarithms are within 2e-13.
///
/// A hurdle over a distribution that has only 0 is the limit of those near it. For a mean of 0 its
/// positive counts are all 1; for an `r` of 0 beside a `p` they have the logarithmic distribution.
#[derive(Clone, Copy, PartialEq)]
#[doc(alias("zero-inflated", "hurdle", "zero-truncated", "ZINB", "ZIP"))]
pub struct ZeroModified<D>(pub(crate) ZeroModifiedParameters<D>);

impl<D: CountDistribution> ZeroModified<D> {
    /// 0 with the probability `extra_zeros`, and otherwise a draw of `law`, which may be 0 too.
    ///
    /// # Errors
    ///
    /// If `extra_zeros` is NaN or outside [0, 1].
    #[inline]
    pub fn inflated(law: D, extra_zeros: f64) -> Result<Self, Error> {
        Self::new(law, extra_zeros, false)
    }

    /// 0 with the probability `zeros`, and otherwise a positive count, in the proportions of `law`.
    ///
    /// # Errors
    ///
    /// If `zeros` is NaN or outside [0, 1], if it is under 1 and `law` has no trials or no marked or
    /// drawn items, or if a draw might not fit in `u64`.
    #[inline]
    pub fn hurdle(law: D, zeros: f64) -> Result<Self, Error> {
        Self::new(law, zeros, true)
    }

    /// `law`, given that its count is positive: a hurdle with no zeros.
    ///
    /// # Errors
    ///
    /// Those of [`hurdle`](Self::hurdle).
    #[inline]
    pub fn truncated(law: D) -> Result<Self, Error> {
        Self::hurdle(law, 0.0)
    }

    /// The distribution that was modified.
    pub fn law(&self) -> &D {
        &self.0.inner
    }

    #[inline(always)]
    fn new(law: D, zeros: f64, is_hurdle: bool) -> Result<Self, Error> {
        ZeroModifiedParameters::checked(law.family(), zeros, is_hurdle)?;
        Ok(Self(ZeroModifiedParameters::unchecked(law, zeros, is_hurdle)))
    }
}

impl<D: CountDistribution> HasFamily for ZeroModified<D> {
    type Parameters = ZeroModifiedParameters<D::Parameters>;

    #[inline(always)]
    fn family(&self) -> Self::Parameters {
        ZeroModifiedParameters::unchecked(self.0.inner.family(), self.0.zeros(), self.0.is_hurdle())
    }
}

impl<D: CountDistribution> CountDistribution for ZeroModified<D> {}

impl<D: CountDistribution> Distribution<u64> for ZeroModified<D> {
    #[inline(always)]
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> u64 {
        self.variate(rng.next_u64())
    }
}

impl<D: fmt::Debug> fmt::Debug for ZeroModified<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = if self.0.is_hurdle() { "zeros" } else { "extra_zeros" };
        f.debug_struct("ZeroModified")
            .field("law", &self.0.inner)
            .field(name, &self.0.zeros())
            .finish()
    }
}
