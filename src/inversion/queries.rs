//! Runs the methods on vectors, for a block of queries that may mix their regions.

use core::ops::{Deref, DerefMut};

use fearless_simd::Simd;

use super::family::Shape;
use super::gamma::{LargeGamma, SmallGamma};
use super::proposal::{Method, Query};
use super::series::{Series, WideSeries};
use super::walk::Walk;
use crate::math::lanes::inlined;
use crate::math::vector::{Element, Vector};

/// One bit for each element of a block.
pub(super) type LaneSet = u128;

/// Elements that are sorted by region together.
pub(crate) const BLOCK: usize = LaneSet::BITS as usize;

pub(crate) type Counts = [u64; BLOCK];

/// Fewer elements than this are quicker one by one than gathered into a vector.
const LEAST_GROUP: u32 = 7;

/// The positions of the bits of a set, in order.
#[inline(always)]
pub(super) fn for_each_lane(set: LaneSet, mut visit: impl FnMut(usize)) {
    for (start, mut bits) in [(0, set as u64), (64, (set >> 64) as u64)] {
        while bits != 0 {
            visit(start + bits.trailing_zeros() as usize);
            bits &= bits - 1;
        }
    }
}

/// From the last vector to the first, so that sets of lanes are built by constant shifts.
#[inline(always)]
pub(super) fn vector_starts<S: Simd>(
    _simd: S,
    len: usize,
) -> impl DoubleEndedIterator<Item = usize> {
    (0..len.min(BLOCK).div_ceil(Vector::<S>::LEN)).rev().map(|i| i * Vector::<S>::LEN)
}

/// A value for each element of a block, placed so that no vector straddles two cache lines.
#[repr(align(64))]
pub(super) struct Aligned<T>([T; BLOCK]);

impl<T: Element> Default for Aligned<T> {
    inlined! { fn default() -> Self = Self([T::default(); BLOCK]); }
}

impl<T> Deref for Aligned<T> {
    type Target = [T; BLOCK];
    inlined! { fn deref(&self) -> &[T; BLOCK] = &self.0; }
}

impl<T> DerefMut for Aligned<T> {
    inlined! { fn deref_mut(&mut self) -> &mut [T; BLOCK] = &mut self.0; }
}

/// The fields of a [`Query`] for each element of a block.
#[derive(Default)]
pub(crate) struct Queries {
    means: Aligned<f64>,
    excesses: Aligned<f64>,
    mean_rests: Aligned<f64>,
    signed_tails: Aligned<f64>,
    pub len: usize,
}

impl Queries {
    #[inline(always)]
    pub(super) fn store<S: Simd>(&mut self, query: Query<Vector<S>>, at: usize) {
        query.shape.mean.store(&mut *self.means, at);
        query.shape.excess.store(&mut *self.excesses, at);
        query.mean_rest.store(&mut *self.mean_rests, at);
        query.signed_tail.store(&mut *self.signed_tails, at);
    }

    #[inline(always)]
    fn load<S: Simd>(&self, simd: S, at: usize) -> Query<Vector<S>> {
        let mean = Vector::load(simd, &*self.means, at);
        Query {
            shape: Shape { mean, excess: Vector::load(simd, &*self.excesses, at) },
            mean_rest: Vector::load(simd, &*self.mean_rests, at),
            signed_tail: Vector::load(simd, &*self.signed_tails, at),
        }
    }

    /// Writes the counts that some method is sure of, and returns the elements that are left open.
    #[inline(never)]
    pub(super) fn answer<S: Simd>(
        &self,
        simd: S,
        overdispersed: bool,
        counts: &mut Counts,
    ) -> LaneSet {
        let open = LaneSet::MAX >> (BLOCK - self.len);
        let mut pass = Pass { simd, queries: self, counts, open };
        simd.vectorize(
            #[inline(always)]
            || {
                // Most blocks lie in one region. A poll finds it, and its method needs no sorting:
                // these two leave open the laws that they cannot serve.
                let (series, walk) = (self.poll::<Series>(), self.poll::<Walk>());
                if walk == 3 && series < 3 {
                    pass.run_in_place::<Walk>();
                    pass.run::<Series>(0);
                } else if series > 0 {
                    pass.run_in_place::<Series>();
                } else {
                    pass.run::<Series>(0);
                }
                pass.run::<Walk>(0);
                pass.run::<WideSeries>(0);
                if overdispersed {
                    pass.run::<LargeGamma>(0);
                    let small_gamma = pass.run::<SmallGamma>(0);
                    // What that fit leaves open is mostly close to 0.
                    pass.run::<Walk>(small_gamma);
                }
                pass.open
            },
        )
    }

    /// How many of three elements a method suits.
    #[inline(always)]
    fn poll<M: Method>(&self) -> usize {
        let suits = |i: usize| M::suits(Shape { mean: self.means[i], excess: self.excesses[i] });
        usize::from(suits(0)) + usize::from(suits(self.len / 2)) + usize::from(suits(self.len - 1))
    }

    /// The elements that a method suits.
    #[inline(never)]
    fn region<M: Method, S: Simd>(&self, simd: S) -> LaneSet {
        simd.vectorize(
            #[inline(always)]
            || {
                let mut region = 0;
                for at in vector_starts(simd, self.len) {
                    M::suits(self.load(simd, at).shape).push_onto(&mut region);
                }
                region
            },
        )
    }

    /// Applies a method to every element, and returns those for which it is certain.
    #[inline(never)]
    fn apply<M: Method, S: Simd>(&self, simd: S, counts: &mut Counts) -> LaneSet {
        simd.vectorize(
            #[inline(always)]
            || {
                let mut decided = 0;
                for at in vector_starts(simd, self.len) {
                    let (count, certain) = M::propose(self.load(simd, at)).decide();
                    count.store(counts, at);
                    certain.push_onto(&mut decided);
                }
                decided
            },
        )
    }
}

/// A block on its way through the methods.
struct Pass<'a, S> {
    simd: S,
    queries: &'a Queries,
    counts: &'a mut Counts,
    open: LaneSet,
}

impl<S: Simd> Pass<'_, S> {
    /// Only for a block in which nothing is decided yet.
    #[inline(always)]
    fn run_in_place<M: Method>(&mut self) {
        self.open &= !self.queries.apply::<M, S>(self.simd, self.counts);
    }

    /// Runs a method on the open elements that it suits and those of `others`, and returns them.
    #[inline(always)]
    fn run<M: Method>(&mut self, others: LaneSet) -> LaneSet {
        if self.open.count_ones() < LEAST_GROUP {
            return 0;
        }
        let chosen = (self.queries.region::<M, S>(self.simd) | others) & self.open;
        let len = chosen.count_ones();
        if len as usize == self.queries.len {
            self.run_in_place::<M>();
        } else if len >= LEAST_GROUP {
            self.run_gathered(chosen, Queries::apply::<M, S>);
        }
        chosen
    }

    /// Packs the chosen elements into a block of their own.
    #[inline(never)]
    fn run_gathered(&mut self, chosen: LaneSet, apply: fn(&Queries, S, &mut Counts) -> LaneSet) {
        let (from, mut packed, mut origins) = (self.queries, Queries::default(), [0u8; BLOCK]);
        let mut len = 0;
        for_each_lane(chosen, |i| {
            let to = len % BLOCK;
            packed.means[to] = from.means[i];
            packed.excesses[to] = from.excesses[i];
            packed.mean_rests[to] = from.mean_rests[i];
            packed.signed_tails[to] = from.signed_tails[i];
            origins[to] = i as u8;
            len += 1;
        });
        packed.len = len;

        let mut counts = Aligned::default();
        let decided = apply(&packed, self.simd, &mut counts);
        for (&origin, &count) in origins.iter().zip(counts.iter()).take(len) {
            self.counts[usize::from(origin) % BLOCK] = count;
        }
        self.open &= !chosen;
        for_each_lane(!decided & LaneSet::MAX >> (BLOCK - len), |i| self.open |= 1 << origins[i]);
    }
}
