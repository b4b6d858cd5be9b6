//! The caller's arrays, as far as they can be checked.

use std::mem::MaybeUninit;
use std::ops::Range;
use std::ptr::NonNull;
use std::slice;

use crate::status::{INVARIATE_BAD_LENGTH, INVARIATE_BAD_POINTER, invariate_status};

/// Counts, words or the bits of doubles. It stays a pointer until it is used, since an input may be
/// the output too.
#[derive(Clone, Copy)]
pub(crate) struct Array {
    start: NonNull<u64>,
    pub len: usize,
}

impl Array {
    pub(crate) const EMPTY: Self = Self { start: NonNull::dangling(), len: 0 };

    pub(crate) fn new(start: *const u64, len: usize) -> Result<Self, invariate_status> {
        let bytes = len.checked_mul(size_of::<u64>()).filter(|&bytes| bytes <= isize::MAX as usize);
        if bytes.and_then(|bytes| start.addr().checked_add(bytes)).is_none() {
            return Err(INVARIATE_BAD_LENGTH);
        }
        match NonNull::new(start.cast_mut()) {
            _ if len == 0 => Ok(Self::EMPTY),
            Some(start) if start.is_aligned() => Ok(Self { start, len }),
            _ => Err(INVARIATE_BAD_POINTER),
        }
    }

    fn addresses(self) -> Range<usize> {
        self.start.addr().get()..self.start.addr().get() + self.len * size_of::<u64>()
    }

    pub(crate) fn is(self, other: Self) -> bool {
        self.addresses() == other.addresses()
    }

    pub(crate) fn holds(self, index: *mut usize) -> bool {
        self.addresses().contains(&index.addr())
    }

    pub(crate) fn overlaps(self, other: Self) -> bool {
        let (own, other) = (self.addresses(), other.addresses());
        own.start.max(other.start) < own.end.min(other.end)
    }

    /// # Safety
    ///
    /// The array is there, and nothing writes this part of it while the slice lives.
    pub(crate) unsafe fn read<'a>(self, part: Range<usize>) -> &'a [u64] {
        assert!(part.start <= part.end && part.end <= self.len);
        // SAFETY: the part is inside the array, and the caller vouches for the rest.
        unsafe { slice::from_raw_parts(self.start.as_ptr().add(part.start), part.len()) }
    }

    /// # Safety
    ///
    /// The array is there and may be written, and nothing else uses this part while the slice
    /// lives.
    pub(crate) unsafe fn write<'a>(self, part: Range<usize>) -> &'a mut [MaybeUninit<u64>] {
        assert!(part.start <= part.end && part.end <= self.len);
        // SAFETY: as in `read`.
        unsafe { slice::from_raw_parts_mut(self.start.as_ptr().add(part.start).cast(), part.len()) }
    }
}
