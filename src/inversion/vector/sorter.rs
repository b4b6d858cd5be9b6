//! Sorts the queries of a block by region, and gives each group to its method.

use core::ops::ControlFlow;

use fearless_simd::Simd;

use super::kernel::{apply, region};
use super::lane_set::{BLOCK, LaneSet, first_lanes, for_each_lane, nth_lane};
use super::packing::unpack;
use super::queries::{Counts, Queries};
use crate::family::Kind;
use crate::inversion::method::order::Attempt;
use crate::inversion::method::proposal::Method;
use crate::math::instruction_set::{InstructionSet, on_vectors};

/// Fewer elements than this are quicker one by one than packed into a vector.
const LEAST_GROUP: u32 = 7;

/// The queries of a block, and room to sort them in. It serves one block after another.
///
/// It borrows both, since a move of either could leave a second copy on the stack.
pub(crate) struct Sorter<'a> {
    pub set: InstructionSet,
    pub is_one_law: bool,
    pub queries: &'a mut Queries,
    /// Cleared only once a block needs it.
    pub room: &'a mut Option<Group>,
}

/// The elements of one region.
pub(crate) struct Group {
    queries: Queries,
    counts: Counts,
}

impl Sorter<'_> {
    /// Writes the counts that some method is sure of, and returns the elements that are left.
    pub(crate) fn answer(&mut self, kind: Kind, counts: &mut Counts) -> LaneSet {
        on_vectors!(self.set, simd => {
            let open = first_lanes(self.queries.len);
            let (queries, room) = (&*self.queries, &mut *self.room);
            let mut pass = Pass { simd, queries, room, counts, open, place: 0, lead: 0 };
            let _ = Lead { pass: &mut pass, is_one_law: self.is_one_law }.attempt_all(kind);
            pass.place = 0;
            let _ = pass.attempt_all(kind);
            pass.open
        })
    }
}

/// A block on its way through the methods.
struct Pass<'a, S> {
    simd: S,
    queries: &'a Queries,
    room: &'a mut Option<Group>,
    counts: &'a mut Counts,
    open: LaneSet,
    /// The places in the order, from 1, of the method that is being tried and of the one that led.
    place: u32,
    lead: u32,
}

impl<S: Simd> Pass<'_, S> {
    #[inline(always)]
    fn apply_to_all<M: Method, const ONE_LAW: bool>(&mut self) {
        self.open &= !apply::<M, S, ONE_LAW>(self.simd, self.queries, self.counts);
    }
}

/// Most blocks lie in one region, which a poll of three laws finds. Its method runs on them all.
struct Lead<'a, 'b, S> {
    pass: &'a mut Pass<'b, S>,
    is_one_law: bool,
}

impl<S: Simd> Attempt for Lead<'_, '_, S> {
    type Outcome = ();

    #[inline(always)]
    fn attempt<M: Method>(&mut self) -> ControlFlow<()> {
        let (queries, len) = (self.pass.queries, self.pass.queries.len);
        let suits = |i: usize| M::suits(queries.shape(i));
        self.pass.place += 1;
        if !(M::LEADS && suits(0) & suits(len / 2) & suits(len - 1)) {
            return ControlFlow::Continue(());
        }
        if M::GAINS_BY_ONE_LAW && self.is_one_law {
            self.pass.apply_to_all::<M, true>();
        } else {
            self.pass.apply_to_all::<M, false>();
        }
        self.pass.lead = self.pass.place;
        ControlFlow::Break(())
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
        if self.place != self.lead {
            let chosen = region::<M, S>(self.simd, self.queries) & self.open;
            if chosen == first_lanes(self.queries.len) {
                self.apply_to_all::<M, false>();
            } else if chosen.count_ones() >= LEAST_GROUP {
                let Group { queries, counts } = Group::in_place(self.room);
                queries.pack::<M, S>(self.simd, self.queries, chosen);
                let certain = apply::<M, S, false>(self.simd, queries, counts);
                unpack(self.simd, chosen, counts, self.counts);
                self.open ^= settled(chosen, certain);
            }
        }
        ControlFlow::Continue(())
    }
}

impl Group {
    /// Not inlined, so that no caller's frame keeps a second group.
    #[inline(never)]
    fn in_place(room: &mut Option<Self>) -> &mut Self {
        room.get_or_insert_with(|| Self { queries: Queries::new(), counts: [0; BLOCK] })
    }
}

/// The chosen elements whose places in their group are `certain`, which most are.
#[inline(always)]
fn settled(chosen: LaneSet, certain: LaneSet) -> LaneSet {
    let mut settled = chosen;
    for_each_lane(!certain & first_lanes(chosen.count_ones() as usize), |place| {
        settled ^= nth_lane(chosen, place as u32);
    });
    settled
}
