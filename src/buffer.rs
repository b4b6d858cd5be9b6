//! Working space on the stack that costs nothing until it is used.
//!
//! Safe code has to clear an array before it can use it. For a short batch, clearing whole blocks
//! would take longer than the draws.

use core::ops::{Deref, DerefMut};

/// The length of a short buffer: a whole number of vectors on any instruction set.
const SHORT: usize = 32;

/// A slice of 0, [`SHORT`] or `N` elements.
///
/// Both arrays start at the same place, so the compiler can tell that two buffers do not overlap.
#[derive(Default)]
#[repr(u64)]
#[expect(dead_code, reason = "a gap is never read")]
pub(crate) enum Buffer<T, const N: usize> {
    #[default]
    Unused,
    Short(Gap, Aligned<[T; SHORT]>),
    Whole(Gap, Aligned<[T; N]>),
}

/// With the tag, it fills the cache line before an array. If it were padding, the compiler would
/// clear an array elsewhere and copy it in.
type Gap = [u64; 7];

/// Placed so that no vector straddles two cache lines.
#[repr(align(64))]
pub(crate) struct Aligned<T>(pub T);

impl<T: Copy + Default, const N: usize> Buffer<T, N> {
    /// The whole buffer, once it has `len` elements or all `N`. Growing loses what it held.
    #[inline(always)]
    pub(crate) fn reserve(&mut self, len: usize) -> &mut [T] {
        match self {
            Self::Unused if len <= SHORT => {
                *self = Self::Short([0; _], Aligned([T::default(); SHORT]))
            }
            Self::Unused | Self::Short(..) if len > SHORT => self.grow(),
            _ => {}
        }
        // This lets the compiler see where the slice starts.
        assert!(!matches!(self, Self::Unused));
        self
    }

    /// Not inlined, so that no caller's frame keeps a second array.
    #[inline(never)]
    fn grow(&mut self) {
        *self = Self::Whole([0; _], Aligned([T::default(); N]));
    }
}

impl<T, const N: usize> Deref for Buffer<T, N> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        match self {
            Self::Unused => &[],
            Self::Short(_, Aligned(array)) => array,
            Self::Whole(_, Aligned(array)) => array,
        }
    }
}

impl<T, const N: usize> DerefMut for Buffer<T, N> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        match self {
            Self::Unused => &mut [],
            Self::Short(_, Aligned(array)) => array,
            Self::Whole(_, Aligned(array)) => array,
        }
    }
}
