//! Draws with new parameters each time.

use std::cell::RefCell;
use std::ops::Range;

use invariate::{BetaBinomial, Gamma, Geometric, Hypergeometric, ZeroModified, batch, prelude::*};
use rand::RngExt;

use super::btrs::btrs;
use super::{DRAWS, Work, Workload, all_of, column, each, generator, log_uniform, peers, span};

pub const CHANCES: Range<f64> = 1e-3..0.5;

fn binomials(name: String, n: &'static [u64], p: &'static [f64]) -> Workload {
    Workload::new(name, "rand_distr", each(|rng, i| peers::binomial(n[i], p[i]).sample(rng)))
        .with("sample", each(|rng, i| Binomial::new(n[i], p[i]).unwrap().sample(rng)))
        .with("batch", Box::new(move |rng, out| batch::binomial(rng, n, p, out).unwrap()))
}

pub fn trials(means: Range<f64>, chances: Range<f64>) -> (&'static [u64], &'static [f64]) {
    let rng = &mut generator();
    let (mean, p) = (log_uniform(rng, means), log_uniform(rng, chances));
    (column(|i| (mean[i] / p[i]).ceil() as u64), p)
}

pub fn ordinary_trials() -> (&'static [u64], &'static [f64]) {
    trials(100.0..1e4, CHANCES)
}

pub fn binomial(means: Range<f64>, chances: Range<f64>) -> Workload {
    let name = format!("binomial, mean {}", span(&means));
    let (n, p) = trials(means, chances);
    binomials(name, n, p)
}

/// Binomials with n within a factor of 2 of `size`.
pub fn binomial_of_size(size: f64) -> Workload {
    let rng = &mut generator();
    let n = log_uniform(rng, size..2.0 * size);
    let name = format!("binomial, n near {size:.0e}");
    binomials(name, column(|i| n[i] as u64), log_uniform(rng, 0.1..0.5))
}

pub fn poisson(means: Range<f64>) -> Workload {
    let name = format!("Poisson, mean {}", span(&means));
    let mean = log_uniform(&mut generator(), means);
    Workload::new(name, "rand_distr", each(|rng, i| peers::poisson(mean[i]).sample(rng)))
        .with("sample", each(|rng, i| Poisson::new(mean[i]).unwrap().sample(rng)))
        .with("batch", Box::new(move |rng, out| batch::poisson(rng, mean, out).unwrap()))
}

fn negative_binomial() -> Workload {
    let rng = &mut generator();
    let (r, p) = (log_uniform(rng, 50.0..5000.0), log_uniform(rng, 0.2..0.8));
    let peer = each(|rng, i| peers::negative_binomial(r[i], (1.0 - p[i]) / p[i]).sample(rng));
    Workload::new("negative binomial, r 50 to 5000", "rand_distr", peer)
        .with("sample", each(|rng, i| NegativeBinomial::new(r[i], p[i]).unwrap().sample(rng)))
        .with("batch", Box::new(move |rng, out| batch::negative_binomial(rng, r, p, out).unwrap()))
}

/// The peer is the closed form, which is not exact.
pub fn geometric(chances: Range<f64>) -> Workload {
    let name = format!("p {}", span(&chances));
    let p = log_uniform(&mut generator(), chances);
    let closed_form = each(|rng, i| ((1.0 - rng.random::<f64>()).ln() / (-p[i]).ln_1p()) as u64);
    Workload::new(name, "closed form", closed_form)
        .with("sample", each(|rng, i| Geometric::new(p[i]).unwrap().sample(rng)))
        .with(
            "batch",
            Box::new(move |rng, out| batch::negative_binomial(rng, 1.0, p, out).unwrap()),
        )
}

fn by_mean(name: &str, mean: &'static [f64], r: &'static [f64]) -> Workload {
    let peer = each(|rng, i| peers::negative_binomial(r[i], mean[i] / r[i]).sample(rng));
    let sample = each(|rng, i| NegativeBinomial::with_mean(mean[i], r[i]).unwrap().sample(rng));
    Workload::new(name, "rand_distr", peer).with("sample", sample).with(
        "batch",
        Box::new(move |rng, out| batch::negative_binomial_with_mean(rng, mean, r, out).unwrap()),
    )
}

pub fn with_mean(means: Range<f64>, sizes: Range<f64>) -> Workload {
    let name = format!("negative binomial, r {}, mean {}", span(&sizes), span(&means));
    let rng = &mut generator();
    by_mean(&name, log_uniform(rng, means), log_uniform(rng, sizes))
}

/// Means and sizes. Dispersion falls with the mean and scatters widely, as it does in RNA-seq.
pub fn genes() -> (&'static [f64], &'static [f64]) {
    let rng = &mut generator();
    let (mean, scatter) = (log_uniform(rng, 1.0..1e4), log_uniform(rng, 0.1..10.0));
    (mean, column(|i| scatter[i] / (0.03 + 1.0 / mean[i])))
}

/// `shares` are those of the population that are marked, and that are drawn.
pub fn hypergeometric(means: Range<f64>, shares: Range<f64>) -> Workload {
    let name = format!("hypergeometric, mean {}", span(&means));
    let rng = &mut generator();
    let [mean, a, b] = [means, shares.clone(), shares].map(|range| log_uniform(rng, range));
    let counts =
        column(|i| [1.0, a[i], b[i]].map(|share| (share * mean[i] / (a[i] * b[i])).ceil() as u64));
    let law = |&[population, marked, drawn]: &[u64; 3]| {
        Hypergeometric::new(population, marked, drawn).unwrap()
    };
    let workload = Workload::new(
        name,
        "rand_distr",
        each(|rng, i| peers::hypergeometric(counts[i]).map_or(0, |peer| peer.sample(rng))),
    )
    .with("sample", each(move |rng, i| law(&counts[i]).sample(rng)))
    .with(
        "batch",
        Box::new(move |rng, out| all_of(batch::draws(rng, counts.iter().map(law)), out)),
    );
    // rand_distr takes microseconds to set up some of these.
    Workload { len: DRAWS / 8, ..workload }
}

/// A law that has no batch on slices, beside the usual way to draw it with rand_distr.
fn by_iterator<D: CountDistribution>(
    name: &str,
    peer: Work,
    law: impl Fn(usize) -> D + Copy + 'static,
) -> Workload {
    Workload::new(name, "rand_distr", peer)
        .with("sample", each(move |rng, i| law(i).sample(rng)))
        .with(
            "batch",
            Box::new(move |rng, out| all_of(batch::draws(rng, (0..out.len()).map(law)), out)),
        )
}

pub fn beta_binomials(trials: Range<f64>) -> impl Fn(usize) -> BetaBinomial + Copy {
    let rng = &mut generator();
    let [n, alpha, beta] = [trials, 0.3..100.0, 0.3..100.0].map(|range| log_uniform(rng, range));
    move |i| BetaBinomial::new(n[i] as u64, alpha[i], beta[i]).unwrap()
}

fn beta_binomial(trials: Range<f64>) -> Workload {
    let (name, law) = (format!("beta-binomial, n {}", span(&trials)), beta_binomials(trials));
    let two_steps = each(move |rng, i| {
        let p = rand_distr::Beta::new(law(i).alpha(), law(i).beta()).unwrap().sample(rng);
        peers::binomial(law(i).n(), p).sample(rng)
    });
    Workload { len: DRAWS / 8, ..by_iterator(&name, two_steps, law) }
}

fn changed_zeros() -> [Workload; 2] {
    let ((mean, r), small) = (genes(), log_uniform(&mut generator(), 0.1..10.0));
    let behind_a_coin = each(|rng, i| match rng.random_bool(0.3) {
        true => 0,
        false => peers::negative_binomial(r[i], mean[i] / r[i]).sample(rng),
    });
    let redrawn =
        each(|rng, i| peers::poisson(small[i]).sample_iter(rng).find(|&k| k > 0).unwrap());
    [
        by_iterator("the same genes, with 30% extra zeros", behind_a_coin, |i| {
            ZeroModified::inflated(NegativeBinomial::with_mean(mean[i], r[i]).unwrap(), 0.3)
                .unwrap()
        }),
        by_iterator("zero-truncated Poisson, mean 0.1 to 10", redrawn, |i| {
            ZeroModified::truncated(Poisson::new(small[i]).unwrap()).unwrap()
        }),
    ]
}

fn gamma(shapes: Range<f64>) -> Workload {
    let name = format!("gamma, shape {}", span(&shapes));
    let shape = log_uniform(&mut generator(), shapes);
    let peer = each(|rng, i| rand_distr::Gamma::new(shape[i], 1.0).unwrap().sample(rng).to_bits());
    let reals = RefCell::new(vec![0.0; DRAWS]);
    let in_batch = move |rng: &mut _, out: &mut [u64]| {
        batch::gamma(rng, shape, 1.0, &mut reals.borrow_mut()).unwrap();
        out[0] = reals.borrow()[0].to_bits();
    };
    Workload::new(name, "rand_distr", peer)
        .with("sample", each(|rng, i| Gamma::new(shape[i], 1.0).unwrap().sample(rng).to_bits()))
        .with("batch", Box::new(in_batch))
}

pub fn beside_rand_distr() -> Vec<Workload> {
    let means = [0.01..1.0, 1.0..10.0, 10.0..100.0, 100.0..1e4, 1e4..1e8, 0.01..1e4];
    let mut all: Vec<_> = means.map(|means| binomial(means, CHANCES)).into();
    all.extend([0.01..10.0, 10.0..1e6].map(poisson));
    let (mean, r) = genes();
    all.extend([negative_binomial(), by_mean("negative binomial, genes", mean, r)]);
    all.extend(changed_zeros());
    let skewed = [(1.0..100.0, 0.01..0.2), (100.0..1e4, 0.2..5.0), (1e6..1e9, 0.2..5.0)];
    all.extend(skewed.map(|(means, sizes)| with_mean(means, sizes)));
    all.extend([1.0..100.0, 100.0..1e8].map(|means| hypergeometric(means, 0.05..0.5)));
    all.extend([1.0..100.0, 100.0..1e4, 1e8..1e12].map(beta_binomial));
    all.extend([0.1..5.0, 5.0..1e3].map(gamma));
    all
}

pub fn beside_btrs(means: Range<f64>) -> Workload {
    let name = format!("binomial, mean {}", span(&means));
    let (n, p) = trials(means, CHANCES);
    let mut workload = binomials(name, n, p);
    workload.paths[0] = ("BTRS", each(|rng, i| btrs(rng, n[i], p[i])));
    workload
}
