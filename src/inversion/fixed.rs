//! Fills a slice with quantiles of one law: one by one, by blocks of vectors or from a table.

use core::ops::Range;

use super::block::invert_each;
use super::guide::{Extent, Guide};
use super::inputs::{CheckedLevels, Laws};
use super::level::{Level, SliceLevel};
use super::method::proposal::Method;
use super::method::series::Series;
use super::single::count_out_of_line;
use crate::family::{Family, Kind};
use crate::math::instruction_set::{best_instruction_set, on_vectors, register_bits};
use crate::math::vector::LANES;

/// A table on the stack has this many steps of 4 bytes and buckets of 2, so that a law never
/// allocates. Without `std` the stack may be small.
const TABLE_CAPACITY: usize = if cfg!(feature = "std") { 8192 } else { 512 };

/// A table repays its set-up after this many draws, and `DRAWS_PER_STEP` more for each step
/// or bucket.
const LEAST_TABLE_LEN: usize = 1024;
const DRAWS_PER_STEP: usize = 8;

/// With more steps than this, a lookup is slower than the series on 512-bit vectors.
const CROWDED_STEPS: usize = 256;

#[inline]
pub(crate) fn invert_fixed(law: impl Family, levels: impl CheckedLevels, out: &mut [u64]) {
    if let Some(spare) = out.len().checked_sub(LEAST_TABLE_LEN)
        && let Some(extent) =
            Extent::find(law, &[12, 8], most_steps(law).min(spare / DRAWS_PER_STEP))
    {
        return invert_by_table(law, extent, levels, out);
    }
    invert_each(&OneLaw(law), levels, out);
}

struct OneLaw<F>(F);

impl<F: Family> Laws for OneLaw<F> {
    type Family = F;

    #[inline(always)]
    fn law(&self, _i: usize) -> F {
        self.0
    }

    #[inline(always)]
    fn vectors(&self, _range: Range<usize>) -> impl Fn(usize) -> [F; LANES] {
        let law = self.0;
        move |_| [law; LANES]
    }

    #[inline(always)]
    fn laws(&self, range: Range<usize>) -> impl Iterator<Item = F> {
        let law = self.0;
        range.map(move |_| law)
    }
}

/// The size beyond which a table does not fit, or is not the quickest way.
fn most_steps<F: Family>(law: F) -> usize {
    // For a negative binomial the series can leave too many draws open.
    let series_is_quick =
        F::KIND == Kind::BinomialOrPoisson && Series::<false>::suits(law.unfolded_shape());
    if series_is_quick && on_vectors!(best_instruction_set(), simd => register_bits(simd)) >= 512 {
        CROWDED_STEPS
    } else {
        TABLE_CAPACITY
    }
}

#[inline(never)]
fn invert_by_table(law: impl Family, extent: Extent, levels: impl CheckedLevels, out: &mut [u64]) {
    let (mut steps, mut buckets) = ([0; TABLE_CAPACITY], [0; TABLE_CAPACITY]);
    let most_buckets = (out.len() / DRAWS_PER_STEP).next_power_of_two().min(TABLE_CAPACITY);
    let (steps, buckets) =
        (&mut steps[..extent.steps], &mut buckets[..extent.buckets(most_buckets)]);
    let guide = Guide::new(&law.model(), extent, steps, buckets);
    levels.invert_singly(
        out,
        #[inline(always)]
        |_, level| guide.look_up(level.leading_bits()).unwrap_or_else(|| outside_table(law, level)),
    );
}

#[cold]
fn outside_table(law: impl Family, level: impl Level) -> u64 {
    count_out_of_line(law, level)
}
