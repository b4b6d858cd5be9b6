//! Sets of the elements of a block.

/// One bit for each element of a block.
pub(crate) type LaneSet = u128;

/// Elements that are sorted by region together.
pub(crate) const BLOCK: usize = LaneSet::BITS as usize;

/// The first `len` elements, of which there must be some.
#[inline(always)]
pub(super) fn first_lanes(len: usize) -> LaneSet {
    LaneSet::MAX >> (BLOCK - len)
}

/// The positions of the bits of a set, in order.
#[inline(always)]
pub(crate) fn for_each_lane(set: LaneSet, mut visit: impl FnMut(usize)) {
    for (start, mut bits) in [(0, set as u64), (64, (set >> 64) as u64)] {
        while bits != 0 {
            visit(start + bits.trailing_zeros() as usize);
            bits &= bits - 1;
        }
    }
}
