//! What is timed, and against what. Both benchmarks run these.

mod btrs;
mod calls;
pub mod changing;
mod fixed;
mod functions;
mod multinomial;
mod peers;

use std::ops::Range;

use rand::{Rng, RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

/// Too many for a branch predictor to learn, and few enough to stay in the caches.
const DRAWS: usize = 1 << 16;

/// Fills a slice with results.
pub type Work = Box<dyn Fn(&mut Pcg64Mcg, &mut [u64])>;

pub struct Workload {
    pub name: String,
    pub len: usize,
    /// The first is what the others are compared with.
    pub paths: Vec<(&'static str, Work)>,
}

impl Workload {
    fn new(name: impl Into<String>, baseline: &'static str, work: Work) -> Self {
        Self { name: name.into(), len: DRAWS, paths: vec![(baseline, work)] }
    }

    fn with(mut self, path: &'static str, work: Work) -> Self {
        self.paths.push((path, work));
        self
    }
}

pub fn generator() -> Pcg64Mcg {
    Pcg64Mcg::seed_from_u64(1)
}

fn each(draw: impl Fn(&mut Pcg64Mcg, usize) -> u64 + 'static) -> Work {
    Box::new(move |rng, out| out.iter_mut().enumerate().for_each(|(i, k)| *k = draw(rng, i)))
}

/// One parameter of a workload. It is leaked, so that every path can hold it.
fn column<T>(value: impl FnMut(usize) -> T) -> &'static [T] {
    (0..DRAWS).map(value).collect::<Vec<_>>().leak()
}

fn log_uniform(rng: &mut Pcg64Mcg, range: Range<f64>) -> &'static [f64] {
    column(|_| rng.random_range(range.start.ln()..range.end.ln()).exp())
}

fn all_of(results: impl Iterator<Item = u64>, out: &mut [u64]) {
    out.iter_mut().zip(results).for_each(|(slot, result)| *slot = result);
}

/// The workloads, by the title of their group.
pub fn groups() -> Vec<(&'static str, Vec<Workload>)> {
    let functions = [100, 10_000].into_iter().flat_map(functions::quantile_and_cdf);
    vec![
        ("floor", vec![Workload::new("one word", "Pcg64Mcg", each(|rng, _| rng.next_u64()))]),
        ("changing parameters", changing::beside_rand_distr()),
        ("beside BTRS", [10.0..100.0, 100.0..1e4, 1e4..1e8].map(changing::beside_btrs).into()),
        ("fixed parameters", fixed::beside_rand_distr()),
        ("iterators", vec![calls::from_narrow_columns()]),
        ("batch of quantiles", vec![calls::with_levels()]),
        ("batch length", [4, 16, 32, 64, 256, 4096].map(calls::batches_of).into()),
        ("rows of five categories", multinomial::rows()),
        ("masses", functions::masses()),
        ("far tails", functions::far_tails()),
        ("beside statrs", functions.chain([10, 1000].map(multinomial::one_law)).collect()),
        ("size", [1e3, 1e6, 1e9, 1e12, 1e15, 1e18].map(changing::binomial_of_size).into()),
    ]
}

pub fn span(range: &Range<f64>) -> String {
    format!("{} to {}", short(range.start), short(range.end))
}

pub fn short(number: f64) -> String {
    if (1e-3..1e4).contains(&number) { format!("{number}") } else { format!("{number:e}") }
}
