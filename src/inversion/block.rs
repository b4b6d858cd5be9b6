//! A block of laws and levels, on its way to the vector methods and back.

use fearless_simd::{Level as InstructionSet, Simd, dispatch};

use super::family::{Family, MeanAndSize, Rate, Successes, Trials};
use super::level::{Level, tail_of_level, tail_of_word};
use super::proposal::Query;
use super::queries::{BLOCK, Counts, Queries, for_each_lane, vector_starts};
use super::single::count_by_methods;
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

/// Valid laws, and levels that have quantiles. The padding of a short block is computed with and
/// ignored.
#[derive(Clone, Copy)]
pub(crate) struct Block<'a, F: Family> {
    pub first: &'a [F::First; BLOCK],
    pub second: &'a [f64; BLOCK],
    pub levels: Levels<'a>,
}

/// A family whose vector code is compiled here, once, and not again in every crate that calls it.
pub(crate) trait Batched: Family {
    /// Writes the first `queries.len` quantiles. The rest of `queries` is room to work in.
    fn invert_block(
        block: Block<Self>,
        set: InstructionSet,
        queries: &mut Queries,
        counts: &mut Counts,
    );
}

macro_rules! batched {
    ($($family:ty),*) => {$(
        impl Batched for $family {
            fn invert_block(
                block: Block<Self>,
                set: InstructionSet,
                queries: &mut Queries,
                counts: &mut Counts,
            ) {
                block.invert(set, queries, counts);
            }
        }
    )*};
}
batched!(Trials, Successes, MeanAndSize, Rate);

impl<F: Family> Block<'_, F> {
    fn invert(self, set: InstructionSet, queries: &mut Queries, counts: &mut Counts) {
        let open = dispatch!(set, simd => {
            let any_mirrored = self.pose(simd, queries);
            let open = queries.answer(simd, F::OVERDISPERSED, counts);
            if any_mirrored {
                for at in vector_starts(simd, queries.len) {
                    let (first, second) = self.load(simd, at);
                    F::unmirror(first, second, WordVector::load(simd, counts, at)).store(counts, at);
                }
            }
            open
        });
        for_each_lane(open, |i| {
            let law = F::unchecked(self.first[i], self.second[i]);
            counts[i] = match self.levels {
                Levels::Words(words) => count_by_methods(law, words[i]),
                Levels::Probabilities(u) => count_by_methods(law, u[i]),
            };
        });
    }

    #[inline(always)]
    fn load<S: Simd>(self, simd: S, at: usize) -> (WordVector<S>, Vector<S>) {
        (Element::load(simd, self.first, at), Vector::load(simd, self.second, at))
    }

    /// Fills in the queries, and returns whether any law is mirrored.
    #[inline(always)]
    fn pose<S: Simd>(self, simd: S, queries: &mut Queries) -> bool {
        let mut any_mirrored = false;
        // In rising order, which the processor's prefetching follows.
        for at in vector_starts(simd, queries.len).rev() {
            let signed_tail = match self.levels {
                Levels::Words(words) => tail_of_word(WordVector::load(simd, words, at)),
                Levels::Probabilities(u) => tail_of_level(Vector::load(simd, u, at)),
            };
            let (first, second) = self.load(simd, at);
            queries.store(Query::exact::<F>(first, second, signed_tail), at);
            if let Some(mirrored) = F::mirrored(second) {
                any_mirrored |= Vector::any(mirrored);
            }
        }
        any_mirrored
    }
}
