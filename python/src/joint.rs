//! Draws of a row of counts each.

use invariate::{MultivariateHypergeometric, batch};
use numpy::{PyReadonlyArrayDyn, PyReadwriteArrayDyn, prelude::*};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

use crate::column::{Argument, blocks, without_gil_if_long};
use crate::words::Words;

/// NumPy lets the probabilities before the last add up to this much over 1.
const SLACK: f64 = 1e-12;

/// A last probability that is this close to what the others leave is taken as given, so that one
/// that is tiny or 0 stays so.
const ROUNDING: f64 = 1e-15;

fn value_error(error: impl ToString) -> PyErr {
    PyValueError::new_err(error.to_string())
}

fn last_axis(shape: &[usize]) -> PyResult<usize> {
    shape.last().copied().filter(|&width| width > 0).ok_or_else(|| value_error("no categories"))
}

/// What the categories before the last leave, by Kahan's summation.
fn remainder(pvals: &[f64]) -> f64 {
    let (mut left, mut lost) = (1.0, 0.0);
    for p in &pvals[..pvals.len() - 1] {
        let next = left - p;
        (left, lost) = (next, lost + ((left - next) - p));
    }
    left + lost
}

/// The position of the first fault, and whether that is the sum of its row.
#[pyfunction]
pub fn check_pvals(pvals: PyReadonlyArrayDyn<f64>) -> PyResult<Option<(usize, bool)>> {
    let (width, pvals) = (last_axis(pvals.shape())?, pvals.as_slice()?);
    let stray = pvals.iter().position(|p| !(0.0..=1.0).contains(p));
    let excessive = || pvals.chunks_exact(width).position(|row| remainder(row) < -SLACK);
    Ok(stray.map(|i| (i, false)).or_else(|| Some((excessive()? * width, true))))
}

/// For arguments that have been checked. `pvals` has one row, or as many as `out`.
#[pyfunction]
pub fn multinomial(
    capsule: &Bound<PyCapsule>,
    n: Argument,
    pvals: PyReadonlyArrayDyn<f64>,
    mut out: PyReadwriteArrayDyn<i64>,
) -> PyResult<()> {
    let (width, pvals) = (last_axis(pvals.shape())?, pvals.as_slice()?);
    let out: &mut [u64] = bytemuck::cast_slice_mut(out.as_slice_mut()?);
    let (n, mut words) = (n.column(out.len() / width)?, Words::new(capsule)?);
    without_gil_if_long(capsule.py(), out.len(), || {
        blocks(out.len() / width).try_for_each(|rows| {
            let cells = rows.start * width..rows.end * width;
            let mut weights =
                if pvals.len() == width { pvals } else { &pvals[cells.clone()] }.to_vec();
            for row in weights.chunks_exact_mut(width) {
                let left = remainder(row).max(0.0);
                if (row[width - 1] - left).abs() > ROUNDING {
                    row[width - 1] = left;
                }
            }
            batch::multinomial(&mut words, &n.counts(rows).values, &weights, &mut out[cells])
        })
    })
    .map_err(value_error)
}

/// For arguments that have been checked, but for their sum.
#[pyfunction]
pub fn multivariate_hypergeometric(
    capsule: &Bound<PyCapsule>,
    colors: PyReadonlyArrayDyn<u64>,
    drawn: u64,
    mut out: PyReadwriteArrayDyn<i64>,
) -> PyResult<()> {
    let law = MultivariateHypergeometric::new(colors.as_slice()?, drawn).map_err(value_error)?;
    let out: &mut [u64] = bytemuck::cast_slice_mut(out.as_slice_mut()?);
    let mut words = Words::new(capsule)?;
    without_gil_if_long(capsule.py(), out.len(), || {
        out.chunks_mut(law.counts().len()).try_for_each(|row| law.sample_into(&mut words, row))
    })
    .map_err(value_error)
}
