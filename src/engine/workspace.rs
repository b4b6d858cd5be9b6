//! The stack space in which a block of a batch goes through the methods.

use fearless_simd::Simd;

use crate::buffer::Aligned;
use crate::family::Shape;
use crate::inversion::method::proposal::{CARRIED, Query};
use crate::math::macros::unrolled;
use crate::math::vector::{Float, LANES, LaneArray};

/// The most elements that go through the methods together.
pub(crate) const BLOCK: usize = 256;

/// The places of the parts of a [`Query`] in a [`Record`].
pub(crate) const MEAN: usize = 0;
pub(crate) const OVERDISPERSION: usize = 1;
pub(crate) const SIGNED_TAIL: usize = 2;
pub(crate) const DEPLETION: usize = 3;
pub(crate) const MEAN_LOW: usize = 4;

/// A vector of queries in memory, and what is known of their answers.
pub(crate) struct Record<F: Float> {
    pub parts: [LaneArray<F>; 5],
    /// The counts of the folded laws. An open one is all ones.
    pub counts: LaneArray<F>,
}

impl<F: Float> Record<F> {
    pub(crate) const CLEAR: Self = Self { parts: [[F::ZERO; LANES]; 5], counts: [F::ZERO; LANES] };

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn query<S: Simd>(&self, simd: S) -> Query<F::Vector<S>> {
        let parts = unrolled!(i in [0 1 2 3 4] => F::load(simd, &self.parts[i]));
        let shape = Shape {
            mean: parts[MEAN],
            overdispersion: parts[OVERDISPERSION],
            depletion: parts[DEPLETION],
        };
        Query { shape, mean_low: parts[MEAN_LOW], signed_tail: parts[SIGNED_TAIL] }
    }
}

/// Scratch space for one block of a batch, reused for the next.
pub(crate) struct Workspace<'a, F: Float> {
    pub block: &'a mut [Record<F>],
    /// The elements that were chosen for a method, without gaps.
    pub packed: &'a mut [Record<F>],
    /// What each stage of a method hands to the next.
    pub carried: &'a mut [[LaneArray<F>; CARRIED]],
}

/// The most vectors that are packed out of so many. Packing more would take longer than running the
/// method on the whole block.
#[inline(always)]
pub(crate) const fn most_packed(vectors: usize) -> usize {
    if vectors <= 2 { 0 } else { vectors * 5 / 8 }
}

/// Calls `work` with a workspace on the stack for `len` laws, or for as many as fit. A caller that
/// has its laws on the stack too leaves it half the room.
///
/// Safe code has to clear it first, which would double the time of a short batch (bench "batch length"). So that gets a
/// small one.
#[inline(always)]
pub(crate) fn with_workspace<F: Float>(
    len: usize,
    laws_are_on_stack: bool,
    work: &mut dyn FnMut(&mut Workspace<F>),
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
    work: &mut dyn FnMut(&mut Workspace<F>),
) {
    let Aligned((block, packed, carried)) = &mut const {
        let carried = [[[F::ZERO; LANES]; CARRIED]; VECTORS];
        Aligned(([Record::CLEAR; VECTORS], [Record::CLEAR; PACKED], carried))
    };
    work(&mut Workspace { block, packed, carried });
}
