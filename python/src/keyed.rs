//! The words of keyed streams.

use invariate_bindings::{CHUNK, cleared, keyed_words, parts};
use pyo3::prelude::*;
use smallvec::SmallVec;

use crate::errors::check_counts;
use crate::operand::Operand;
use crate::output::filled;
use crate::progress::run;
use crate::reader::Counts;
use crate::shape::joint;

/// An array, which has no axes if no argument has.
#[pyfunction]
pub fn word<'py>(
    seed: Bound<'py, PyAny>,
    key: Bound<'py, PyAny>,
    index: Bound<'py, PyAny>,
) -> PyResult<Bound<'py, PyAny>> {
    let py = seed.py();
    let operands = [
        Operand::of_integers("seed", seed)?,
        Operand::of_integers("key", key)?,
        Operand::of_integers("index", index)?,
    ];
    operands.iter().try_for_each(|operand| check_counts(py, operand, u64::MAX))?;
    let shape = joint(operands.iter().map(|own| &own.shape[..]))?;
    let readers = operands.each_ref().map(|operand| operand.reader(&shape));
    filled::<u64>(py, &shape, |words| {
        run(py, words.len(), |progress| {
            let mut columns: [SmallVec<[u64; 8]>; 3] = Default::default();
            for part in parts(words.len(), CHUNK) {
                for (column, reader) in columns.iter_mut().zip(&readers) {
                    if column.len() != part.len() || !reader.is_constant() {
                        column.resize(part.len(), 0);
                        reader.read::<Counts>(part.start, column);
                    }
                }
                let columns = columns.each_ref().map(|column| &column[..]);
                keyed_words(columns, cleared(&mut words[part.clone()]));
                progress.advance(part.len())?;
            }
            Ok(())
        })
    })
}
