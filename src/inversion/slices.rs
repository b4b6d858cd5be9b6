//! Fills a slice with quantiles: one by one, by blocks of vectors or from a table.
//!
//! `level(i)` is called once for each index, in order, and must give a level that has a quantile.

use fearless_simd::Level as InstructionSet;

use super::block::{Batched, Block, VectorLevel};
use super::count_at;
use super::guide::{Extent, Guide};
use super::kernel::{Aligned, BLOCK};
use super::proposal::Method;
use super::series::Series;
use crate::math::vector::{Element, instruction_set, register_bits};

/// From this length the vector path repays setting up its blocks.
const LEAST_VECTOR_LEN: usize = 16;

/// A table on the stack has this many steps of 4 bytes and cells of 2, so that a law never
/// allocates. Without `std` the stack may be small.
const TABLE_ROOM: usize = if cfg!(feature = "std") { 8192 } else { 512 };

/// A table repays its set-up after this many draws, and `DRAWS_PER_STEP` more for each step
/// or cell.
const LEAST_TABLE_LEN: usize = 1024;
const DRAWS_PER_STEP: usize = 8;

/// With more steps than this, a lookup is slower than the series on 512-bit vectors.
const CROWDED_STEPS: usize = 256;

/// A parameter of every element of a slice.
#[derive(Clone, Copy)]
pub(crate) enum Column<'a, T> {
    Same(T),
    Each(&'a [T]),
}

impl<T: Element> Column<'_, T> {
    #[inline(always)]
    pub(crate) fn get(self, i: usize) -> T {
        match self {
            Self::Same(value) => value,
            Self::Each(values) => values[i],
        }
    }

    /// Room for [`Self::block`] to work in.
    #[inline(always)]
    fn scratch(self) -> [T; BLOCK] {
        [if let Self::Same(value) = self { value } else { T::default() }; BLOCK]
    }

    /// A whole block from `start`, padded if need be.
    #[inline(always)]
    fn block<'s>(&'s self, start: usize, scratch: &'s mut [T; BLOCK]) -> &'s [T; BLOCK] {
        if let Self::Each(values) = self {
            let rest = &values[start..];
            if let Some(whole) = rest.first_chunk() {
                return whole;
            }
            scratch[..rest.len()].copy_from_slice(rest);
        }
        scratch
    }
}

/// For valid laws whose slices are as long as `out`.
#[inline(always)]
pub(crate) fn invert_changing<F: Batched, V: VectorLevel>(
    first: Column<F::First>,
    second: Column<f64>,
    mut level: impl FnMut(usize) -> V,
    out: &mut [u64],
) {
    if out.len() >= LEAST_VECTOR_LEN {
        return invert_blocks::<F, V>(instruction_set(), first, second, level, out);
    }
    for (i, count) in out.iter_mut().enumerate() {
        *count = count_at(F::unchecked(first.get(i), second.get(i)), level(i));
    }
}

#[inline(never)]
pub(super) fn invert_blocks<F: Batched, V: VectorLevel>(
    set: InstructionSet,
    first: Column<F::First>,
    second: Column<f64>,
    mut level: impl FnMut(usize) -> V,
    out: &mut [u64],
) {
    let (mut first_scratch, mut second_scratch) = (first.scratch(), second.scratch());
    let (mut levels, mut sorter) = (Aligned::<V>::default(), None);
    let is_one_law = matches!((first, second), (Column::Same(_), Column::Same(_)));
    for (index, out) in out.chunks_mut(BLOCK).enumerate() {
        let (start, len) = (index * BLOCK, out.len());
        for (i, slot) in levels[..len].iter_mut().enumerate() {
            *slot = level(start + i);
        }
        let block = Block {
            first: first.block(start, &mut first_scratch),
            second: second.block(start, &mut second_scratch),
            levels: V::levels(&levels),
            len,
            is_one_law,
        };
        if let Some(whole) = out.first_chunk_mut() {
            F::invert_block(&block, set, &mut sorter, whole);
        } else {
            let mut counts = [0; BLOCK];
            F::invert_block(&block, set, &mut sorter, &mut counts);
            out.copy_from_slice(&counts[..len]);
        }
    }
}

/// For one law.
#[inline]
pub(crate) fn invert_fixed<F: Batched, V: VectorLevel>(
    law: F,
    level: impl FnMut(usize) -> V,
    out: &mut [u64],
) {
    if let Some(spare) = out.len().checked_sub(LEAST_TABLE_LEN)
        && let Some(extent) =
            Extent::find(law, &[12, 8], most_steps(law).min(spare / DRAWS_PER_STEP))
    {
        return invert_by_table(law, extent, level, out);
    }
    let (first, second) = law.parameters();
    invert_changing::<F, V>(Column::Same(first), Column::Same(second), level, out);
}

/// The size beyond which a table does not fit, or is not the quickest way.
fn most_steps<F: Batched>(law: F) -> usize {
    // For a negative binomial the series can leave too many draws open.
    let series_is_quick = !F::OVERDISPERSED && Series::suits(law.plain_shape());
    if series_is_quick && register_bits(instruction_set()) >= 512 {
        CROWDED_STEPS
    } else {
        TABLE_ROOM
    }
}

#[inline(never)]
fn invert_by_table<F: Batched, V: VectorLevel>(
    law: F,
    extent: Extent,
    mut level: impl FnMut(usize) -> V,
    out: &mut [u64],
) {
    let (mut steps, mut cells) = ([0; TABLE_ROOM], [0; TABLE_ROOM]);
    let most_cells = (out.len() / DRAWS_PER_STEP).next_power_of_two().min(TABLE_ROOM);
    let (steps, cells) = (&mut steps[..extent.steps], &mut cells[..extent.cells(most_cells)]);
    let guide = Guide::new(&law.model(), extent, steps, cells);
    for (i, count) in out.iter_mut().enumerate() {
        let level = level(i);
        *count = guide.look_up(level.leading_bits()).unwrap_or_else(|| beside_table(law, level));
    }
}

#[cold]
#[inline(never)]
fn beside_table(law: impl Batched, level: impl VectorLevel) -> u64 {
    count_at(law, level)
}
