//! What the tests share: one type for all laws, a law for each region, and generators.

use std::convert::Infallible;

use invariate::{Error, batch, prelude::*};
use rand::{Rng, SeedableRng, TryRng};
use rand_pcg::Pcg64Mcg;
use statrs::distribution::{ChiSquared, ContinuousCDF};

/// A constructor and its arguments, which need not be valid.
#[derive(Clone, Copy, Debug)]
pub enum Law {
    Binomial(u64, f64),
    NegativeBinomial(f64, f64),
    WithMean(f64, f64),
    Poisson(f64),
}

/// `Ok($body)` with `$name` bound to the distribution, or the constructor's error.
macro_rules! try_with {
    ($law:expr, $name:ident => $body:expr) => {{
        use invariate::{Binomial, NegativeBinomial, Poisson};
        use $crate::support::Law;
        match $law {
            Law::Binomial(n, p) => Binomial::new(n, p).map(|$name| $body),
            Law::NegativeBinomial(r, p) => NegativeBinomial::new(r, p).map(|$name| $body),
            Law::WithMean(mean, r) => NegativeBinomial::with_mean(mean, r).map(|$name| $body),
            Law::Poisson(mean) => Poisson::new(mean).map(|$name| $body),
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

    /// The variance over the mean, less 1; and the mean.
    pub fn excess_and_mean(self) -> (f64, f64) {
        match self {
            Self::Binomial(n, p) => (-p, n as f64 * p),
            Self::NegativeBinomial(r, p) => ((1.0 - p) / p, r * (1.0 - p) / p),
            Self::WithMean(mean, r) => (mean / r, mean),
            Self::Poisson(mean) => (0.0, mean),
        }
    }

    /// Whether neighbouring steps are surely further apart than the error of `cdf`.
    pub fn is_resolved(self) -> bool {
        let (excess, mean) = self.excess_and_mean();
        mean == 0.0 || excess + (mean * (1.0 + excess)).sqrt() < 1e12
    }

    /// The masses from 0 to where they are negligible, by their ratios alone.
    pub fn summed_masses(self) -> Vec<f64> {
        let (excess, mean) = self.excess_and_mean();
        let ratio = |k: usize| match self {
            Self::Binomial(n, p) => (n as f64 - k as f64) * p / ((k + 1) as f64 * (1.0 - p)),
            _ => (mean + excess * k as f64) / ((k + 1) as f64 * (1.0 + excess)),
        };
        let peak = (mean - excess).max(0.0) as usize;
        let mut masses = vec![1.0; peak + 1];
        for k in (0..peak).rev() {
            masses[k] = masses[k + 1] / ratio(k);
        }
        while masses[masses.len() - 1] > 1e-25 {
            masses.push(masses[masses.len() - 1] * ratio(masses.len() - 1));
        }
        let total: f64 = masses.iter().sum();
        masses.iter().map(|mass| mass / total).collect()
    }
}

/// Laws in each method's region, and on both sides of each boundary.
pub const REGIONS: &[Law] = &[
    // Zero or one, and the walk.
    Law::Binomial(1, 0.3),
    Law::Binomial(1000, 2e-5),
    Law::Binomial(100, 0.0099),
    Law::Binomial(100, 0.0101),
    Law::Binomial(40, 0.97),
    Law::Binomial(u64::MAX, 1e-19),
    Law::Poisson(0.2),
    Law::NegativeBinomial(3.0, 0.4),
    Law::WithMean(0.5, 0.01),
    // A variance of 4, where the series starts, and a mean of 12, where the walk ends.
    Law::Binomial(15, 0.5),
    Law::Binomial(17, 0.5),
    Law::Poisson(3.99),
    Law::Poisson(4.01),
    Law::Poisson(11.9),
    Law::Poisson(12.1),
    Law::WithMean(11.9, 20.0),
    Law::WithMean(12.1, 20.0),
    // The series.
    Law::Binomial(100, 0.4),
    Law::Binomial(5000, 0.98),
    Law::Binomial(1_000_000, 0.3),
    Law::Poisson(700.0),
    Law::NegativeBinomial(50.0, 0.4),
    Law::WithMean(30.0, f64::INFINITY),
    // Variances of 2^12 and 2^29 and a mean of 2^31, towards the wide series.
    Law::Poisson(4090.0),
    Law::Poisson(4100.0),
    Law::Poisson(5.3e8),
    Law::Poisson(5.4e8),
    Law::Binomial(4_200_000_000, 0.5),
    Law::Binomial(4_300_000_000, 0.5),
    Law::Binomial(u64::MAX, 0.75),
    Law::Poisson(1e19),
    Law::WithMean(1e15, 1e14),
    // The gamma limit: an excess of 1 and of 8, an r of 3, and the skew that ends the series.
    Law::WithMean(2.9, 3.0),
    Law::WithMean(3.1, 3.0),
    Law::WithMean(7.9, 1.0),
    Law::WithMean(8.1, 1.0),
    Law::WithMean(300.0, 2.99),
    Law::WithMean(300.0, 3.01),
    Law::WithMean(500.0, 12.0),
    Law::WithMean(500.0, 15.0),
    Law::NegativeBinomial(0.5, 0.001),
    Law::WithMean(40.0, 0.02),
    Law::WithMean(2e4, 40.0),
    // So wide that the search decides.
    Law::WithMean(1e10, 1.5),
    Law::NegativeBinomial(8.0, 1e-15),
];

/// The words or the levels of a batch.
pub enum Source<'a> {
    Words(&'a mut dyn Rng),
    Levels(&'a [f64]),
}

/// Calls the batch function for these laws, which must share their constructor.
pub fn batch(laws: &[Law], source: Source, out: &mut [u64]) -> Result<(), Error> {
    let (mut n, mut first, mut second) = (vec![], vec![], vec![]);
    for &law in laws {
        match law {
            Law::Binomial(trials, p) => (n.push(trials), second.push(p)),
            Law::NegativeBinomial(a, b) | Law::WithMean(a, b) => (first.push(a), second.push(b)),
            Law::Poisson(mean) => (first.push(mean), ()),
        };
    }
    let (n, a, b) = (&n[..], &first[..], &second[..]);
    match (laws[0], source) {
        (Law::Binomial(..), Source::Words(rng)) => batch::binomial(rng, n, b, out),
        (Law::Binomial(..), Source::Levels(u)) => batch::binomial_quantiles(u, n, b, out),
        (Law::NegativeBinomial(..), Source::Words(rng)) => batch::negative_binomial(rng, a, b, out),
        (Law::NegativeBinomial(..), Source::Levels(u)) => {
            batch::negative_binomial_quantiles(u, a, b, out)
        }
        (Law::WithMean(..), Source::Words(rng)) => {
            batch::negative_binomial_with_mean(rng, a, b, out)
        }
        (Law::WithMean(..), Source::Levels(u)) => {
            batch::negative_binomial_with_mean_quantiles(u, a, b, out)
        }
        (Law::Poisson(_), Source::Words(rng)) => batch::poisson(rng, a, out),
        (Law::Poisson(_), Source::Levels(u)) => batch::poisson_quantiles(u, a, out),
    }
}

pub fn seeded(seed: u64) -> Pcg64Mcg {
    Pcg64Mcg::seed_from_u64(seed)
}

/// Hands out these words through `next_u64`, and panics if asked for anything more.
pub struct Script<'a>(pub &'a [u64]);

impl TryRng for Script<'_> {
    type Error = Infallible;

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(*self.0.split_off_first().expect("too many words were drawn"))
    }

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        unreachable!("a draw takes a whole word")
    }

    fn try_fill_bytes(&mut self, _: &mut [u8]) -> Result<(), Infallible> {
        unreachable!("a draw takes a whole word")
    }
}

/// A seeded test that passes at this p-value; with some hundreds of them, a sound sampler does.
pub const SIGNIFICANCE: f64 = 1e-5;

/// Pearson's test of counts against the probabilities of their bins.
pub fn p_value(observed: &[u64], probabilities: &[f64]) -> f64 {
    let total = observed.iter().sum::<u64>() as f64;
    let term = |(&count, p): (&u64, &f64)| (count as f64 - total * p).powi(2) / (total * p);
    let statistic = observed.iter().zip(probabilities).map(term).sum();
    ChiSquared::new((observed.len() - 1) as f64).unwrap().sf(statistic)
}

pub fn relative_error(got: f64, expected: f64) -> f64 {
    if got == expected { 0.0 } else { (got / expected - 1.0).abs() }
}
