//! Fills a slice with quantiles of one law: as a batch, or from a table if the slice is long.

use super::fast_paths::FastPaths;
use super::spans::{Levels, in_spans};
use crate::family::{Column, LawColumns, each_field};
use crate::inversion::{Extent, Guide};
use crate::inversion::{Level, Scale, Tail};
use crate::math::instruction_set::{
    InstructionSet, best_instruction_set, on_vectors, register_bits,
};
use crate::math::lanes::two_to;
use crate::math::vector::LANES;
use crate::words::WordSource;

/// A table on the stack has this many steps of 4 bytes and buckets of 2, so that a law never
/// allocates. Without `std` the stack may be small.
const TABLE_CAPACITY: usize = if cfg!(feature = "std") { 8192 } else { 512 };

/// A table repays its set-up after this many draws, and `DRAWS_PER_STEP` more for each step
/// or bucket.
const LEAST_TABLE_LEN: usize = 1024;
const DRAWS_PER_STEP: usize = 8;

/// With more steps than this, a lookup is slower than the series on 512-bit vectors.
const CROWDED_STEPS: usize = 256;

type StackGuide<'a> = Guide<&'a mut [u32], &'a mut [u16]>;

/// Only the loop of lookups is generic over the generator, which then keeps its state in registers.
#[inline]
pub(crate) fn draw_fixed<F: FastPaths>(
    law: F,
    rng: &mut (impl WordSource + ?Sized),
    out: &mut [u64],
) {
    let Some(extent) = extent_for(law, out.len()) else {
        return as_batch(law, Levels::Words(&mut rng.erased()), out);
    };
    with_guide(law, extent, out.len(), |guide| {
        rng.for_each_word(
            out,
            #[inline(always)]
            |_, slot, word| {
                let found = guide.look_up((word >> 32) as u32);
                *slot = found.unwrap_or_else(|| outside_table(law, Level::word(word)));
            },
        )
    });
}

/// Replaces each word by its draw.
pub(crate) fn variates_of_fixed(law: impl FastPaths, slots: &mut [u64]) {
    let Some(extent) = extent_for(law, slots.len()) else {
        return as_batch(law, Levels::InSlots { scale: Scale::Word, refused: &mut [] }, slots);
    };
    with_guide(law, extent, slots.len(), |guide| {
        for slot in slots {
            let found = guide.look_up((*slot >> 32) as u32);
            *slot = found.unwrap_or_else(|| outside_table(law, Level::word(*slot)));
        }
    });
}

/// The levels have to be checked.
pub(crate) fn quantiles_of_fixed(law: impl FastPaths, u: &[f64], out: &mut [u64]) {
    let Some(extent) = extent_for(law, out.len()) else {
        return in_spans(u, out, &|_, levels, slots| as_batch(law, levels, slots));
    };
    with_guide(law, extent, out.len(), |guide| {
        for (slot, &level) in out.iter_mut().zip(u) {
            let found = guide.look_up((level * two_to(32)) as u32);
            *slot = found.unwrap_or_else(|| outside_table(law, Tail::Cdf.at(level)));
        }
    });
}

fn as_batch<F: FastPaths>(law: F, levels: Levels, out: &mut [u64]) {
    let copies = each_field!(F, place => [law.field(place); LANES]);
    let columns = &each_field!(F, place => Column::repeating(&copies[place]));
    F::invert_batch(best_instruction_set(), LawColumns::borrowed(columns).laws(), levels, out);
}

/// The counts that a table for so many draws should cover, if one is the quickest way.
#[inline]
fn extent_for(law: impl FastPaths, len: usize) -> Option<Extent> {
    let spare = len.checked_sub(LEAST_TABLE_LEN)?;
    let is_wide = |set: InstructionSet| on_vectors!(set, simd => register_bits(simd)) >= 512;
    let batch_is_quick = law.suits_series() && best_instruction_set().is_some_and(is_wide);
    let most_steps = if batch_is_quick { CROWDED_STEPS } else { TABLE_CAPACITY };
    let invert = &|level| law.invert_out_of_line(level);
    Extent::find(invert, &[12, 8], most_steps.min(spare / DRAWS_PER_STEP))
}

#[inline(never)]
fn with_guide(law: impl FastPaths, extent: Extent, len: usize, work: impl FnOnce(&StackGuide)) {
    let (mut steps, mut buckets) = ([0; TABLE_CAPACITY], [0; TABLE_CAPACITY]);
    let most_buckets = (len / DRAWS_PER_STEP).next_power_of_two().min(TABLE_CAPACITY);
    let (steps, buckets) =
        (&mut steps[..extent.steps], &mut buckets[..extent.buckets(most_buckets)]);
    work(&Guide::new(&law.model(), extent, steps, buckets));
}

#[cold]
fn outside_table(law: impl FastPaths, level: Level) -> u64 {
    law.invert_out_of_line(level).unwrap_or(u64::MAX)
}
