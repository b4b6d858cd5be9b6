//! Loads from memory that another thread may write.

use std::sync::atomic::{AtomicU8, AtomicU16, AtomicU32, AtomicU64, Ordering::Relaxed};

/// The bytes of one element.
pub trait Bytes: Sized {
    /// The atomic integer of that size.
    type Whole: 'static;

    /// The elements of this memory, if it is aligned.
    fn whole(memory: &[AtomicU8]) -> Option<&[Self::Whole]>;
    fn load_whole(whole: &Self::Whole) -> Self;
    fn load(memory: &[AtomicU8]) -> Self;
}

macro_rules! bytes {
    ($($whole:ty),*) => {$(
        impl Bytes for [u8; size_of::<$whole>()] {
            type Whole = $whole;

            #[inline(always)]
            #[expect(unsafe_code)]
            fn whole(memory: &[AtomicU8]) -> Option<&[$whole]> {
                // SAFETY: any bytes are such an integer, which is as shared as they are.
                let (before, elements, after) = unsafe { memory.align_to() };
                (before.is_empty() && after.is_empty()).then_some(elements)
            }

            #[inline(always)]
            fn load_whole(whole: &$whole) -> Self {
                whole.load(Relaxed).to_ne_bytes()
            }

            #[inline(always)]
            fn load(memory: &[AtomicU8]) -> Self {
                match Self::whole(memory) {
                    Some([whole]) => Self::load_whole(whole),
                    _ => std::array::from_fn(|i| memory[i].load(Relaxed)),
                }
            }
        }
    )*};
}

bytes!(AtomicU8, AtomicU16, AtomicU32, AtomicU64);
