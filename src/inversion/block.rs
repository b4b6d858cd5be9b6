//! Runs the methods on vectors, for a block of laws that may mix their regions.

use fearless_simd::{Level as InstructionSet, Simd, dispatch};

use super::count_at;
use super::family::{Family, MeanAndSize, Rate, Successes, Trials};
use super::gamma::{LargeGamma, SmallGamma};
use super::level::{Level, tail_of_level, tail_of_word};
use super::proposal::{Method, Query};
use super::series::{Series, WideSeries};
use super::walk::Walk;
use crate::math::lanes::Lanes;
use crate::math::vector::{Element, Vector, WordVector};

/// Elements that are sorted by region together.
pub(crate) const BLOCK: usize = LaneSet::BITS as usize;

/// One bit for each element of a block.
type LaneSet = u128;

type Counts = [u64; BLOCK];

/// The positions of the bits of a set, in order.
#[inline(always)]
fn for_each_lane(set: LaneSet, mut visit: impl FnMut(usize)) {
    for (start, mut bits) in [(0, set as u64), (64, (set >> 64) as u64)] {
        while bits != 0 {
            visit(start + bits.trailing_zeros() as usize);
            bits &= bits - 1;
        }
    }
}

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
    #[inline]
    fn levels(block: &[u64; BLOCK]) -> Levels<'_> {
        Levels::Words(block)
    }

    #[inline]
    fn leading_bits(self) -> u32 {
        (self >> 32) as u32
    }
}

impl VectorLevel for f64 {
    #[inline]
    fn levels(block: &[f64; BLOCK]) -> Levels<'_> {
        Levels::Probabilities(block)
    }

    #[inline]
    fn leading_bits(self) -> u32 {
        (self * (1u64 << 32) as f64) as u32
    }
}

/// Valid laws. What lies past `len` is computed with and then ignored.
#[derive(Clone, Copy)]
pub(crate) struct Block<'a, F: Family> {
    pub first: &'a [F::First; BLOCK],
    pub second: &'a [f64; BLOCK],
    pub len: usize,
}

/// The elements that each method suits.
#[derive(Default)]
struct Regions {
    series: LaneSet,
    walk: LaneSet,
    wide: LaneSet,
    large_gamma: LaneSet,
    small_gamma: LaneSet,
}

/// A family whose vector code is compiled here, once, and not again in every crate that calls it.
pub(crate) trait Batched: Family {
    /// Writes the quantile of each law at its level, which must have one.
    fn invert_block(block: Block<Self>, set: InstructionSet, levels: Levels, counts: &mut Counts);
}

macro_rules! batched {
    ($($family:ty),*) => {$(
        impl Batched for $family {
            fn invert_block(block: Block<Self>, set: InstructionSet, levels: Levels, counts: &mut Counts) {
                block.invert(set, levels, counts);
            }
        }
    )*};
}
batched!(Trials, Successes, MeanAndSize, Rate);

impl<F: Family> Block<'_, F> {
    fn invert(self, set: InstructionSet, levels: Levels, counts: &mut Counts) {
        for_each_lane(self.propose(set, levels, counts), |i| {
            let law = F::unchecked(self.first[i], self.second[i]);
            counts[i] = match levels {
                Levels::Words(words) => count_at(law, words[i]),
                Levels::Probabilities(u) => count_at(law, u[i]),
            };
        });
    }

    /// Returns the elements that were left open.
    fn propose(self, set: InstructionSet, levels: Levels, counts: &mut Counts) -> LaneSet {
        dispatch!(set, simd => {
            let mut tails = [0.0; BLOCK];
            let regions = self.classify(simd, levels, &mut tails);
            let open = LaneSet::MAX >> (BLOCK - self.len);
            Pass { simd, block: self, tails: &tails, counts, open }.run_methods(&regions)
        })
    }

    #[inline(always)]
    fn load<S: Simd>(self, simd: S, at: usize) -> (WordVector<S>, Vector<S>) {
        (Element::load(simd, self.first, at), Vector::load(simd, self.second, at))
    }

    #[inline(always)]
    fn query<S: Simd>(self, simd: S, tails: &[f64; BLOCK], at: usize) -> Query<F, Vector<S>> {
        let (first, second) = self.load(simd, at);
        Query::new(first, second, Vector::load(simd, tails, at))
    }

    /// Finds the regions, and turns the levels into signed tails.
    #[inline(always)]
    fn classify<S: Simd>(self, simd: S, levels: Levels, tails: &mut [f64; BLOCK]) -> Regions {
        let mut regions = Regions::default();
        for at in vector_starts::<S>(self.len) {
            let signed_tail: Vector<S> = match levels {
                Levels::Words(words) => tail_of_word(WordVector::load(simd, words, at)),
                Levels::Probabilities(u) => tail_of_level(Vector::load(simd, u, at)),
            };
            signed_tail.store(tails, at);

            let (first, second) = self.load(simd, at);
            let shape = F::shape(first, second);
            Series::suits::<F, _>(shape).push_onto(&mut regions.series);
            Walk::suits::<F, _>(shape).push_onto(&mut regions.walk);
            WideSeries::suits::<F, _>(shape).push_onto(&mut regions.wide);
            if F::OVERDISPERSED {
                LargeGamma::suits::<F, _>(shape).push_onto(&mut regions.large_gamma);
                SmallGamma::suits::<F, _>(shape).push_onto(&mut regions.small_gamma);
            }
        }
        regions
    }

    /// Applies one method to every element, and returns those for which it is certain.
    #[inline(always)]
    fn apply<M: Method, S: Simd>(
        self,
        simd: S,
        tails: &[f64; BLOCK],
        counts: &mut Counts,
    ) -> LaneSet {
        // A function of its own, so that unoptimised builds do not add up all the stack frames.
        simd.vectorize(
            #[inline(always)]
            || {
                for at in vector_starts::<S>(self.len) {
                    M::prepare(self.query(simd, tails, at)).bits().store(counts, at);
                }
                let mut decided = 0;
                for at in vector_starts::<S>(self.len) {
                    let query = self.query(simd, tails, at);
                    let prepared = Vector::with_bits(WordVector::load(simd, counts, at));
                    let (count, certain) = query.decide(M::finish(query, prepared));
                    count.store(counts, at);
                    certain.push_onto(&mut decided);
                }
                decided
            },
        )
    }
}

/// From the last vector to the first, so that sets of lanes are built by constant shifts.
#[inline(always)]
fn vector_starts<S: Simd>(len: usize) -> impl Iterator<Item = usize> {
    (0..len.min(BLOCK).div_ceil(Vector::<S>::LEN)).rev().map(|i| i * Vector::<S>::LEN)
}

/// A block on its way through the methods.
struct Pass<'a, F: Family, S> {
    simd: S,
    block: Block<'a, F>,
    tails: &'a [f64; BLOCK],
    counts: &'a mut Counts,
    open: LaneSet,
}

impl<F: Family, S: Simd> Pass<'_, F, S> {
    #[inline(always)]
    fn run_methods(mut self, regions: &Regions) -> LaneSet {
        // Regions overlap. One method for the whole block beats the best method for each element.
        let whole = self.open;
        let all_walk = regions.walk & whole == whole && regions.series & whole != whole;
        if !all_walk {
            self.run::<Series>(regions.series);
            self.run::<WideSeries>(regions.wide);
            if F::OVERDISPERSED {
                self.run::<LargeGamma>(regions.large_gamma & !regions.walk);
                self.run::<SmallGamma>(regions.small_gamma & !regions.walk);
            }
        }
        // What the small gamma fit leaves open is mostly close to 0.
        self.run::<Walk>(regions.walk | regions.small_gamma);
        self.open
    }

    #[inline(always)]
    fn run<M: Method>(&mut self, region: LaneSet) {
        let chosen = region & self.open;
        let len = chosen.count_ones() as usize;
        if len == self.block.len {
            self.open &= !self.block.apply::<M, S>(self.simd, self.tails, self.counts);
        } else if len >= Vector::<S>::LEN / 4 && len > 0 {
            self.run_gathered::<M>(chosen, len);
        }
    }

    /// Packs the chosen elements into a block of their own.
    #[inline(always)]
    fn run_gathered<M: Method>(&mut self, chosen: LaneSet, len: usize) {
        let mut first = [F::First::default(); BLOCK];
        let (mut second, mut tails) = ([0.0; BLOCK], [f64::NAN; BLOCK]);
        let (mut origins, mut packed) = ([0u8; BLOCK], 0);
        for_each_lane(chosen, |i| {
            let to = packed % BLOCK;
            (first[to], second[to]) = (self.block.first[i], self.block.second[i]);
            (tails[to], origins[to]) = (self.tails[i], i as u8);
            packed += 1;
        });

        let mut counts = [0; BLOCK];
        let block = Block::<F> { first: &first, second: &second, len };
        let decided = block.apply::<M, S>(self.simd, &tails, &mut counts);
        for (&origin, &count) in origins.iter().zip(&counts).take(len) {
            self.counts[usize::from(origin) % BLOCK] = count;
        }
        self.open &= !chosen;
        let undecided = !decided & LaneSet::MAX >> (BLOCK - len);
        for_each_lane(undecided, |i| self.open |= 1 << origins[i]);
    }
}
