//! Runs a method on those open elements of a block that it suits.
//!
//! ```text
//! choose them, and stop if they are very few
//! unless they are most of the block: list their places, and pack their columns
//! for each stage of the method: a short loop over the vectors
//! put each count that is certain in its place
//! ```

use core::hint::{black_box, select_unpredictable};
use core::marker::PhantomData;

use fearless_simd::Simd;

use super::method::bounds::is_zero_by_mean;
use super::method::proposal::{CARRIED, Method, Proposal, Query, Stages};
use crate::buffer::Aligned;
use crate::family::{Kind, Shape};
use crate::math::lanes::{Integers, Lanes};
use crate::math::macros::{each_lane, unrolled};
use crate::math::normal::Normal;
use crate::math::vector::{Float, LANES, LaneSet, Line, line, line_mut, list_lanes, vector_starts};

/// The most elements that are sorted together.
pub(crate) const BLOCK: usize = 256;

/// Fewer elements than this are quicker one by one than in a vector.
const LEAST_CHOSEN: usize = 3;

/// With this many of the first lanes, a method is taken to suit most of the block.
const DOMINANT_LANES: u32 = 14;

/// A set for each vector of a block.
type Chosen = [LaneSet; BLOCK / LANES];

/// A column for each field of a [`Query`]. Lanes past the last element hold old values.
pub(super) struct Columns<'a, F: Float> {
    means: &'a mut [Line<F>],
    mean_lows: &'a mut [Line<F>],
    overdispersions: &'a mut [Line<F>],
    signed_tails: &'a mut [Line<F>],
    /// Empty, but for the hypergeometric law.
    depletions: &'a mut [Line<F>],
}

impl<F: Float> Columns<'_, F> {
    /// The first `len` elements of each column, in the order of the fields.
    #[inline(always)]
    pub(super) fn parts(&mut self, len: usize, has_depletions: bool) -> [&mut [F::Bits]; 5] {
        [
            &mut self.means.as_flattened_mut()[..len],
            &mut self.mean_lows.as_flattened_mut()[..len],
            &mut self.overdispersions.as_flattened_mut()[..len],
            &mut self.signed_tails.as_flattened_mut()[..len],
            &mut self.depletions.as_flattened_mut()[..if has_depletions { len } else { 0 }],
        ]
    }

    /// With one length for all columns, a loop tests no bounds.
    #[inline(always)]
    fn first(&self, vectors: usize) -> Queries<'_, F> {
        let columns = [&self.means, &self.mean_lows, &self.overdispersions, &self.signed_tails];
        let [a, b, c, d] = unrolled!(field in [0 1 2 3] => &columns[field][..vectors]);
        Queries([a, b, c, d, self.depletions])
    }
}

/// The same columns, to be read.
struct Queries<'a, F: Float>([&'a [Line<F>]; 5]);

impl<F: Float> Queries<'_, F> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn load<S: Simd>(&self, simd: S, i: usize) -> Query<F::Vector<S>> {
        let [means, mean_lows, overdispersions, signed_tails, depletions] = self.0;
        let mean = F::load(simd, &means[i]);
        let depletion = match depletions.get(i) {
            Some(line) => F::load(simd, line),
            None => mean.splat(0.0),
        };
        Query {
            shape: Shape { mean, overdispersion: F::load(simd, &overdispersions[i]), depletion },
            mean_low: F::load(simd, &mean_lows[i]),
            signed_tail: F::load(simd, &signed_tails[i]),
        }
    }
}

/// The queries of a block, and space to sort them in. It serves one block after another.
pub(crate) struct Sorter<'a, F: Float> {
    pub(super) block: Columns<'a, F>,
    /// Of the folded laws, or [`Self::OPEN`].
    counts: &'a mut [Line<F>],
    /// The chosen elements without gaps.
    packed: Columns<'a, F>,
    /// What each stage of a method hands to the next.
    carried: &'a mut [[Line<F>; CARRIED]],
}

/// The most vectors that are packed out of so many. More would take longer than the whole block.
#[inline(always)]
const fn most_packed(vectors: usize) -> usize {
    if vectors <= 2 { 0 } else { vectors * 2 / 3 }
}

/// Calls `work` with a sorter on the stack for `len` laws of this kind, or for a whole block.
///
/// Safe code has to clear it first. So a short batch gets a small one. In `f64` a block is half as
/// long, and takes as much stack.
#[inline(always)]
pub(crate) fn with_sorter<F: Float>(kind: Kind, len: usize, work: &mut dyn FnMut(&mut Sorter<F>)) {
    macro_rules! of {
        ($vectors:literal) => {{
            const PACKED: usize = most_packed($vectors);
            match kind {
                Kind::Hypergeometric => on_stack::<F, $vectors, PACKED, 1>(work),
                _ => on_stack::<F, $vectors, PACKED, 0>(work),
            }
        }};
    }
    match len.div_ceil(LANES) {
        ..=2 => of!(2),
        3..=4 => of!(4),
        9.. if F::IS_F32 => of!(16),
        _ => of!(8),
    }
}

#[inline(never)]
fn on_stack<F: Float, const VECTORS: usize, const PACKED: usize, const DEPLETIONS: usize>(
    work: &mut dyn FnMut(&mut Sorter<F>),
) {
    let space = &mut const {
        let line = [F::ZERO; LANES];
        let block = ([[line; VECTORS]; 5], [[line; VECTORS]; DEPLETIONS]);
        let packed = ([[line; PACKED]; 4], [[line; PACKED]; DEPLETIONS]);
        Aligned((block, packed, [[line; CARRIED]; VECTORS]))
    };
    let (block, packed, carried) = &mut space.0;

    let ([means, mean_lows, overdispersions, signed_tails, counts], depletions) = block;
    let depletions = depletions.as_flattened_mut();
    let block = Columns { means, mean_lows, overdispersions, signed_tails, depletions };

    let ([means, mean_lows, overdispersions, signed_tails], depletions) = packed;
    let depletions = depletions.as_flattened_mut();
    let packed = Columns { means, mean_lows, overdispersions, signed_tails, depletions };

    work(&mut Sorter { block, counts, packed, carried });
}

impl<'a, F: Float> Sorter<'a, F> {
    pub(super) const OPEN: F::Bits = F::ONES;

    /// The elements of a block.
    #[inline(always)]
    pub(super) fn capacity(&self) -> usize {
        self.counts().len()
    }

    #[inline(always)]
    pub(super) fn counts(&self) -> &[F::Bits] {
        self.counts.as_flattened()
    }

    /// Marks `len` elements as open.
    #[inline(always)]
    pub(super) fn start<'b, S: Simd>(
        &'b mut self,
        simd: S,
        len: usize,
        open: &'b mut [LaneSet],
    ) -> Pass<'b, 'a, F, S> {
        let open = &mut open[..len.div_ceil(LANES)];
        for (counts, open) in self.counts.iter_mut().zip(&mut *open) {
            (*counts, *open) = ([Self::OPEN; LANES], !0);
        }
        if let Some(last) = open.last_mut() {
            *last >>= len.wrapping_neg() % LANES;
        }
        Pass { simd, sorter: self, open, left: len }
    }
}

#[inline(always)]
fn count_or_open<L: Lanes>(is_certain: L::Mask, count: L::Integers) -> L {
    L::select(is_certain, L::with_bits(count), L::with_bits(count.splat(!0)))
}

/// A block on its way through the methods.
pub(crate) struct Pass<'b, 'a, F: Float, S> {
    simd: S,
    sorter: &'b mut Sorter<'a, F>,
    open: &'b mut [LaneSet],
    /// The number of open elements.
    left: usize,
}

impl<F: Float<Vector<S>: Normal>, S: Simd> Pass<'_, '_, F, S> {
    /// Settles the elements that their means show to be 0, if `least` of the first vector are,
    /// and tells whether it did. Where nothing can be packed, that would save no time.
    #[inline(always)]
    pub(super) fn skip_zeros(&mut self, least: u32) -> bool {
        let (simd, vectors) = (self.simd, self.open.len());
        if most_packed(vectors) == 0 || self.left == 0 {
            return false;
        }
        let queries = self.sorter.block.first(vectors);
        let Query { shape, signed_tail, .. } = queries.load(simd, 0);
        let zeros = F::lanes_of::<S>(is_zero_by_mean(shape.mean, signed_tail)) & self.open[0];
        if zeros.count_ones() < least {
            return false;
        }
        for i in 0..vectors {
            let Query { shape, signed_tail, .. } = queries.load(simd, i);
            let is_zero = is_zero_by_mean(shape.mean, signed_tail);
            let zeros = count_or_open(is_zero, shape.mean.bits().splat(0));
            merge::<F>(&mut self.sorter.counts[i], F::store::<S>(zeros));
        }
        self.close_settled();
        true
    }

    /// Runs a method on the whole block if it suits most of the first vector, and tells whether
    /// it did. That saves looking at the others.
    #[inline(always)]
    pub(super) fn attempt_if_dominant<M: Method>(&mut self) -> bool {
        let first = self.sorter.block.first(1).load(self.simd, 0);
        let suited = F::lanes_of::<S>(M::suits(first.shape)) & self.open[0];
        let is_dominant = suited.count_ones() >= DOMINANT_LANES;
        if is_dominant {
            self.run_in_place::<M>();
        }
        is_dominant
    }

    #[inline(always)]
    pub(super) fn attempt<M: Method>(&mut self) {
        if self.left < LEAST_CHOSEN || self.attempt_if_dominant::<M>() {
            return;
        }
        let (mut chosen, vectors) = ([0; _], self.open.len());
        let len = self.choose::<M>(&mut chosen);
        if len > most_packed(vectors) * LANES && len >= LEAST_CHOSEN {
            self.run_in_place::<M>();
        } else if len >= LEAST_CHOSEN {
            self.run_packed(&chosen[..vectors], M::READS_MEAN_LOW, run_stages::<M, F, S>);
        }
    }

    #[inline(always)]
    fn run_in_place<M: Method>(&mut self) {
        run_stages::<M, F, S>(self.simd, self.sorter, self.open.len(), None);
        self.close_settled();
    }

    /// Finds the open elements that a method suits, and returns their number.
    #[inline(always)]
    fn choose<M: Method>(&self, chosen: &mut Chosen) -> usize {
        let vectors = self.open.len().min(chosen.len());
        let (queries, mut len) = (self.sorter.block.first(vectors), 0);
        for (i, chosen) in chosen[..vectors].iter_mut().enumerate() {
            *chosen = F::lanes_of::<S>(M::suits(queries.load(self.simd, i).shape)) & self.open[i];
            len += chosen.count_ones() as usize;
        }
        len
    }
}

impl<F: Float, S: Simd> Pass<'_, '_, F, S> {
    /// All methods share this code.
    #[inline(never)]
    fn run_packed(&mut self, chosen: &[LaneSet], reads_lows: bool, method: RunStages<F, S>) {
        let simd = self.simd;
        simd.vectorize(
            #[inline(always)]
            move || {
                let list = &mut [0; BLOCK + 8];
                let len = list_lanes(chosen, list);
                pack(&list[..len], reads_lows, &mut self.sorter.block, &mut self.sorter.packed);
                method(simd, self.sorter, len.div_ceil(LANES), Some(&list[..len]));
                self.close_settled();
            },
        )
    }

    #[inline(always)]
    fn close_settled(&mut self) {
        let mut left = 0;
        for (open, counts) in self.open.iter_mut().zip(&*self.sorter.counts) {
            *open &= F::lanes_of_ones(self.simd, counts);
            left += open.count_ones() as usize;
        }
        self.left = left;
    }

    /// Replaces the level of each element that is no longer open by its count.
    #[inline(always)]
    pub(super) fn write(self, slots: &mut [u64]) {
        // If it saw that a slot keeps its value, the compiler would use masked stores, which are slow.
        let (zero, counts) = (black_box(0), &self.sorter.counts()[..slots.len()]);
        for at in vector_starts(slots.len()) {
            let (counts, slots) = (*line(counts, at), line_mut(slots, at));
            *slots = match self.left {
                0 => each_lane!(i => counts[i].into()),
                _ => {
                    each_lane!(i => select_unpredictable(counts[i] == Sorter::<F>::OPEN, slots[i] ^ zero, counts[i].into()))
                }
            };
        }
    }
}

/// An open count is all ones, and a settled one can only be found again. So no blend is needed,
/// which would become a slow masked store.
#[inline(always)]
fn merge<F: Float>(counts: &mut Line<F>, new: Line<F>) {
    *counts = each_lane!(i => counts[i] & new[i]);
}

/// Copies the elements at these places to the start of the other columns.
#[inline(always)]
fn pack<F: Float>(places: &[u8], reads_lows: bool, from: &mut Columns<F>, to: &mut Columns<F>) {
    let (len, has_depletions) = (from.means.len() * LANES, !from.depletions.is_empty());
    let (from, to) = (from.parts(len, has_depletions), to.parts(places.len(), has_depletions));
    let [means, mean_lows, overdispersions, signed_tails, depletions] = to;
    gather(places, [from[0], from[2], from[3]], [means, overdispersions, signed_tails]);
    if reads_lows {
        gather(places, [from[1]], [mean_lows]);
    }
    if has_depletions {
        gather(places, [from[4]], [depletions]);
    }
}

/// The columns are a power of two long, so a mask can stand for the test of their bounds.
#[inline(never)]
fn gather<T: Copy, const N: usize>(places: &[u8], from: [&[T]; N], to: [&mut [T]; N]) {
    let Some(mask) = from[0].len().checked_sub(1) else { return };
    let (from, mut to) = (from.map(|from| &from[..=mask]), to.map(|to| &mut to[..places.len()]));
    for j in 0..places.len() {
        let i = usize::from(places[j]) & mask;
        (0..N).for_each(|field| to[field][j] = from[field][i]);
    }
}

type RunStages<F, S> = fn(S, &mut Sorter<F>, usize, Option<&[u8]>);

/// Runs a method on the first `vectors` of the block, or of the elements packed from `places`.
#[inline(never)]
fn run_stages<M: Method, F: Float<Vector<S>: Normal>, S: Simd>(
    simd: S,
    sorter: &mut Sorter<F>,
    vectors: usize,
    places: Option<&[u8]>,
) {
    simd.vectorize(
        #[inline(always)]
        move || {
            let Sorter { block, counts, packed, carried } = sorter;
            let queries = if places.is_some() { packed } else { block }.first(vectors);
            let carried = &mut carried[..vectors];
            M::stages(Kernel { simd, queries, places, carried, counts, method: PhantomData::<M> })
        },
    )
}

/// The vectors that a method runs on, and where their counts go.
struct Kernel<'a, M, F: Float, S> {
    simd: S,
    queries: Queries<'a, F>,
    places: Option<&'a [u8]>,
    carried: &'a mut [[Line<F>; CARRIED]],
    counts: &'a mut [Line<F>],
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
        let Self { simd, ref queries, ref mut carried, .. } = *self;
        for (i, lines) in (0..carried.len()).zip(&mut **carried) {
            let values = step(queries.load(simd, i), load_carried::<F, S>(simd, lines));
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
        let Self { simd, queries, places, carried, counts, .. } = self;
        for (i, carried) in (0..carried.len()).zip(&*carried) {
            // Other laws get no level, so that no method waits for them.
            let mut query = queries.load(simd, i);
            let is_admitted = M::admits(query.shape);
            query.signed_tail =
                Lanes::select(is_admitted, query.signed_tail, query.signed_tail.splat(f64::NAN));
            let (count, certain) = step(query, load_carried::<F, S>(simd, carried)).decide();
            let line = F::store::<S>(count_or_open(certain & is_admitted, count));
            match places {
                None => merge::<F>(&mut counts[i], line),
                Some(places) => scatter(&places[i * LANES..], &line, counts.as_flattened_mut()),
            }
        }
    }
}

/// As in [`gather`], the column is a power of two long.
#[inline(always)]
fn scatter<T: Copy>(places: &[u8], line: &[T; LANES], to: &mut [T]) {
    let Some(mask) = to.len().checked_sub(1) else { return };
    let mut write = |(&place, &count): (&u8, &T)| to[usize::from(place) & mask] = count;
    match places.first_chunk::<LANES>() {
        Some(whole) => whole.iter().zip(line).for_each(&mut write),
        None => places.iter().zip(line).for_each(&mut write),
    }
}

#[inline(always)]
fn load_carried<F: Float, S: Simd>(simd: S, lines: &[Line<F>; CARRIED]) -> [F::Vector<S>; CARRIED] {
    unrolled!(j in [0 1 2] => F::load(simd, &lines[j]))
}
