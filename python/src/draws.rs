//! Draws of one number each. A call that is refused has drawn no word.

use std::mem::MaybeUninit;

use invariate_bindings::{self as driver, CHUNK, Fault, Host, Parameters, Task, Values, guarded};
use pyo3::types::PyTuple;
use pyo3::{IntoPyObjectExt, prelude::*};

use crate::columns::{Columns, Operands, push_operands};
use crate::errors::{changed, out_of_range, too_large};
use crate::forms::Form;
use crate::operand::Operand;
use crate::output::filled;
use crate::progress::{Progress, run};
use crate::reader::{Counts, Reals};
use crate::shape::{joint, sized};
use crate::words::{Supply, Words};

/// `words` is a `Bits`, or the words themselves.
#[pyfunction]
pub fn draw<'py>(
    form: Form,
    words: Bound<'py, PyAny>,
    parameters: &Bound<'py, PyTuple>,
    size: Option<&Bound<'py, PyAny>>,
) -> PyResult<Bound<'py, PyAny>> {
    let (py, operands) = (words.py(), &mut Operands::new());
    push_operands(operands, form, parameters)?;
    let supply = Supply::new("word", words)?;
    let shapes = || operands.iter().map(|own| &own.shape[..]).chain([supply.shape()]);
    if size.is_none() && shapes().all(<[_]>::is_empty) {
        let bits = draw_one(py, form, &supply, operands)?;
        return match form.shared.is_real {
            true => f64::from_bits(bits).into_bound_py_any(py),
            false => bits.into_bound_py_any(py),
        };
    }
    let shape = sized(joint(shapes())?, size)?;
    supply.require_one_each(&shape)?;
    let write = |out: &mut [MaybeUninit<u64>]| fill(py, form, &supply, operands, &shape, out);
    if form.shared.is_real {
        filled::<f64>(py, &shape, write)
    } else {
        filled::<i64>(py, &shape, write)
    }
}

/// One draw from scalars. Such a call has no time to set up columns.
fn draw_one(py: Python, form: Form, supply: &Supply, operands: &[Operand]) -> PyResult<u64> {
    let (mut values, mut greatest) = (Values::default(), Values::default());
    for (place, operand) in operands.iter().enumerate() {
        let (reader, is_count) = (operand.reader(&[]), place < form.shared.counts);
        values[place] =
            guarded(|| if is_count { reader.one::<Counts>(0) } else { reader.one::<Reals>(0) });
        greatest[place] = reader.greatest_count();
    }
    let count = supply.run(py, &[], 1, move |words, _| {
        Ok(form.drawable(values, greatest).map(|law| law.variate(words.next()) + form.offset()))
    })?;
    count.map_err(|fault| Stop::Refused(0, fault).error(operands, &[]))
}

enum Stop {
    /// The position of a row, and what is wrong with it.
    Refused(usize, Fault),
    Raised(PyErr),
}

/// The parameters, and whatever else a pass over them needs.
struct Pass<'a, 'b, T> {
    columns: &'a Columns<'a>,
    progress: &'a mut Progress<'b>,
    rest: T,
}

impl<T> Parameters for Pass<'_, '_, T> {
    type Stop = Stop;

    #[inline]
    fn read(&mut self, place: usize, start: usize, column: &mut [u64]) {
        self.columns.read(place, start, column);
    }

    fn admits(&mut self, position: usize, values: Values) -> Result<bool, Stop> {
        let law = self.columns.form.drawable(values, self.columns.greatest());
        law.map(|_| true).map_err(|fault| Stop::Refused(position, fault))
    }

    #[inline]
    fn advance(&mut self, elements: usize) -> Result<(), Stop> {
        self.progress.advance(elements).map_err(Stop::Raised)
    }
}

impl Host for Pass<'_, '_, (&mut Words<'_>, &mut [MaybeUninit<u64>])> {
    #[inline]
    fn arguments(&mut self, start: usize, slots: &mut [u64]) {
        self.rest.0.fill(start, slots);
    }

    #[inline]
    fn write(&mut self, start: usize, results: &[u64]) {
        let (out, offset) = (&mut self.rest.1[start..], self.columns.form.offset());
        out.iter_mut().zip(results).for_each(|(slot, count)| _ = slot.write(count + offset));
    }
}

fn fill(
    py: Python,
    form: Form,
    supply: &Supply,
    operands: &[Operand],
    shape: &[usize],
    out: &mut [MaybeUninit<u64>],
) -> PyResult<()> {
    let (len, is_one_law) = (out.len(), operands.iter().all(Operand::is_constant));
    let is_checked_first = len == 0 || (len > CHUNK && !is_one_law);
    if is_checked_first {
        check(py, form, operands)?;
    }
    let columns = &Columns::new(form, operands, shape);
    let result = supply.run(py, shape, len, move |words, progress| {
        let pass = &mut Pass { columns, progress, rest: (words, out) };
        Ok(match is_one_law {
            true => fill_from_one_law(pass),
            false => driver::run(form.shared, Task::Draw, len, pass),
        })
    })?;
    result.map_err(|stop| match stop {
        Stop::Refused(_, fault) if is_checked_first => changed(fault),
        stop => stop.error(operands, shape),
    })
}

#[inline]
fn fill_from_one_law(pass: &mut Pass<(&mut Words, &mut [MaybeUninit<u64>])>) -> Result<(), Stop> {
    let form = pass.columns.form;
    let law = driver::one_law(form.shared, pass)?.expect("a row that is not admitted stops it");
    let Pass { progress, rest: (words, out), .. } = pass;
    let advance = |done| progress.advance(done).map_err(Stop::Raised);
    driver::draw_one_law(
        (law, form.offset()),
        out,
        |start, slots| words.fill(start, slots),
        advance,
    )
}

/// Checks the parameters in their own joint shape, which `size` may repeat many times. One that
/// is empty does not excuse the others.
fn check(py: Python, form: Form, operands: &[Operand]) -> PyResult<()> {
    let shapes: Vec<_> =
        operands.iter().filter(|own| own.len() > 0).map(Operand::stored_shape).collect();
    let shape = joint(shapes.iter().map(|own| &own[..]))?;
    let (columns, len) = (&Columns::new(form, operands, &shape), shape.iter().product());
    run(py, len, |progress| {
        Ok(driver::check(form.shared, len, &mut Pass { columns, progress, rest: () }))
    })?
    .map_err(|stop| stop.error(operands, &shape))
}

impl Stop {
    #[cold]
    fn error(self, operands: &[Operand], shape: &[usize]) -> PyErr {
        let error = match self {
            Self::Raised(error) => Ok(error),
            Self::Refused(position, Fault::Range(place, expected)) => {
                operands[place].show(position, shape).map(|shown| out_of_range(&shown, expected))
            }
            Self::Refused(position, Fault::DrawsTooLarge) => {
                let present = operands.iter().filter(|own| own.len() > 0);
                let shown: PyResult<Vec<_>> =
                    present.map(|own| own.show(position, shape)).collect();
                shown.map(|shown| too_large(&shown.join(" with ")))
            }
        };
        error.unwrap_or_else(|error| error)
    }
}
