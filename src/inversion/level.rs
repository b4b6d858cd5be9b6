//! What a caller asks for: a random word, or a probability of one tail.

use core::f64::consts::LN_2;

use crate::math::elementary::exp_parts;
use crate::math::lanes::{Doubles, Lanes, two_to};
use crate::math::normal::{deviate, far_deviate};
use crate::probability::{Side, Tails};

/// Doubles in [1/2, 1) are twice this apart, so a tail this much over 1 - u still rounds to u.
const HALF_SPACING: f64 = two_to(-54);

/// No proposal reaches the tails of lesser logarithms, and their exponentials may underflow.
const LEAST_LN: f64 = -690.0;

/// One of the four functions whose value a level can be.
#[derive(Clone, Copy, Debug, PartialEq)]
#[expect(missing_docs, reason = "each is the method of its name")]
pub enum Tail {
    Cdf,
    Sf,
    LnCdf,
    LnSf,
}

impl Tail {
    /// P(X > k) or P(X <= k), or the logarithm of that.
    #[inline(always)]
    pub fn new(is_upper: bool, is_ln: bool) -> Self {
        [[Self::Cdf, Self::Sf], [Self::LnCdf, Self::LnSf]][usize::from(is_ln)]
            [usize::from(is_upper)]
    }

    /// Whether it is of P(X > k).
    #[inline(always)]
    pub fn is_upper(self) -> bool {
        matches!(self, Self::Sf | Self::LnSf)
    }

    /// Whether it is a logarithm.
    #[inline(always)]
    pub fn is_ln(self) -> bool {
        matches!(self, Self::LnCdf | Self::LnSf)
    }

    /// The levels that stand for the probabilities 0 and 1.
    #[inline(always)]
    pub fn ends(self) -> (f64, f64) {
        if self.is_ln() { (f64::NEG_INFINITY, 0.0) } else { (0.0, 1.0) }
    }

    /// Whether a level is strictly between those.
    #[inline(always)]
    pub fn is_inside(self, level: f64) -> bool {
        let (zero, one) = self.ends();
        (zero < level) & (level < one)
    }

    #[inline(always)]
    fn side(self) -> Side {
        if self.is_upper() { Side::Upper } else { Side::Lower }
    }

    #[inline(always)]
    pub(crate) fn pick(self, tails: Tails) -> f64 {
        if self.is_ln() { tails.ln(self.side()) } else { tails.value(self.side()) }
    }

    #[inline(always)]
    pub(crate) fn at(self, level: f64) -> Level {
        Level { bits: level.to_bits(), scale: Scale::Tail(self) }
    }

    /// A level as a signed tail. NaN at the ends of the range and outside it, and for a logarithm whose tail is under 1e-300.
    #[inline(always)]
    pub(crate) fn signed_tail<L: Lanes>(self, level: L) -> L {
        let (tail, is_inside) = if self.is_ln() {
            // The error of the exponential is far inside every band, so only a search needs the
            // logarithm itself.
            let (power, rest) = exp_parts(level, 13);
            let whole = L::select(level.over(-LN_2), power - 1.0, power);
            (power * rest + whole, level.over(LEAST_LN) & level.under(-1e-290))
        } else {
            let rounding = if self.is_upper() { -HALF_SPACING } else { HALF_SPACING };
            (
                L::select(level.over(0.5), level - 1.0 - rounding, level),
                level.over(0.0) & level.under(1.0),
            )
        };
        L::select(is_inside, if self.is_upper() { -tail } else { tail }, level.splat(f64::NAN))
    }
}

/// What the 64 bits of a level mean.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Scale {
    /// A random word.
    Word,
    /// A double, which is a value of this function.
    Tail(Tail),
}

/// A request for a quantile.
///
/// Proposals take it as a *signed tail*: the smaller tail, negated if that is the upper one. Where
/// the scale is a constant, inlining leaves only the code for that scale.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Level {
    pub bits: u64,
    pub scale: Scale,
}

impl Level {
    #[inline(always)]
    pub(crate) fn word(word: u64) -> Self {
        Self { bits: word, scale: Scale::Word }
    }

    #[inline(always)]
    pub(crate) fn is_in_range(self) -> bool {
        let Scale::Tail(tail) = self.scale else { return true };
        (tail.ends().0..=tail.ends().1).contains(&f64::from_bits(self.bits))
    }

    /// The level as a signed tail. NaN at the ends of the support, for which no proposal then answers.
    #[inline(always)]
    pub(crate) fn signed_tail(self) -> f64 {
        match self.scale {
            // Read in two's complement, a word of the upper half is already minus its tail. Its
            // last bit is set so that no tail is 0, which has no side.
            Scale::Word => f64::from_signed(self.bits | 1) * two_to(-64),
            Scale::Tail(tail) => tail.signed_tail(f64::from_bits(self.bits)),
        }
    }

    /// [`Self::signed_tail`], without the instruction that converts an integer.
    ///
    /// In SSE2 that instruction writes only part of its register, and so waits for the register's
    /// old value. In a long loop this can make each draw wait for the one before it. Here each half
    /// of the word is instead laid into the mantissa of a constant, and only the last sum rounds.
    #[inline(always)]
    pub(crate) fn signed_tail_by_bits(self) -> f64 {
        // A last place of 2^-32, and a set bit at 1/2 that flips the word's sign bit.
        const UPPER: f64 = two_to(20) + 0.5;
        // A last place of 2^-64.
        const LOWER: f64 = two_to(-12);
        if self.scale != Scale::Word {
            return self.signed_tail();
        }
        let upper = f64::from_bits(UPPER.to_bits() ^ (self.bits >> 32));
        let lower = f64::from_bits(LOWER.to_bits() | u64::from(self.bits as u32) | 1);
        (upper - (UPPER + LOWER)) + lower
    }

    #[inline]
    pub(crate) fn target(self) -> Target {
        let of_word = |word: u64| (2 * word + 1) as f64 * two_to(-65);
        match self.scale {
            Scale::Word if self.bits < 1 << 63 => Target::of(Side::Lower, of_word(self.bits)),
            Scale::Word => Target::of(Side::Upper, of_word(!self.bits)),
            Scale::Tail(tail) => {
                Target { side: tail.side(), level: f64::from_bits(self.bits), is_ln: tail.is_ln() }
            }
        }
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
    pub(crate) fn of(side: Side, probability: f64) -> Self {
        Self { side, level: probability, is_ln: false }
    }

    /// The definition of every answer: the least k at which this holds.
    pub(crate) fn is_met_by(self, tails: Tails) -> bool {
        let tail = self.tail().pick(tails);
        if self.side == Side::Lower { tail >= self.level } else { tail <= self.level }
    }

    #[inline(always)]
    pub(crate) fn tail(self) -> Tail {
        Tail::new(self.side == Side::Upper, self.is_ln)
    }

    #[inline(always)]
    pub(crate) fn as_level(self) -> Level {
        self.tail().at(self.level)
    }

    #[inline(always)]
    pub(crate) fn signed_tail(self) -> f64 {
        self.tail().signed_tail(self.level)
    }

    /// The level as a probability, which may have underflowed.
    pub(crate) fn probability(self) -> f64 {
        if self.is_ln { libm::exp(self.level) } else { self.level }
    }

    /// The logarithm of the tail that, once it is rounded, just meets this target. That differs
    /// from the level where doubles are as coarse as subnormal ones.
    pub(crate) fn ln_threshold(self) -> f64 {
        match self.level {
            ln if self.is_ln => ln,
            probability if !probability.is_subnormal() => libm::log(probability),
            probability => {
                let last_place = if self.side == Side::Lower { -5e-324 } else { 5e-324 };
                libm::log(2.0 * probability + last_place) - LN_2
            }
        }
    }

    /// This request in terms of the smaller tail.
    pub(crate) fn smaller_tail(self) -> Self {
        if self.is_ln {
            return if self.level < -LN_2 {
                self
            } else {
                Self::of(self.side.other(), -libm::expm1(self.level))
            };
        }
        let tail = self.signed_tail();
        Self::of(if tail > 0.0 { Side::Lower } else { Side::Upper }, tail.abs())
    }

    /// The normal quantile w of a level inside the range.
    pub(crate) fn normal_quantile(self) -> f64 {
        let tail = self.smaller_tail();
        let is_far = tail.is_ln && tail.level < LEAST_LN;
        let z = if is_far { far_deviate(tail.level) } else { deviate(tail.probability()) };
        if tail.side == Side::Lower { -z } else { z }
    }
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
                    let level = Level::word(word);
                    assert_eq!(level.signed_tail_by_bits(), level.signed_tail(), "{word:#x}");
                }
            }
        }
    }
}
