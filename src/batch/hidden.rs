//! What the bindings' driver needs of the crate. This is no part of the API, and may change in any
//! release.
//!
//! A batch here has up to three columns of parameters, each a count or the bits of a double, and a
//! function that makes a law of a row of them. Every row has to give a valid law.

use core::ops::Range;

use super::probabilities::{Mass, Probability};
use crate::distribution::{Binomial, CountDistribution, Hypergeometric, NegativeBinomial, Poisson};
use crate::error::Error;
use crate::family::{BinomialParameters, ByMean, ByProbability, Constructor, PoissonParameters};
use crate::inversion::{Laws, Tail, Words, invert_each, invert_levels};
use crate::math::instruction_set::{best_instruction_set, on_vectors};
use crate::math::macros::each_lane;
use crate::math::vector::{LANES, LaneSet, line};
use crate::probability::{HypergeometricParameters, Side, TAIL_BLOCK};
use crate::words::Stream;

/// The parameters of one element. A law that has fewer than three ignores the others.
pub type Values = [u64; 3];

/// The constructors without their checks.
pub mod unchecked {
    #![expect(missing_docs, reason = "each is the constructor of its name")]
    use super::*;

    #[inline(always)]
    pub fn binomial(n: u64, p: f64) -> Binomial {
        Binomial(BinomialParameters::unchecked(n, p))
    }

    #[inline(always)]
    pub fn poisson(mean: f64) -> Poisson {
        Poisson(PoissonParameters::unchecked(mean, 0.0))
    }

    #[inline(always)]
    pub fn negative_binomial(r: f64, p: f64) -> NegativeBinomial {
        NegativeBinomial(ByProbability::unchecked(r, p))
    }

    #[inline(always)]
    pub fn with_mean(mean: f64, r: f64) -> NegativeBinomial {
        NegativeBinomial(ByMean::unchecked(mean, r))
    }

    #[inline(always)]
    pub fn hypergeometric(population: u64, marked: u64, drawn: u64) -> Hypergeometric {
        Hypergeometric(HypergeometricParameters { population, marked, drawn })
    }
}

/// Whether all rows pass a `test` that has no branches.
#[inline(always)]
pub fn all_rows([a, b, c]: [&[u64]; 3], test: impl Fn(Values) -> bool) -> bool {
    let (b, c) = (&b[..a.len()], &c[..a.len()]);
    if a.len() < LANES {
        return (0..a.len()).all(|i| test([a[i], b[i], c[i]]));
    }
    on_vectors!(best_instruction_set(), _simd => {
        // With no early exit, the compiler makes vector code of it.
        let mut all = true;
        for i in 0..a.len() {
            all &= test([a[i], b[i], c[i]]);
        }
        all
    })
}

/// The laws of some rows. Each method takes a slot for each row, and leaves the results there.
pub struct Rows<'a, L> {
    /// The parameters.
    pub columns: [&'a [u64]; 3],
    /// It has to be inlined.
    pub law: L,
}

impl<D: CountDistribution, L: Fn(Values) -> D> Rows<'_, L> {
    /// Draws from the next words of a stream.
    pub fn draws(&self, stream: &mut Stream, slots: &mut [u64]) {
        invert_each(self, stream, slots);
    }

    /// Turns words into draws.
    pub fn variates(&self, slots: &mut [u64]) {
        invert_levels(self, Words, slots, &mut []);
    }

    /// Turns counts into the bits of their masses.
    pub fn masses(&self, is_ln: bool, slots: &mut [u64]) {
        match is_ln {
            true => self.probabilities(Mass::<true>, slots),
            false => self.probabilities(Mass::<false>, slots),
        }
    }

    /// Turns counts into the bits of their tails.
    pub fn tails(&self, is_upper: bool, is_ln: bool, slots: &mut [u64]) {
        self.probabilities(tail(is_upper, is_ln), slots);
    }

    /// The laws are copied out, so that all forms of a family share its kernels.
    fn probabilities(&self, function: impl Probability, slots: &mut [u64]) {
        if let [slot] = slots {
            return *slot = function.of(self.law(0), *slot).to_bits();
        }
        for (first, slots) in (0..).step_by(TAIL_BLOCK).zip(slots.chunks_mut(TAIL_BLOCK)) {
            let mut laws = [self.law(first); TAIL_BLOCK];
            laws.iter_mut()
                .zip(self.laws(first..first + slots.len()))
                .for_each(|(to, law)| *to = law);
            function.of_each(best_instruction_set, &laws, slots);
        }
    }

    /// Turns the bits of levels into counts. It sets a bit of `refused` for each that has none.
    pub fn inverses(
        &self,
        is_upper: bool,
        is_ln: bool,
        slots: &mut [u64],
        refused: &mut [LaneSet],
    ) {
        invert_levels(self, tail(is_upper, is_ln), slots, refused);
    }
}

#[inline]
fn tail(is_upper: bool, is_ln: bool) -> Tail {
    Tail { side: if is_upper { Side::Upper } else { Side::Lower }, is_ln }
}

impl<D: CountDistribution, L: Fn(Values) -> D> Laws for Rows<'_, L> {
    type Family = D::Parameters;

    #[inline(always)]
    fn law(&self, i: usize) -> D::Parameters {
        let [a, b, c] = self.columns;
        *(self.law)([a[i], b[i], c[i]]).family()
    }

    #[inline(always)]
    fn laws(&self, range: Range<usize>) -> impl Iterator<Item = D::Parameters> {
        let [a, b, c] = self.columns;
        let rows = a[range.clone()].iter().zip(&b[range.clone()]).zip(&c[range]);
        rows.map(|((&a, &b), &c)| *(self.law)([a, b, c]).family())
    }

    #[inline(always)]
    fn vectors(&self, range: Range<usize>) -> impl Fn(usize) -> [D::Parameters; LANES] {
        let [a, b, c] = self.columns;
        let (a, b, c) = (&a[range.clone()], &b[range.clone()], &c[range]);
        #[inline(always)]
        move |at| {
            let (a, b, c) = (line(a, at), line(b, at), line(c, at));
            each_lane!(i => *(self.law)([a[i], b[i], c[i]]).family())
        }
    }
}

/// The errors of [`multinomial`](super::multinomial), for an output of `len` counts.
pub fn check_multinomial(rows: usize, weights: &[f64], len: usize) -> Result<(), Error> {
    super::rows::check(rows, weights, len).map(drop)
}

/// Writes the words of a stream from its position on.
#[inline]
pub fn write_words(stream: &Stream, words: &mut [u64]) {
    stream.fill(words);
}
