//! Runs one method on vectors, for every element of a block.

use core::ops::{Deref, DerefMut};

use fearless_simd::Simd;

use super::proposal::{Method, Query};
use crate::math::lanes::inlined;
use crate::math::vector::{Element, Vector};

/// One bit for each element of a block.
pub(super) type LaneSet = u128;

/// Elements that are sorted by region together.
pub(crate) const BLOCK: usize = LaneSet::BITS as usize;

pub(crate) type Counts = [u64; BLOCK];

/// The first `len` elements, of which there must be some.
#[inline(always)]
pub(super) fn first_lanes(len: usize) -> LaneSet {
    LaneSet::MAX >> (BLOCK - len)
}

/// The positions of the bits of a set, in order.
#[inline(always)]
pub(super) fn for_each_lane(set: LaneSet, mut visit: impl FnMut(usize)) {
    for (start, mut bits) in [(0, set as u64), (64, (set >> 64) as u64)] {
        while bits != 0 {
            visit(start + bits.trailing_zeros() as usize);
            bits &= bits - 1;
        }
    }
}

#[inline(always)]
pub(super) fn vector_starts<S: Simd>(_simd: S, len: usize) -> impl Iterator<Item = usize> {
    (0..len.min(BLOCK).div_ceil(Vector::<S>::LEN)).map(|i| i * Vector::<S>::LEN)
}

/// A value for each element of a block, placed so that no vector straddles two cache lines.
#[repr(align(64))]
pub(super) struct Aligned<T>([T; BLOCK]);

impl<T: Element> Default for Aligned<T> {
    inlined! { fn default() -> Self = Self([T::default(); BLOCK]); }
}

impl<T> Deref for Aligned<T> {
    type Target = [T; BLOCK];
    inlined! { fn deref(&self) -> &[T; BLOCK] = &self.0; }
}

impl<T> DerefMut for Aligned<T> {
    inlined! { fn deref_mut(&mut self) -> &mut [T; BLOCK] = &mut self.0; }
}

/// The queries of a block, a vector at a time. Its padding is computed with and ignored.
pub(super) trait Source: Copy {
    fn len(self) -> usize;

    fn query<S: Simd>(self, simd: S, at: usize) -> Query<Vector<S>>;

    /// The elements that a method suits.
    #[inline(never)]
    fn region<M: Method, S: Simd>(self, simd: S) -> LaneSet {
        join_bits(
            simd,
            self.len(),
            #[inline(always)]
            |at| M::suits(self.query(simd, at).shape).bits(),
        )
    }

    /// Applies a method to every element, and returns those for which it is certain.
    #[inline(never)]
    fn apply<M: Method, S: Simd>(self, simd: S, counts: &mut Counts) -> LaneSet {
        join_bits(
            simd,
            self.len(),
            #[inline(always)]
            move |at| {
                let (count, certain) = M::propose(self.query(simd, at)).decide();
                count.store(counts, at);
                certain.bits()
            },
        )
    }
}

/// Runs `lanes` on each vector of a block, with the instruction set enabled, and joins its bits.
#[inline(always)]
fn join_bits<S: Simd>(simd: S, len: usize, mut lanes: impl FnMut(usize) -> u64) -> LaneSet {
    simd.vectorize(
        #[inline(always)]
        move || {
            let (width, mut set, mut unused) = (Vector::<S>::LEN, 0, BLOCK);
            for at in vector_starts(simd, len) {
                // Shifts by a constant are much the cheaper.
                set = set >> width | LaneSet::from(lanes(at)) << (BLOCK - width);
                unused -= width;
            }
            set >> (unused % BLOCK)
        },
    )
}
