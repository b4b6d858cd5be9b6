//! Blocks of laws and levels, on their way to the vector methods and back.

use core::ops::Range;

use fearless_simd::Simd;

use super::level::SliceLevel;
use super::method::proposal::Query;
use super::single::{count_at, count_by_methods};
use super::vector::{BLOCK, Counts, Queries, Sorter, for_each_lane};
use crate::family::{Family, Fold};
use crate::math::instruction_set::{
    InstructionSet, best_instruction_set, on_vectors, register_bits,
};

/// From this length the vector path repays setting up its blocks.
const LEAST_VECTOR_LEN: usize = 16;

/// A valid law for each element of a slice. Both functions have to be inlined.
pub(crate) trait Laws {
    type Family: Family;
    const IS_ONE_LAW: bool = false;

    fn law(&self, i: usize) -> Self::Family;
    fn laws(&self, range: Range<usize>) -> impl Iterator<Item = Self::Family>;
}

impl<F: Family> Laws for [F] {
    type Family = F;

    #[inline(always)]
    fn law(&self, i: usize) -> F {
        self[i]
    }

    #[inline(always)]
    fn laws(&self, range: Range<usize>) -> impl Iterator<Item = F> {
        self[range].iter().copied()
    }
}

/// Fills `out` with quantiles. `level(i)` is called once for each index, in order, and must give a
/// level that has a quantile.
#[inline(always)]
pub(crate) fn invert_each<V: SliceLevel>(
    laws: &(impl Laws + ?Sized),
    mut level: impl FnMut(usize) -> V,
    out: &mut [u64],
) {
    if out.len() >= LEAST_VECTOR_LEN {
        return invert_blocks(best_instruction_set(), laws, level, out);
    }
    out.iter_mut().enumerate().for_each(|(i, count)| *count = count_at(&laws.law(i), level(i)));
}

#[inline(never)]
pub(super) fn invert_blocks<L: Laws + ?Sized, V: SliceLevel>(
    set: InstructionSet,
    laws: &L,
    mut level: impl FnMut(usize) -> V,
    out: &mut [u64],
) {
    let (mut levels, mut queries, mut room) = (Levels([V::default(); BLOCK]), Queries::new(), None);
    let sorter =
        &mut Sorter { set, is_one_law: L::IS_ONE_LAW, queries: &mut queries, room: &mut room };
    for (start, out) in (0..).step_by(BLOCK).zip(out.chunks_mut(BLOCK)) {
        for (i, slot) in levels.0[..out.len()].iter_mut().enumerate() {
            *slot = level(start + i);
        }
        Block { laws, start, levels: &levels.0[..out.len()] }.invert(sorter, out);
    }
}

/// Placed so that no vector straddles two cache lines.
#[repr(align(64))]
struct Levels<V>([V; BLOCK]);

struct Block<'a, L: ?Sized, V> {
    laws: &'a L,
    start: usize,
    levels: &'a [V],
}

impl<L: Laws + ?Sized, V: SliceLevel> Block<'_, L, V> {
    #[inline(never)]
    fn invert(&self, sorter: &mut Sorter, out: &mut [u64]) {
        let mut spare = None;
        let counts: &mut Counts = match out.first_chunk_mut() {
            Some(whole) => whole,
            None => spare.insert([0; BLOCK]),
        };
        let is_folded = on_vectors!(sorter.set, simd => self.pose(simd, sorter.queries));
        let open = sorter.answer(L::Family::KIND, counts);
        if is_folded {
            on_vectors!(sorter.set, _simd => self.unfold(counts));
        }
        for_each_lane(open, |i| {
            counts[i] = count_by_methods(self.laws.law(self.start + i), self.levels[i]);
        });
        if let Some(counts) = &spare {
            out.copy_from_slice(&counts[..out.len()]);
        }
    }

    #[inline(always)]
    fn laws(&self) -> impl Iterator<Item = L::Family> {
        self.laws.laws(self.start..self.start + self.levels.len())
    }

    /// Fills the columns, and tells whether any law is folded. The compiler vectorises it.
    #[inline(always)]
    fn pose(&self, simd: impl Simd, queries: &mut Queries) -> bool {
        let (mut is_folded, mut needs_rests) = (false, false);
        for (i, (law, level)) in (0..BLOCK).zip(self.laws().zip(self.levels)) {
            // Only AVX-512 converts a vector of words in one step.
            let is_widest = register_bits(simd) == 512;
            let query = Query::rounded(
                law,
                if is_widest { level.signed_tail() } else { level.unchained_tail() },
            );
            queries.set(i, L::Family::KIND, query);
            is_folded |= law.fold() != Fold::default();
            needs_rests |= query.needs_mean_rest();
        }
        if needs_rests {
            for (rest, law) in queries.mean_rests.iter_mut().zip(self.laws()) {
                *rest = law.mean_rest();
            }
        } else if queries.has_mean_rests {
            queries.mean_rests.fill(0.0);
        }
        (queries.len, queries.has_mean_rests) = (self.levels.len(), needs_rests);
        is_folded
    }

    #[inline(always)]
    fn unfold(&self, counts: &mut Counts) {
        for (count, law) in counts.iter_mut().zip(self.laws()) {
            *count = law.fold().undo(*count);
        }
    }
}
