//! NumPy's and SciPy's names for the forms of the table, and where their rules are stricter.

use invariate_bindings::{self as shared, Fault, Law, Values, forms, reals};
use pyo3::prelude::*;

use crate::errors::A_COUNT;

#[pyclass(frozen, from_py_object)]
#[derive(Clone, Copy)]
pub struct Form {
    pub shared: &'static shared::Form,
    /// The names of the parameters, but for a share of zeros.
    names: &'static [&'static str],
    rule: Rule,
}

#[derive(Clone, Copy, PartialEq)]
enum Rule {
    AsTheCrate,
    /// The geometric law counts its last trial too.
    CountsFromOne,
    PositiveSize,
    PositivePopulation,
}

#[pymethods]
impl Form {
    #[classattr]
    pub const BINOMIAL: Self = Self::new(&forms::BINOMIAL, &["n", "p"], Rule::AsTheCrate);
    #[classattr]
    pub const BETA_BINOMIAL: Self =
        Self::new(&forms::BETA_BINOMIAL, &["n", "a", "b"], Rule::AsTheCrate);
    #[classattr]
    pub const GEOMETRIC: Self = Self::new(&forms::GEOMETRIC, &["p"], Rule::CountsFromOne);
    #[classattr]
    pub const NEGATIVE_BINOMIAL: Self =
        Self::new(&forms::NEGATIVE_BINOMIAL, &["n", "p"], Rule::PositiveSize);
    #[classattr]
    pub const WITH_MEAN: Self = Self::new(&forms::WITH_MEAN, &["mean", "r"], Rule::AsTheCrate);
    #[classattr]
    pub const NUMPY_POISSON: Self = Self::new(&forms::POISSON, &["lam"], Rule::AsTheCrate);
    #[classattr]
    pub const SCIPY_POISSON: Self = Self::new(&forms::POISSON, &["mu"], Rule::AsTheCrate);
    #[classattr]
    pub const NUMPY_HYPERGEOMETRIC: Self =
        Self::new(&forms::URN, &["ngood", "nbad", "nsample"], Rule::AsTheCrate);
    #[classattr]
    pub const SCIPY_HYPERGEOMETRIC: Self =
        Self::new(&forms::HYPERGEOMETRIC, &["M", "n", "N"], Rule::PositivePopulation);
    #[classattr]
    pub const GAMMA: Self = Self::new(&reals::GAMMA, &[], Rule::AsTheCrate);
    #[classattr]
    pub const UNIFORM: Self = Self::new(&reals::UNIFORM, &[], Rule::AsTheCrate);

    /// The form with a share of zeros as one more parameter, unless this one has that already.
    fn with_zeros(&self, is_hurdle: bool) -> Option<Self> {
        // A geometric law has no memory: counted from 1, it is the one from 0 given a positive count.
        let is_from_one = self.rule == Rule::CountsFromOne;
        let rule = if is_from_one { Rule::AsTheCrate } else { self.rule };
        Some(Self::new(self.shared.with_zeros(is_hurdle || is_from_one)?, self.names, rule))
    }
}

impl Form {
    const fn new(
        shared: &'static shared::Form,
        names: &'static [&'static str],
        rule: Rule,
    ) -> Self {
        Self { shared, names, rule }
    }

    /// The name of the parameter at this place.
    #[inline(always)]
    pub fn name(self, place: usize) -> &'static str {
        self.names.get(place).unwrap_or(&self.shared.names[place])
    }

    /// What is added to each count.
    #[inline(always)]
    pub fn offset(self) -> u64 {
        u64::from(self.rule == Rule::CountsFromOne)
    }

    /// A count over its `greatest` stands for a number that is no count.
    #[inline(always)]
    pub fn law(self, values: Values, greatest: Values) -> Result<Law, Fault> {
        if let Some(place) = (0..self.shared.counts).find(|&i| values[i] > greatest[i]) {
            return Err(Fault::Range(place, A_COUNT));
        }
        let r = f64::from_bits(values[0]);
        match self.rule {
            Rule::PositiveSize if !(r > 0.0 && r.is_finite()) => {
                Err(Fault::Range(0, "positive and finite"))
            }
            Rule::PositivePopulation if values[0] == 0 => Err(Fault::Range(0, "positive")),
            _ => self.shared.law(values),
        }
    }

    /// The law, if its draws also fit in `int64`.
    #[inline(always)]
    pub fn drawable(self, values: Values, greatest: Values) -> Result<Law, Fault> {
        let law = self.law(values, greatest)?;
        let fits = (self.shared.is_ordinary)(values) || last_draw(law) < (1 << 63) - self.offset();
        if fits { Ok(law) } else { Err(Fault::DrawsTooLarge) }
    }
}

#[cold]
#[inline(never)]
fn last_draw(law: Law) -> u64 {
    law.variate(u64::MAX)
}
