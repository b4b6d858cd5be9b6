//! How `stats` reads parameters: which doubles are counts, and which limits are laws.

use std::ffi::{CStr, c_int};

use invariate_bindings::{
    self as shared, AnyLaw, Form, Function, NO_COUNT, PARAMETERS, Task, Values, count_of, forms,
    reals,
};

use crate::vector::Vector;

/// The laws for which R has rules of their own.
#[derive(Clone, Copy, PartialEq)]
#[repr(C)]
pub enum Rules {
    Usual,
    WithMean,
    NegativeBinomial,
    Binomial,
    Poisson,
    Urn,
}

/// `struct law`.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Law {
    pub form: &'static Form,
    pub rules: Rules,
    parameters: c_int,
    /// A number this near a whole one, relatively, is taken for it.
    fuzz: f64,
}

impl Law {
    /// By its name in the bindings' table. `is_hurdle` is `None` for the plain law.
    pub fn named(name: &CStr, is_hurdle: Option<bool>, fuzz: f64) -> Option<Self> {
        let mut all = forms::ALL.iter().chain(&[&reals::GAMMA, &reals::UNIFORM]);
        let plain = *all.find(|form| form.name.as_bytes() == name.to_bytes())?;
        let form = is_hurdle.map_or(Some(plain), |is_hurdle| plain.with_zeros(is_hurdle))?;
        let own_rules = [
            (forms::WITH_MEAN.name, Rules::WithMean),
            (forms::NEGATIVE_BINOMIAL.name, Rules::NegativeBinomial),
            (forms::BINOMIAL.name, Rules::Binomial),
            (forms::POISSON.name, Rules::Poisson),
            (forms::URN.name, Rules::Urn),
        ];
        let rules =
            own_rules.iter().find(|own| own.0 == form.name).map_or(Rules::Usual, |own| own.1);
        Some(Self { form, rules, parameters: form.names.len() as c_int, fuzz })
    }

    /// The whole number that `x` is taken for.
    pub fn nearly_whole(&self, x: f64) -> Option<f64> {
        let whole = x.round_ties_even();
        ((x - whole).abs() <= self.fuzz * x.abs().max(1.0)).then_some(whole)
    }
}

/// The parameters of a piece of a call.
pub struct Rows<'a> {
    pub law: Law,
    pub task: Task<'a>,
    pub parameters: &'a [Vector; PARAMETERS],
}

impl Rows<'_> {
    pub fn is_mass(&self) -> bool {
        matches!(self.task, Task::Probability(Function::Pmf | Function::LnPmf))
    }

    fn is_draw(&self) -> bool {
        matches!(self.task, Task::Draw | Task::KeyedDraw(_))
    }

    /// A parameter that has to be a count, rounded as far as this function does that.
    #[cold]
    fn rounded(&self, x: f64) -> f64 {
        match self.law.rules {
            Rules::Urn if !self.is_mass() => x.round_ties_even(),
            _ if self.is_draw() || x < 0.0 => x,
            _ if matches!(self.task, Task::Inverse(_)) => x.round_ties_even(),
            _ => self.law.nearly_whole(x).unwrap_or(x),
        }
    }

    #[inline]
    pub fn read(&self, place: usize, start: usize, column: &mut [u64]) {
        if place >= self.law.form.counts {
            return self.parameters[place].read(start, column, f64::to_bits);
        }
        self.parameters[place].read(start, column, |x| match count_of(x) {
            NO_COUNT => count_of(self.rounded(x)),
            count => count,
        });
    }

    /// The crate's law of a row, unless R has none. `stats` draws from no law of size 0.
    pub fn law_of(&self, values: Values) -> Option<shared::Law> {
        let form = self.law.form;
        let size = match self.law.rules {
            Rules::NegativeBinomial => f64::from_bits(values[0]),
            Rules::WithMean => f64::from_bits(values[1]),
            _ => 1.0,
        };
        let is_refused = values[..form.counts].contains(&NO_COUNT)
            || (self.is_draw() && size == 0.0 && form.is_hurdle.is_none());
        form.law(values).ok().filter(|_| !is_refused)
    }

    /// The parameters of one element as they were given, and then zeros.
    pub fn reals(&self, position: usize) -> [f64; PARAMETERS] {
        let arity = self.law.form.names.len();
        std::array::from_fn(|i| if i < arity { self.parameters[i].get(position) } else { 0.0 })
    }

    /// The law of any parameters that R takes.
    pub fn any_law(&self, mut reals: [f64; PARAMETERS]) -> Option<AnyLaw> {
        let form = self.law.form;
        // A size of 0 puts all the mass at 0, whatever the mean. Its positive counts have no limit.
        let needs_positive = form.is_hurdle == Some(true) && reals[2] != 1.0;
        if self.law.rules == Rules::WithMean && reals[1] == 0.0 && reals[0] > 0.0 && !needs_positive
        {
            reals[0] = 0.0;
        }
        let mut values = reals.map(f64::to_bits);
        for (value, real) in values.iter_mut().zip(&mut reals).take(form.counts) {
            *real = self.rounded(*real);
            *value = count_of(*real);
        }
        AnyLaw::new(form, self.law_of(values), reals)
    }
}
