//! Any law with extra zeros, or under a hurdle.

use super::constructor::Limits;
use super::interface::{Family, Moments};
use crate::error::Error;
use crate::math::lanes::{Lanes, two_to};
use crate::probability::{Model, Side, ZeroModifiedModel};

/// With a smaller chance of a positive count, the logarithm of a hurdle's mass would cancel in the
/// quick formula.
const LEAST_QUICK_POSITIVE: f64 = 1e-3;

/// The moments of positive counts that nearly all lie under this are summed from their masses.
const SUMMED_COUNTS: u64 = 40;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ZeroModifiedParameters<F> {
    pub inner: F,
    /// The bits of the share of zeros, with the sign set for a hurdle.
    share: u64,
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
        Error::check_probability(if is_hurdle { "zeros" } else { "extra_zeros" }, zeros)?;
        let law = Self::unchecked(inner, zeros, is_hurdle);
        if is_hurdle && !inner.can_surely_be_truncated(Limits::U64) {
            law.check_hurdle()?;
        }
        Ok(law)
    }

    #[inline(never)]
    fn check_hurdle(self) -> Result<(), Error> {
        if self.inner.model().support().last == Some(0) {
            return Err(Error::NoPositiveCount);
        }
        // A tail that was negligible beside the zeros need not be so without them.
        if self.model().tails(u64::MAX).value(Side::Upper) > two_to(-65) {
            return Err(Error::draws_too_large(self.moments().mean, f64::INFINITY, u64::MAX));
        }
        Ok(())
    }

    /// The logarithm of the mass at `k`, given the inner law's there; and at 0, which only a hurdle
    /// needs. It is NaN where the terms would cancel.
    #[inline]
    pub(crate) fn ln_pmf_from(self, k: u64, inner_ln: f64, ln_at_zero: impl Fn() -> f64) -> f64 {
        let zeros = self.zeros();
        let ln = match (k, self.is_hurdle()) {
            (0, true) => return libm::log(zeros),
            (0, false) if zeros < 1e-300 => f64::NAN,
            (0, false) => libm::log(zeros + (1.0 - zeros) * libm::exp(inner_ln)),
            (_, false) => return inner_ln + libm::log1p(-zeros) + 0.0,
            (_, true) => match -libm::expm1(ln_at_zero()) {
                positive if positive < LEAST_QUICK_POSITIVE => f64::NAN,
                positive => inner_ln + libm::log((1.0 - zeros) / positive),
            },
        };
        if ln < -0.2 { ln } else { f64::NAN }
    }
}

impl<F: Family> Family for ZeroModifiedParameters<F> {
    type Model = ZeroModifiedModel<F::Model>;
    const FIELDS: usize = F::FIELDS + 1;

    #[inline(always)]
    fn field(self, place: usize) -> u64 {
        if place < F::FIELDS { self.inner.field(place) } else { self.share }
    }

    #[inline(always)]
    fn from_fields(field: impl Fn(usize) -> u64) -> Self {
        Self { share: field(F::FIELDS), inner: F::from_fields(field) }
    }

    fn model(self) -> Self::Model {
        ZeroModifiedModel::new(self.inner.model(), self.zeros(), self.is_hurdle())
    }

    fn moments(self) -> Moments {
        let rest = if self.is_hurdle() { given_positive(self.inner) } else { self.inner.moments() };
        mixed_with_zero(rest, self.zeros())
    }

    /// Its tails are in order wherever the inner law's are.
    fn width(self) -> f64 {
        self.inner.width()
    }

    #[inline(always)]
    fn is_empty(self) -> bool {
        self.inner.is_empty()
    }

    #[inline]
    fn quick_ln_pmf(self, k: u64) -> f64 {
        self.ln_pmf_from(k, self.inner.ln_pmf(k), || self.inner.ln_pmf(0))
    }
}

/// The moments of a law that is 0 with the chance `zeros`, and otherwise has those of the `rest`.
fn mixed_with_zero(rest: Moments, zeros: f64) -> Moments {
    let (&Moments { mean, variance, skewness }, others) = (&rest, 1.0 - zeros);
    if zeros == 0.0 {
        return rest;
    } else if others == 0.0 {
        return Moments { mean: 0.0, variance: 0.0, skewness: f64::NAN };
    }
    // The third moment could overflow, so its terms are in units of the new spread.
    let unit = libm::hypot(variance.lane_sqrt(), zeros.lane_sqrt() * mean);
    let (sd, step) = ((variance.lane_sqrt() / unit).min(1.0), mean / unit);
    let of_rest = if variance > 0.0 { skewness * sd * sd * sd } else { 0.0 };
    let of_step = zeros * step * 3.0 * sd * sd + zeros * step * step * step * (zeros - others);
    Moments {
        mean: others * mean,
        variance: others * (variance + zeros * mean * mean),
        skewness: (of_rest + of_step) / others.lane_sqrt(),
    }
}

/// The moments of a law, given a positive count.
fn given_positive(law: impl Family) -> Moments {
    let (model, truncated) = (law.model(), ZeroModifiedModel::new(law.model(), 0.0, true));
    let ln_tail = |k| truncated.tails(k).ln(Side::Upper);
    let [mean, variance, third] = if ln_tail(SUMMED_COUNTS) <= ln_tail(1) - 50.0 {
        // Where nearly all positive counts are 1, the formula below would cancel.
        let mode = truncated.mode() as f64;
        let about_mode = |power| -> f64 {
            let term = |k| (0..power).fold(truncated.pmf(k), |term, _| term * (k as f64 - mode));
            (1..=SUMMED_COUNTS).map(term).sum()
        };
        let [shift, second, third] = [1, 2, 3].map(about_mode);
        let variance = second - shift * shift;
        [mode + shift, variance, third - shift * (3.0 * variance + shift * shift)]
    } else {
        // The law is a mixture of 0 and the positive counts. Solve for the second part.
        let Moments { mean, variance, skewness } = law.moments();
        let [zero, positive] = [Side::Lower, Side::Upper].map(|side| model.tails(0).value(side));
        let third = skewness * variance.lane_sqrt() * (variance / positive);
        let mean = mean / positive;
        let variance = (variance / positive - zero * mean * mean).max(0.0);
        [mean, variance, third - zero * mean * (3.0 * variance + (zero - positive) * mean * mean)]
    };
    Moments { mean, variance, skewness: third / variance / variance.lane_sqrt() }
}
