//! Any law with extra zeros, or under a hurdle.

use super::masses::ChangedMass;
use super::model::{Change, ZeroModifiedModel};
use crate::error::Error;
use crate::family::{Family, Limits, Moments};
use crate::math::lanes::{Doubles, two_to};
use crate::math::macros::inlined;
use crate::probability::{Model, Side, Tails};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ZeroModifiedParameters<F> {
    pub inner: F,
    /// The bits of the share of zeros, with the sign set for a hurdle.
    share: u64,
}

pub(super) const fn name_of_zeros(is_hurdle: bool) -> &'static str {
    if is_hurdle { "zeros" } else { "extra_zeros" }
}

impl<F> ZeroModifiedParameters<F> {
    #[inline(always)]
    pub(crate) fn unchecked(inner: F, zeros: f64, is_hurdle: bool) -> Self {
        Self { inner, share: zeros.abs().to_bits() | u64::from(is_hurdle) << 63 }
    }

    #[inline(always)]
    pub(crate) fn zeros(&self) -> f64 {
        f64::from_bits(self.share).abs()
    }

    #[inline(always)]
    pub(crate) fn is_hurdle(&self) -> bool {
        self.share >> 63 == 1
    }
}

impl<F: Family> ZeroModifiedParameters<F> {
    #[inline(always)]
    pub(crate) fn checked(inner: F, zeros: f64, is_hurdle: bool) -> Result<Self, Error> {
        Error::check_probability(name_of_zeros(is_hurdle), zeros)?;
        let law = Self::unchecked(inner, zeros, is_hurdle);
        if is_hurdle && !inner.can_surely_be_truncated(Limits::U64) {
            law.check_hurdle()?;
        }
        Ok(law)
    }

    #[inline(never)]
    fn check_hurdle(self) -> Result<(), Error> {
        if self.zeros() < 1.0 && self.inner.under_hurdle().is_none() {
            return Err(Error::NoPositiveCount);
        }
        // A tail that was negligible beside the zeros need not be so without them.
        if self.model().tails(u64::MAX).value(Side::Upper) > two_to(-65) {
            return Err(Error::draws_too_large(self.moments().mean, f64::INFINITY, u64::MAX));
        }
        Ok(())
    }

    /// The law that the counts are taken from, but for the share of zeros.
    #[inline(always)]
    pub(crate) fn source(self) -> F {
        self.inner.under_hurdle().filter(|_| self.is_hurdle()).unwrap_or(self.inner)
    }

    /// Whether the inner law is the [source](Self::source), as it is but for some limits.
    #[inline(always)]
    pub(crate) fn is_own_source(self) -> bool {
        (0..F::FIELDS).all(|place| self.source().field(place) == self.inner.field(place))
    }

    /// The tails at `k`, given ways to those of the [source](Self::source) there and at 0.
    #[inline(always)]
    pub(crate) fn tails_from(
        self,
        k: u64,
        inner: impl FnOnce() -> Tails,
        at_zero: impl FnOnce() -> Tails,
    ) -> Tails {
        let change = Change { zeros: self.zeros(), hurdle: self.is_hurdle().then(at_zero) };
        if self.zeros() == 1.0 || change.hurdle.is_some_and(Tails::has_empty_upper) {
            return self.tails_of_limit(k);
        }
        change.tails(k == 0, inner, || self.source().model().positive_lower_tail(k))
    }

    #[cold]
    fn tails_of_limit(self, k: u64) -> Tails {
        self.model().tails(k)
    }

    #[inline(always)]
    fn changed_mass(self, k: u64) -> ChangedMass<f64> {
        let (zeros, is_hurdle) = (self.zeros(), self.is_hurdle());
        let [ln_at_zero, overdispersion] = match is_hurdle {
            true => [self.inner.ln_pmf(0), self.inner.overdispersion_with_replacement()],
            false => [0.0; 2],
        };
        ChangedMass { zeros, is_hurdle, k: f64::from_signed(k), ln_at_zero, overdispersion }
    }
}

impl<F: Family> Family for ZeroModifiedParameters<F> {
    type Model = ZeroModifiedModel<F::Model>;
    const FIELDS: usize = F::FIELDS + 1;

    inlined! {
        fn field(self, place: usize) -> u64 =
            if place < F::FIELDS { self.inner.field(place) } else { self.share };
        fn from_fields(field: impl Fn(usize) -> u64) -> Self =
            Self { share: field(F::FIELDS), inner: F::from_fields(field) };
        fn is_empty(self) -> bool = self.inner.is_empty() & !self.is_hurdle();
    }

    fn model(self) -> Self::Model {
        ZeroModifiedModel::new(self.source().model(), self.zeros(), self.is_hurdle())
    }

    fn moments(self) -> Moments {
        let rest = if self.is_hurdle() { self.positive_moments() } else { self.inner.moments() };
        rest.mixed_with_zero(self.zeros())
    }

    fn positive_moments(self) -> Moments {
        match self.source().model().support().last {
            Some(0 | 1) => Moments::of_one_value(1.0),
            _ => self.source().positive_moments(),
        }
    }

    /// A hurdle discards any zeros that were added before it, which would only cancel in its tails.
    #[inline(always)]
    fn under_hurdle(self) -> Option<Self> {
        Some(Self::unchecked(self.inner.under_hurdle()?, 0.0, false))
    }

    /// The inner law's width, since the tails are in order wherever that law's are.
    fn width(self) -> f64 {
        self.source().width()
    }

    #[inline]
    fn tails(self, k: u64) -> Tails {
        self.tails_from(k, || self.source().tails(k), || self.source().tails(0))
    }

    #[inline]
    fn pmf(self, k: u64) -> f64 {
        let mass = self.changed_mass(k).value(self.inner.pmf(k));
        if mass.is_nan() { self.model().pmf(k) } else { mass }
    }

    #[inline]
    fn quick_ln_pmf(self, k: u64) -> f64 {
        self.changed_mass(k).ln(|| self.inner.ln_pmf(k))
    }
}
