//! What a caller asks for: a random word, or a probability of one tail.

use core::f64::consts::LN_2;

use fearless_simd::Simd;

use crate::math::elementary::exp_parts;
use crate::math::lanes::{Doubles, Lanes, two_to};
use crate::math::macros::inlined;
use crate::math::normal::{deviate, far_deviate};
use crate::math::vector::{F64s, Float};
use crate::probability::{Side, Tails};

/// Doubles in [1/2, 1) are twice this apart, so a tail this much over 1 - u still rounds to u.
const HALF_SPACING: f64 = two_to(-54);

/// No proposal reaches the tails of lesser logarithms, and their exponentials may underflow.
const LEAST_LN: f64 = -690.0;

/// A request for a quantile.
///
/// Proposals take it as a *signed tail*: the smaller tail, negated if that is the upper one.
pub(crate) trait Level: Copy {
    /// NaN at the ends of the support, for which no proposal then answers.
    fn signed_tail(self) -> f64;
    fn target(self) -> Target;

    #[inline(always)]
    fn is_in_range(self) -> bool {
        self.target().is_in_range()
    }

    /// The same number as [`Self::signed_tail`], by steps that never wait for the previous draw,
    /// and that every instruction set has for vectors.
    #[inline(always)]
    fn signed_tail_by_bits(self) -> f64 {
        self.signed_tail()
    }
}

/// The least k with cdf(k) >= `level`, or with sf(k) <= `level`; or the same for their logarithms.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Target {
    pub side: Side,
    pub level: f64,
    pub is_ln: bool,
}

impl Target {
    #[inline(always)]
    pub(super) fn of(side: Side, probability: f64) -> Self {
        Self { side, level: probability, is_ln: false }
    }

    /// The definition of every answer: the least k at which this holds.
    pub(super) fn is_met_by(self, tails: Tails) -> bool {
        let tail = Tail { side: self.side, is_ln: self.is_ln }.pick(tails);
        if self.side == Side::Lower { tail >= self.level } else { tail <= self.level }
    }

    /// The levels that stand for the probabilities 0 and 1.
    #[inline(always)]
    pub(super) fn ends(self) -> [f64; 2] {
        if self.is_ln { [f64::NEG_INFINITY, 0.0] } else { [0.0, 1.0] }
    }

    #[inline(always)]
    fn is_in_range(self) -> bool {
        (self.ends()[0]..=self.ends()[1]).contains(&self.level)
    }

    /// It may have underflowed.
    pub(super) fn probability(self) -> f64 {
        if self.is_ln { libm::exp(self.level) } else { self.level }
    }

    /// The logarithm of the tail that, once it is rounded, just meets this target. That differs
    /// from the level where doubles are as coarse as subnormal ones.
    pub(super) fn ln_threshold(self) -> f64 {
        match self.level {
            ln if self.is_ln => ln,
            probability if !probability.is_subnormal() => libm::log(probability),
            probability => {
                let last_place = if self.side == Side::Lower { -5e-324 } else { 5e-324 };
                libm::log(2.0 * probability + last_place) - LN_2
            }
        }
    }

    /// The same request in terms of the smaller tail.
    pub(super) fn smaller_tail(self) -> Self {
        if self.is_ln {
            let other = if self.side == Side::Lower { Side::Upper } else { Side::Lower };
            return if self.level < -LN_2 {
                self
            } else {
                Self::of(other, -libm::expm1(self.level))
            };
        }
        let tail = self.signed_tail();
        Self::of(if tail > 0.0 { Side::Lower } else { Side::Upper }, tail.abs())
    }

    /// The normal quantile w of a level inside the range.
    pub(super) fn normal_quantile(self) -> f64 {
        let tail = self.smaller_tail();
        let is_far = tail.is_ln && tail.level < LEAST_LN;
        let z = if is_far { far_deviate(tail.level) } else { deviate(tail.probability()) };
        if tail.side == Side::Lower { -z } else { z }
    }
}

impl Level for Target {
    #[inline(always)]
    fn signed_tail(self) -> f64 {
        signed_tail(self.level, self.side == Side::Upper, self.is_ln)
    }

    #[inline(always)]
    fn target(self) -> Target {
        self
    }
}

/// A random word.
impl Level for u64 {
    #[inline(always)]
    fn is_in_range(self) -> bool {
        true
    }

    /// Read in two's complement, a word of the upper half is already minus its tail. Its last bit
    /// is set so that no tail is 0, which has no side.
    #[inline(always)]
    fn signed_tail(self) -> f64 {
        f64::from_signed(self | 1) * two_to(-64)
    }

    #[inline]
    fn target(self) -> Target {
        let (side, word) = if self < 1 << 63 { (Side::Lower, self) } else { (Side::Upper, !self) };
        Target::of(side, (2 * word + 1) as f64 * two_to(-65))
    }

    /// SSE2 converts an integer into part of a register, and so waits for that register's old
    /// value. The compiler clears it first only if it was written lately, which in a long loop can
    /// chain each draw to the last. Here each half of the word is instead laid into the mantissa of
    /// a constant, and only the last sum rounds.
    #[inline(always)]
    fn signed_tail_by_bits(self) -> f64 {
        // A last place of 2^-32, and a set bit at 1/2 that flips the word's sign bit.
        const UPPER: f64 = two_to(20) + 0.5;
        // A last place of 2^-64.
        const LOWER: f64 = two_to(-12);
        let upper = f64::from_bits(UPPER.to_bits() ^ (self >> 32));
        let lower = f64::from_bits(LOWER.to_bits() | u64::from(self as u32) | 1);
        (upper - (UPPER + LOWER)) + lower
    }
}

/// A probability of the lower tail.
impl Level for f64 {
    #[inline(always)]
    fn signed_tail(self) -> f64 {
        self.target().signed_tail()
    }

    #[inline(always)]
    fn target(self) -> Target {
        Target::of(Side::Lower, self)
    }
}

/// How a batch reads the 64 bits of a slot as a level.
pub(crate) trait Scale: Copy {
    type Level: Level;

    fn level(self, bits: u64) -> Self::Level;

    /// The signed tails of levels with these bits. In `f32` they may be off by 2^-32 beside their
    /// rounding.
    fn signed_tails<F: Float, S: Simd>(self, bits: F64s<S>) -> F::Vector<S>;
}

#[derive(Clone, Copy)]
pub(crate) struct Words;

impl Scale for Words {
    type Level = u64;

    inlined! { fn level(self, bits: u64) -> u64 = bits; }

    #[inline(always)]
    fn signed_tails<F: Float, S: Simd>(self, bits: F64s<S>) -> F::Vector<S> {
        F::from_words(bits.bits())
    }
}

impl Scale for Tail {
    type Level = Target;

    inlined! { fn level(self, bits: u64) -> Target = self.at(f64::from_bits(bits)); }

    #[inline(always)]
    fn signed_tails<F: Float, S: Simd>(self, levels: F64s<S>) -> F::Vector<S> {
        F::from_doubles(signed_tail(levels, self.side == Side::Upper, self.is_ln))
    }
}

/// A level that users pass in slices: a word, or a probability of the lower tail.
pub(crate) trait SliceLevel: Level {
    type Scale: Scale;
    const SCALE: Self::Scale;

    fn bits(self) -> u64;
    /// The level as a probability of the lower tail, in units of 2^-32, rounded down.
    fn leading_bits(self) -> u32;
}

impl SliceLevel for u64 {
    type Scale = Words;
    const SCALE: Words = Words;

    inlined! {
        fn bits(self) -> u64 = self;
        fn leading_bits(self) -> u32 = (self >> 32) as u32;
    }
}

impl SliceLevel for f64 {
    type Scale = Tail;
    const SCALE: Tail = Tail::CDF;

    inlined! {
        fn bits(self) -> u64 = self.to_bits();
        fn leading_bits(self) -> u32 = (self * two_to(32)) as u32;
    }
}

/// One of the four functions that a level can belong to.
#[derive(Clone, Copy)]
pub(crate) struct Tail {
    pub side: Side,
    pub is_ln: bool,
}

impl Tail {
    pub(crate) const CDF: Self = Self { side: Side::Lower, is_ln: false };
    pub(crate) const SF: Self = Self { side: Side::Upper, is_ln: false };
    pub(crate) const LN_CDF: Self = Self { side: Side::Lower, is_ln: true };
    pub(crate) const LN_SF: Self = Self { side: Side::Upper, is_ln: true };

    #[inline(always)]
    pub(crate) fn pick(self, tails: Tails) -> f64 {
        if self.is_ln { tails.ln(self.side) } else { tails.value(self.side) }
    }

    #[inline(always)]
    pub(crate) fn at(self, level: f64) -> Target {
        Target { side: self.side, level, is_ln: self.is_ln }
    }
}

/// NaN at the ends of the range and outside it, and for a logarithm whose tail is under 1e-300.
#[inline(always)]
fn signed_tail<L: Lanes>(level: L, is_upper: bool, is_ln: bool) -> L {
    let (tail, is_inside) = if is_ln {
        // The error of the exponential is far inside every band, so only a search needs the
        // logarithm itself.
        let (power, rest) = exp_parts(level, 13);
        let whole = L::select(level.over(-LN_2), power - 1.0, power);
        (power * rest + whole, level.over(LEAST_LN) & level.under(-1e-290))
    } else {
        let rounding = if is_upper { -HALF_SPACING } else { HALF_SPACING };
        (
            L::select(level.over(0.5), level - 1.0 - rounding, level),
            level.over(0.0) & level.under(1.0),
        )
    };
    L::select(is_inside, if is_upper { -tail } else { tail }, level.splat(f64::NAN))
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};
    use rand_pcg::Pcg64Mcg;

    use super::*;

    #[test]
    fn both_tails_of_a_word_are_one_number() {
        let mut rng = Pcg64Mcg::seed_from_u64(1);
        for places in 0..64 {
            let edges = [1 << places, (1 << places) - 1];
            for lower in edges.into_iter().chain((0..1000).map(|_| rng.next_u64() >> places)) {
                for word in [lower, !lower] {
                    assert_eq!(word.signed_tail_by_bits(), word.signed_tail(), "{word:#x}");
                }
            }
        }
    }
}
