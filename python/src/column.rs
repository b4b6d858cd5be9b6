//! An argument as Python gave it, and its numbers as counts or as reals.

use std::borrow::Cow;
use std::ops::Range;
use std::{array, slice};

use numpy::{Element, PyArrayDyn, PyReadonlyArrayDyn, PyUntypedArray, prelude::*};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::marker::Ungil;
use pyo3::prelude::*;
use pyo3::types::PyFloat;

/// The most elements of one call. Python sees Ctrl-C between calls, and may wait milliseconds for
/// the GIL after each.
pub const PIECE: usize = 1 << 17;

/// Under this length, a call is over before another thread could use the GIL.
const LEAST_LONG_CALL: usize = 1024;

/// Parts of a piece whose converted numbers stay in the nearest cache.
pub fn blocks(len: usize) -> impl Iterator<Item = Range<usize>> {
    const BLOCK: usize = 1024;
    (0..len).step_by(BLOCK).map(move |start| start..len.min(start + BLOCK))
}

pub fn without_gil_if_long<T: Ungil>(
    py: Python,
    len: usize,
    work: impl Ungil + FnOnce() -> T,
) -> T {
    if len < LEAST_LONG_CALL { work() } else { py.detach(work) }
}

/// A number, or an aligned array in C order of one of three types.
pub enum Argument<'py> {
    Real(f64),
    Integer(i64),
    Reals(PyReadonlyArrayDyn<'py, f64>),
    Signed(PyReadonlyArrayDyn<'py, i64>),
    Unsigned(PyReadonlyArrayDyn<'py, u64>),
}

impl<'py> Argument<'py> {
    pub fn new(value: &Bound<'py, PyAny>) -> Option<Self> {
        if let Ok(real) = value.cast::<PyFloat>() {
            return Some(Self::Real(real.value()));
        }
        let Ok(array) = value.cast::<PyUntypedArray>() else {
            return value.extract().ok().map(Self::Integer);
        };
        fn typed<'py, T: Element>(value: &Bound<'py, PyAny>) -> Option<PyReadonlyArrayDyn<'py, T>> {
            value.cast::<PyArrayDyn<T>>().ok()?.try_readonly().ok()
        }
        if !(array.is_c_contiguous() && array.is_aligned()) {
            return None;
        }
        (typed(value).map(Self::Reals))
            .or_else(|| typed(value).map(Self::Signed))
            .or_else(|| typed(value).map(Self::Unsigned))
    }

    pub fn shape(&self) -> &[usize] {
        match self {
            Self::Real(_) | Self::Integer(_) => &[],
            Self::Reals(array) => array.shape(),
            Self::Signed(array) => array.shape(),
            Self::Unsigned(array) => array.shape(),
        }
    }

    /// It must have one number, or `len`.
    pub fn column(&self, len: usize) -> PyResult<Column<'_>> {
        let column = match self {
            Self::Real(real) => Column::Reals(slice::from_ref(real)),
            Self::Integer(integer) => Column::Signed(slice::from_ref(integer)),
            Self::Reals(array) => Column::Reals(array.as_slice()?),
            Self::Signed(array) => Column::Signed(array.as_slice()?),
            Self::Unsigned(array) => Column::Unsigned(array.as_slice()?),
        };
        let fits = column.len() == 1 || column.len() == len;
        fits.then_some(column).ok_or_else(|| PyValueError::new_err("pieces differ in length"))
    }
}

impl<'py> FromPyObject<'_, 'py> for Argument<'py> {
    type Error = PyErr;

    fn extract(value: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        Self::new(&value).ok_or_else(|| PyTypeError::new_err("not a contiguous piece of numbers"))
    }
}

pub fn columns<'a>(arguments: &'a [Argument], len: usize) -> PyResult<Vec<Column<'a>>> {
    arguments.iter().map(|argument| argument.column(len)).collect()
}

/// A number for each element, or one for all.
#[derive(Clone, Copy)]
pub enum Column<'a> {
    Reals(&'a [f64]),
    Signed(&'a [i64]),
    Unsigned(&'a [u64]),
}

impl<'a> Column<'a> {
    pub fn len(self) -> usize {
        match self {
            Self::Reals(numbers) => numbers.len(),
            Self::Signed(numbers) => numbers.len(),
            Self::Unsigned(numbers) => numbers.len(),
        }
    }

    pub fn reals(self, range: Range<usize>) -> Cow<'a, [f64]> {
        match self {
            Self::Reals(numbers) => part(numbers, range),
            Self::Signed(numbers) => part(numbers, range).iter().map(|&k| k as f64).collect(),
            Self::Unsigned(numbers) => part(numbers, range).iter().map(|&k| k as f64).collect(),
        }
    }

    pub fn counts(self, range: Range<usize>) -> Counts<'a> {
        let whole = |&real: &f64| if real as u64 as f64 == real { real as u64 } else { u64::MAX };
        let (values, greatest) = match self {
            Self::Reals(numbers) => {
                (part(numbers, range).iter().map(whole).collect(), u64::MAX - 1)
            }
            Self::Signed(numbers) => (part(bytemuck::cast_slice(numbers), range), i64::MAX as u64),
            Self::Unsigned(numbers) => (part(numbers, range), u64::MAX),
        };
        Counts { values, greatest }
    }
}

fn part<T: Copy>(numbers: &[T], range: Range<usize>) -> Cow<'_, [T]> {
    match *numbers {
        [single] if range != (0..1) => vec![single; range.len()].into(),
        _ => numbers[range].into(),
    }
}

#[derive(Default)]
pub struct Counts<'a> {
    pub values: Cow<'a, [u64]>,
    /// A value over this stands for a number that is not whole, or not a `u64`.
    greatest: u64,
}

impl Counts<'_> {
    pub fn iter(&self) -> impl Iterator<Item = Option<u64>> + Clone {
        let greatest = self.greatest;
        self.values.iter().map(move |&k| (k <= greatest).then_some(k))
    }
}

/// The parameters of some elements by their place, copied only if they need conversion.
pub struct Block<'a> {
    pub counts: [Counts<'a>; 3],
    pub reals: [Cow<'a, [f64]>; 2],
}

impl<'a> Block<'a> {
    /// The first `counts` of the columns are counts, and the others reals.
    pub fn new(columns: &[Column<'a>], counts: usize, range: Range<usize>) -> Self {
        let as_counts = |i: usize| columns[..counts].get(i).map(|own| own.counts(range.clone()));
        let as_reals =
            |i: usize| columns.get(i).filter(|_| i >= counts).map(|own| own.reals(range.clone()));
        Self {
            counts: array::from_fn(|i| as_counts(i).unwrap_or_default()),
            reals: array::from_fn(|i| as_reals(i).unwrap_or_default()),
        }
    }
}
