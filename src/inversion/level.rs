//! What a caller asks for: a random word, or a probability of one tail.

use core::f64::consts::LN_2;

use fearless_simd::Simd;

use crate::math::lanes::{Doubles, Lanes, two_to};
use crate::math::macros::inlined;
use crate::math::vector::{F64s, Float};
use crate::probability::{Side, Tails};

/// Doubles in [1/2, 1) are twice this apart, so a tail this much over 1 - u still rounds to u.
const HALF_SPACING: f64 = two_to(-54);

/// A request for a quantile.
///
/// Proposals take it as a *signed tail*: the smaller tail, negated if that is the upper one.
pub(crate) trait Level: Copy {
    /// NaN at the ends of the support, for which no proposal then answers.
    fn signed_tail(self) -> f64;
    fn target(self) -> Target;

    /// The same number as [`Self::signed_tail`], by steps that never wait for the previous draw,
    /// and that every instruction set has for vectors.
    #[inline(always)]
    fn signed_tail_by_bits(self) -> f64 {
        self.signed_tail()
    }
}

/// The least k with cdf(k) >= `probability`, or with sf(k) <= `probability`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Target {
    pub side: Side,
    pub probability: f64,
}

impl Target {
    /// The definition of every answer: the least k at which this holds.
    pub(super) fn is_met_by(self, tails: Tails) -> bool {
        match self.side {
            Side::Lower => tails.value(Side::Lower) >= self.probability,
            Side::Upper => tails.value(Side::Upper) <= self.probability,
        }
    }

    /// The logarithm of the tail that, once it is rounded, just meets this target. That differs
    /// from the `probability` where doubles are as coarse as subnormal ones.
    pub(super) fn ln_threshold(self) -> f64 {
        if !self.probability.is_subnormal() {
            return libm::log(self.probability);
        }
        let last_place = if self.side == Side::Lower { -5e-324 } else { 5e-324 };
        libm::log(2.0 * self.probability + last_place) - LN_2
    }

    /// The same request in terms of the smaller tail.
    pub(super) fn smaller_tail(self) -> Self {
        let tail = self.signed_tail();
        Self { side: if tail > 0.0 { Side::Lower } else { Side::Upper }, probability: tail.abs() }
    }
}

impl Level for Target {
    #[inline(always)]
    fn signed_tail(self) -> f64 {
        match self.side {
            Side::Lower => tail_of_probability(self.probability, HALF_SPACING),
            Side::Upper => -tail_of_probability(self.probability, -HALF_SPACING),
        }
    }

    #[inline(always)]
    fn target(self) -> Target {
        self
    }
}

/// A random word.
impl Level for u64 {
    /// Read in two's complement, a word of the upper half is already minus its tail. Its last bit
    /// is set so that no tail is 0, which has no side.
    #[inline(always)]
    fn signed_tail(self) -> f64 {
        f64::from_signed(self | 1) * two_to(-64)
    }

    #[inline]
    fn target(self) -> Target {
        let (side, word) = if self < 1 << 63 { (Side::Lower, self) } else { (Side::Upper, !self) };
        Target { side, probability: (2 * word + 1) as f64 * two_to(-65) }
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
        Target { side: Side::Lower, probability: self }
    }
}

/// A level in 64 bits, so that a slot of a batch can hold it.
pub(crate) trait SliceLevel: Level {
    fn bits(self) -> u64;
    fn with_bits(bits: u64) -> Self;

    /// The signed tails of levels with these bits. In `f32` they may be off by 2^-32 beside their
    /// rounding.
    fn column<F: Float, S: Simd>(bits: F64s<S>) -> F::Vector<S>;

    /// The level as a probability of the lower tail, in units of 2^-32, rounded down.
    fn leading_bits(self) -> u32;
}

impl SliceLevel for u64 {
    inlined! {
        fn bits(self) -> u64 = self;
        fn with_bits(bits: u64) -> u64 = bits;
        fn leading_bits(self) -> u32 = (self >> 32) as u32;
    }

    #[inline(always)]
    fn column<F: Float, S: Simd>(bits: F64s<S>) -> F::Vector<S> {
        F::from_words(bits.bits())
    }
}

impl SliceLevel for f64 {
    inlined! {
        fn bits(self) -> u64 = self.to_bits();
        fn with_bits(bits: u64) -> f64 = f64::from_bits(bits);
        fn leading_bits(self) -> u32 = (self * two_to(32)) as u32;
    }

    #[inline(always)]
    fn column<F: Float, S: Simd>(u: F64s<S>) -> F::Vector<S> {
        F::from_doubles(tail_of_probability(u, HALF_SPACING))
    }
}

#[inline(always)]
fn tail_of_probability<L: Lanes>(u: L, rounding: f64) -> L {
    let tail = L::select(u.over(0.5), u - 1.0 - rounding, u);
    L::select(u.over(0.0) & u.under(1.0), tail, u.splat(f64::NAN))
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
