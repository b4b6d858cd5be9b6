//! A block of laws and levels, on its way to the vector methods and back.

use super::level::SliceLevel;
use super::method::proposal::Query;
use super::single::{count_at, count_by_methods};
use super::vector::{BLOCK, Counts, Queries, Sorter, for_each_lane};
use crate::family::{Family, Fold};
use crate::math::instruction_set::on_vectors;

/// From this length the vector path repays setting up its blocks.
pub(crate) const LEAST_VECTOR_LEN: usize = 16;

/// Valid laws, and levels that have quantiles. It serves one load after another.
pub(crate) struct Block<F, V> {
    laws: [F; BLOCK],
    levels: [V; BLOCK],
}

impl<F: Family, V: SliceLevel> Block<F, V> {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        Self { laws: [F::default(); BLOCK], levels: [V::default(); BLOCK] }
    }

    /// Takes pairs until the block is full, and returns their number.
    #[inline(always)]
    pub(crate) fn load(&mut self, pairs: impl Iterator<Item = (F, V)>) -> usize {
        let slots = self.laws.iter_mut().zip(&mut self.levels);
        slots.zip(pairs).fold(0, |len, ((law, level), pair)| {
            (*law, *level) = pair;
            len + 1
        })
    }

    /// Writes the quantiles of as many elements as `out` has.
    #[inline(never)]
    pub(crate) fn invert(&self, sorter: &mut Sorter, out: &mut [u64]) {
        if out.len() < LEAST_VECTOR_LEN {
            let pairs = self.laws.iter().zip(&self.levels);
            out.iter_mut().zip(pairs).for_each(|(k, (&law, &level))| *k = count_at(law, level));
        } else {
            invert_on_vectors(|i| self.laws[i], &self.levels, sorter, out);
        }
    }
}

/// Writes the quantiles of `law(i)` at `levels[i]`, for as many elements as `out` has.
#[inline(always)]
pub(super) fn invert_on_vectors<F: Family>(
    law: impl Fn(usize) -> F + Copy,
    levels: &[impl SliceLevel; BLOCK],
    sorter: &mut Sorter,
    out: &mut [u64],
) {
    let (set, len, mut spare) = (sorter.set, out.len(), None);
    let counts: &mut Counts = match out.first_chunk_mut() {
        Some(whole) => whole,
        None => spare.insert([0; BLOCK]),
    };
    sorter.queries.len = len;
    let is_folded = on_vectors!(set, _simd => pose(law, levels, &mut sorter.queries));
    let open = sorter.answer(F::KIND, counts);
    if is_folded {
        on_vectors!(set, _simd => (0..BLOCK).for_each(|i| counts[i] = law(i).fold().undo(counts[i])));
    }
    for_each_lane(open, |i| counts[i] = count_by_methods(law(i), levels[i]));
    if let Some(counts) = &spare {
        out.copy_from_slice(&counts[..len]);
    }
}

/// Fills the columns, and tells whether any law is folded. The compiler makes vector code of it.
#[inline(always)]
fn pose<F: Family>(
    law: impl Fn(usize) -> F,
    levels: &[impl SliceLevel; BLOCK],
    queries: &mut Queries,
) -> bool {
    // Whole vectors only.
    let len = queries.len.next_multiple_of(32).min(BLOCK);
    let (mut is_folded, mut needs_rests) = (false, false);
    for (i, level) in levels[..len].iter().enumerate() {
        let query = Query::rounded(law(i), level.unchained_tail());
        queries.set(i, query);
        is_folded |= law(i).fold() != Fold::default();
        needs_rests |= query.needs_mean_rest();
    }
    if needs_rests {
        (0..len).for_each(|i| queries.mean_rests[i] = law(i).mean_rest());
    }
    is_folded
}
