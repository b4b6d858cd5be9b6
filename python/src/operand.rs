//! An argument as Python gave it: a number, or anything that NumPy makes an array of numbers.

use std::sync::atomic::{AtomicU8, AtomicU64};

use numpy::{PyArrayDescr, PyUntypedArray, prelude::*};
use pyo3::exceptions::{PyOverflowError, PyTypeError, PyValueError};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyFloat, PyInt, PyList, PyTuple, PyType};

use crate::reader::{Element, Reader, joined_axes};
use crate::shape::Axes;

pub struct Operand<'py> {
    pub name: &'static str,
    pub element: Element,
    pub shape: Axes,
    /// The number, the list or the array.
    object: Bound<'py, PyAny>,
    memory: Memory,
}

enum Memory {
    Number(AtomicU64),
    List(Vec<AtomicU64>),
    Array { first: *const AtomicU8, strides: Axes<isize>, is_swapped: bool },
}

/// `value` as an array that the compiled half can read.
#[pyfunction]
pub fn numbers<'py>(name: &str, value: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyUntypedArray>> {
    readable_array(name, value).map(|(array, _)| array)
}

pub fn as_array<'py>(value: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyUntypedArray>> {
    static AS_ARRAY: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    if let Ok(array) = value.cast_exact::<PyUntypedArray>() {
        return Ok(array.clone());
    }
    Ok(AS_ARRAY.import(value.py(), "numpy", "asarray")?.call1((value,))?.cast_into()?)
}

fn element_of(dtype: &Bound<PyArrayDescr>) -> Option<Element> {
    match (dtype.kind(), dtype.itemsize()) {
        (b'b', _) => Some(Element::Bool),
        (b'i', size) => Some(Element::Signed(size)),
        (b'u', size) => Some(Element::Unsigned(size)),
        (b'f', size @ (2 | 4 | 8)) => Some(Element::Float(size)),
        _ => None,
    }
}

#[inline(always)]
fn readable_array<'py>(
    name: &str,
    value: &Bound<'py, PyAny>,
) -> PyResult<(Bound<'py, PyUntypedArray>, Element)> {
    let array = as_array(value)?;
    match element_of(&array.dtype()) {
        Some(element) => Ok((array, element)),
        None => converted(name, value, array),
    }
}

/// Long doubles and objects are copied to a plain type. Anything else is refused.
#[cold]
fn converted<'py>(
    name: &str,
    value: &Bound<'py, PyAny>,
    array: Bound<'py, PyUntypedArray>,
) -> PyResult<(Bound<'py, PyUntypedArray>, Element)> {
    let (py, shape) = (value.py(), array.shape().to_vec());
    let reshaped = |flat: Bound<'py, PyUntypedArray>| {
        as_array(&flat.call_method1("reshape", (PyTuple::new(py, &shape)?,))?)
    };
    let mut plain = match array.dtype().kind() {
        b'f' => as_array(&array.call_method1("astype", ("float64",))?)?,
        b'O' => reshaped(as_array(&array.call_method0("tolist")?)?)?,
        _ => array,
    };
    if plain.dtype().kind() == b'O' {
        // What is left holds huge integers, fractions and the like.
        let reals: PyResult<Vec<f64>> =
            plain.getattr("flat")?.try_iter()?.map(|item| real(&item?)).collect();
        if let Ok(reals) = reals {
            plain = reshaped(as_array(reals.into_pyobject(py)?.as_any())?)?;
        }
    }
    if let Some(element) = element_of(&plain.dtype()) {
        return Ok((plain, element));
    }
    let given = if shape.is_empty() {
        value.repr()?.to_string()
    } else {
        format!("an array of {}", plain.dtype())
    };
    Err(PyTypeError::new_err(format!("{name} must be real numbers, not {given}")))
}

/// A number beyond the doubles is infinite.
fn real(item: &Bound<PyAny>) -> PyResult<f64> {
    match item.extract::<f64>() {
        Err(error) if error.is_instance_of::<PyOverflowError>(item.py()) => {
            Ok(if item.lt(0)? { f64::NEG_INFINITY } else { f64::INFINITY })
        }
        result => result,
    }
}

fn of_real(real: f64) -> (Element, AtomicU64) {
    (Element::Float(8), real.to_bits().into())
}

fn of_integer(value: &Bound<PyAny>) -> Option<(Element, AtomicU64)> {
    value.extract::<i64>().ok().map(|integer| (Element::Signed(8), integer.cast_unsigned().into()))
}

/// The value of a float, or of an integer that an `i64` holds.
#[inline]
fn python_scalar(value: &Bound<PyAny>) -> Option<(Element, AtomicU64)> {
    match value.cast_exact::<PyFloat>() {
        Ok(float) => Some(of_real(float.value())),
        Err(_) => of_integer(value.cast::<PyInt>().ok()?),
    }
}

/// The type and the bits of a scalar of Python's or of NumPy's.
#[inline]
fn scalar(value: &Bound<PyAny>) -> PyResult<Option<(Element, AtomicU64)>> {
    static FLOATING: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    static INTEGER: PyOnceLock<Py<PyType>> = PyOnceLock::new();
    let is_numpys = |cell: &'static PyOnceLock<Py<PyType>>, name| {
        value.get_type().is_subclass(cell.import(value.py(), "numpy", name)?)
    };
    Ok(if let Some(scalar) = python_scalar(value) {
        Some(scalar)
    } else if value.is_exact_instance_of::<PyUntypedArray>() || value.is_instance_of::<PyList>() {
        None
    } else if is_numpys(&FLOATING, "floating")? {
        Some(of_real(value.extract()?))
    } else if is_numpys(&INTEGER, "integer")? {
        of_integer(value)
    } else {
        None
    })
}

/// The values of a flat list whose scalars all have one type. NumPy takes longer to make an array
/// of a short one than the draws take.
fn scalars(value: &Bound<PyAny>) -> Option<(Element, Vec<AtomicU64>)> {
    let (list, mut element) = (value.cast_exact::<PyList>().ok()?, None);
    let mut numbers = Vec::new();
    // NumPy then raises the MemoryError.
    numbers.try_reserve_exact(list.len()).ok()?;
    for item in list {
        let (own, bits) = python_scalar(&item)?;
        (*element.get_or_insert(own) == own).then(|| numbers.push(bits))?;
    }
    Some((element?, numbers))
}

impl<'py> Operand<'py> {
    #[inline(always)]
    pub fn new(name: &'static str, value: Bound<'py, PyAny>) -> PyResult<Self> {
        if let Some((element, bits)) = scalar(&value)? {
            return Ok(Self {
                name,
                element,
                shape: Axes::new(),
                object: value,
                memory: Memory::Number(bits),
            });
        }
        if let Some((element, numbers)) = scalars(&value) {
            let shape = Axes::from_slice(&[numbers.len()]);
            return Ok(Self { name, element, shape, object: value, memory: Memory::List(numbers) });
        }
        let (array, element) = readable_array(name, &value)?;
        let is_swapped = array.dtype().is_native_byteorder() == Some(false);
        #[expect(unsafe_code)]
        // SAFETY: this reads a field of an array that is alive.
        let first = unsafe { (*array.as_array_ptr()).fields.data }.cast_const().cast();
        let memory =
            Memory::Array { first, strides: array.strides().iter().copied().collect(), is_swapped };
        Ok(Self {
            name,
            element,
            shape: array.shape().iter().copied().collect(),
            object: array.into_any(),
            memory,
        })
    }

    /// Words, seeds, keys or indices. A float is refused, since it has lost their low bits.
    pub fn of_integers(name: &'static str, value: Bound<'py, PyAny>) -> PyResult<Self> {
        let operand = Self::new(name, value.clone())?;
        if !matches!(operand.element, Element::Float(_)) || operand.len() == 0 {
            return Ok(operand);
        }
        // NumPy also makes floats of integers that have no one signed or unsigned type.
        let (py, numpy) = (value.py(), value.py().import("numpy")?);
        let objects = numpy.call_method1("array", (value, "O"))?;
        let exact: PyResult<Vec<u64>> =
            objects.getattr("flat")?.try_iter()?.map(|item| item?.extract()).collect();
        let exact = exact.map_err(|error| {
            let message = format!("{name} must be integers from 0 to 2**64 - 1");
            match error.is_instance_of::<PyOverflowError>(py) {
                true => PyValueError::new_err(message),
                false => PyTypeError::new_err(message),
            }
        })?;
        Self::new(
            name,
            numpy
                .call_method1("array", (exact, "uint64"))?
                .call_method1("reshape", (operand.shape.to_vec(),))?,
        )
    }

    pub fn len(&self) -> usize {
        self.shape.iter().product()
    }

    /// The operand's shape, with 1 for each axis that only repeats its elements. A check need not scan those.
    pub fn stored_shape(&self) -> Axes {
        let Memory::Array { strides, .. } = &self.memory else { return self.shape.clone() };
        let stored = |(&len, &stride): (&usize, _)| if stride == 0 { len.min(1) } else { len };
        self.shape.iter().zip::<&[isize]>(strides).map(stored).collect()
    }

    /// Whether it has elements, and all are the same one.
    #[inline]
    pub fn is_constant(&self) -> bool {
        let Memory::Array { strides, .. } = &self.memory else { return self.len() == 1 };
        self.shape.iter().zip(strides).all(|(&len, &stride)| len == 1 || (stride == 0 && len > 0))
    }

    /// For a `joint` shape that it broadcasts to.
    #[inline(always)]
    pub fn reader(&self, joint: &[usize]) -> Reader<'_> {
        let element = self.element;
        let (first, strides, is_swapped) = match &self.memory {
            Memory::Number(bits) => (std::ptr::from_ref(bits).cast(), &[][..], false),
            Memory::List(numbers) => (numbers.as_ptr().cast(), &[8][..], false),
            Memory::Array { first, strides, is_swapped } => (*first, &strides[..], *is_swapped),
        };
        let (mut origin, mut span) = (0, element.size());
        for (&len, &stride) in self.shape.iter().zip(strides) {
            let reach = len.saturating_sub(1) * stride.unsigned_abs();
            (origin, span) = (origin + if stride < 0 { reach } else { 0 }, span + reach);
        }
        #[expect(unsafe_code)]
        // SAFETY: the elements of an operand that has any span these bytes, and `self`
        // keeps it alive. They are atomic, so another thread may write them.
        let bytes = if self.len() == 0 {
            &[]
        } else {
            unsafe { std::slice::from_raw_parts(first.sub(origin), span) }
        };
        Reader {
            element,
            is_swapped,
            bytes,
            origin,
            axes: if self.is_constant() {
                Axes::new()
            } else {
                joined_axes(&self.shape, strides, joint)
            },
        }
    }

    /// The index of its element at this position of the `joint` shape, in C order.
    pub fn index(&self, mut position: usize, joint: &[usize]) -> Axes {
        let mut index = self.shape.clone();
        for (i, &len) in index.iter_mut().rev().zip(joint.iter().rev()) {
            (*i, position) = (position % len % (*i).max(1), position / len);
        }
        index
    }

    /// The element at a position, shown as in `p[2, 0] = 1.5`.
    pub fn show(&self, position: usize, joint: &[usize]) -> PyResult<String> {
        let (index, py) = (self.index(position, joint), self.object.py());
        let value = as_array(&self.object)?
            .call_method1(intern!(py, "item"), (PyTuple::new(py, &index)?,))?;
        Ok(if index.is_empty() {
            format!("{} = {value}", self.name)
        } else {
            format!("{}{index:?} = {value}", self.name)
        })
    }
}
