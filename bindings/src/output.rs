//! Memory that a host has allocated and not yet written.

use std::mem::MaybeUninit;

/// Sets memory to zero, and returns it. Clear a piece at a time, so that it is still in the cache when it
/// is written again.
#[inline]
#[expect(unsafe_code)]
pub fn cleared(memory: &mut [MaybeUninit<u64>]) -> &mut [u64] {
    memory.fill(MaybeUninit::new(0));
    // SAFETY: every element has just been initialised, and both types have one layout.
    unsafe { &mut *(std::ptr::from_mut(memory) as *mut [u64]) }
}
