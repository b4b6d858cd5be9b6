//! NumPy's and SciPy's names for the forms of the table, and where their rules are stricter.

use invariate_bindings::forms::{self, Fault};
use invariate_bindings::{Law, Values};
use pyo3::prelude::*;

use crate::errors::A_COUNT;

#[pyclass(frozen, from_py_object, rename_all = "SCREAMING_SNAKE_CASE")]
#[derive(Clone, Copy)]
pub enum Form {
    Binomial,
    Geometric,
    NegativeBinomial,
    WithMean,
    NumpyPoisson,
    ScipyPoisson,
    NumpyHypergeometric,
    ScipyHypergeometric,
}

impl Form {
    #[inline(always)]
    fn entry(self) -> (&'static forms::Form, &'static [&'static str]) {
        match self {
            Self::Binomial => (&forms::BINOMIAL, &["n", "p"]),
            Self::Geometric => (&forms::GEOMETRIC, &["p"]),
            Self::NegativeBinomial => (&forms::NEGATIVE_BINOMIAL, &["n", "p"]),
            Self::WithMean => (&forms::WITH_MEAN, &["mean", "r"]),
            Self::NumpyPoisson => (&forms::POISSON, &["lam"]),
            Self::ScipyPoisson => (&forms::POISSON, &["mu"]),
            Self::NumpyHypergeometric => (&forms::URN, &["ngood", "nbad", "nsample"]),
            Self::ScipyHypergeometric => (&forms::HYPERGEOMETRIC, &["M", "n", "N"]),
        }
    }

    #[inline(always)]
    pub fn shared(self) -> &'static forms::Form {
        self.entry().0
    }

    pub fn names(self) -> &'static [&'static str] {
        self.entry().1
    }

    /// What is added to each count. The geometric law counts its last trial too.
    #[inline(always)]
    pub fn offset(self) -> u64 {
        u64::from(matches!(self, Self::Geometric))
    }

    /// A count over its `greatest` stands for a number that is no count.
    #[inline(always)]
    pub fn law(self, values: Values, greatest: Values) -> Result<Law, Fault> {
        if let Some(place) = (0..self.shared().counts).find(|&i| values[i] > greatest[i]) {
            return Err(Fault::Range(place, A_COUNT));
        }
        let r = f64::from_bits(values[0]);
        match self {
            Self::NegativeBinomial if !(r > 0.0 && r.is_finite()) => {
                Err(Fault::Range(0, "positive and finite"))
            }
            Self::ScipyHypergeometric if values[0] == 0 => Err(Fault::Range(0, "positive")),
            _ => self.shared().law(values),
        }
    }

    /// The law, if its draws also fit in `int64`.
    #[inline(always)]
    pub fn drawable(self, values: Values, greatest: Values) -> Result<Law, Fault> {
        let law = self.law(values, greatest)?;
        let fits =
            (self.shared().is_ordinary)(values) || last_draw(law) < (1 << 63) - self.offset();
        if fits { Ok(law) } else { Err(Fault::DrawsTooLarge) }
    }
}

#[cold]
#[inline(never)]
fn last_draw(law: Law) -> u64 {
    law.variate(u64::MAX)
}
