//! The errors for bad numbers, and for a lack of memory.

use invariate_bindings::{CHUNK, parts};
use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::prelude::*;
use smallvec::{SmallVec, smallvec};

use crate::operand::Operand;
use crate::progress::run;
use crate::reader::Counts;

pub const A_COUNT: &str = "a whole number from 0 to 2**64 - 1";

/// Raises unless every element is a count of at most `most`, which is 2^63 - 1 or 2^64 - 1.
pub fn check_counts(py: Python, operand: &Operand, most: u64) -> PyResult<()> {
    let shape = operand.stored_shape();
    let (reader, len) = (operand.reader(&shape), shape.iter().product());
    let greatest = reader.greatest_count();
    if greatest.min(most) == u64::MAX {
        return Ok(());
    }
    let fault = run(py, len, |progress| {
        let mut counts: SmallVec<[u64; 16]> = smallvec![0; len.min(CHUNK)];
        for part in parts(len, CHUNK) {
            let counts = &mut counts[..part.len()];
            reader.read::<Counts>(part.start, counts);
            let is_bad = |count: u64| count > greatest.min(most);
            if counts.iter().fold(0, |all, count| all | count) > i64::MAX.cast_unsigned()
                && let Some(i) = counts.iter().position(|&count| is_bad(count))
            {
                return Ok(Some((part.start + i, counts[i] > greatest)));
            }
            progress.advance(part.len())?;
        }
        Ok(None)
    })?;
    let Some((position, is_no_count)) = fault else { return Ok(()) };
    let shown = operand.show(position, &shape)?;
    Err(if is_no_count { out_of_range(&shown, A_COUNT) } else { too_large(&shown) })
}

/// Gives a `buffer` this length, where a failed allocation would otherwise abort the program.
#[inline]
pub fn resize(buffer: &mut SmallVec<[u64; 16]>, len: usize) -> PyResult<()> {
    buffer.try_reserve_exact(len.saturating_sub(buffer.len())).map_err(|_| {
        PyMemoryError::new_err(format!("there is no memory for a row of {len} numbers"))
    })?;
    buffer.resize(len, 0);
    Ok(())
}

pub fn out_of_range(shown: &str, expected: &str) -> PyErr {
    PyValueError::new_err(format!("{shown}, but it must be {expected}"))
}

pub fn too_large(shown: &str) -> PyErr {
    PyValueError::new_err(format!("{shown} gives draws that do not fit in int64"))
}

/// For a parameter that passed its check, and was spoiled by another thread before it was used.
pub fn changed<E>(_fault: E) -> PyErr {
    PyValueError::new_err("a parameter changed during the call")
}
