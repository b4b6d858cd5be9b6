//! Probabilities and quantiles, with SciPy's answers for arguments at the edges.

use std::mem::MaybeUninit;

use invariate_bindings::{
    self as driver, Host, NO_COUNT, Parameters, Tail, Task, Values, for_every_law,
};
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::columns::{Columns, Operands, push_operands};
use crate::forms::Form;
use crate::number::Number;
use crate::operand::Operand;
use crate::output::filled;
use crate::progress::{Progress, run};
use crate::reader::{Counts, Reader, Reals};
use crate::shape::joint;

#[pyclass(frozen, from_py_object, rename_all = "UPPERCASE")]
#[derive(Clone, Copy)]
pub enum Function {
    Pmf,
    LogPmf,
    Cdf,
    LogCdf,
    Sf,
    LogSf,
    Ppf,
    Isf,
    ILogCdf,
    ILogCcdf,
}

impl Function {
    fn task(self) -> Task<'static> {
        use Function::*;
        let is_ln = matches!(self, LogPmf | LogCdf | LogSf | ILogCdf | ILogCcdf);
        let tail = Tail::new(matches!(self, Sf | LogSf | Isf | ILogCcdf), is_ln);
        match self {
            Pmf => Task::Probability(driver::Function::Pmf),
            LogPmf => Task::Probability(driver::Function::LnPmf),
            Cdf | LogCdf | Sf | LogSf => Task::Probability(driver::Function::Tail(tail)),
            Ppf | Isf | ILogCdf | ILogCcdf => Task::Inverse(tail),
        }
    }
}

/// An array, with NaN for each element that gives no law.
#[pyfunction]
pub fn evaluate<'py>(
    form: Form,
    function: Function,
    at: Bound<'py, PyAny>,
    parameters: &Bound<'py, PyTuple>,
    loc: Bound<'py, PyAny>,
) -> PyResult<Bound<'py, PyAny>> {
    let (py, task) = (at.py(), function.task());
    let name = match task {
        Task::Inverse(tail) => ["q", "logp"][usize::from(tail.is_ln())],
        _ => "k",
    };
    let (at, loc, operands) =
        (Operand::new(name, at)?, Operand::new("loc", loc)?, &mut Operands::new());
    push_operands(operands, form, parameters)?;
    let shape = joint(operands.iter().chain([&at, &loc]).map(|own| &own.shape[..]))?;
    let (columns, at, loc) =
        (&Columns::new(form, operands, &shape), &at.reader(&shape), &loc.reader(&shape));
    filled::<f64>(py, &shape, |out| {
        run(py, out.len(), move |progress| {
            let is_shifted = !loc.is_constant() || loc.one::<Number>(0).to_f64() != 0.0;
            let (len, loc) = (out.len(), is_shifted.then_some(loc));
            let call = &mut Call { task, columns, at, loc, out, progress };
            driver::run(form.shared, task, len, call)
        })
    })
}

struct Call<'a, 'b> {
    task: Task<'static>,
    columns: &'a Columns<'a>,
    at: &'a Reader<'a>,
    /// `None` if it is 0.
    loc: Option<&'a Reader<'a>>,
    out: &'a mut [MaybeUninit<u64>],
    progress: &'a mut Progress<'b>,
}

/// The shifts that are read together.
const SHIFTS: usize = 64;

impl Call<'_, '_> {
    /// An argument of a probability, as a count of the crate's law if it is one.
    #[inline]
    fn point(&self, at: Number, loc: Number) -> Number {
        let offset = self.columns.form.offset();
        let point = if self.loc.is_some() { at.minus(loc) } else { at };
        if offset > 0 { point.minus(Number::Count(offset)) } else { point }
    }

    fn special_inverse(&self, position: usize, tail: Tail, level: f64) -> Option<f64> {
        let law = self.columns.any_law(position)?;
        let ((zero, one), (first, last)) = (tail.ends(), law.ends());
        match level {
            _ if tail.is_inside(level) => Some(law.inverse(tail, level)),
            _ if level != zero && level != one => None,
            _ if (level == zero) == tail.is_upper() => Some(last),
            _ if self.columns.form.shared.is_real => Some(first),
            _ => Some(first - 1.0),
        }
    }
}

impl Parameters for Call<'_, '_> {
    type Stop = PyErr;

    fn read(&mut self, place: usize, start: usize, column: &mut [u64]) {
        self.columns.read(place, start, column);
    }

    fn admits(&mut self, _position: usize, values: Values) -> PyResult<bool> {
        let form = self.columns.form;
        Ok(!form.shared.has_nan(values) && form.law(values, self.columns.greatest()).is_ok())
    }

    fn advance(&mut self, elements: usize) -> PyResult<()> {
        self.progress.advance(elements)
    }
}

impl Host for Call<'_, '_> {
    fn arguments(&mut self, start: usize, slots: &mut [u64]) {
        if let Task::Inverse(_) = self.task {
            return self.at.read::<Reals>(start, slots);
        }
        let Some(loc) = self.loc else {
            self.at.read::<Counts>(start, slots);
            let (least, greatest) = (self.columns.form.offset(), self.at.greatest_count());
            let count = |k: u64| if (least..=greatest).contains(&k) { k - least } else { NO_COUNT };
            return slots.iter_mut().for_each(|slot| *slot = count(*slot));
        };
        for (start, slots) in (start..).step_by(SHIFTS).zip(slots.chunks_mut(SHIFTS)) {
            let [points, shifts] = &mut [[Number::default(); SHIFTS]; 2];
            self.at.read::<Number>(start, &mut points[..slots.len()]);
            loc.read::<Number>(start, &mut shifts[..slots.len()]);
            for (i, slot) in slots.iter_mut().enumerate() {
                *slot = self.point(points[i], shifts[i]).count().unwrap_or(NO_COUNT);
            }
        }
    }

    fn special(&mut self, position: usize, is_admitted: bool) -> u64 {
        let at = self.at.one::<Number>(position);
        let value = match self.task {
            Task::Inverse(tail) => self.special_inverse(position, tail, at.to_f64()),
            Task::Probability(function) => {
                let loc = self.loc.map(|loc| loc.one::<Number>(position)).unwrap_or_default();
                let point = self.point(at, loc);
                for_every_law(function, point.to_f64()).filter(|_| is_admitted).or_else(|| {
                    let law = self.columns.any_law(position)?;
                    Some(match point.count() {
                        Some(k) => law.at_count(function, k),
                        None => law.at(function, point.to_f64()),
                    })
                })
            }
            _ => None,
        };
        value.unwrap_or(f64::NAN).to_bits()
    }

    fn write(&mut self, start: usize, results: &[u64]) {
        let (out, offset) = (&mut self.out[start..][..results.len()], self.columns.form.offset());
        if matches!(self.task, Task::Probability(_)) || (self.loc.is_none() && offset == 0) {
            return out.iter_mut().zip(results).for_each(|(slot, &bits)| _ = slot.write(bits));
        }
        let out = driver::cleared(out);
        self.loc.inspect(|loc| loc.read::<Reals>(start, out));
        for (slot, &count) in out.iter_mut().zip(results) {
            *slot = (f64::from_bits(count) + offset as f64 + f64::from_bits(*slot)).to_bits();
        }
    }
}
