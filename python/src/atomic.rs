//! Loads from memory that another thread may write.

use std::sync::atomic::{AtomicU8, AtomicU16, AtomicU32, AtomicU64, Ordering::Relaxed};

/// The bytes of one element.
pub trait Bytes: Sized {
    /// The atomic integer of that size.
    type Whole: 'static;

    /// The elements of this memory, or none if it is not aligned.
    fn whole(memory: &[AtomicU8]) -> &[Self::Whole];
    fn load_whole(whole: &Self::Whole) -> Self;
    /// For an element that is not aligned.
    fn load(memory: &[AtomicU8]) -> Self;
}

macro_rules! bytes {
    ($($whole:ty),*) => {$(
        impl Bytes for [u8; size_of::<$whole>()] {
            type Whole = $whole;

            #[inline(always)]
            #[expect(unsafe_code)]
            fn whole(memory: &[AtomicU8]) -> &[$whole] {
                // SAFETY: any bytes are such an integer, which is as shared as they are.
                let (before, elements, _) = unsafe { memory.align_to() };
                if before.is_empty() { elements } else { &[] }
            }

            #[inline(always)]
            fn load_whole(whole: &$whole) -> Self {
                whole.load(Relaxed).to_ne_bytes()
            }

            #[inline(never)]
            fn load(memory: &[AtomicU8]) -> Self {
                std::array::from_fn(|i| memory[i].load(Relaxed))
            }
        }
    )*};
}

bytes!(AtomicU8, AtomicU16, AtomicU32, AtomicU64);
