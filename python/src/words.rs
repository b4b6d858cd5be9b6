//! The words of a NumPy bit generator.
//!
//! They come through NumPy's C interface. The safe way, `Generator.integers`, takes several times
//! as long as a whole scalar draw.

#![expect(unsafe_code)]

use std::convert::Infallible;
use std::ffi::c_void;
use std::marker::PhantomData;

use numpy::npyffi::bitgen_t;
use pyo3::prelude::*;
use pyo3::types::PyCapsule;
use rand::TryRng;

/// The caller in Python holds the bit generator and its lock for as long as this lives.
pub struct Words<'call> {
    state: *mut c_void,
    next: unsafe extern "C" fn(*mut c_void) -> u64,
    call: PhantomData<&'call ()>,
}

// SAFETY: NumPy lets any thread that holds the lock use the state, with or without the GIL.
unsafe impl Send for Words<'_> {}

impl<'call> Words<'call> {
    pub fn new(capsule: &'call Bound<'_, PyCapsule>) -> PyResult<Self> {
        let pointer = capsule.pointer_checked(Some(c"BitGenerator"))?.cast::<bitgen_t>();
        // SAFETY: a capsule of this name points to the `bitgen_t` of its bit generator.
        let bitgen = unsafe { pointer.as_ref() };
        Ok(Self { state: bitgen.state, next: bitgen.next_uint64, call: PhantomData })
    }
}

impl TryRng for Words<'_> {
    type Error = Infallible;

    #[inline]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        // SAFETY: this is the function's own state, which is alive and locked.
        Ok(unsafe { (self.next)(self.state) })
    }

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        rand::rand_core::utils::next_word_via_fill(self)
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        rand::rand_core::utils::fill_bytes_via_next_word(bytes, || self.try_next_u64())
    }
}
