//! An RNA-seq count matrix with correlated genes, through a Gaussian copula.
//!
//! Correlated normal scores become levels, and each gene's quantile turns its level into a count.
//! So every gene keeps its own negative binomial law exactly.

use std::f64::consts::PI;
use std::time::{Duration, Instant};

use invariate::{Error, batch};
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_pcg::Pcg64Mcg;
use statrs::distribution::{ContinuousCDF, Normal};
use statrs::statistics::{Data, OrderStatistics, RankTieBreaker, Statistics};

const GENES: usize = 10_000;
const SAMPLES: usize = 500;

/// Genes come in modules of this size, within which their scores have this correlation.
const MODULE: usize = 20;
const CORRELATION: f64 = 0.6;

fn main() -> Result<(), Error> {
    let mut rng = Pcg64Mcg::seed_from_u64(7);
    let means: Vec<f64> = (0..GENES).map(|_| 10f64.powf(rng.random_range(0.5..4.0))).collect();
    let dispersions: Vec<f64> = means.iter().map(|mean| 0.05 + 2.0 / mean).collect();
    let sizes: Vec<f64> = dispersions.iter().map(|dispersion| 1.0 / dispersion).collect();

    let mut matrix = vec![vec![0; GENES]; SAMPLES];
    let (mut levels, mut inverting) = (vec![0.0; GENES], Duration::ZERO);
    for sample in &mut matrix {
        for module in levels.chunks_mut(MODULE) {
            let shared = CORRELATION.sqrt() * rng.sample::<f64, _>(StandardNormal);
            for level in module {
                let own = (1.0 - CORRELATION).sqrt() * rng.sample::<f64, _>(StandardNormal);
                *level = Normal::standard().cdf(shared + own);
            }
        }
        let start = Instant::now();
        batch::negative_binomial_with_mean_quantiles(&levels, &means, &sizes, sample)?;
        inverting += start.elapsed();
    }
    let each = inverting.as_secs_f64() * 1e9 / (GENES * SAMPLES) as f64;
    println!("{GENES} genes x {SAMPLES} samples, at {each:.0} ns for each quantile");
    report(&matrix, &means, &dispersions);
    Ok(())
}

fn report(matrix: &[Vec<u64>], means: &[f64], dispersions: &[f64]) {
    let gene = |g: usize| -> Vec<f64> { matrix.iter().map(|sample| sample[g] as f64).collect() };
    let variance = |g: usize| means[g] + dispersions[g] * means[g] * means[g];
    let mean_ratio = (0..GENES).map(|g| gene(g).mean() / means[g]).mean();
    let variance_ratio = (0..GENES).map(|g| gene(g).variance() / variance(g)).mean();
    println!("measured over requested: mean {mean_ratio:.3}, variance {variance_ratio:.3}");

    let ranks = |g: usize| Data::new(gene(g)).ranks(RankTieBreaker::Average);
    let spearman = |offset: usize| {
        let pairs = (0..GENES - MODULE).step_by(MODULE).map(|g| (ranks(g), ranks(g + offset)));
        pairs.map(|(a, b)| a.iter().covariance(b.iter()) / (a.std_dev() * b.std_dev())).mean()
    };
    let expected = 6.0 / PI * (CORRELATION / 2.0).asin();
    println!("rank correlation in a module {:.3} (the copula's: {expected:.3})", spearman(1));
    println!("rank correlation across modules {:.3}", spearman(MODULE));
}
