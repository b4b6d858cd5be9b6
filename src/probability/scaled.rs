//! Probabilities that keep their precision far below the range of doubles.

use fearless_simd::Simd;

use super::small_counts::LEAST_PLAIN;
use crate::math::double_double::DoubleDouble;
use crate::math::elementary::{LN_TERMS, ln_of_sum};
use crate::math::lanes::{Blend, Lanes, two_to};
use crate::math::macros::shared;
use crate::math::vector::{F64s, Float, LaneArray, LaneSet};

/// The number `factor * exp(-exponent)`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scaled {
    pub factor: f64,
    pub exponent: DoubleDouble,
}

impl Scaled {
    #[inline(always)]
    pub(crate) fn exactly(factor: f64) -> Self {
        Self { factor, exponent: 0.0.into() }
    }

    pub(crate) fn exp(ln: DoubleDouble) -> Self {
        Self { factor: 1.0, exponent: -ln }
    }

    /// The product with a positive number of any size.
    #[inline]
    pub(crate) fn times(self, other: f64) -> Self {
        if other < two_to(-300) {
            Self { exponent: self.exponent - DoubleDouble::from(other).ln(), ..self }
        } else {
            Self { factor: self.factor * other, ..self }
        }
    }

    /// The quotient by a positive number.
    #[inline]
    pub(crate) fn over(self, divisor: Self) -> Self {
        if self.factor == 0.0 {
            return self;
        }
        // A tiny factor moves into the exponent, where dividing by it cannot overflow.
        let divisor = Self { factor: 1.0, ..divisor }.times(divisor.factor);
        Self { factor: self.factor / divisor.factor, exponent: self.exponent - divisor.exponent }
    }

    #[inline]
    pub(crate) fn value(self) -> f64 {
        // Near underflow, work at a larger scale: a subnormal result is then rounded only once,
        // which keeps a tail monotone.
        let (exponent, scale) = match self.exponent.high {
            0.0 => return self.factor,
            e if e > 1000.0 => return 0.0,
            e if e > 500.0 => (self.exponent - DoubleDouble::LN_2.scaled(512.0), two_to(-512)),
            _ => (self.exponent, 1.0),
        };
        libm::exp(-exponent.high) * (self.factor - self.factor * exponent.low) * scale
    }

    pub(crate) fn ln(self) -> f64 {
        (libm::log(self.factor) - self.exponent.low) - self.exponent.high
    }
}

/// One of the two tails at a count k.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Side {
    /// P(X <= k)
    Lower,
    /// P(X > k)
    Upper,
}

impl Side {
    pub(crate) fn other(self) -> Self {
        if self == Self::Lower { Self::Upper } else { Self::Lower }
    }
}

/// Both tails. The one that was computed is never near 1, so the other is its complement.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tails {
    pub(crate) side: Side,
    pub(crate) direct: Scaled,
    /// Whether they come from a signed tail, whose logarithms a batch takes on vectors. Others take
    /// those of `libm`: where a wide CDF lies flat, their last bit decides an inverse.
    pub(crate) is_signed: bool,
}

impl Tails {
    #[inline(always)]
    pub(crate) fn new(side: Side, direct: Scaled) -> Self {
        Self { side, direct, is_signed: false }
    }

    #[inline(always)]
    pub(crate) fn exactly(side: Side, value: f64) -> Self {
        Self::new(side, Scaled::exactly(value))
    }

    /// The tails that a signed tail stands for, unless it is NaN.
    #[inline(always)]
    pub(crate) fn signed(tail: f64) -> Option<Self> {
        let side = if tail.is_sign_negative() { Side::Upper } else { Side::Lower };
        (!tail.is_nan()).then_some(Self { is_signed: true, ..Self::exactly(side, tail.abs()) })
    }

    /// These tails as a signed tail, which is NaN for a tail that may have lost digits to underflow.
    #[inline(always)]
    pub(crate) fn to_signed(self) -> f64 {
        let value = self.direct.value();
        let is_plain = (value > LEAST_PLAIN) | (self.direct.factor == 0.0);
        let sign = u64::from(self.side == Side::Upper) << 63;
        if is_plain { f64::from_bits(value.to_bits() | sign) } else { f64::NAN }
    }

    #[inline(always)]
    pub(crate) fn value(self, side: Side) -> f64 {
        tail_or_complement(self.direct.value(), side == self.side)
    }

    /// Whether no count is greater.
    #[inline(always)]
    pub(crate) fn has_empty_upper(self) -> bool {
        (self.side == Side::Upper) & (self.direct.factor == 0.0)
    }

    /// One tail, which does not underflow.
    #[inline(always)]
    pub(crate) fn scaled(self, side: Side) -> Scaled {
        if side == self.side { self.direct } else { Scaled::exactly(self.value(side)) }
    }

    pub(crate) fn ln(self, side: Side) -> f64 {
        let factor = self.direct.factor;
        if self.is_signed & (factor > 0.0) & (factor < 1.0) {
            return ln_of_tail_or_complement(factor, side == self.side);
        }
        // Adding zero turns -0 into 0.
        if side == self.side { self.direct.ln() } else { libm::log1p(-self.direct.value()) + 0.0 }
    }
}

/// The logarithm of a `tail` that is under 1 and far from underflow, or of its complement.
#[inline(always)]
pub(crate) fn ln_of_tail_or_complement<L: Lanes>(tail: L, is_own: L::Mask) -> L {
    let [whole, part] = Blend::blend(is_own, [tail.splat(0.0), tail], [tail.splat(1.0), -tail]);
    shared!(tail => ln_of_sum(whole, part, LN_TERMS))
}

#[inline(always)]
pub(crate) fn tail_or_complement<L: Lanes>(tail: L, is_own: L::Mask) -> L {
    // This complement is a tie. Rounded to 1/2, it would give the two tails different medians, and
    // draws could fall between the two middle words.
    let least = L::select(tail.under(0.5), tail.splat(0.5f64.next_up()), tail.splat(0.0));
    L::select(is_own, tail, (tail.splat(1.0) - tail).lane_max(least))
}

/// One tail for each lane of a vector, as a prefactor and the tail's ratio to that.
pub(crate) struct LaneTails {
    /// The prefactor's factor, the two parts of its exponent, and the ratio.
    parts: [LaneArray<f64>; 4],
    is_lower: LaneSet,
    /// The lanes that have been worked out.
    pub served: LaneSet,
}

impl LaneTails {
    #[inline(always)]
    pub(crate) fn new<S: Simd>(
        (factor, DoubleDouble { high, low }): (F64s<S>, DoubleDouble<F64s<S>>),
        ratio: F64s<S>,
        is_lower: LaneSet,
        served: LaneSet,
    ) -> Self {
        let parts = [f64::store(factor), f64::store(high), f64::store(low), f64::store(ratio)];
        Self { parts, is_lower, served }
    }

    /// The side, the prefactor and the ratio.
    #[inline(always)]
    pub(crate) fn get(&self, lane: usize) -> (Side, Scaled, f64) {
        let [factor, high, low, ratio] =
            self.parts.each_ref().map(|part| f64::from_bits(part[lane]));
        let side = if self.is_lower >> lane & 1 == 1 { Side::Lower } else { Side::Upper };
        (side, Scaled { factor, exponent: DoubleDouble { high, low } }, ratio)
    }
}
