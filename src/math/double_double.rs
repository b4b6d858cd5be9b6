//! Numbers of about 103 bits, held as the sum of two doubles.
//!
//! No step is fused, so results are the same to the bit on every processor.
//!
//! Each operation rounds once, to the high part h, and then finds what it lost. The operands' own
//! low parts enter to the first order.
//!
//! | Operation | Low part |
//! | --- | --- |
//! | a + b | (a - (h - b')) + (b - b'), where b' = h - a is the part of b that h took in; each difference is exact |
//! | a b | the four products of the factors' leading 26 bits and their rests, less h; only the smallest is rounded |
//! | a / b | (a - h b) / b, with that product in two parts |

use core::f64::consts::LN_2;
use core::ops::{Add, Div, Mul, Neg, Sub};

use super::elementary::{ATANH_SERIES, octave};
use super::lanes::{Blend, Doubles, Integers, two_to};
use super::macros::shared;

/// `high + low`, where `low` is within rounding of `high`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct DoubleDouble<L = f64> {
    pub high: L,
    pub low: L,
}

/// The product of two such numbers is exact. Splitting by a multiplication could overflow; a mask
/// cannot.
#[inline(always)]
pub(crate) fn leading_26_bits<L: Doubles>(x: L) -> L {
    L::with_bits(x.bits().and(!0 << 27))
}

impl<L: Doubles> DoubleDouble<L> {
    /// `a + b`, exactly, by the two-sum: `low` is what the rounding of `high` took from each.
    #[inline(always)]
    pub(crate) fn sum(a: L, b: L) -> Self {
        let high = a + b;
        let b_part = high - a;
        Self { high, low: (a - (high - b_part)) + (b - b_part) }
    }

    /// `large + small`, exactly, if they are in that order of size.
    #[inline(always)]
    fn ordered_sum(large: L, small: L) -> Self {
        let high = large + small;
        Self { high, low: small - (high - large) }
    }

    /// `a * b`, to 2^-104.
    #[inline(always)]
    pub(crate) fn product(a: L, b: L) -> Self {
        shared!(a => {
            let (a_head, b_head) = (leading_26_bits(a), leading_26_bits(b));
            let (a_rest, b_rest, high) = (a - a_head, b - b_head, a * b);
            let low = (a_head * b_head - high) + a_head * b_rest + a_rest * b_head + a_rest * b_rest;
            Self { high, low }
        })
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        shared!(self.high => {
            let sum = Self::sum(self.high, other.high);
            Self::ordered_sum(sum.high, sum.low + (self.low + other.low))
        })
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        shared!(self.high => {
            let product = Self::product(self.high, other.high);
            let cross = self.high * other.low + self.low * other.high;
            Self::ordered_sum(product.high, product.low + cross)
        })
    }

    #[inline(always)]
    fn over(self, other: Self) -> Self {
        shared!(self.high => {
            let first = self.high / other.high;
            let back = Self::product(first, other.high);
            let remainder = (self.high - back.high) - back.low + (self.low - first * other.low);
            Self::ordered_sum(first, remainder / other.high)
        })
    }

    /// The integer `count`, exactly.
    #[inline(always)]
    pub(crate) fn from_count(count: L::Integers) -> Self {
        let upper = L::from_signed(count.shift_right(32)) * two_to(32);
        Self::ordered_sum(upper, L::from_signed(count.and(u32::MAX.into())))
    }

    /// 2 (atanh(v) - v) for |v| under `ATANH_REACH`, with a relative error under 1e-17.
    #[inline(always)]
    pub(crate) fn atanh_remainder(self) -> Self {
        let square = self * self;
        let rest = square.high.polynomial(&ATANH_SERIES[2..]);
        square * self * (self.splat(DoubleDouble::TWO_THIRDS) + square.high * rest)
    }

    /// The logarithm of a number within 2^900 of 1, less `octaves` ln 2.
    #[inline(always)]
    pub(crate) fn ordinary_ln(self, octaves: f64) -> Self {
        let ((exponent, scale), one) = (octave(self.high), self.high.splat(1.0));
        let mantissa = Self { high: self.high * scale, low: self.low * scale };
        let v = (mantissa - one) / (mantissa + one);
        self.splat(DoubleDouble::LN_2) * (exponent - octaves)
            + (v.scaled(2.0) + v.atanh_remainder())
    }

    /// The product with a power of two.
    #[inline(always)]
    pub(crate) fn scaled(self, power_of_two: f64) -> Self {
        Self { high: self.high * power_of_two, low: self.low * power_of_two }
    }

    #[inline(always)]
    fn splat(self, value: DoubleDouble) -> Self {
        Self { high: self.high.splat(value.high), low: self.high.splat(value.low) }
    }
}

impl<L: Doubles> Blend<L> for DoubleDouble<L> {
    #[inline(always)]
    fn blend(mask: L::Mask, yes: Self, no: Self) -> Self {
        Self { high: L::select(mask, yes.high, no.high), low: L::select(mask, yes.low, no.low) }
    }
}

impl DoubleDouble {
    pub(crate) const LN_2: Self = Self { high: LN_2, low: 2.319_046_813_846_299_6e-17 };
    const TWO_THIRDS: Self = Self { high: 2.0 / 3.0, low: two_to(-53) / 3.0 };

    /// The logarithm of a positive finite number, with a relative error under 1e-19.
    pub(crate) fn ln(self) -> Self {
        let prescale = match self.high {
            x if x < two_to(-900) => 200,
            x if x > two_to(900) => -200,
            _ => 0,
        };
        self.scaled(two_to(prescale)).ordinary_ln(prescale.into())
    }

    /// The greatest count that is at most this number, saturating.
    pub(crate) fn floor_count(self) -> u64 {
        let whole = libm::floor(self.high);
        let carry = if whole == self.high { libm::floor(self.low) } else { 0.0 };
        (whole as i128).saturating_add(carry as i128).clamp(0, u64::MAX.into()) as u64
    }
}

impl<L: Doubles> From<L> for DoubleDouble<L> {
    #[inline(always)]
    fn from(high: L) -> Self {
        Self { high, low: high.splat(0.0) }
    }
}

impl<L: Doubles> Neg for DoubleDouble<L> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self { high: -self.high, low: -self.low }
    }
}

/// The error is relative to the larger operand.
impl<L: Doubles, Rhs: Into<Self>> Add<Rhs> for DoubleDouble<L> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Rhs) -> Self {
        self.plus(other.into())
    }
}

impl<L: Doubles, Rhs: Into<Self>> Sub<Rhs> for DoubleDouble<L> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Rhs) -> Self {
        self + -other.into()
    }
}

impl<L: Doubles, Rhs: Into<Self>> Mul<Rhs> for DoubleDouble<L> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Rhs) -> Self {
        self.times(other.into())
    }
}

impl<L: Doubles, Rhs: Into<Self>> Div<Rhs> for DoubleDouble<L> {
    type Output = Self;
    #[inline(always)]
    fn div(self, other: Rhs) -> Self {
        self.over(other.into())
    }
}
