//! Probabilities and quantiles, with SciPy's answers for odd arguments.

use invariate::{CountDistribution, batch};
use numpy::PyReadwriteArrayDyn;
use pyo3::prelude::*;

use crate::column::{Argument, Block, Column, Counts, blocks, columns, without_gil_if_long};
use crate::forms::{Form, Parameters, for_form};

#[pyclass(frozen, from_py_object, rename_all = "UPPERCASE")]
#[derive(Clone, Copy, PartialEq)]
pub enum Function {
    Pmf,
    LogPmf,
    Cdf,
    LogCdf,
    Sf,
    LogSf,
    Ppf,
    Isf,
}

/// Writes NaN for each element that gives no law.
#[pyfunction]
pub fn evaluate(
    form: Form,
    function: Function,
    at: Argument,
    arguments: Vec<Argument>,
    mut out: PyReadwriteArrayDyn<f64>,
) -> PyResult<()> {
    let (py, out) = (out.py(), out.as_slice_mut()?);
    let (at, columns) = (at.column(out.len())?, columns(&arguments, out.len())?);
    without_gil_if_long(py, out.len(), || for_form!(form, fill(function, at, &columns, out)));
    Ok(())
}

fn fill<P: Parameters>(function: Function, at: Column, columns: &[Column], out: &mut [f64]) {
    for range in blocks(out.len()) {
        let block = Block::new(columns, P::COUNTS, range.clone());
        let laws: Vec<_> = P::laws(&block).map(Result::ok).collect();
        let (reals, out) = (at.reals(range.clone()), &mut out[range.clone()]);
        match function {
            Function::Ppf | Function::Isf => fill_quantiles::<P>(function, &laws, &reals, out),
            _ => fill_probabilities(function, &laws, &reals, &at.counts(range), out),
        }
    }
}

fn fill_quantiles<P: Parameters>(
    function: Function,
    laws: &[Option<P::Law>],
    levels: &[f64],
    out: &mut [f64],
) {
    let elements = laws.iter().copied().zip(levels.iter().copied());
    // The batch is lazy, so `isf` does not pay for it.
    let mut counts = batch::quantiles(
        elements.clone().filter_map(|(law, u)| law.zip(is_inside(u).then_some(u))),
    );
    for (slot, (law, level)) in out.iter_mut().zip(elements) {
        *slot = match law {
            None => f64::NAN,
            Some(law) if !is_inside(level) => at_end(function, P::ends(&law), level),
            Some(law) if function == Function::Isf => real(law.inverse_sf(level).ok()),
            Some(_) => real(counts.next().and_then(Result::ok)),
        };
    }
}

fn real(count: Option<u64>) -> f64 {
    count.map_or(f64::NAN, |count| count as f64)
}

fn fill_probabilities(
    function: Function,
    laws: &[Option<impl CountDistribution + Copy>],
    reals: &[f64],
    counts: &Counts,
    out: &mut [f64],
) {
    let elements = laws.iter().copied().zip(counts.iter());
    let mut logs = batch::ln_pmfs(elements.clone().filter_map(|(law, k)| law.zip(k)));
    for ((slot, element), &real) in out.iter_mut().zip(elements).zip(reals) {
        *slot = match element {
            (None, _) => f64::NAN,
            (Some(_), Some(_)) if function == Function::LogPmf => logs.next().unwrap_or(f64::NAN),
            (Some(law), Some(k)) => at_count(function, &law, k),
            (Some(law), None) => beside_counts(function, &law, real),
        };
    }
}

fn is_inside(level: f64) -> bool {
    0.0 < level && level < 1.0
}

fn at_end(function: Function, (first, last): (f64, f64), level: f64) -> f64 {
    match level {
        0.0 | 1.0 if (level == 0.0) == (function == Function::Ppf) => first - 1.0,
        0.0 | 1.0 => last,
        _ => f64::NAN,
    }
}

fn at_count(function: Function, law: &impl CountDistribution, k: u64) -> f64 {
    match function {
        Function::Pmf => law.pmf(k),
        Function::LogPmf => law.ln_pmf(k),
        Function::Cdf => law.cdf(k),
        Function::LogCdf => law.ln_cdf(k),
        Function::Sf => law.sf(k),
        Function::LogSf => law.ln_sf(k),
        Function::Ppf | Function::Isf => f64::NAN,
    }
}

/// At a number that is negative, fractional or too large.
fn beside_counts(function: Function, law: &impl CountDistribution, x: f64) -> f64 {
    use Function::{Cdf, LogCdf, LogPmf, LogSf, Pmf};

    if x >= u64::MAX as f64 && x.is_finite() {
        // The answer is known only if it has reached its limit by the last count.
        let last = at_count(function, law, u64::MAX);
        let is_bounded = law.quantile(1.0).is_ok();
        let limit = beside_counts(function, law, f64::INFINITY);
        return if is_bounded || last == limit { limit } else { f64::NAN };
    }
    let value: f64 = match function {
        _ if x.is_nan() => f64::NAN,
        Pmf | LogPmf => 0.0,
        _ if x > 0.0 && x.is_finite() => return at_count(function, law, x as u64),
        Cdf | LogCdf => (x > 0.0).into(),
        _ => (x < 0.0).into(),
    };
    if matches!(function, LogPmf | LogCdf | LogSf) { value.ln() } else { value }
}
