//! The stack space in which a block is sorted among the methods.

use fearless_simd::Simd;

use super::method::proposal::{CARRIED, Query};
use crate::buffer::Aligned;
use crate::family::Shape;
use crate::math::macros::unrolled;
use crate::math::vector::{Float, LANES, Line};

/// The most elements that are sorted together.
pub(crate) const BLOCK: usize = 256;

/// A vector of queries in memory, and what is known of their answers.
pub(super) struct Record<F: Float> {
    /// Means, overdispersions, signed tails, depletions and the means' low parts.
    pub fields: [Line<F>; 5],
    /// Of the folded laws. An open one is all ones.
    pub counts: Line<F>,
}

impl<F: Float> Record<F> {
    const CLEAR: Self = Self { fields: [[F::ZERO; LANES]; 5], counts: [F::ZERO; LANES] };

    #[inline(always)]
    pub(super) fn open(fields: [Line<F>; 5]) -> Self {
        Self { fields, counts: [F::ONES; LANES] }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn query<S: Simd>(&self, simd: S) -> Query<F::Vector<S>> {
        let [mean, overdispersion, signed_tail, depletion, mean_low] =
            unrolled!(i in [0 1 2 3 4] => F::load(simd, &self.fields[i]));
        Query { shape: Shape { mean, overdispersion, depletion }, mean_low, signed_tail }
    }
}

/// It serves one block after another.
pub(crate) struct Sorter<'a, F: Float> {
    pub(super) block: &'a mut [Record<F>],
    /// The elements that were chosen for a method, without gaps.
    pub(super) packed: &'a mut [Record<F>],
    /// What each stage of a method hands to the next.
    pub(super) carried: &'a mut [[Line<F>; CARRIED]],
}

/// The most vectors that are packed out of so many. More would take longer than the whole block.
#[inline(always)]
pub(super) const fn most_packed(vectors: usize) -> usize {
    if vectors <= 2 { 0 } else { vectors * 5 / 8 }
}

/// Calls `work` with a sorter on the stack for `len` laws, or for as many as fit. A caller that has
/// its laws on the stack too leaves it half the room.
///
/// Safe code has to clear it first. So a short batch gets a small one.
#[inline(always)]
pub(crate) fn with_sorter<F: Float>(
    len: usize,
    laws_are_on_stack: bool,
    work: &mut dyn FnMut(&mut Sorter<F>),
) {
    let most = (BLOCK * size_of::<f32>() / size_of::<F>()) >> u32::from(laws_are_on_stack);
    match len.min(most).div_ceil(LANES) {
        ..=2 => on_stack::<F, 2, { most_packed(2) }>(work),
        3..=4 => on_stack::<F, 4, { most_packed(4) }>(work),
        5..=8 => on_stack::<F, 8, { most_packed(8) }>(work),
        _ => on_stack::<F, 16, { most_packed(16) }>(work),
    }
}

#[inline(never)]
fn on_stack<F: Float, const VECTORS: usize, const PACKED: usize>(
    work: &mut dyn FnMut(&mut Sorter<F>),
) {
    let Aligned((block, packed, carried)) = &mut const {
        let carried = [[[F::ZERO; LANES]; CARRIED]; VECTORS];
        Aligned(([Record::CLEAR; VECTORS], [Record::CLEAR; PACKED], carried))
    };
    work(&mut Sorter { block, packed, carried });
}
