//! What is timed, and against what. Both benchmarks run these.

mod peers;

use std::hint::black_box;
use std::ops::Range;

use invariate::{Multinomial, Table, batch, prelude::*};
use rand::{Rng, RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use statrs::distribution::DiscreteCDF;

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

fn binomials(name: String, n: &'static [u64], p: &'static [f64]) -> Workload {
    Workload::new(name, "rand_distr", each(|rng, i| peers::binomial(n[i], p[i]).sample(rng)))
        .with("sample", each(|rng, i| Binomial::new(n[i], p[i]).unwrap().sample(rng)))
        .with("batch", Box::new(move |rng, out| batch::binomial(rng, n, p, out).unwrap()))
}

fn trials_and_chances(means: Range<f64>) -> (&'static [u64], &'static [f64]) {
    let rng = &mut generator();
    let (mean, p) = (log_uniform(rng, means), log_uniform(rng, 1e-3..0.5));
    (column(|i| (mean[i] / p[i]).ceil() as u64), p)
}

fn changing_binomial(means: Range<f64>) -> Workload {
    let name = format!("binomial, mean {}", span(&means));
    let (n, p) = trials_and_chances(means);
    binomials(name, n, p)
}

/// Binomials with n within a factor of 2 of `size`.
pub fn binomial_of_size(size: f64) -> Workload {
    let rng = &mut generator();
    let n = log_uniform(rng, size..2.0 * size);
    let name = format!("binomial, n near {size:.0e}");
    binomials(name, column(|i| n[i] as u64), log_uniform(rng, 0.1..0.5))
}

fn changing_poisson(means: Range<f64>) -> Workload {
    let name = format!("Poisson, mean {}", span(&means));
    let mean = log_uniform(&mut generator(), means);
    Workload::new(name, "rand_distr", each(|rng, i| peers::poisson(mean[i]).sample(rng)))
        .with("sample", each(|rng, i| Poisson::new(mean[i]).unwrap().sample(rng)))
        .with("batch", Box::new(move |rng, out| batch::poisson(rng, mean, out).unwrap()))
}

fn changing_negative_binomial() -> Workload {
    let rng = &mut generator();
    let (r, p) = (log_uniform(rng, 50.0..5000.0), log_uniform(rng, 0.2..0.8));
    let peer = each(|rng, i| peers::negative_binomial(r[i], (1.0 - p[i]) / p[i]).sample(rng));
    Workload::new("negative binomial, r 50 to 5000", "rand_distr", peer)
        .with("sample", each(|rng, i| NegativeBinomial::new(r[i], p[i]).unwrap().sample(rng)))
        .with("batch", Box::new(move |rng, out| batch::negative_binomial(rng, r, p, out).unwrap()))
}

fn genes(name: &str, mean: &'static [f64], r: &'static [f64]) -> Workload {
    let peer = each(|rng, i| peers::negative_binomial(r[i], mean[i] / r[i]).sample(rng));
    let sample = each(|rng, i| NegativeBinomial::with_mean(mean[i], r[i]).unwrap().sample(rng));
    Workload::new(name, "rand_distr", peer).with("sample", sample).with(
        "batch",
        Box::new(move |rng, out| batch::negative_binomial_with_mean(rng, mean, r, out).unwrap()),
    )
}

fn changing() -> Vec<Workload> {
    let means = [0.01..1.0, 1.0..10.0, 10.0..100.0, 100.0..1e4, 1e4..1e8, 0.01..1e4];
    let mut all: Vec<_> = means.map(changing_binomial).into();
    all.extend([0.01..10.0, 10.0..1e6].map(changing_poisson));
    all.push(changing_negative_binomial());

    // Dispersion falls with the mean and scatters widely, as it does in RNA-seq.
    let rng = &mut generator();
    let (mean, scatter) = (log_uniform(rng, 1.0..1e4), log_uniform(rng, 0.1..10.0));
    let r = column(|i| scatter[i] / (0.03 + 1.0 / mean[i]));
    all.push(genes("negative binomial, gene-like", mean, r));
    for (sizes, means) in [(0.01..0.2, 1.0..100.0), (0.2..5.0, 100.0..1e4), (0.2..5.0, 1e6..1e9)] {
        let name = format!("negative binomial, r {}, mean {}", span(&sizes), span(&means));
        all.push(genes(&name, log_uniform(rng, means), log_uniform(rng, sizes)));
    }
    all
}

fn fixed_law<D>(name: String, law: D, peer: impl Distribution<u64> + 'static) -> Workload
where
    D: CountDistribution + Copy + 'static,
{
    let (law, peer, table) = black_box((law, peer, Table::new(law)));
    Workload::new(name, "rand_distr", each(move |rng, _| peer.sample(rng)))
        .with("sample", each(move |rng, _| law.sample(rng)))
        .with("fill", Box::new(move |rng, out| law.fill(rng, out)))
        .with("Table", each(move |rng, _| table.sample(rng)))
}

fn fixed() -> Vec<Workload> {
    let binomials = [(200, 0.01), (20, 0.3), (100, 0.4), (1_000_000, 0.3), (1_000_000_000, 0.3)]
        .map(|(n, p)| {
            let name = format!("Binomial({}, {p})", short(n as f64));
            fixed_law(name, Binomial::new(n, p).unwrap(), peers::binomial(n, p))
        });
    let negative_binomials = [(0.5, 0.001), (3.0, 0.4), (50.0, 0.4)].map(|(r, p)| {
        let (law, peer) = (NegativeBinomial::new(r, p), peers::negative_binomial(r, (1.0 - p) / p));
        fixed_law(format!("NegativeBinomial({r}, {p})"), law.unwrap(), peer)
    });
    let poissons = [0.01, 3.0, 30.0].map(|mean| {
        fixed_law(format!("Poisson({mean})"), Poisson::new(mean).unwrap(), peers::poisson(mean))
    });
    binomials.into_iter().chain(negative_binomials).chain(poissons).collect()
}

fn functions(n: u64) -> [Workload; 2] {
    let (law, peer) = black_box((Binomial::new(n, 0.3).unwrap(), peers::statrs_binomial(n, 0.3)));
    let mut rng = generator();
    let u = column(|_| rng.random_range(0.001..0.999));
    let k = column(|i| law.quantile(u[i]).unwrap());
    let name = |function| format!("{function} of Binomial({}, 0.3)", short(n as f64));
    [
        Workload::new(name("quantile"), "statrs", each(move |_, i| peer.inverse_cdf(u[i])))
            .with("invariate", each(move |_, i| law.quantile(u[i]).unwrap())),
        Workload::new(name("cdf"), "statrs", each(move |_, i| peer.cdf(k[i]).to_bits()))
            .with("invariate", each(move |_, i| CountDistribution::cdf(&law, k[i]).to_bits())),
    ]
    .map(|workload| Workload { len: 512, ..workload })
}

fn multinomial(n: u64) -> Workload {
    const WEIGHTS: [f64; 5] = [6.0, 1.0, 1.0, 1.0, 1.0];
    let (law, peer) = (Multinomial::new(n, &WEIGHTS).unwrap(), peers::multinomial(n, &WEIGHTS));
    let draw = each(move |rng, _| {
        let mut counts = [0; WEIGHTS.len()];
        law.sample_into(rng, &mut counts).unwrap();
        black_box(counts)[0]
    });
    let name = format!("multinomial, n = {n}, 5 categories");
    let workload = Workload::new(name, "statrs", each(move |rng, _| peer.sample(rng)));
    Workload { len: 1024, ..workload.with("invariate", draw) }
}

/// Batches of `len` elements, beside the same draws made one at a time.
fn batches_of(len: usize) -> Workload {
    let ((n, p), len) = (trials_and_chances(100.0..1e4), black_box(len));
    let batches = move |rng: &mut Pcg64Mcg, out: &mut [u64]| {
        for ((out, n), p) in out.chunks_mut(len).zip(n.chunks(len)).zip(p.chunks(len)) {
            batch::binomial(rng, n, p, out).unwrap();
        }
    };
    let sample = each(|rng, i| Binomial::new(n[i], p[i]).unwrap().sample(rng));
    Workload::new(format!("batches of {len}"), "sample", sample).with("batch", Box::new(batches))
}

fn with_levels() -> Workload {
    let ((n, p), mut rng) = (trials_and_chances(100.0..1e4), generator());
    let u = column(|_| rng.random());
    let quantile = each(|_, i| Binomial::new(n[i], p[i]).unwrap().quantile(u[i]).unwrap());
    Workload::new("given levels", "quantile", quantile)
        .with("batch", Box::new(move |_, out| batch::binomial_quantiles(u, n, p, out).unwrap()))
}

/// The workloads, by the title of their group.
pub fn groups() -> Vec<(&'static str, Vec<Workload>)> {
    let against_statrs = [100, 10_000].into_iter().flat_map(functions);
    let lengths = [4, 16, 32, 64, 256, 4096].map(batches_of);
    vec![
        ("floor", vec![Workload::new("one word", "Pcg64Mcg", each(|rng, _| rng.next_u64()))]),
        ("changing parameters", changing()),
        ("fixed parameters", fixed()),
        ("beside statrs", against_statrs.chain([10, 1000].map(multinomial)).collect()),
        ("batch length", lengths.into()),
        ("batch of quantiles", vec![with_levels()]),
        ("size", [1e3, 1e6, 1e9, 1e12, 1e15, 1e18].map(binomial_of_size).into()),
    ]
}

fn span(range: &Range<f64>) -> String {
    format!("{} to {}", short(range.start), short(range.end))
}

fn short(number: f64) -> String {
    if number < 1e4 { format!("{number}") } else { format!("{number:e}") }
}
