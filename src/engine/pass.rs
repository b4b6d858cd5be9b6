//! Runs a method on those open elements of a block that it suits.
//!
//! ```text
//! choose them, and stop if they are very few
//! unless they are most of the block: pack them, by one permutation for each vector and column
//! for each stage of the method: a short loop over the vectors
//! spread the counts that are certain back to their places
//! ```

use core::hint::{black_box, select_unpredictable};
use core::marker::PhantomData;

use fearless_simd::Simd;

use super::workspace::{
    BLOCK, DEPLETION, MEAN, MEAN_LOW, OVERDISPERSION, Record, SIGNED_TAIL, Workspace, most_packed,
};
use crate::inversion::method::proposal::{CARRIED, Method, Proposal, Query, Stages};
use crate::math::instruction_set::kernel;
use crate::math::lanes::{Integers, Lanes};
use crate::math::macros::{each_lane, unrolled};
use crate::math::normal::Normal;
use crate::math::vector::{
    Float, LANES, LaneArray, LaneSet, lanes_at, lanes_at_mut, vector_starts,
};

/// Fewer elements than this are quicker one by one than in a vector.
const LEAST_CHOSEN: usize = 3;

/// With this many of the first lanes, a method is taken to suit most of the block.
pub(super) const MOST_LANES: u32 = 14;

/// A set for each vector of a block.
type Chosen = [LaneSet; BLOCK / LANES];

/// A block on its way through the methods.
pub(super) struct Pass<'a, F: Float, S> {
    simd: S,
    space: Workspace<'a, F>,
    /// An upper bound on the number of elements that are still open.
    most_open: usize,
}

impl<'a, F: Float<Vector<S>: Normal>, S: Simd> Pass<'a, F, S> {
    #[inline(always)]
    pub(super) fn new(simd: S, space: &'a mut Workspace<F>, len: usize) -> Self {
        let Workspace { block, packed, carried } = space;
        let space = Workspace { block: &mut block[..len.div_ceil(LANES)], packed, carried };
        Self { simd, space, most_open: len }
    }

    /// How many open elements a method suits in the first vector, which stands for the whole block.
    #[inline(always)]
    pub(super) fn suited_in_sample<M: Method>(&self) -> u32 {
        self.suited::<M>(&self.space.block[0]).count_ones()
    }

    #[inline(always)]
    fn suited<M: Method>(&self, record: &Record<F>) -> LaneSet {
        let is_open = F::is_ones(self.simd, &record.counts);
        F::lanes_of::<S>(M::suits(record.query(self.simd).shape) & is_open)
    }

    #[inline(always)]
    pub(super) fn attempt<M: Method>(&mut self) {
        if self.most_open < LEAST_CHOSEN {
            return;
        }
        if self.suited_in_sample::<M>() >= MOST_LANES {
            return self.run_on_all::<M>();
        }
        self.simd.vectorize(
            #[inline(always)]
            || self.choose_and_run::<M>(),
        );
    }

    #[inline(always)]
    fn choose_and_run<M: Method>(&mut self) {
        let (mut chosen, mut len) = ([0; BLOCK / LANES], 0);
        for (lanes, record) in chosen.iter_mut().zip(&*self.space.block) {
            *lanes = self.suited::<M>(record);
            len += lanes.count_ones() as usize;
        }
        match len {
            ..LEAST_CHOSEN => {}
            _ if len > most_packed(self.space.block.len()) * LANES => self.run_on_all::<M>(),
            _ => {
                let (simd, space, vectors) = (self.simd, &mut self.space, len.div_ceil(LANES));
                pack(simd, &chosen, M::READS_ALL_FIELDS, space, vectors);
                run_stages::<M, F, S>(simd, &mut space.packed[..vectors], space.carried);
                unpack(simd, &chosen, space, vectors);
            }
        }
    }

    #[inline(always)]
    pub(super) fn run_on_all<M: Method>(&mut self) {
        self.most_open = run_stages::<M, F, S>(self.simd, self.space.block, self.space.carried);
    }

    /// Replaces the level of each settled element by its count, and marks the others as `open`.
    #[inline(always)]
    pub(super) fn write(self, slots: &mut [u64], open: &mut [LaneSet]) {
        // An open slot is written back with this hidden 0 mixed in. If the compiler saw that it keeps
        // its value, it would use masked stores, which are slow.
        let (zero, records) = (black_box(0), self.space.block.iter().zip(&mut *open));
        for (at, (Record { counts, .. }, open)) in vector_starts(slots.len()).zip(records) {
            let (counts, slots) = (*counts, lanes_at_mut(slots, at));
            (*slots, *open) = match self.most_open {
                0 => (each_lane!(i => counts[i].into()), 0),
                _ => (
                    each_lane!(i => {
                        select_unpredictable(counts[i] == F::ONES, slots[i] ^ zero, counts[i].into())
                    }),
                    F::lanes_of::<S>(F::is_ones(self.simd, &counts)),
                ),
            };
        }
        // Where the last vector overlaps the one before it, either may have settled an element.
        if let (rest @ 1.., [.., before, last]) =
            (slots.len() % LANES, &mut open[..self.space.block.len()])
        {
            (*before, *last) = (*before & !(!*last << rest), *last >> (LANES - rest));
        }
    }
}

/// An open count is all ones, and a settled one can only be found again. So no blend is needed.
#[inline(always)]
fn merge<F: Float>(counts: &mut LaneArray<F>, found: LaneArray<F>) {
    counts.iter_mut().zip(found).for_each(|(count, found)| *count = *count & found);
}

/// Copies the chosen elements to so many packed `vectors`.
#[inline(never)]
fn pack<F: Float, S: Simd>(
    simd: S,
    chosen: &Chosen,
    all_fields: bool,
    space: &mut Workspace<F>,
    vectors: usize,
) {
    simd.vectorize(
        #[inline(always)]
        move || {
            pack_fields(simd, chosen, [MEAN, OVERDISPERSION, SIGNED_TAIL], space, vectors);
            if all_fields {
                pack_fields(simd, chosen, [DEPLETION, MEAN_LOW], space, vectors);
            }
        },
    )
}

/// Each field goes through a column without gaps, in the idle space of the carried values.
#[inline(always)]
fn pack_fields<F: Float, S: Simd, const N: usize>(
    simd: S,
    chosen: &Chosen,
    fields: [usize; N],
    Workspace { block, packed, carried }: &mut Workspace<F>,
    vectors: usize,
) {
    let mut idle = carried.as_flattened_mut();
    let mut columns = fields.map(|_| idle.split_off_mut(..vectors + 1).expect("there is room"));
    let mut at = 0;
    for (record, &lanes) in block.iter().zip(chosen) {
        for (field, column) in fields.into_iter().zip(&mut columns) {
            F::compress(
                simd,
                &record.parts[field],
                lanes,
                lanes_at_mut(column.as_flattened_mut(), at),
            );
        }
        at += lanes.count_ones() as usize;
    }
    // The unused lanes of the last vector are cleared. Leftovers there could be subnormal numbers,
    // whose arithmetic is slow.
    columns
        .iter_mut()
        .for_each(|column| *lanes_at_mut(column.as_flattened_mut(), at) = [F::ZERO; LANES]);
    for (i, record) in (0..vectors).zip(&mut **packed) {
        record.counts = [F::ONES; LANES];
        for (field, column) in fields.into_iter().zip(&columns) {
            record.parts[field] = column[i];
        }
    }
}

/// Spreads the counts of the packed `vectors` back to their places.
#[inline(never)]
fn unpack<F: Float, S: Simd>(simd: S, chosen: &Chosen, space: &mut Workspace<F>, vectors: usize) {
    simd.vectorize(
        #[inline(always)]
        move || {
            let (column, mut at) = (space.carried.as_flattened_mut(), 0);
            column
                .iter_mut()
                .zip(&space.packed[..vectors])
                .for_each(|(to, from)| *to = from.counts);
            for (record, &lanes) in space.block.iter_mut().zip(chosen) {
                merge::<F>(
                    &mut record.counts,
                    F::expand(simd, lanes_at(column.as_flattened(), at), lanes),
                );
                at += lanes.count_ones() as usize;
            }
        },
    )
}

/// Adds the counts that a method is sure of, and returns the number that are still open.
#[inline(never)]
fn run_stages<M: Method, F: Float<Vector<S>: Normal>, S: Simd>(
    simd: S,
    records: &mut [Record<F>],
    carried: &mut [[LaneArray<F>; CARRIED]],
) -> usize {
    kernel(
        simd,
        #[inline(always)]
        move || {
            let carried = &mut carried[..records.len()];
            M::stages(MethodOnBlock { simd, records, carried, method: PhantomData::<M> })
        },
    )
}

/// Runs each stage as a loop over some vectors.
struct MethodOnBlock<'a, M, F: Float, S> {
    simd: S,
    records: &'a mut [Record<F>],
    carried: &'a mut [[LaneArray<F>; CARRIED]],
    method: PhantomData<M>,
}

impl<M: Method, F: Float<Vector<S>: Normal>, S: Simd> Stages for MethodOnBlock<'_, M, F, S> {
    type Lanes = F::Vector<S>;
    type Outcome = usize;

    #[inline(always)]
    fn stage<const N: usize>(
        &mut self,
        step: impl Fn(Query<Self::Lanes>, [Self::Lanes; CARRIED]) -> [Self::Lanes; N],
    ) {
        for (record, arrays) in self.records.iter().zip(&mut *self.carried) {
            let values = step(record.query(self.simd), load_carried::<F, S>(self.simd, arrays));
            for j in 0..N {
                arrays[j] = F::store(values[j]);
            }
        }
    }

    #[inline(always)]
    fn finish(
        self,
        step: impl Fn(Query<Self::Lanes>, [Self::Lanes; CARRIED]) -> Proposal<Self::Lanes>,
    ) -> usize {
        let (simd, mut still_open) = (self.simd, 0);
        for (record, arrays) in self.records.iter_mut().zip(&*self.carried) {
            // A law that the method does not admit gets a NaN level. A loop that runs until every
            // lane is done would otherwise go on for its sake.
            let mut query = record.query(simd);
            let (is_admitted, tail) = (M::admits(query.shape), query.signed_tail);
            query.signed_tail = Lanes::select(is_admitted, tail, tail.splat(f64::NAN));
            let (count, is_certain) = step(query, load_carried::<F, S>(simd, arrays)).decide();
            let [count, open] = [Lanes::with_bits(count), Lanes::with_bits(count.splat(!0))];
            let found = Lanes::select(is_certain & is_admitted, count, open);
            merge::<F>(&mut record.counts, F::store::<S>(found));
            still_open += F::lanes_of::<S>(F::is_ones(simd, &record.counts)).count_ones() as usize;
        }
        still_open
    }
}

#[inline(always)]
fn load_carried<F: Float, S: Simd>(
    simd: S,
    arrays: &[LaneArray<F>; CARRIED],
) -> [F::Vector<S>; CARRIED] {
    unrolled!(j in [0 1 2] => F::load(simd, &arrays[j]))
}
