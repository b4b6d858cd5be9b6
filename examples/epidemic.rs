//! The variance that quasi-random points and common random numbers save on an epidemic.
//!
//! Both work because a count is a rising function of one level: close levels give close epidemics.

use invariate::{Error, Gamma, batch};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use statrs::statistics::Statistics;

const PEOPLE: u64 = 5000;
const FIRST_CASES: u64 = 20;
const DAYS: u32 = 20;
const RECOVERY: f64 = 0.25;

/// Infectious contacts of one case in one day, without and with an intervention.
const CONTACTS: f64 = 0.5;
const FEWER_CONTACTS: f64 = 0.49;

/// The shape of the gamma noise on each day's contacts, which vary by a fifth.
const NOISE_SHAPE: f64 = 25.0;

/// Epidemics in one estimate, and estimates for each method.
const RUNS: usize = 1024;
const ESTIMATES: u32 = 100;

/// The mean number of people who are ever infected in a chain-binomial SIR model.
///
/// `level(run, dimension)` drives each draw; a day takes three dimensions.
fn mean_cases(contacts: f64, mut level: impl FnMut(u32, u32) -> f64) -> Result<f64, Error> {
    let (mut susceptible, mut infectious) = ([PEOPLE - FIRST_CASES; RUNS], [FIRST_CASES; RUNS]);
    let (mut infected, mut recovered) = ([0; RUNS], [0; RUNS]);
    let mut levels = |dimension| std::array::from_fn::<_, RUNS, _>(|i| level(i as u32, dimension));
    let noisy_contacts = Gamma::new(NOISE_SHAPE, contacts / NOISE_SHAPE)?;
    for day in 0..DAYS {
        let mut risk = [0.0; RUNS];
        for (run, u) in levels(3 * day + 2).into_iter().enumerate() {
            let met = noisy_contacts.quantile(u)? * infectious[run] as f64;
            risk[run] = -(-met / PEOPLE as f64).exp_m1();
        }
        batch::binomial_quantiles(&levels(3 * day), &susceptible, &risk, &mut infected)?;
        batch::binomial_quantiles(&levels(3 * day + 1), &infectious, RECOVERY, &mut recovered)?;
        for run in 0..RUNS {
            susceptible[run] -= infected[run];
            infectious[run] = infectious[run] + infected[run] - recovered[run];
        }
    }
    Ok(susceptible.map(|left| (PEOPLE - left) as f64).mean())
}

fn random(seed: u32) -> impl FnMut(u32, u32) -> f64 {
    let mut rng = Pcg64Mcg::seed_from_u64(seed.into());
    move |_, _| rng.random()
}

/// Scrambled Sobol points. They are multiples of 2^-23, so each is moved to its cell's middle.
fn sobol(seed: u32) -> impl FnMut(u32, u32) -> f64 {
    move |run, dimension| f64::from(sobol_burley::sample(run, dimension, seed)) + 0.5f64.powi(24)
}

/// One estimate, from a seed.
type Method<'a> = &'a dyn Fn(u32) -> Result<f64, Error>;

/// Prints the estimates of each method, and how much less they vary than those of the first.
fn compare(methods: &[(&str, Method)]) -> Result<(), Error> {
    let mut first_variance = None;
    for (name, estimate) in methods {
        let estimates = (0..ESTIMATES).map(estimate).collect::<Result<Vec<_>, _>>()?;
        let (mean, variance) = (estimates.iter().mean(), estimates.iter().variance());
        let saving = *first_variance.get_or_insert(variance) / variance;
        println!("  {name:24}{mean:8.1} +- {:5.2}   variance / {saving:.0}", variance.sqrt());
    }
    Ok(())
}

fn main() -> Result<(), Error> {
    println!("Cases by day {DAYS}, from {RUNS} epidemics:");
    compare(&[
        ("independent draws", &|seed| mean_cases(CONTACTS, random(seed))),
        ("Sobol points", &|seed| mean_cases(CONTACTS, sobol(seed))),
    ])?;

    println!("Cases that 2% fewer contacts avert, from {RUNS} pairs of epidemics:");
    let averted = |seed, other_seed| {
        Ok(mean_cases(CONTACTS, random(seed))? - mean_cases(FEWER_CONTACTS, random(other_seed))?)
    };
    compare(&[
        ("independent draws", &|seed| averted(seed, seed + ESTIMATES)),
        ("common random numbers", &|seed| averted(seed, seed)),
    ])
}
