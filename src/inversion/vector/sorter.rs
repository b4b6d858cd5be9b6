//! Sorts the queries of a block by region, and gives each group to its method.

use core::ops::ControlFlow;

use fearless_simd::Simd;

use super::kernel::{apply, region};
use super::lane_set::{BLOCK, LaneSet, first_lanes, for_each_lane};
use super::queries::{Counts, Queries};
use crate::family::Kind;
use crate::inversion::method::order::Attempt;
use crate::inversion::method::proposal::Method;
use crate::math::instruction_set::{InstructionSet, best_instruction_set, on_vectors};

/// Fewer elements than this are quicker one by one than packed into a vector.
const LEAST_GROUP: u32 = 7;

/// The queries of a block, and room to sort them in. It serves one block after another.
pub(crate) struct Sorter {
    pub(in crate::inversion) queries: Queries,
    pub(in crate::inversion) set: InstructionSet,
    /// Cleared only once a block needs it.
    group: Option<Group>,
}

/// The elements of one region.
struct Group {
    queries: Queries,
    counts: Counts,
}

impl Sorter {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        Self { queries: Queries::EMPTY, set: best_instruction_set(), group: None }
    }

    /// Writes the counts that some method is sure of, and returns the elements that are left.
    pub(in crate::inversion) fn answer(&mut self, kind: Kind, counts: &mut Counts) -> LaneSet {
        on_vectors!(self.set, simd => {
            let open = first_lanes(self.queries.len);
            let mut pass = Pass { simd, sorter: self, counts, open, place: 0, lead: None };
            let _ = Lead(&mut pass).attempt_all(kind);
            pass.place = 0;
            let _ = pass.attempt_all(kind);
            pass.open
        })
    }
}

/// A block on its way through the methods.
struct Pass<'a, S> {
    simd: S,
    sorter: &'a mut Sorter,
    counts: &'a mut Counts,
    open: LaneSet,
    /// The place in the order of the method that is being tried, and of the one that led.
    place: u32,
    lead: Option<u32>,
}

/// Most blocks lie in one region, which a poll of three laws finds. Its method runs on them all.
struct Lead<'a, 'b, S>(&'a mut Pass<'b, S>);

impl<S: Simd> Attempt for Lead<'_, '_, S> {
    type Outcome = ();

    #[inline(always)]
    fn attempt<M: Method>(&mut self) -> ControlFlow<()> {
        let Pass { simd, sorter, counts, open, place, lead } = self.0;
        let (queries, len) = (&sorter.queries, sorter.queries.len);
        let suits = |i: usize| M::suits(queries.shape(i));
        *place += 1;
        if M::LEADS && suits(0) & suits(len / 2) & suits(len - 1) {
            *open &= !apply::<M, S>(*simd, queries, counts);
            *lead = Some(*place);
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    }
}

impl<S: Simd> Attempt for Pass<'_, S> {
    type Outcome = ();

    #[inline(always)]
    fn attempt<M: Method>(&mut self) -> ControlFlow<()> {
        self.place += 1;
        if self.open.count_ones() < LEAST_GROUP {
            return ControlFlow::Break(());
        }
        if self.lead != Some(self.place) {
            let Sorter { queries, group, .. } = self.sorter;
            let chosen = region::<M, S>(self.simd, queries) & self.open;
            if chosen == first_lanes(queries.len) {
                self.open &= !apply::<M, S>(self.simd, queries, self.counts);
            } else if chosen.count_ones() >= LEAST_GROUP {
                let group = Group::in_place(group);
                group.queries.pack::<M, S>(self.simd, queries, chosen);
                let certain = apply::<M, S>(self.simd, &group.queries, &mut group.counts);
                self.open ^= group.unpack(chosen, certain, self.counts);
            }
        }
        ControlFlow::Continue(())
    }
}

impl Group {
    /// Not inlined, so that no caller's frame keeps a second group.
    #[inline(never)]
    fn in_place(room: &mut Option<Self>) -> &mut Self {
        room.get_or_insert_with(|| Self { queries: Queries::EMPTY, counts: [0; BLOCK] })
    }

    /// Returns the counts to their places, and tells which of those are certain.
    #[inline(never)]
    fn unpack(&self, chosen: LaneSet, certain: LaneSet, counts: &mut Counts) -> LaneSet {
        let (mut origins, mut len) = ([0u8; BLOCK], 0);
        for_each_lane(chosen, |i| {
            counts[i] = self.counts[len % BLOCK];
            origins[len % BLOCK] = i as u8;
            len += 1;
        });
        let mut settled = chosen;
        for_each_lane(!certain & first_lanes(len), |i| settled ^= 1 << origins[i]);
        settled
    }
}
