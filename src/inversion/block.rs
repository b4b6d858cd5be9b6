//! A block of laws and levels, on its way to the vector methods and back.

use fearless_simd::{Level as InstructionSet, Simd, dispatch};

use super::count_at;
use super::family::{Family, MeanAndSize, Rate, Successes, Trials};
use super::level::{Level, tail_of_level, tail_of_word};
use super::proposal::Query;
use super::queries::{Aligned, BLOCK, Queries, for_each_lane, vector_starts};
use super::series::ROUNDED_MEAN_REACH;
use crate::math::lanes::{Lanes, inlined, two_to};
use crate::math::vector::{Element, Vector, WordVector};

/// The levels of a block.
#[derive(Clone, Copy)]
pub(crate) enum Levels<'a> {
    Words(&'a [u64; BLOCK]),
    Probabilities(&'a [f64; BLOCK]),
}

/// A kind of level that batches take.
pub(crate) trait VectorLevel: Level + Element {
    fn levels(block: &[Self; BLOCK]) -> Levels<'_>;
    /// The level as a probability of the lower tail, in units of 2^-32, rounded down.
    fn leading_bits(self) -> u32;
}

impl VectorLevel for u64 {
    inlined! {
        fn levels(block: &[u64; BLOCK]) -> Levels<'_> = Levels::Words(block);
        fn leading_bits(self) -> u32 = (self >> 32) as u32;
    }
}

impl VectorLevel for f64 {
    inlined! {
        fn levels(block: &[f64; BLOCK]) -> Levels<'_> = Levels::Probabilities(block);
        fn leading_bits(self) -> u32 = (self * two_to(32)) as u32;
    }
}

/// Valid laws, and room to work on them. What lies past `len` is computed with and ignored.
pub(crate) struct Block<F: Family> {
    pub(super) first: Aligned<F::First>,
    pub(super) second: Aligned<f64>,
    pub(super) counts: Aligned<u64>,
    queries: Queries,
}

/// A family whose vector code is compiled here, once, and not again in every crate that calls it.
pub(crate) trait Batched: Family {
    /// Writes to `block.counts` the quantiles of the first `len` laws, which must have them.
    fn invert_block(block: &mut Block<Self>, len: usize, set: InstructionSet, levels: Levels);
}

macro_rules! batched {
    ($($family:ty),*) => {$(
        impl Batched for $family {
            fn invert_block(block: &mut Block<Self>, len: usize, set: InstructionSet, levels: Levels) {
                block.invert(len, set, levels);
            }
        }
    )*};
}
batched!(Trials, Successes, MeanAndSize, Rate);

impl<F: Family> Block<F> {
    #[inline(always)]
    pub(super) fn new() -> Self {
        let (first, second, counts) = Default::default();
        Self { first, second, counts, queries: Queries::default() }
    }

    fn invert(&mut self, len: usize, set: InstructionSet, levels: Levels) {
        self.queries.len = len;
        let open = dispatch!(set, simd => {
            let any_mirrored = self.pose_queries(simd, levels);
            let open = self.queries.answer(simd, F::OVERDISPERSED, &mut self.counts);
            if any_mirrored {
                self.unmirror_counts(simd);
            }
            open
        });
        for_each_lane(open, |i| {
            let law = F::unchecked(self.first[i], self.second[i]);
            self.counts[i] = match levels {
                Levels::Words(words) => count_at(law, words[i]),
                Levels::Probabilities(u) => count_at(law, u[i]),
            };
        });
    }

    #[inline(always)]
    fn load<S: Simd>(&self, simd: S, at: usize) -> (WordVector<S>, Vector<S>) {
        (Element::load(simd, &*self.first, at), Vector::load(simd, &*self.second, at))
    }

    /// Returns whether any law is mirrored.
    #[inline(always)]
    fn pose_queries<S: Simd>(&mut self, simd: S, levels: Levels) -> bool {
        let mut any_mirrored = false;
        for at in vector_starts(simd, self.queries.len) {
            let signed_tail = match levels {
                Levels::Words(words) => tail_of_word(WordVector::load(simd, words, at)),
                Levels::Probabilities(u) => tail_of_level(Vector::load(simd, u, at)),
            };
            let (first, second) = self.load(simd, at);
            let mut query = Query::new::<F>(first, second, signed_tail);
            if Vector::any(query.shape.mean.over(ROUNDED_MEAN_REACH)) {
                query.mean_rest = F::mean_rest(first, second);
            }
            self.queries.store(query, at);
            if let Some(mirrored) = F::mirrored(second) {
                any_mirrored |= Vector::any(mirrored);
            }
        }
        any_mirrored
    }

    #[inline(always)]
    fn unmirror_counts<S: Simd>(&mut self, simd: S) {
        for at in vector_starts(simd, self.queries.len) {
            let (first, second) = self.load(simd, at);
            let counts = WordVector::load(simd, &*self.counts, at);
            F::unmirror(first, second, counts).store(&mut *self.counts, at);
        }
    }
}
