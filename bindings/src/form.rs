//! A *form* is one way to give a law by a row of parameters. It holds all that a binding can do with
//! such rows, as plain functions, so that no binding has to list the types of the laws.
//!
//! A row is *ordinary* if it passes a test without branches. Every binding accepts such a row, and
//! its draws are far under 2^63. Only the other rows meet a constructor, or a binding's own rules.

use invariate::batch::hidden::{PARAMETERS, Task, Values};
use invariate::{Error, Unbounded};

/// Why a row gives no law.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    /// The place of a parameter, and what it must be.
    Range(usize, &'static str),
    /// The law's largest draw would not fit.
    DrawsTooLarge,
}

/// A column for each parameter.
pub(crate) type Columns<'a> = [&'a mut [u64]; PARAMETERS];

/// An entry of the table in `forms.rs`.
pub struct Form {
    /// The name of this form's constant in `forms.rs`.
    pub name: &'static str,
    /// The names of the parameters.
    pub names: &'static [&'static str],
    /// How many parameters are counts. Those come first, and the others are the bits of doubles.
    pub counts: usize,
    /// A row whose values are in range beside any valid values of the others.
    pub neutral: Values,
    /// Whether its draws and quantiles are the bits of doubles. Such a form has no probabilities.
    pub is_real: bool,
    /// The quick test.
    pub is_ordinary: fn(Values) -> bool,
    /// `Some` if the last parameter is a share of zeros, and then whether that is a hurdle's.
    pub is_hurdle: Option<bool>,
    /// The zero-inflated form and the one with a hurdle.
    pub(crate) modified: Option<&'static [Form; 2]>,
    pub(crate) check: fn(Values) -> Result<(), Error>,
    pub(crate) unbounded: fn([f64; PARAMETERS]) -> Option<Unbounded>,
    pub(crate) are_ordinary: fn([&[u64]; PARAMETERS]) -> bool,
    // These take valid rows only.
    pub(crate) compute: fn(Task, Columns, &mut [u64], refused: &mut [u16]),
    pub(crate) variate: fn(Values, u64) -> u64,
    pub(crate) variates: fn(Values, &mut [u64]),
    pub(crate) moments: fn(Values) -> [f64; 4],
    pub(crate) support: fn(Values) -> (u64, Option<u64>),
}

impl Form {
    /// The law of a row.
    #[inline(always)]
    pub fn law(&'static self, values: Values) -> Result<Law, Fault> {
        (self.check)(values).map(|()| Law { form: self, values }).map_err(|error| self.fault(error))
    }

    /// The form that has a share of zeros as one more parameter, unless this one has that already.
    pub fn with_zeros(&self, is_hurdle: bool) -> Option<&'static Self> {
        Some(&self.modified?[usize::from(is_hurdle)])
    }

    /// Whether a real parameter is NaN. Whole rows of a matrix often are, and so need a quick test.
    #[inline]
    pub fn has_nan(&self, values: Values) -> bool {
        values[self.counts..self.names.len()].iter().any(|&bits| f64::from_bits(bits).is_nan())
    }

    #[cold]
    fn fault(&self, error: Error) -> Fault {
        let (name, expected) = match error {
            Error::OutOfRange { name, expected, .. } => (name, expected),
            Error::ExceedsPopulation { name, .. } => (name, "at most the number of items"),
            Error::PopulationTooLarge => ("unmarked", "such that there are under 2^64 items"),
            Error::NoPositiveCount => ("zeros", "1 for a law without trials or items"),
            _ => return Fault::DrawsTooLarge,
        };
        Fault::Range(self.names.iter().position(|&own| own == name).unwrap_or(0), expected)
    }
}

/// A row that gives a law.
#[derive(Clone, Copy)]
pub struct Law {
    pub(crate) form: &'static Form,
    pub(crate) values: Values,
}

impl Law {
    /// The draw for a word.
    #[inline(always)]
    pub fn variate(self, word: u64) -> u64 {
        (self.form.variate)(self.values, word)
    }

    /// The mean, the variance, the skewness and the excess kurtosis.
    #[inline]
    pub fn moments(self) -> [f64; 4] {
        (self.form.moments)(self.values)
    }

    /// The result of a task for one argument, unless it is a level that has no count.
    pub(crate) fn compute(self, task: Task, argument: u64) -> Option<u64> {
        let (mut row, mut slot, mut refused) = (self.values.map(|value| [value]), [argument], [0]);
        (self.form.compute)(
            task,
            row.each_mut().map(|column| &mut column[..]),
            &mut slot,
            &mut refused,
        );
        (refused == [0]).then_some(slot[0])
    }
}
