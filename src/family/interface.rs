//! What every law has to supply.

use super::moments::Moments;
use crate::math::lanes::Lanes;
use crate::probability::{Model, Tails};

/// The greatest parameters that pass the quick test, for draws up to some count.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    pub count: u64,
    pub mean: f64,
    pub overdispersion: f64,
}

impl Limits {
    pub(crate) const U64: Self = Self::of_draws_up_to(u64::MAX);

    /// By Chernoff's bound, under 2^-65 of a Poisson or negative binomial law lies beyond
    /// 2 mean + 112 (1 + overdispersion). Each term gets half of the range.
    #[inline(always)]
    pub(crate) const fn of_draws_up_to(count: u64) -> Self {
        Self { count, mean: count as f64 / 4.0, overdispersion: count as f64 / 224.0 - 1.0 }
    }
}

/// A family of laws, implemented by the type that holds the parameters of a valid one.
///
/// The items without a default are all that exact results need, on every path.
pub(crate) trait Family: Copy {
    /// What computes a law's masses, tails and support.
    type Model: Model;

    /// The number of *fields*: the parameters as a batch stores them, each a count or the bits of
    /// a double.
    const FIELDS: usize;

    fn field(self, place: usize) -> u64;
    fn from_fields(field: impl Fn(usize) -> u64) -> Self;
    fn model(self) -> Self::Model;
    fn moments(self) -> Moments;

    /// About the most counts over which the smaller tail changes by its own size.
    ///
    /// The search relies on tails that are 2^-42 of this apart to be in order. So in a very wide law
    /// it is part of the definition of a draw, and may never change.
    fn width(self) -> f64 {
        let Moments { mean, variance, .. } = self.moments();
        variance.lane_sqrt() + variance / mean
    }

    /// A quick test that passes only laws whose one value is 0, such as that of an empty voxel.
    #[inline(always)]
    fn is_empty(self) -> bool {
        false
    }

    /// A quick test that passes only laws that can give a positive count, and whose draws would
    /// be within the `limits` even if they gave no other.
    #[inline(always)]
    fn can_surely_be_truncated(self, _limits: Limits) -> bool {
        false
    }

    /// The law whose positive counts a hurdle over this one has. That differs from this law only at
    /// a limit. If it has only 0, those counts are all 1; and `None` means that there is no limit.
    #[inline(always)]
    fn under_hurdle(self) -> Option<Self> {
        Some(self)
    }

    /// The moments given a positive count, for a law that has one.
    fn positive_moments(self) -> Moments {
        positive_moments(self)
    }

    /// The logarithm of the mass by a quick formula, or NaN where it has none.
    #[inline(always)]
    fn quick_ln_pmf(self, _k: u64) -> f64 {
        f64::NAN
    }

    /// The tails of the model, which a family may reach by a quicker way.
    #[inline]
    fn tails(self, k: u64) -> Tails {
        self.model().tails(k)
    }

    /// The overdispersion of a binomial, Poisson or negative binomial law, and NaN for any other.
    #[inline(always)]
    fn overdispersion_with_replacement(self) -> f64 {
        f64::NAN
    }

    #[inline]
    fn pmf(self, k: u64) -> f64 {
        self.model().pmf(k)
    }

    #[inline]
    fn ln_pmf(self, k: u64) -> f64 {
        let ln = self.quick_ln_pmf(k);
        if ln.is_nan() { self.model().mass(k).ln() } else { ln }
    }
}

/// The usual way to [`Family::positive_moments`].
pub(crate) fn positive_moments(law: impl Family) -> Moments {
    let model = core::cell::LazyCell::new(|| law.model());
    law.moments().given_positive(law.tails(0), |k| model.mass_ratio(k))
}
