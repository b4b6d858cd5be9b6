//! Sorts the open queries of a block by region, and gives each group to its method.

use fearless_simd::Simd;

use super::family::Shape;
use super::gamma::{LargeGamma, SmallGamma};
use super::kernel::{Aligned, BLOCK, Counts, LaneSet, Source, first_lanes, for_each_lane};
use super::proposal::{Method, Query};
use super::series::{Series, WideSeries};
use super::walk::Walk;
use crate::math::lanes::inlined;
use crate::math::vector::Vector;

/// Fewer elements than this are quicker one by one than gathered into a vector.
pub(super) const LEAST_GROUP: u32 = 7;

/// The method that has been applied to a whole block before it is sorted.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Lead {
    Series,
    Walk,
    Neither,
}

/// The fields of a [`Query`] for each element of a block.
#[derive(Default)]
pub(super) struct Queries {
    means: Aligned<f64>,
    excesses: Aligned<f64>,
    mean_rests: Aligned<f64>,
    signed_tails: Aligned<f64>,
    pub len: usize,
}

impl Source for &Queries {
    inlined! { fn len(self) -> usize = self.len; }

    #[inline(always)]
    fn query<S: Simd>(self, simd: S, at: usize) -> Query<Vector<S>> {
        let mean = Vector::load(simd, &*self.means, at);
        Query {
            shape: Shape { mean, excess: Vector::load(simd, &*self.excesses, at) },
            mean_rest: Vector::load(simd, &*self.mean_rests, at),
            signed_tail: Vector::load(simd, &*self.signed_tails, at),
        }
    }
}

impl Queries {
    #[inline(always)]
    pub(super) fn store<S: Simd>(&mut self, query: Query<Vector<S>>, at: usize) {
        query.shape.mean.store(&mut *self.means, at);
        query.shape.excess.store(&mut *self.excesses, at);
        query.mean_rest.store(&mut *self.mean_rests, at);
        query.signed_tail.store(&mut *self.signed_tails, at);
    }
}

/// Room to sort in. It is made when a block first needs it, and serves the later blocks too.
#[derive(Default)]
pub(crate) struct Sorter {
    pub(super) queries: Queries,
    packed: Queries,
    packed_counts: Aligned<u64>,
}

impl Sorter {
    /// Writes the open counts that some method is sure of, and returns those that are left.
    #[inline(never)]
    pub(super) fn answer<S: Simd>(
        &mut self,
        simd: S,
        (lead, open): (Lead, LaneSet),
        overdispersed: bool,
        counts: &mut Counts,
    ) -> LaneSet {
        let mut pass = Pass { simd, sorter: self, counts, open };
        simd.vectorize(
            #[inline(always)]
            || {
                if lead != Lead::Series {
                    pass.run::<Series>(0);
                }
                if lead != Lead::Walk {
                    pass.run::<Walk>(0);
                }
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
}

/// A block on its way through the methods.
struct Pass<'a, S> {
    simd: S,
    sorter: &'a mut Sorter,
    counts: &'a mut Counts,
    open: LaneSet,
}

impl<S: Simd> Pass<'_, S> {
    /// Runs a method on the open elements that it suits and those of `others`, and returns them.
    #[inline(always)]
    fn run<M: Method>(&mut self, others: LaneSet) -> LaneSet {
        if self.open.count_ones() < LEAST_GROUP {
            return 0;
        }
        let queries = &self.sorter.queries;
        let chosen = (queries.region::<M, S>(self.simd) | others) & self.open;
        let len = chosen.count_ones();
        if len as usize == queries.len {
            self.open &= !queries.apply::<M, S>(self.simd, self.counts);
        } else if len >= LEAST_GROUP {
            self.run_gathered(chosen, |packed, simd, counts| packed.apply::<M, S>(simd, counts));
        }
        chosen
    }

    /// Packs the chosen elements into a block of their own.
    #[inline(never)]
    fn run_gathered(&mut self, chosen: LaneSet, apply: fn(&Queries, S, &mut Counts) -> LaneSet) {
        let Sorter { queries: from, packed, packed_counts: counts } = self.sorter;
        let (mut origins, mut len) = ([0u8; BLOCK], 0);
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

        let decided = apply(packed, self.simd, counts);
        for (&origin, &count) in origins.iter().zip(counts.iter()).take(len) {
            self.counts[usize::from(origin) % BLOCK] = count;
        }
        self.open &= !chosen;
        for_each_lane(!decided & first_lanes(len), |i| self.open |= 1 << origins[i]);
    }
}
