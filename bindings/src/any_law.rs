//! One law, for the arguments and the parameters that no batch takes.

use invariate::batch::hidden::{Function, PARAMETERS, Tail, Task};
use invariate::{Unbounded, UnboundedWithZeros};

use crate::form::{Form, Law};

/// A law that answers for any double. It uses the crate's own wherever that reaches.
#[derive(Clone, Copy)]
pub struct AnyLaw {
    law: Option<Law>,
    unbounded: Option<Unbounded>,
    zeros: f64,
    is_hurdle: bool,
}

impl AnyLaw {
    /// From the crate's `law` of a row, if it has one, and the same row as doubles.
    pub fn new(form: &Form, law: Option<Law>, reals: [f64; PARAMETERS]) -> Option<Self> {
        let zeros = form.is_hurdle.map_or(0.0, |_| reals[form.names.len() - 1]);
        let is_hurdle = form.is_hurdle == Some(true);
        let any = Self { law, unbounded: (form.unbounded)(reals), zeros, is_hurdle };
        (law.is_some() || any.beyond_limits().is_some()).then_some(any)
    }

    /// The value at a count.
    pub fn at_count(self, function: Function, k: u64) -> f64 {
        let own = self.law.and_then(|law| law.compute(Task::Probability(function), k));
        own.map_or_else(|| self.at_double(function, k as f64), f64::from_bits)
    }

    /// The value at any `x`. A fraction has no mass, and the tails of its floor.
    pub fn at(self, function: Function, x: f64) -> f64 {
        if let Some(value) = for_every_law(function, x) {
            value
        } else if x < u64::MAX as f64 {
            self.at_count(function, x as u64)
        } else if self.support().is_some_and(|(_, last)| last.is_some()) {
            outside_support(function, true)
        } else {
            self.at_double(function, x)
        }
    }

    /// The count for a level strictly between the tail's ends.
    pub fn inverse(self, tail: Tail, level: f64) -> f64 {
        let own = self.law.and_then(|law| law.compute(Task::Inverse(tail), level.to_bits()));
        let beyond = || Some(self.beyond_limits()?.inverse(level, tail.is_upper(), tail.is_ln()));
        own.map(|count| count as f64).or_else(beyond).unwrap_or(f64::NAN)
    }

    /// As [`Law::moments`].
    pub fn moments(self) -> [f64; 4] {
        let beyond = || self.beyond_limits().map(UnboundedWithZeros::moments);
        self.law.map(Law::moments).or_else(beyond).unwrap_or([f64::NAN; 4])
    }

    /// Whether it can give only 0.
    pub fn is_all_at_zero(self) -> bool {
        let is_certain = || self.at_double(Function::Tail(Tail::LnSf), 0.0) == f64::NEG_INFINITY;
        self.support().map_or_else(is_certain, |(_, last)| last == Some(0))
    }

    /// The least and the greatest count, as SciPy and R reckon them: whatever p or the mean is.
    pub fn ends(self) -> (f64, f64) {
        let first = f64::from(self.is_hurdle && self.zeros == 0.0);
        match (self.unbounded, self.support()) {
            (Some(Unbounded::Binomial { n, .. }), _) => (first, n),
            (None, Some((first, Some(last)))) => (first as f64, last as f64),
            (None, Some((first, None))) => (first as f64, f64::INFINITY),
            _ => (first, f64::INFINITY),
        }
    }

    fn support(self) -> Option<(u64, Option<u64>)> {
        self.law.map(|law| (law.form.support)(law.values))
    }

    fn beyond_limits(self) -> Option<UnboundedWithZeros> {
        self.unbounded?.with_zeros(self.zeros, self.is_hurdle)
    }

    fn at_double(self, function: Function, k: f64) -> f64 {
        let (value, ln) = self.beyond_limits().map_or((f64::NAN, f64::NAN), |law| match function {
            Function::Tail(tail) => law.tail(k, tail.is_upper()),
            _ => law.mass(k),
        });
        if is_ln(function) { ln } else { value }
    }
}

fn is_ln(function: Function) -> bool {
    matches!(function, Function::LnPmf | Function::Tail(Tail::LnCdf | Tail::LnSf))
}

/// The value at `x`, if that does not depend on the law. Most of a sparse matrix less 1 is such.
#[inline]
pub fn for_every_law(function: Function, x: f64) -> Option<f64> {
    let is_fraction = || !matches!(function, Function::Tail(_)) && x.fract() != 0.0;
    match x {
        _ if x.is_nan() => Some(x),
        _ if x < 0.0 || x.is_infinite() || is_fraction() => {
            Some(outside_support(function, x > 0.0))
        }
        _ => None,
    }
}

/// The value above every count of a law, or below.
#[inline]
pub fn outside_support(function: Function, is_above: bool) -> f64 {
    let is_certain = matches!(function, Function::Tail(tail) if tail.is_upper() != is_above);
    let (zero, one) = Tail::new(false, is_ln(function)).ends();
    if is_certain { one } else { zero }
}
