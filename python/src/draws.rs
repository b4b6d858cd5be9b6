//! Draws of one count each, for the generator.

use invariate::{CountDistribution, Error};
use numpy::{PyArrayDyn, PyReadwriteArrayDyn, prelude::*};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyCapsule, PyTuple};

use crate::column::{Argument, Block, Column, PIECE, blocks, columns, without_gil_if_long};
use crate::forms::{Form, Parameters, Refusal, for_form};
use crate::words::Words;

/// The position of the first element that is refused; and for a parameter that is out of range,
/// its place and what it must be.
pub type Fault = (usize, Option<(usize, &'static str)>);

#[pyfunction]
pub fn check(
    py: Python,
    form: Form,
    arguments: Vec<Argument>,
    len: usize,
) -> PyResult<Option<Fault>> {
    let columns = columns(&arguments, len)?;
    Ok(without_gil_if_long(py, len, || for_form!(form, first_fault(&columns))))
}

/// For arguments that have been checked.
#[pyfunction]
pub fn draw(
    form: Form,
    capsule: &Bound<PyCapsule>,
    arguments: Vec<Argument>,
    mut out: PyReadwriteArrayDyn<i64>,
) -> PyResult<()> {
    let out = bytemuck::cast_slice_mut(out.as_slice_mut()?);
    let (columns, mut words) = (columns(&arguments, out.len())?, Words::new(capsule)?);
    let drawn = without_gil_if_long(capsule.py(), out.len(), || {
        for_form!(form, fill(&mut words, &columns, out))
    });
    drawn.map_err(|_| PyValueError::new_err("a parameter changed during the call"))
}

/// A whole call, if its arguments are valid, short, and need no conversion or broadcasting.
/// Otherwise `None`, and no word has been drawn.
#[pyfunction]
pub fn draw_if_simple<'py>(
    form: Form,
    capsule: &Bound<'py, PyCapsule>,
    arguments: &Bound<'py, PyTuple>,
    size: Option<&Bound<'py, PyAny>>,
) -> PyResult<Option<Bound<'py, PyAny>>> {
    let py = capsule.py();
    let arguments: Option<Vec<_>> = arguments.iter().map(|value| Argument::new(&value)).collect();
    let Some(arguments) = arguments else { return Ok(None) };
    let Some((shape, len)) = simple_shape(&arguments, size) else { return Ok(None) };
    let (columns, mut words) = (columns(&arguments, len)?, Words::new(capsule)?);
    let mut draw = |out: &mut [u64]| {
        without_gil_if_long(py, len, || {
            for_form!(form, first_fault(&columns)).is_none()
                && for_form!(form, fill(&mut words, &columns, out)).is_ok()
        })
    };
    if shape.is_empty() && size.is_none() {
        let mut out = [0];
        return Ok(draw(&mut out).then_some(out[0].into_pyobject(py)?.into_any()));
    }
    let out = PyArrayDyn::<i64>::zeros(py, shape, false);
    let is_drawn = draw(bytemuck::cast_slice_mut(out.try_readwrite()?.as_slice_mut()?));
    Ok(is_drawn.then_some(out.into_any()))
}

fn simple_shape(
    arguments: &[Argument],
    size: Option<&Bound<PyAny>>,
) -> Option<(Vec<usize>, usize)> {
    let mut shapes = arguments.iter().map(Argument::shape).filter(|shape| !shape.is_empty());
    let shape: Vec<usize> = match size {
        None => shapes.next().unwrap_or_default().into(),
        Some(size) if size.is_instance_of::<PyTuple>() => size.extract().ok()?,
        Some(size) => vec![size.extract().ok()?],
    };
    let len = shape.iter().try_fold(1, |len: usize, &axis| len.checked_mul(axis))?;
    // NumPy 1 has at most 32 axes.
    let is_short = (1..=PIECE).contains(&len) && shape.len() <= 32;
    (is_short && shapes.all(|other| other == shape)).then_some((shape, len))
}

#[cold]
fn fits_in_int64<P: Parameters>(law: P::Law) -> bool {
    law.variate(u64::MAX) < (1 << 63) - P::OFFSET
}

fn number_of_laws(columns: &[Column]) -> usize {
    columns.iter().map(|column| column.len()).find(|&len| len != 1).unwrap_or(1)
}

fn first_fault<P: Parameters>(columns: &[Column]) -> Option<Fault> {
    blocks(number_of_laws(columns)).find_map(|range| {
        let block = Block::new(columns, P::COUNTS, range.clone());
        range.zip(P::laws(&block)).find_map(|(i, law)| match law {
            Ok(law) if P::is_surely_short(&law) || fits_in_int64::<P>(law) => None,
            Ok(_) | Err(Refusal::DrawsTooLarge) => Some((i, None)),
            Err(Refusal::Range(place, expected)) => Some((i, Some((place, expected)))),
        })
    })
}

fn fill<P: Parameters>(
    words: &mut Words,
    columns: &[Column],
    out: &mut [u64],
) -> Result<(), Error> {
    let block = |range| Block::new(columns, P::COUNTS, range);
    match number_of_laws(columns) {
        1 => P::laws(&block(0..1)).flatten().for_each(|law| law.fill(words, out)),
        len => {
            blocks(len).try_for_each(|part| P::draw(words, &block(part.clone()), &mut out[part]))?
        }
    }
    if P::OFFSET > 0 {
        out.iter_mut().for_each(|count| *count += P::OFFSET);
    }
    Ok(())
}
