//! One type for all laws.

use invariate::{Error, prelude::*};

/// A constructor and its arguments, which need not be valid.
#[derive(Clone, Copy, Debug)]
pub enum Law {
    Binomial(u64, f64),
    NegativeBinomial(f64, f64),
    WithMean(f64, f64),
    Poisson(f64),
    Hypergeometric(u64, u64, u64),
    BetaBinomial(u64, f64, f64),
    /// The mean and r of a negative binomial, and the extra zeros.
    Inflated(f64, f64, f64),
    /// The mean and r of a negative binomial, and the zeros of a hurdle.
    Hurdle(f64, f64, f64),
    /// The n and p of a binomial, and the zeros of a hurdle.
    BinomialHurdle(u64, f64, f64),
}

/// `Ok($body)` with `$name` bound to the distribution, or the constructor's error.
macro_rules! try_with {
    ($law:expr, $name:ident => $body:expr) => {{
        use invariate::{
            BetaBinomial, Binomial, Hypergeometric, NegativeBinomial, Poisson, ZeroModified,
        };
        use $crate::support::Law;
        match $law {
            Law::Binomial(n, p) => Binomial::new(n, p).map(|$name| $body),
            Law::NegativeBinomial(r, p) => NegativeBinomial::new(r, p).map(|$name| $body),
            Law::WithMean(mean, r) => NegativeBinomial::with_mean(mean, r).map(|$name| $body),
            Law::Poisson(mean) => Poisson::new(mean).map(|$name| $body),
            Law::Hypergeometric(population, marked, drawn) => {
                Hypergeometric::new(population, marked, drawn).map(|$name| $body)
            }
            Law::BetaBinomial(n, a, b) => BetaBinomial::new(n, a, b).map(|$name| $body),
            law @ (Law::Inflated(mean, r, zeros) | Law::Hurdle(mean, r, zeros)) => {
                let modified = NegativeBinomial::with_mean(mean, r).and_then(|inner| match law {
                    Law::Inflated(..) => ZeroModified::inflated(inner, zeros),
                    _ => ZeroModified::hurdle(inner, zeros),
                });
                modified.map(|$name| $body)
            }
            Law::BinomialHurdle(n, p, zeros) => Binomial::new(n, p)
                .and_then(|inner| ZeroModified::hurdle(inner, zeros))
                .map(|$name| $body),
        }
    }};
}
pub(crate) use try_with;

/// For a law that is valid.
macro_rules! with {
    ($law:expr, $name:ident => $body:expr) => {
        $crate::support::try_with!($law, $name => $body).unwrap()
    };
}
pub(crate) use with;

impl Law {
    /// Of a zero-modified law: the inner one, the share of zeros, and whether that is a hurdle's.
    pub fn modification(self) -> Option<(Self, f64, bool)> {
        match self {
            Self::Inflated(mean, r, zeros) => Some((Self::WithMean(mean, r), zeros, false)),
            Self::Hurdle(mean, r, zeros) => Some((Self::WithMean(mean, r), zeros, true)),
            Self::BinomialHurdle(n, p, zeros) => Some((Self::Binomial(n, p), zeros, true)),
            _ => None,
        }
    }

    /// The greatest relative error of a probability that the manual allows.
    pub fn error_bound(self) -> f64 {
        if self.modification().is_some() { 2e-13 } else { 2e-14 }
    }

    pub fn check(self) -> Result<(), Error> {
        try_with!(self, _law => ())
    }

    pub fn variate(self, word: u64) -> u64 {
        with!(self, law => law.variate(word))
    }

    pub fn quantile(self, u: f64) -> Result<u64, Error> {
        with!(self, law => law.quantile(u))
    }

    pub fn inverse_sf(self, v: f64) -> Result<u64, Error> {
        with!(self, law => law.inverse_sf(v))
    }

    pub fn cdf(self, k: u64) -> f64 {
        with!(self, law => law.cdf(k))
    }

    pub fn sf(self, k: u64) -> f64 {
        with!(self, law => law.sf(k))
    }

    /// pmf, cdf, sf and their logarithms.
    pub fn probabilities(self, k: u64) -> [f64; 6] {
        with!(self, d => [d.pmf(k), d.cdf(k), d.sf(k), d.ln_pmf(k), d.ln_cdf(k), d.ln_sf(k)])
    }
}
