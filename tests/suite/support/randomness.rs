//! Generators, and a test of what is drawn from them.

use std::convert::Infallible;

use rand::{SeedableRng, TryRng};
use rand_pcg::Pcg64Mcg;
use statrs::distribution::{ChiSquared, ContinuousCDF};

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
