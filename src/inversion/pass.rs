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

use super::method::proposal::{CARRIED, Method, Proposal, Query, Stages};
use super::sorter::{BLOCK, Record, Sorter, most_packed};
use crate::math::lanes::{Integers, Lanes};
use crate::math::macros::{each_lane, unrolled};
use crate::math::normal::Normal;
use crate::math::vector::{Float, LANES, LaneSet, Line, line, line_mut, vector_starts};

/// Fewer elements than this are quicker one by one than in a vector.
const LEAST_CHOSEN: usize = 3;

/// With this many of the first lanes, a method is taken to suit most of the block.
pub(super) const MOST_LANES: u32 = 14;

/// A set for each vector of a block.
type Chosen = [LaneSet; BLOCK / LANES];

/// A block on its way through the methods.
pub(super) struct Pass<'a, F: Float, S> {
    simd: S,
    sorter: Sorter<'a, F>,
    /// No more elements are open.
    left: usize,
}

impl<'a, F: Float<Vector<S>: Normal>, S: Simd> Pass<'a, F, S> {
    #[inline(always)]
    pub(super) fn new(simd: S, sorter: &'a mut Sorter<F>, len: usize) -> Self {
        let Sorter { block, packed, carried } = sorter;
        let sorter = Sorter { block: &mut block[..len.div_ceil(LANES)], packed, carried };
        Self { simd, sorter, left: len }
    }

    /// How many open elements of the first vector a method suits.
    #[inline(always)]
    pub(super) fn poll<M: Method>(&self) -> u32 {
        self.suited::<M>(&self.sorter.block[0]).count_ones()
    }

    #[inline(always)]
    fn suited<M: Method>(&self, record: &Record<F>) -> LaneSet {
        let is_open = F::is_ones(self.simd, &record.counts);
        F::lanes_of::<S>(M::suits(record.query(self.simd).shape) & is_open)
    }

    #[inline(always)]
    pub(super) fn attempt<M: Method>(&mut self) {
        if self.left < LEAST_CHOSEN {
            return;
        }
        if self.poll::<M>() >= MOST_LANES {
            return self.run_on_all::<M>();
        }
        let (mut chosen, mut len) = ([0; BLOCK / LANES], 0);
        for (lanes, record) in chosen.iter_mut().zip(&*self.sorter.block) {
            *lanes = self.suited::<M>(record);
            len += lanes.count_ones() as usize;
        }
        match len {
            ..LEAST_CHOSEN => {}
            _ if len > most_packed(self.sorter.block.len()) * LANES => self.run_on_all::<M>(),
            _ => {
                let (simd, sorter, vectors) = (self.simd, &mut self.sorter, len.div_ceil(LANES));
                pack(simd, &chosen, M::READS_ALL_FIELDS, sorter, vectors);
                run_stages::<M, F, S>(simd, &mut sorter.packed[..vectors], sorter.carried);
                unpack(simd, &chosen, sorter, vectors);
            }
        }
    }

    #[inline(always)]
    pub(super) fn run_on_all<M: Method>(&mut self) {
        run_stages::<M, F, S>(self.simd, self.sorter.block, self.sorter.carried);
        self.left = 0;
        for Record { counts, .. } in &*self.sorter.block {
            self.left += F::lanes_of::<S>(F::is_ones(self.simd, counts)).count_ones() as usize;
        }
    }

    /// Replaces the level of each settled element by its count, and marks the others as `open`.
    #[inline(always)]
    pub(super) fn write(self, slots: &mut [u64], open: &mut [LaneSet]) {
        // If it saw that a slot keeps its value, the compiler would use masked stores, which are slow.
        let (zero, records) = (black_box(0), self.sorter.block.iter().zip(&mut *open));
        for (at, (Record { counts, .. }, open)) in vector_starts(slots.len()).zip(records) {
            let (counts, slots) = (*counts, line_mut(slots, at));
            (*slots, *open) = match self.left {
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
            (slots.len() % LANES, &mut open[..self.sorter.block.len()])
        {
            (*before, *last) = (*before & !(!*last << rest), *last >> (LANES - rest));
        }
    }
}

/// An open count is all ones, and a settled one can only be found again. So no blend is needed.
#[inline(always)]
fn merge<F: Float>(counts: &mut Line<F>, found: Line<F>) {
    *counts = each_lane!(i => counts[i] & found[i]);
}

/// Copies the chosen elements to so many packed `vectors`.
#[inline(never)]
fn pack<F: Float, S: Simd>(
    simd: S,
    chosen: &Chosen,
    all_fields: bool,
    sorter: &mut Sorter<F>,
    vectors: usize,
) {
    simd.vectorize(
        #[inline(always)]
        move || {
            pack_fields(simd, chosen, [0, 1, 2], sorter, vectors);
            if all_fields {
                pack_fields(simd, chosen, [3, 4], sorter, vectors);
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
    Sorter { block, packed, carried }: &mut Sorter<F>,
    vectors: usize,
) {
    let mut space = carried.as_flattened_mut();
    let mut columns = fields.map(|_| space.split_off_mut(..vectors + 1).expect("there is room"));
    let mut at = 0;
    for (record, &lanes) in block.iter().zip(chosen) {
        for (field, column) in fields.into_iter().zip(&mut columns) {
            F::compress(
                simd,
                &record.fields[field],
                lanes,
                line_mut(column.as_flattened_mut(), at),
            );
        }
        at += lanes.count_ones() as usize;
    }
    // Old values in the last lanes could be subnormal, and so slow.
    columns
        .iter_mut()
        .for_each(|column| *line_mut(column.as_flattened_mut(), at) = [F::ZERO; LANES]);
    for (i, record) in (0..vectors).zip(&mut **packed) {
        record.counts = [F::ONES; LANES];
        for (field, column) in fields.into_iter().zip(&columns) {
            record.fields[field] = column[i];
        }
    }
}

/// Spreads the counts of the packed `vectors` back to their places.
#[inline(always)]
fn unpack<F: Float, S: Simd>(simd: S, chosen: &Chosen, sorter: &mut Sorter<F>, vectors: usize) {
    let (column, mut at) = (sorter.carried.as_flattened_mut(), 0);
    column.iter_mut().zip(&sorter.packed[..vectors]).for_each(|(line, from)| *line = from.counts);
    for (record, &lanes) in sorter.block.iter_mut().zip(chosen) {
        merge::<F>(&mut record.counts, F::expand(simd, line(column.as_flattened(), at), lanes));
        at += lanes.count_ones() as usize;
    }
}

/// Adds the counts that a method is sure of.
#[inline(never)]
fn run_stages<M: Method, F: Float<Vector<S>: Normal>, S: Simd>(
    simd: S,
    records: &mut [Record<F>],
    carried: &mut [[Line<F>; CARRIED]],
) {
    simd.vectorize(
        #[inline(always)]
        move || {
            let carried = &mut carried[..records.len()];
            M::stages(Kernel { simd, records, carried, method: PhantomData::<M> })
        },
    )
}

/// Runs each stage as a loop over some vectors.
struct Kernel<'a, M, F: Float, S> {
    simd: S,
    records: &'a mut [Record<F>],
    carried: &'a mut [[Line<F>; CARRIED]],
    method: PhantomData<M>,
}

impl<M: Method, F: Float<Vector<S>: Normal>, S: Simd> Stages for Kernel<'_, M, F, S> {
    type Lanes = F::Vector<S>;
    type Outcome = ();

    #[inline(always)]
    fn stage<const N: usize>(
        &mut self,
        step: impl Fn(Query<Self::Lanes>, [Self::Lanes; CARRIED]) -> [Self::Lanes; N],
    ) {
        for (record, lines) in self.records.iter().zip(&mut *self.carried) {
            let values = step(record.query(self.simd), load_carried::<F, S>(self.simd, lines));
            for j in 0..N {
                lines[j] = F::store(values[j]);
            }
        }
    }

    #[inline(always)]
    fn finish(
        self,
        step: impl Fn(Query<Self::Lanes>, [Self::Lanes; CARRIED]) -> Proposal<Self::Lanes>,
    ) {
        let simd = self.simd;
        for (record, lines) in self.records.iter_mut().zip(&*self.carried) {
            // Other laws get no level, so that no method waits for them.
            let mut query = record.query(simd);
            let (is_admitted, tail) = (M::admits(query.shape), query.signed_tail);
            query.signed_tail = Lanes::select(is_admitted, tail, tail.splat(f64::NAN));
            let (count, is_certain) = step(query, load_carried::<F, S>(simd, lines)).decide();
            let [count, open] = [Lanes::with_bits(count), Lanes::with_bits(count.splat(!0))];
            let found = Lanes::select(is_certain & is_admitted, count, open);
            merge::<F>(&mut record.counts, F::store::<S>(found));
        }
    }
}

#[inline(always)]
fn load_carried<F: Float, S: Simd>(simd: S, lines: &[Line<F>; CARRIED]) -> [F::Vector<S>; CARRIED] {
    unrolled!(j in [0 1 2] => F::load(simd, &lines[j]))
}
