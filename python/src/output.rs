//! The array that a call returns.
//!
//! It comes from NumPy's C interface. The safe way, `numpy.empty` and a tracked borrow, takes a
//! fifth of a small call.

#![expect(unsafe_code)]

use std::ffi::c_int;
use std::mem::MaybeUninit;
use std::slice;

use bytemuck::Pod;
use numpy::{Element, PY_ARRAY_API, PyArrayDyn, dtype, prelude::*};
use pyo3::prelude::*;

use crate::shape::Axes;

/// A new array of this shape, once `fill` has written the bits of every element, or else failed.
pub fn filled<'py, T: Element + Pod>(
    py: Python<'py>,
    shape: &[usize],
    fill: impl FnOnce(&mut [MaybeUninit<u64>]) -> PyResult<()>,
) -> PyResult<Bound<'py, PyAny>> {
    let mut lengths: Axes<isize> = shape.iter().map(|&len| len.cast_signed()).collect();
    let axes = c_int::try_from(lengths.len()).unwrap_or(c_int::MAX);
    // SAFETY: NumPy checks the number of axes before it reads that many lengths. It takes over the
    // reference to the type, and returns a new array or null with an exception.
    let array = unsafe {
        let made = PY_ARRAY_API.PyArray_Empty(
            py,
            axes,
            lengths.as_mut_ptr(),
            dtype::<T>(py).into_dtype_ptr(),
            0,
        );
        Bound::from_owned_ptr_or_err(py, made)?.cast_into_unchecked::<PyArrayDyn<T>>()
    };
    const { assert!(size_of::<T>() == size_of::<u64>()) };
    // SAFETY: the array is aligned and contiguous, nothing else has seen it, and any bits are a `T`.
    fill(unsafe { slice::from_raw_parts_mut(array.data().cast(), array.len()) })?;
    Ok(array.into_any())
}
