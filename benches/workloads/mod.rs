//! What is timed, and against what. Both benchmarks run these.

mod btrs;
mod calls;
pub mod changing;
mod fixed;
mod functions;
pub mod grid;
mod lattice;
mod multinomial;
mod peers;

use std::hint::black_box;
use std::ops::Range;

use invariate::{Poisson, Stream};
use rand::{Rng, RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

/// Too many for a branch predictor to learn, and few enough to stay in the caches.
const DRAWS: usize = 1 << 16;

/// Fills a slice with results.
pub type Work = Box<dyn Fn(&mut Pcg64Mcg, &mut [u64])>;

pub struct Workload {
    pub name: String,
    /// The elements that are timed, and the results of each.
    pub len: usize,
    pub outputs_each: usize,
    /// The first is what the others are compared with.
    pub paths: Vec<(&'static str, Work)>,
}

impl Workload {
    fn new(name: impl Into<String>, baseline: &'static str, work: Work) -> Self {
        Self { name: name.into(), len: DRAWS, outputs_each: 1, paths: vec![(baseline, work)] }
    }

    fn with(mut self, path: &'static str, work: Work) -> Self {
        self.paths.push((path, work));
        self
    }
}

pub fn generator() -> Pcg64Mcg {
    Pcg64Mcg::seed_from_u64(1)
}

fn stream(rng: &mut Pcg64Mcg) -> Stream {
    Stream::new(1, rng.next_u64())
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

fn poisson_counts(mean: impl Fn(usize) -> f64) -> &'static [u64] {
    let mut rng = generator();
    column(|i| rng.sample(Poisson::new(mean(i)).unwrap()))
}

fn all_of(results: impl Iterator<Item = u64>, out: &mut [u64]) {
    out.iter_mut().zip(results).for_each(|(slot, result)| *slot = result);
}

fn one_word() -> Workload {
    let in_order = |rng: &mut Pcg64Mcg, out: &mut [u64]| {
        let mut words = stream(rng).into_rng();
        out.fill_with(|| words.next_u64());
    };
    Workload::new("one word", "Pcg64Mcg", each(|rng, _| rng.next_u64()))
        .with("Stream::into_rng", Box::new(in_order))
        .with("Stream::word", each(|_, i| Stream::new(1, 2).word(black_box(i as u64))))
}

/// The workloads, by the title of their group.
pub fn groups() -> Vec<(&'static str, Vec<Workload>)> {
    vec![
        ("floor", vec![one_word()]),
        ("changing parameters", changing::beside_rand_distr()),
        ("beside BTRS", [10.0..100.0, 100.0..1e4, 1e4..1e8].map(changing::beside_btrs).into()),
        ("geometric", [0.01..0.5, 1e-8..0.01].map(changing::geometric).into()),
        ("fixed parameters", fixed::beside_rand_distr()),
        ("a loop of one draw", fixed::rare_events()),
        ("iterators", vec![calls::from_narrow_columns()]),
        ("batch of quantiles", vec![calls::with_levels()]),
        ("batch length", calls::short_batches()),
        ("molecules, faces, chance", lattice::steps()),
        ("molecules that decay with p = 0.1", [0.02, 0.3, 10.0, 3000.0].map(calls::decay).into()),
        ("in bulk", functions::bulk()),
        ("far tails", functions::far_tails()),
        ("beside statrs", [10, 1000].map(multinomial::one_law).into()),
        ("size", [1e3, 1e6, 1e9, 1e12, 1e15, 1e18].map(changing::binomial_of_size).into()),
    ]
}

pub fn span(range: &Range<f64>) -> String {
    format!("{} to {}", short(range.start), short(range.end))
}

pub fn short(number: f64) -> String {
    if (1e-3..1e4).contains(&number) { format!("{number}") } else { format!("{number:e}") }
}
