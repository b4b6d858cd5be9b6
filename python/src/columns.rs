//! The parameters of a call, as the driver's columns.

use std::array::from_fn;

use invariate_bindings::{AnyLaw, PARAMETERS, Values};
use pyo3::prelude::*;
use pyo3::types::PyTuple;
use smallvec::SmallVec;

use crate::forms::Form;
use crate::operand::Operand;
use crate::reader::{Counts, Reader, Reals};

pub type Operands<'py> = SmallVec<[Operand<'py>; PARAMETERS]>;

/// Reads each parameter as an operand. Operands are too large to return without a cost.
#[inline(always)]
pub fn push_operands<'py>(
    operands: &mut Operands<'py>,
    form: Form,
    parameters: &Bound<'py, PyTuple>,
) -> PyResult<()> {
    for i in 0..form.shared.names.len() {
        operands.push(Operand::new(form.name(i), parameters.get_item(i)?)?);
    }
    Ok(())
}

pub struct Columns<'a> {
    pub form: Form,
    /// `None` for an array that is empty, for which a neutral value stands in.
    readers: [Option<Reader<'a>>; PARAMETERS],
}

impl<'a> Columns<'a> {
    #[inline(always)]
    pub fn new(form: Form, operands: &'a [Operand], joint: &[usize]) -> Self {
        let reader =
            |i: usize| operands.get(i).filter(|own| own.len() > 0).map(|own| own.reader(joint));
        Self { form, readers: [reader(0), reader(1), reader(2), reader(3)] }
    }

    #[inline]
    pub fn read(&self, place: usize, start: usize, column: &mut [u64]) {
        let form = self.form.shared;
        match &self.readers[place] {
            Some(reader) if place < form.counts => reader.read::<Counts>(start, column),
            Some(reader) => reader.read::<Reals>(start, column),
            None => column.fill(form.neutral[place]),
        }
    }

    /// For each count, the value over which it stands for a number that is no count.
    pub fn greatest(&self) -> Values {
        from_fn(|i| self.readers[i].as_ref().map_or(u64::MAX, Reader::greatest_count))
    }

    /// The law of one row, however large its parameters are.
    pub fn any_law(&self, position: usize) -> Option<AnyLaw> {
        let (mut values, mut reals) = ([0; PARAMETERS], [f64::NAN; PARAMETERS]);
        for (place, reader) in self.readers.iter().enumerate() {
            let Some(reader) = reader else { continue };
            let bits = reader.one::<Reals>(position);
            let is_count = place < self.form.shared.counts;
            values[place] = if is_count { reader.one::<Counts>(position) } else { bits };
            reals[place] = f64::from_bits(bits);
        }
        if self.form.shared.has_nan(values) {
            return None;
        }
        AnyLaw::new(self.form.shared, self.form.law(values, self.greatest()).ok(), reals)
    }
}
