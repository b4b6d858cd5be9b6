//! A block of laws and levels, on its way to the vector methods and back.

use fearless_simd::{Level as InstructionSet, Simd, dispatch};

use super::family::{Family, MeanAndSize, Rate, Successes, Trials};
use super::kernel::{BLOCK, Counts, LaneSet, Source, first_lanes, for_each_lane, vector_starts};
use super::level::{Level, tail_of_level, tail_of_word};
use super::proposal::{Method, Query};
use super::queries::{LEAST_GROUP, Lead, Sorter};
use super::series::Series;
use super::single::count_by_methods;
use super::walk::Walk;
use crate::math::lanes::{Lanes, Words, inlined, two_to};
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

/// Valid laws, and levels that have quantiles, for the first `len` elements.
#[derive(Clone, Copy)]
pub(crate) struct Block<'a, F: Family> {
    pub first: &'a [F::First; BLOCK],
    pub second: &'a [f64; BLOCK],
    pub levels: Levels<'a>,
    pub len: usize,
    pub is_one_law: bool,
}

/// A family whose vector code is compiled here, once, and not again in every crate that calls it.
pub(crate) trait Batched: Family {
    fn invert_block(
        block: &Block<Self>,
        set: InstructionSet,
        sorter: &mut Option<Sorter>,
        counts: &mut Counts,
    );
}

macro_rules! batched {
    ($($family:ty),*) => {$(
        impl Batched for $family {
            fn invert_block(
                block: &Block<Self>,
                set: InstructionSet,
                sorter: &mut Option<Sorter>,
                counts: &mut Counts,
            ) {
                block.invert(set, sorter, counts);
            }
        }
    )*};
}
batched!(Trials, Successes, MeanAndSize, Rate);

impl<F: Family> Source for &Block<'_, F> {
    inlined! { fn len(self) -> usize = self.len; }

    #[inline(always)]
    fn query<S: Simd>(self, simd: S, at: usize) -> Query<Vector<S>> {
        let (first, second) = self.parameters(simd, at);
        Query::rounded::<F>(first, second, self.signed_tails(simd, at))
    }
}

/// A block of one law. The compiler moves all that depends on the law alone out of the loop.
#[derive(Clone, Copy)]
struct OneLaw<'a, F: Family>(&'a Block<'a, F>, F);

impl<F: Family> Source for OneLaw<'_, F> {
    inlined! { fn len(self) -> usize = self.0.len; }

    #[inline(always)]
    fn query<S: Simd>(self, simd: S, at: usize) -> Query<Vector<S>> {
        let (tails, (first, second)) = (self.0.signed_tails(simd, at), self.1.lane());
        Query::rounded::<F>(tails.bits().splat(first), tails.splat(second), tails)
    }
}

impl<F: Family> Block<'_, F> {
    fn invert(&self, set: InstructionSet, sorter: &mut Option<Sorter>, counts: &mut Counts) {
        let open = dispatch!(set, simd => {
            let lead = self.lead();
            let mut open = first_lanes(self.len) & !self.apply_lead(lead, simd, counts);
            if open.count_ones() >= LEAST_GROUP {
                let sorter = sorter.get_or_insert_default();
                self.pose(simd, sorter);
                open = sorter.answer(simd, (lead, open), F::OVERDISPERSED, counts);
            }
            self.unmirror(simd, counts);
            open
        });
        for_each_lane(open, |i| {
            counts[i] = match self.levels {
                Levels::Words(words) => count_by_methods(self.law(i), words[i]),
                Levels::Probabilities(u) => count_by_methods(self.law(i), u[i]),
            };
        });
    }

    #[inline(always)]
    fn law(&self, i: usize) -> F {
        F::unchecked(self.first[i], self.second[i])
    }

    /// Most blocks lie in one region, which a poll of three laws finds. Its method needs no
    /// sorting, since these two leave open the laws that they cannot serve.
    #[inline(always)]
    fn lead(&self) -> Lead {
        let shape = |i: usize| self.law(i).lane_shape();
        let [a, b, c] = [shape(0), shape(self.len / 2), shape(self.len - 1)];
        let series = [Series::suits(a), Series::suits(b), Series::suits(c)];
        if Walk::suits(a) & Walk::suits(b) & Walk::suits(c) & series.contains(&false) {
            Lead::Walk
        } else if series.contains(&true) {
            Lead::Series
        } else {
            Lead::Neither
        }
    }

    #[inline(always)]
    fn apply_lead<S: Simd>(&self, lead: Lead, simd: S, counts: &mut Counts) -> LaneSet {
        match lead {
            Lead::Series if self.is_one_law => {
                OneLaw(self, self.law(0)).apply::<Series, S>(simd, counts)
            }
            Lead::Series => self.apply::<Series, S>(simd, counts),
            Lead::Walk => self.apply::<Walk, S>(simd, counts),
            Lead::Neither => 0,
        }
    }

    #[inline(always)]
    fn parameters<S: Simd>(&self, simd: S, at: usize) -> (WordVector<S>, Vector<S>) {
        (Element::load(simd, self.first, at), Vector::load(simd, self.second, at))
    }

    #[inline(always)]
    fn signed_tails<S: Simd>(&self, simd: S, at: usize) -> Vector<S> {
        match self.levels {
            Levels::Words(words) => tail_of_word(WordVector::load(simd, words, at)),
            Levels::Probabilities(u) => tail_of_level(Vector::load(simd, u, at)),
        }
    }

    #[inline(always)]
    fn pose<S: Simd>(&self, simd: S, sorter: &mut Sorter) {
        sorter.queries.len = self.len;
        for at in vector_starts(simd, self.len) {
            let (first, second) = self.parameters(simd, at);
            sorter.queries.store(Query::exact::<F>(first, second, self.signed_tails(simd, at)), at);
        }
    }

    #[inline(always)]
    fn unmirror<S: Simd>(&self, simd: S, counts: &mut Counts) {
        for at in vector_starts(simd, self.len) {
            let (first, second) = self.parameters(simd, at);
            if let Some(mirrored) = F::mirrored(second)
                && Vector::any(mirrored)
            {
                F::unmirror(first, second, WordVector::load(simd, counts, at)).store(counts, at);
            }
        }
    }
}
