//! Masses, tails and quantiles.

use invariate::{Hypergeometric, batch, prelude::*};
use rand::RngExt;

use super::changing::{beta_binomials, genes, ordinary_trials};
use super::{Workload, all_of, column, each, generator, log_uniform};

const CALLS: usize = 512;

/// Quantiles at levels from 1e-30 to 1e-6, beside the tail at their answers.
fn far_tail_of<D: CountDistribution>(
    name: &str,
    law: impl Fn(usize) -> D + Copy + 'static,
) -> Workload {
    let level = log_uniform(&mut generator(), 1e-30..1e-6);
    let inverse = move |i| law(i).inverse_sf(level[i]).unwrap();
    let k = column(inverse);
    let workload = Workload::new(name, "sf", each(move |_, i| law(i).sf(k[i]).to_bits()));
    Workload { len: 4 * CALLS, ..workload.with("inverse_sf", each(move |_, i| inverse(i))) }
}

pub fn far_tails() -> Vec<Workload> {
    let ((n, p), (mean, r)) = (ordinary_trials(), genes());
    vec![
        far_tail_of("binomial, mean 100 to 1e4", |i| Binomial::new(n[i], p[i]).unwrap()),
        far_tail_of("negative binomial, genes", |i| {
            NegativeBinomial::with_mean(mean[i], r[i]).unwrap()
        }),
    ]
}

/// A batch beside a loop of its single call, for each law at one of its own draws.
fn bulk_of<D: CountDistribution>(
    name: &str,
    law: impl Fn(usize) -> D + Copy + 'static,
) -> Vec<Workload> {
    let mut rng = generator();
    let (k, ln_v) = (column(|i| law(i).sample(&mut rng)), column(|_| rng.random::<f64>().ln()));
    macro_rules! beside_the_loop {
        ($single:ident, $batch:ident, $arguments:ident, $bits:expr) => {{
            let pairs = move || $arguments.iter().enumerate().map(move |(i, &x)| (law(i), x));
            let single = each(move |_, i| $bits(law(i).$single($arguments[i])));
            let workload =
                Workload::new(format!("{name}: {}", stringify!($single)), "loop", single).with(
                    "batch",
                    Box::new(move |_, out| all_of(batch::$batch(pairs()).map($bits), out)),
                );
            Workload { len: 16 * CALLS, ..workload }
        }};
    }
    vec![
        beside_the_loop!(pmf, pmfs, k, f64::to_bits),
        beside_the_loop!(cdf, cdfs, k, f64::to_bits),
        beside_the_loop!(ln_sf, ln_sfs, k, f64::to_bits),
        beside_the_loop!(inverse_ln_sf, inverse_ln_sfs, ln_v, Result::unwrap),
    ]
}

pub fn bulk() -> Vec<Workload> {
    let ((n, p), (mean, r)) = (ordinary_trials(), genes());
    let mut rng = generator();
    let (small, size) = (log_uniform(&mut rng, 0.01..5.0), log_uniform(&mut rng, 0.1..10.0));
    let with_mean = |mean: &'static [f64], r: &'static [f64]| {
        move |i: usize| NegativeBinomial::with_mean(mean[i], r[i]).unwrap()
    };
    let mut all = bulk_of("binomial", |i| Binomial::new(n[i], p[i]).unwrap());
    all.extend(bulk_of("genes", with_mean(mean, r)));
    all.extend(bulk_of("sparse", with_mean(small, size)));
    let (marked, drawn) = (log_uniform(&mut rng, 10.0..500.0), log_uniform(&mut rng, 50.0..2000.0));
    let gene_set =
        |i: usize| Hypergeometric::new(20_000, marked[i] as u64, drawn[i] as u64).unwrap();
    all.extend(bulk_of("hypergeometric", gene_set));
    all.extend(bulk_of("beta-binomial", beta_binomials(100.0..1e4)));
    all
}
