pub(crate) mod family;
mod fast_paths;
mod masses;
pub(crate) mod model;

use core::fmt;

use super::zero_modified::family::{ZeroModifiedParameters, name_of_zeros};
use crate::distribution::{CountDistribution, HasFamily, count_distribution, stored_as};
use crate::error::Error;
use crate::family::{Constructor, Family, Limits, PARAMETERS, Values};
use crate::math::macros::inlined;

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

count_distribution!([D: CountDistribution] ZeroModified<D>);

/// The constructor `C`, with a share of zeros as one more parameter.
pub struct WithZeros<C, const IS_HURDLE: bool>(C);

impl<C: Constructor, const IS_HURDLE: bool> Constructor for WithZeros<C, IS_HURDLE> {
    type Family = ZeroModifiedParameters<C::Family>;
    const NAMES: [&str; PARAMETERS] = with(C::NAMES, C::LEN, name_of_zeros(IS_HURDLE));
    const LEN: usize = C::LEN + 1;
    const COUNTS: usize = C::COUNTS;
    const NEUTRAL: Values = with(C::NEUTRAL, C::LEN, f64::to_bits(IS_HURDLE as u8 as f64));

    inlined! {
        fn is_ordinary(values: Values, limits: Limits) -> bool = C::is_ordinary(values, limits)
            & (!IS_HURDLE || C::unchecked(values).can_surely_be_truncated(limits))
            & (0.0..=1.0).contains(&f64::from_bits(values[C::LEN]));
        fn checked(values: Values) -> Result<Self::Family, Error> =
            Self::Family::checked(C::checked(values)?, f64::from_bits(values[C::LEN]), IS_HURDLE);
        fn unchecked(values: Values) -> Self::Family =
            Self::Family::unchecked(C::unchecked(values), f64::from_bits(values[C::LEN]), IS_HURDLE);
    }
}

const fn with<T: Copy>(mut row: [T; PARAMETERS], place: usize, value: T) -> [T; PARAMETERS] {
    row[place] = value;
    row
}

impl<D: fmt::Debug> fmt::Debug for ZeroModified<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (law, name) = (&self.0.inner, name_of_zeros(self.0.is_hurdle()));
        f.debug_struct("ZeroModified").field("law", law).field(name, &self.0.zeros()).finish()
    }
}

/// Stored data must open in every later release, so the names and the order here are fixed.
#[cfg(feature = "serde")]
#[derive(serde::Serialize, serde::Deserialize)]
#[serde(rename = "ZeroModified", rename_all = "snake_case", deny_unknown_fields)]
enum Stored<L> {
    Inflated { law: L, extra_zeros: f64 },
    Hurdle { law: L, zeros: f64 },
}

stored_as!([L] ZeroModified<L>, Stored<L>,
    |own| match (&own.0.inner, own.0.zeros(), own.0.is_hurdle()) {
        (law, zeros, true) => Stored::Hurdle { law, zeros },
        (law, extra_zeros, false) => Stored::Inflated { law, extra_zeros },
    },
    |stored| match stored {
        Stored::Inflated { law, extra_zeros } => Self::inflated(law, extra_zeros),
        Stored::Hurdle { law, zeros } => Self::hurdle(law, zeros),
    }
);
