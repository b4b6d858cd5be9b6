//! Working space on the stack that costs nothing until it is used.
//!
//! Safe code has to clear an array before it can use it. For a short batch, clearing whole blocks
//! would take longer than the draws.

use core::ops::{Deref, DerefMut};

/// A slice of 0, `SHORT` or `N` words.
///
/// Both arrays start at the same place, so the compiler can tell that two buffers do not overlap.
#[derive(Default)]
#[repr(u64)]
#[expect(dead_code, reason = "a gap is never read")]
pub(crate) enum Buffer<const SHORT: usize, const N: usize> {
    #[default]
    Unused,
    Short(Gap, Aligned<[u64; SHORT]>),
    Whole(Gap, Aligned<[u64; N]>),
}

/// With the tag, it fills the cache line before an array. If it were padding, the compiler would
/// clear an array elsewhere and copy it in.
type Gap = [u64; 7];

/// Placed so that no vector straddles two cache lines.
#[repr(align(64))]
pub(crate) struct Aligned<T>(pub T);

impl<const SHORT: usize, const N: usize> Buffer<SHORT, N> {
    /// The whole buffer, once it has `len` elements or all `N`. Growing loses what it held.
    #[inline(always)]
    pub(crate) fn reserve(&mut self, len: usize) -> &mut [u64] {
        match self {
            Self::Unused if len <= SHORT => *self = Self::Short([0; _], Aligned([0; SHORT])),
            Self::Unused | Self::Short(..) if len > SHORT => self.grow(),
            _ => {}
        }
        // Both arrays start at one address. Once `Unused` is ruled out, the compiler knows where
        // the slice starts without another test.
        assert!(!matches!(self, Self::Unused));
        self
    }

    /// Not inlined, so that no caller's frame keeps a second array.
    #[inline(never)]
    fn grow(&mut self) {
        *self = Self::Whole([0; _], Aligned([0; N]));
    }
}

impl<const SHORT: usize, const N: usize> Deref for Buffer<SHORT, N> {
    type Target = [u64];

    #[inline(always)]
    fn deref(&self) -> &[u64] {
        match self {
            Self::Unused => &[],
            Self::Short(_, Aligned(array)) => array,
            Self::Whole(_, Aligned(array)) => array,
        }
    }
}

impl<const SHORT: usize, const N: usize> DerefMut for Buffer<SHORT, N> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [u64] {
        match self {
            Self::Unused => &mut [],
            Self::Short(_, Aligned(array)) => array,
            Self::Whole(_, Aligned(array)) => array,
        }
    }
}
