//! The stored forms: the parameters as the user gave them, loaded through the constructors.
//!
//! Stored data must open in every later release, so names and the order of fields and variants
//! are fixed. `tests/suite/stored_forms.rs` pins them.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::distribution::CountDistribution;
use crate::error::Error;
use crate::law::beta_binomial::BetaBinomial;
use crate::law::binomial::Binomial;
use crate::law::geometric::Geometric;
use crate::law::hypergeometric::Hypergeometric;
use crate::law::negative_binomial::NegativeBinomial;
use crate::law::negative_binomial::family::Given;
use crate::law::poisson::Poisson;
use crate::law::zero_modified::ZeroModified;

/// Implements both traits for `$law` by way of `$form`.
macro_rules! stored_as {
    ($law:ty, $form:ty, |$this:ident| $store:expr, |$stored:ident| $load:expr) => {
        impl Serialize for $law {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let $this = self;
                $store.serialize(serializer)
            }
        }

        impl<'de> Deserialize<'de> for $law {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let $stored = <$form>::deserialize(deserializer)?;
                $load.map_err(D::Error::custom)
            }
        }
    };
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Binomial", deny_unknown_fields)]
struct BinomialForm {
    n: u64,
    p: f64,
}

stored_as!(Binomial, BinomialForm, |law| BinomialForm { n: law.n(), p: law.p() }, |form| {
    Binomial::new(form.n, form.p)
});

#[derive(Serialize, Deserialize)]
#[serde(rename = "Poisson", deny_unknown_fields)]
struct PoissonForm {
    mean: f64,
}

stored_as!(Poisson, PoissonForm, |law| PoissonForm { mean: law.mean() }, |form| {
    Poisson::new(form.mean)
});

#[derive(Serialize, Deserialize)]
#[serde(rename = "NegativeBinomial", rename_all = "snake_case", deny_unknown_fields)]
enum NegativeBinomialForm {
    WithProbability {
        r: f64,
        p: f64,
    },
    WithMean {
        mean: f64,
        r: f64,
    },
    /// An infinite r, for which JSON has no number.
    PoissonLimit {
        mean: f64,
    },
}

impl NegativeBinomialForm {
    fn new(law: &NegativeBinomial) -> Self {
        match (law.0.given(), law.r()) {
            (Given::Probability(p), r) => Self::WithProbability { r, p },
            (Given::Mean(mean), f64::INFINITY) => Self::PoissonLimit { mean },
            (Given::Mean(mean), r) => Self::WithMean { mean, r },
        }
    }

    fn load(self) -> Result<NegativeBinomial, Error> {
        match self {
            Self::WithProbability { r, p } => NegativeBinomial::new(r, p),
            Self::WithMean { mean, r } => NegativeBinomial::with_mean(mean, r),
            Self::PoissonLimit { mean } => NegativeBinomial::with_mean(mean, f64::INFINITY),
        }
    }
}

stored_as!(NegativeBinomial, NegativeBinomialForm, |law| NegativeBinomialForm::new(law), |form| {
    form.load()
});

#[derive(Serialize, Deserialize)]
#[serde(rename = "Hypergeometric", deny_unknown_fields)]
struct HypergeometricForm {
    population: u64,
    marked: u64,
    drawn: u64,
}

stored_as!(
    Hypergeometric,
    HypergeometricForm,
    |law| HypergeometricForm {
        population: law.population(),
        marked: law.marked(),
        drawn: law.drawn()
    },
    |form| Hypergeometric::new(form.population, form.marked, form.drawn)
);

#[derive(Serialize, Deserialize)]
#[serde(rename = "Geometric", deny_unknown_fields)]
struct GeometricForm {
    p: f64,
}

stored_as!(Geometric, GeometricForm, |law| GeometricForm { p: law.p() }, |form| {
    Geometric::new(form.p)
});

#[derive(Serialize, Deserialize)]
#[serde(rename = "BetaBinomial", deny_unknown_fields)]
struct BetaBinomialForm {
    n: u64,
    alpha: f64,
    beta: f64,
}

stored_as!(
    BetaBinomial,
    BetaBinomialForm,
    |law| BetaBinomialForm { n: law.n(), alpha: law.alpha(), beta: law.beta() },
    |form| BetaBinomial::new(form.n, form.alpha, form.beta)
);

#[derive(Serialize, Deserialize)]
#[serde(rename = "ZeroModified", rename_all = "snake_case", deny_unknown_fields)]
enum ZeroModifiedForm<L> {
    Inflated { law: L, extra_zeros: f64 },
    Hurdle { law: L, zeros: f64 },
}

impl<L: Serialize> Serialize for ZeroModified<L> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (law, zeros) = (&self.0.inner, self.0.zeros());
        match self.0.is_hurdle() {
            true => ZeroModifiedForm::Hurdle { law, zeros },
            false => ZeroModifiedForm::Inflated { law, extra_zeros: zeros },
        }
        .serialize(serializer)
    }
}

impl<'de, L: CountDistribution + Deserialize<'de>> Deserialize<'de> for ZeroModified<L> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match ZeroModifiedForm::deserialize(deserializer)? {
            ZeroModifiedForm::Inflated { law, extra_zeros } => Self::inflated(law, extra_zeros),
            ZeroModifiedForm::Hurdle { law, zeros } => Self::hurdle(law, zeros),
        }
        .map_err(D::Error::custom)
    }
}

#[cfg(feature = "alloc")]
mod allocated {
    use alloc::vec::Vec;

    use super::*;
    use crate::distribution::table::Table;
    use crate::joint::multinomial::Multinomial;
    use crate::joint::multivariate_hypergeometric::MultivariateHypergeometric;

    #[derive(Serialize, Deserialize)]
    #[serde(rename = "Multinomial", deny_unknown_fields)]
    struct MultinomialForm<Weights> {
        n: u64,
        weights: Weights,
    }

    stored_as!(
        Multinomial,
        MultinomialForm<Vec<f64>>,
        |law| MultinomialForm { n: law.n(), weights: law.weights() },
        |form| Multinomial::new(form.n, &form.weights)
    );

    #[derive(Serialize, Deserialize)]
    #[serde(rename = "MultivariateHypergeometric", deny_unknown_fields)]
    struct MultivariateHypergeometricForm<Counts> {
        counts: Counts,
        drawn: u64,
    }

    stored_as!(
        MultivariateHypergeometric,
        MultivariateHypergeometricForm<Vec<u64>>,
        |law| MultivariateHypergeometricForm { counts: law.counts(), drawn: law.drawn() },
        |form| MultivariateHypergeometric::new(&form.counts, form.drawn)
    );

    /// A table is stored as its law.
    impl<L: CountDistribution + Serialize> Serialize for Table<L> {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            self.law().serialize(serializer)
        }
    }

    impl<'de, L: CountDistribution + Deserialize<'de>> Deserialize<'de> for Table<L> {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            L::deserialize(deserializer).map(Table::new)
        }
    }
}
