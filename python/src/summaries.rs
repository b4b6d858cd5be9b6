//! What holds for each law of an array, with no count or level.

use invariate_bindings::{CHUNK, PARAMETERS, Parameters, Values, check, cleared, parts};
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::columns::{Columns, Operands, push_operands};
use crate::forms::Form;
use crate::output::filled;
use crate::progress::run;
use crate::shape::{Axes, joint};

/// The mean, variance, skewness and excess kurtosis, along a new first axis. They are NaN where the
/// parameters give no law.
#[pyfunction]
pub fn moments<'py>(form: Form, parameters: &Bound<'py, PyTuple>) -> PyResult<Bound<'py, PyAny>> {
    let (py, operands) = (parameters.py(), &mut Operands::new());
    push_operands(operands, form, parameters)?;
    let shape = joint(operands.iter().map(|own| &own.shape[..]))?;
    let columns = &Columns::new(form, operands, &shape);
    filled::<f64>(py, &Axes::from_iter([4].into_iter().chain(shape.clone())), |out| {
        let (len, greatest) = (out.len() / 4, columns.greatest());
        run(py, len, move |progress| {
            let (out, block) = (cleared(out), &mut [[0; CHUNK]; PARAMETERS]);
            for part in parts(len, CHUNK) {
                for (place, column) in block.iter_mut().enumerate().take(form.shared.names.len()) {
                    columns.read(place, part.start, &mut column[..part.len()]);
                }
                for (i, position) in part.clone().enumerate() {
                    let mut moments =
                        match form.law(block.each_ref().map(|column| column[i]), greatest) {
                            Ok(law) => law.moments(),
                            Err(_) => {
                                columns.any_law(position).map_or([f64::NAN; 4], |law| law.moments())
                            }
                        };
                    moments[0] += form.offset() as f64;
                    (0..4).for_each(|j| out[j * len + position] = moments[j].to_bits());
                }
                progress.advance(part.len())?;
            }
            Ok(())
        })
    })
}

/// Whether every row of parameters passes the quick test, and so gives a law.
#[pyfunction]
pub fn are_ordinary(form: Form, parameters: &Bound<'_, PyTuple>) -> PyResult<bool> {
    struct UntilUnusual<'a>(Columns<'a>);

    impl Parameters for UntilUnusual<'_> {
        type Stop = ();

        fn read(&mut self, place: usize, start: usize, column: &mut [u64]) {
            self.0.read(place, start, column);
        }

        fn admits(&mut self, _position: usize, _values: Values) -> Result<bool, ()> {
            Err(())
        }
    }

    let operands = &mut Operands::new();
    push_operands(operands, form, parameters)?;
    let shape = joint(operands.iter().map(|own| &own.shape[..]))?;
    let rows = &mut UntilUnusual(Columns::new(form, operands, &shape));
    Ok(check(form.shared, shape.iter().product(), rows).is_ok())
}
