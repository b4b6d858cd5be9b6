//! How `stats` reads parameters: which doubles are counts, and which limits are laws.

use std::ffi::c_int;

use invariate_bindings::forms::{self, Form};
use invariate_bindings::{AnyLaw, NO_COUNT, Probability, Task, Values, count_of};

use crate::vector::Vector;

/// A number this near a whole one, relatively, is taken for it.
pub const FUZZ: f64 = 1e-7;

/// The whole number that `x` is taken for.
pub fn nearly_whole(x: f64) -> Option<f64> {
    let whole = x.round_ties_even();
    ((x - whole).abs() <= FUZZ * x.abs().max(1.0)).then_some(whole)
}

#[derive(Clone, Copy, PartialEq)]
pub enum Law {
    Binomial,
    Poisson,
    NegativeBinomial,
    WithMean,
    Geometric,
    Urn,
}

impl Law {
    /// By its number in `R/laws.R`.
    pub fn of(number: c_int) -> Option<Self> {
        use Law::*;
        [Binomial, Poisson, NegativeBinomial, WithMean, Geometric, Urn]
            .get(number as usize)
            .copied()
    }

    pub fn form(self) -> &'static Form {
        match self {
            Self::Binomial => &forms::BINOMIAL,
            Self::Poisson => &forms::POISSON,
            Self::NegativeBinomial => &forms::NEGATIVE_BINOMIAL,
            Self::WithMean => &forms::WITH_MEAN,
            Self::Geometric => &forms::GEOMETRIC,
            Self::Urn => &forms::URN,
        }
    }
}

/// The parameters of a piece of a call.
pub struct Rows<'a> {
    pub law: Law,
    pub task: Task<'a>,
    pub parameters: &'a [Vector; 3],
}

impl Rows<'_> {
    pub fn is_mass(&self) -> bool {
        matches!(self.task, Task::Probability(Probability::Mass { .. }))
    }

    fn is_draw(&self) -> bool {
        matches!(self.task, Task::Draw | Task::KeyedDraw(_))
    }

    /// A parameter that has to be a count, rounded as far as this function does that.
    #[cold]
    fn rounded(&self, x: f64) -> f64 {
        match self.law {
            Law::Urn if !self.is_mass() => x.round_ties_even(),
            _ if self.is_draw() || x < 0.0 => x,
            _ if matches!(self.task, Task::Inverse(_)) => x.round_ties_even(),
            _ => nearly_whole(x).unwrap_or(x),
        }
    }

    #[inline]
    pub fn read(&self, place: usize, start: usize, column: &mut [u64]) {
        if place >= self.law.form().counts {
            return self.parameters[place].read(start, column, f64::to_bits);
        }
        self.parameters[place].read(start, column, |x| match count_of(x) {
            NO_COUNT => count_of(self.rounded(x)),
            count => count,
        });
    }

    /// The crate's law of a row, unless R has none. It draws from no law of size 0.
    pub fn law_of(&self, values: Values) -> Option<invariate_bindings::Law> {
        let form = self.law.form();
        let size = match self.law {
            Law::NegativeBinomial => f64::from_bits(values[0]),
            Law::WithMean => f64::from_bits(values[1]),
            _ => 1.0,
        };
        let is_refused =
            values[..form.counts].contains(&NO_COUNT) || (self.is_draw() && size == 0.0);
        form.law(values).ok().filter(|_| !is_refused)
    }

    /// The parameters of one element as they were given, and then zeros.
    pub fn reals(&self, position: usize) -> [f64; 3] {
        let arity = self.law.form().names.len();
        std::array::from_fn(|i| if i < arity { self.parameters[i].get(position) } else { 0.0 })
    }

    /// The law of any parameters that R takes.
    pub fn any_law(&self, mut reals: [f64; 3]) -> Option<AnyLaw> {
        let form = self.law.form();
        // A size of 0 puts all the mass at 0, whatever the mean.
        if self.law == Law::WithMean && reals[1] == 0.0 && reals[0] > 0.0 {
            reals[0] = 0.0;
        }
        let mut values = reals.map(f64::to_bits);
        for (value, real) in values.iter_mut().zip(&mut reals).take(form.counts) {
            *real = self.rounded(*real);
            *value = count_of(*real);
        }
        form.any_law(self.law_of(values), reals)
    }
}
