//! The d, p and q functions, with R's answers for arguments at the edges.

use std::convert::Infallible;
use std::ffi::c_int;
use std::mem::MaybeUninit;

use invariate_bindings::{
    AnyLaw, Function, Host, NO_COUNT, PARAMETERS, Parameters, Tail, Task, Values, cleared,
    count_of, for_every_law, forms, outside_support, run,
};

use crate::conventions::{Rows, Rules};
use crate::tolerance;
use crate::vector::{NA, Vector, is_na};

/// A tail is taken at the floor of its argument plus this.
const TAIL_FUZZ: f64 = 1e-7;

/// `struct warnings`.
#[repr(C)]
pub struct Warnings {
    has_made_nan: c_int,
    fraction: f64,
}

pub fn fill(rows: Rows, at: &Vector, out: &mut [MaybeUninit<u64>], warnings: &mut Warnings) {
    let (form, len) = (rows.law.form, out.len());
    let task =
        if let Task::Inverse(tail) = rows.task { Task::RoughInverse(tail) } else { rows.task };
    let Ok(()) = run(form, task, len, &mut Call { rows, at, out: cleared(out), warnings });
}

struct Call<'a> {
    rows: Rows<'a>,
    at: &'a Vector,
    out: &'a mut [u64],
    warnings: &'a mut Warnings,
}

impl Call<'_> {
    /// Where a mass or a tail is taken for an `x` that may be no count.
    fn point(&self, x: f64) -> f64 {
        match self.rows.is_mass() {
            true if x >= 0.0 => self.rows.law.nearly_whole(x).unwrap_or(x),
            false if x >= 0.0 || self.rows.law.rules == Rules::Urn => (x + TAIL_FUZZ).floor(),
            _ => x,
        }
    }

    /// R warns of a mass at a fraction.
    fn note_fraction(&mut self, x: f64) {
        if self.rows.is_mass()
            && self.warnings.fraction == 0.0
            && (x.is_finite()
                && count_of(x.abs()) == NO_COUNT
                && self.rows.law.nearly_whole(x).is_none())
            && (x > 0.0 || self.rows.law.rules != Rules::Urn)
        {
            self.warnings.fraction = x;
        }
    }

    fn probability(
        &mut self,
        function: Function,
        x: f64,
        mut reals: [f64; PARAMETERS],
    ) -> Option<f64> {
        let (is_mass, law, form) = (self.rows.is_mass(), self.rows.law.rules, self.rows.law.form);
        // An infinite mean or size takes all the mass beyond every count. R allows that for the
        // masses, and for the tails of a Poisson law.
        let has_limit = match law {
            Rules::Poisson => true,
            Rules::Binomial | Rules::NegativeBinomial | Rules::WithMean => is_mass,
            Rules::Urn | Rules::Usual => false,
        };
        let is_limit = reals[0] == f64::INFINITY && has_limit;
        if is_limit {
            reals[0] = 1.0;
        }
        let own = self.rows.any_law(reals)?;
        self.note_fraction(x);
        Some(match is_limit && !own.is_all_at_zero() {
            // Only its share of zeros is left at any count.
            true if (0.0..f64::INFINITY).contains(&x) => {
                let zeros = form.is_hurdle.map_or(0.0, |_| reals[form.names.len() - 1]);
                let coin = forms::BINOMIAL.law([1, zeros.to_bits(), 0, 0]).ok()?;
                let coin = AnyLaw::new(&forms::BINOMIAL, Some(coin), [1.0, zeros, 0.0, 0.0])?;
                match function {
                    Function::Tail(tail) => {
                        coin.at(Function::Tail(Tail::new(!tail.is_upper(), tail.is_ln())), 0.0)
                    }
                    mass => coin.at(mass, 1.0 + self.point(x)),
                }
            }
            true => outside_support(function, x == f64::INFINITY),
            false => own.at(function, self.point(x)),
        })
    }

    fn quantile(&self, tail: Tail, level: f64, mut reals: [f64; PARAMETERS]) -> Option<f64> {
        // R's qnbinom answers 0 for these, though it has no other function of them.
        match (self.rows.law.rules, reals) {
            _ if self.rows.law.form.is_hurdle == Some(true) => {}
            (Rules::WithMean, [0.0, ..] | [_, 0.0, ..]) => reals[..2].fill(0.0),
            (Rules::NegativeBinomial, [0.0, 0.0, ..]) => reals[1] = 1.0,
            _ => {}
        }
        let law = self.rows.any_law(reals)?;
        let ((zero, one), (first, last)) = (tail.ends(), law.ends());
        match level {
            _ if tail.is_inside(level) => Some(tolerance::quantile(law, tail, level)),
            _ if level != zero && level != one => None,
            _ if (level == zero) != tail.is_upper() => Some(first),
            _ if last.is_infinite() && law.is_all_at_zero() => Some(0.0),
            _ => Some(last),
        }
    }
}

impl Parameters for Call<'_> {
    type Stop = Infallible;

    fn read(&mut self, place: usize, start: usize, column: &mut [u64]) {
        self.rows.read(place, start, column);
    }

    fn admits(&mut self, _position: usize, values: Values) -> Result<bool, Infallible> {
        Ok(!self.rows.law.form.has_nan(values) && self.rows.law_of(values).is_some())
    }
}

impl Host for Call<'_> {
    fn arguments(&mut self, start: usize, slots: &mut [u64]) {
        if let Task::Inverse(_) = self.rows.task {
            return self.at.read(start, slots, tolerance::for_batch);
        }
        self.at.read(start, slots, |x| match count_of(x) {
            NO_COUNT => count_of(self.point(x)),
            count => count,
        });
    }

    fn special(&mut self, position: usize, is_admitted: bool) -> u64 {
        let x = self.at.get(position);
        if let Task::Probability(function) = self.rows.task
            && is_admitted
            && let Some(value) = for_every_law(function, self.point(x))
        {
            self.note_fraction(x);
            return if is_na(x) { NA } else { value }.to_bits();
        }
        let reals = self.rows.reals(position);
        if x.is_nan() || reals.into_iter().any(f64::is_nan) {
            return if is_na(x) || reals.into_iter().any(is_na) { NA } else { f64::NAN }.to_bits();
        }
        let value = match self.rows.task {
            Task::Probability(function) => self.probability(function, x, reals),
            Task::Inverse(tail) => self.quantile(tail, x, reals),
            _ => None,
        };
        let value = value.unwrap_or(f64::NAN);
        self.warnings.has_made_nan |= c_int::from(value.is_nan());
        value.to_bits()
    }

    fn write(&mut self, start: usize, results: &[u64]) {
        self.out[start..][..results.len()].copy_from_slice(results);
    }
}
