//! One interface for a number and a vector of numbers, so that a formula can serve both.
//!
//! `lane_sqrt`, `lane_mul_add` and the like have a prefix because a method of `f64` itself would
//! win over a trait's of the same name. Its fused `mul_add` would change the bits of the tails, and
//! its `min` and `max` are slower.

use core::hint::select_unpredictable;
use core::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

use super::macros::{inlined, unrolled};

/// The four operations, with `Rhs` on the right.
pub(crate) trait Arithmetic<Rhs>:
    Add<Rhs, Output = Self>
    + Sub<Rhs, Output = Self>
    + Mul<Rhs, Output = Self>
    + Div<Rhs, Output = Self>
    + Sized
{
}

impl<T, Rhs> Arithmetic<Rhs> for T where
    T: Add<Rhs, Output = T> + Sub<Rhs, Output = T> + Mul<Rhs, Output = T> + Div<Rhs, Output = T>
{
}

/// Floating-point numbers that are worked on side by side. No lane affects another.
pub(crate) trait Lanes:
    Copy + Arithmetic<Self> + Arithmetic<f64> + Neg<Output = Self>
{
    type Mask: Copy
        + BitAnd<Output = Self::Mask>
        + BitOr<Output = Self::Mask>
        + Not<Output = Self::Mask>;
    type Integers: Integers;
    const FRACTION_BITS: u32;
    const SIGN_BIT: u32;
    const IS_F32: bool = Self::SIGN_BIT == 31;

    /// `value` in every lane; `self` only proves that the instruction set is present.
    fn splat(self, value: f64) -> Self;
    /// `self * factor + term`, fused where that is fast. Doubles are never fused, so that a vector of
    /// them gives the bits that one number does.
    fn lane_mul_add(self, factor: Self, term: Self) -> Self;
    fn lane_sqrt(self) -> Self;
    fn lane_abs(self) -> Self;
    /// Either of the two, if one is NaN.
    fn lane_min(self, other: Self) -> Self;
    /// Either of the two, if one is NaN.
    fn lane_max(self, other: Self) -> Self;
    fn less_than(self, other: Self) -> Self::Mask;
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self;
    fn any(mask: Self::Mask) -> bool;
    fn bits(self) -> Self::Integers;
    fn with_bits(bits: Self::Integers) -> Self;
    /// Runs `work` with the instructions of these lanes, in a function that has not been inlined.
    fn with_instructions<T>(self, work: impl FnOnce() -> T) -> T;

    /// `self < limit`, which is false for NaN.
    #[inline(always)]
    fn under(self, limit: f64) -> Self::Mask {
        self.less_than(self.splat(limit))
    }

    /// `self > limit`, which is false for NaN.
    #[inline(always)]
    fn over(self, limit: f64) -> Self::Mask {
        self.splat(limit).less_than(self)
    }

    /// The mask of no lanes.
    #[inline(always)]
    fn nowhere(self) -> Self::Mask {
        self.splat(1.0).under(0.0)
    }

    /// `self`, negated where `other` has its sign bit set.
    #[inline(always)]
    fn times_sign_of(self, other: Self) -> Self {
        Self::with_bits(self.bits().xor(other.bits().and(1 << Self::SIGN_BIT)))
    }

    /// The nearest integer, as a number and in two's complement, for magnitudes under
    /// 2^(`FRACTION_BITS` - 1).
    #[inline(always)]
    fn nearest_integer(self) -> (Self, Self::Integers) {
        // Numbers of this size are integers, so the sum does the rounding.
        let shift = self.splat((3u64 << (Self::FRACTION_BITS - 1)) as f64);
        let shifted = self + shift;
        (shifted - shift, shifted.bits().minus(shift.bits()))
    }

    /// The polynomial with these coefficients, constant term first, of which there must be some.
    ///
    /// Groups of four terms are evaluated side by side and joined by Horner's rule, which shortens
    /// the chain of dependent steps. `f32` runs in short loops, which overlap the chains of a few
    /// terms, so there that rule serves alone. The length should be known once this is inlined.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn polynomial(self, coefficients: &[f64]) -> Self {
        if Self::IS_F32 && coefficients.len() <= 6 {
            let mut sum = self;
            unrolled!(i in [5 4 3 2 1 0] => if let Some(&term) = coefficients.get(i) {
                let (term, is_first) = (self.splat(term), i + 1 == coefficients.len());
                sum = if is_first { term } else { sum.lane_mul_add(self, term) };
            });
            return sum;
        }
        let (square, cubics) = (self * self, coefficients.len().div_ceil(4));
        let mut sum = self;
        for i in 0..cubics {
            let rest = &coefficients[4 * (cubics - 1 - i)..];
            let mut cubic = linear(self, rest);
            if rest.len() > 2 {
                cubic = linear(self, &rest[2..]).lane_mul_add(square, cubic);
            }
            sum = if i == 0 { cubic } else { sum.lane_mul_add(square * square, cubic) };
        }
        sum
    }
}

/// Lanes of double precision.
pub(crate) trait Doubles: Lanes {
    fn from_signed(integers: Self::Integers) -> Self;
    fn from_unsigned(integers: Self::Integers) -> Self;
    fn differ(a: Self::Integers, b: Self::Integers) -> Self::Mask;
    /// `self` to the power from 0 to 3 that the last two bits of each integer give.
    fn small_power(self, exponents: Self::Integers) -> Self;
    /// `function` of each of these lanes, one by one. The others stay as they are.
    fn map_where(self, mask: Self::Mask, function: impl Fn(f64) -> f64) -> Self;
    /// For each lane, the row that the last bits of its index pick.
    fn look_up<const N: usize>(table: &[[f64; 2]; N], index: Self::Integers) -> [Self; 2];

    /// Integers under 2^52, by steps that every instruction set has for vectors.
    #[inline(always)]
    fn from_small(integers: Self::Integers) -> Self {
        Self::with_bits(integers.xor(integers.splat(two_to(52).to_bits()))) - two_to(52)
    }
}

/// Values that can be chosen lane by lane.
pub(crate) trait Blend<L: Lanes> {
    fn blend(mask: L::Mask, yes: Self, no: Self) -> Self;
}

impl<L: Lanes, const N: usize> Blend<L> for [L; N] {
    #[inline(always)]
    fn blend(mask: L::Mask, mut yes: Self, no: Self) -> Self {
        for i in 0..N {
            yes[i] = L::select(mask, yes[i], no[i]);
        }
        yes
    }
}

impl<L: Lanes> Blend<L> for L {
    #[inline(always)]
    fn blend(mask: L::Mask, yes: L, no: L) -> L {
        L::select(mask, yes, no)
    }
}

/// The first two terms of a polynomial.
#[inline(always)]
fn linear<L: Lanes>(x: L, coefficients: &[f64]) -> L {
    let constant = x.splat(coefficients[0]);
    if coefficients.len() == 1 {
        constant
    } else {
        x.lane_mul_add(x.splat(coefficients[1]), constant)
    }
}

/// Integers as wide as the numbers that they go with. Sums and differences wrap.
pub(crate) trait Integers: Copy {
    fn splat(self, value: u64) -> Self;
    fn plus(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
    fn lane_min(self, other: Self) -> Self;
    fn and(self, mask: u64) -> Self;
    fn xor(self, other: Self) -> Self;
    fn shift_left(self, places: u32) -> Self;
    fn shift_right(self, places: u32) -> Self;
}

#[cfg(not(feature = "std"))]
use libm::sqrt;

/// Unlike `libm`'s, this one is inlined as one instruction. Both round correctly.
#[cfg(feature = "std")]
#[inline(always)]
fn sqrt(x: f64) -> f64 {
    x.sqrt()
}

impl Lanes for f64 {
    type Mask = bool;
    type Integers = u64;
    const FRACTION_BITS: u32 = 52;
    const SIGN_BIT: u32 = 63;

    inlined! {
        fn splat(self, value: f64) -> f64 = value;
        fn lane_mul_add(self, factor: f64, term: f64) -> f64 = self * factor + term;
        fn lane_sqrt(self) -> f64 = sqrt(self);
        fn lane_abs(self) -> f64 = self.abs();
        fn lane_min(self, other: f64) -> f64 = if self < other { self } else { other };
        fn lane_max(self, other: f64) -> f64 = if self > other { self } else { other };
        fn less_than(self, other: f64) -> bool = self < other;
        fn select(mask: bool, yes: f64, no: f64) -> f64 = select_unpredictable(mask, yes, no);
        fn any(mask: bool) -> bool = mask;
        fn bits(self) -> u64 = self.to_bits();
        fn with_bits(bits: u64) -> f64 = f64::from_bits(bits);
    }

    #[inline(always)]
    fn with_instructions<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }
}

impl Doubles for f64 {
    inlined! {
        fn from_signed(integers: u64) -> f64 = integers.cast_signed() as f64;
        fn from_unsigned(integers: u64) -> f64 = integers as f64;
        fn differ(a: u64, b: u64) -> bool = a != b;
        // A choice between two doubles would be compiled as a branch, but a choice of four is a load.
        fn small_power(self, exponent: u64) -> f64 =
            [1.0, self, self * self, self * (self * self)][exponent as usize % 4];
        fn map_where(self, mask: bool, function: impl Fn(f64) -> f64) -> f64 =
            if mask { function(self) } else { self };
    }

    #[inline(always)]
    fn look_up<const N: usize>(table: &[[f64; 2]; N], index: u64) -> [f64; 2] {
        table[index as usize % N]
    }
}

impl Integers for u64 {
    inlined! {
        fn splat(self, value: u64) -> u64 = value;
        fn plus(self, other: u64) -> u64 = self.wrapping_add(other);
        fn minus(self, other: u64) -> u64 = self.wrapping_sub(other);
        fn lane_min(self, other: u64) -> u64 = self.min(other);
        fn and(self, mask: u64) -> u64 = self & mask;
        fn xor(self, other: u64) -> u64 = self ^ other;
        fn shift_left(self, places: u32) -> u64 = self << places;
        fn shift_right(self, places: u32) -> u64 = self >> places;
    }
}

/// 2^`exponent`, for the exponents of normal doubles.
pub(crate) const fn two_to(exponent: i32) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}
