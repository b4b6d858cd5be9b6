//! A single-cell RNA-seq count matrix with correlated genes, through a Gaussian copula.
//!
//! Correlated normal scores become probabilities, and each gene's quantile turns its probability into
//! a count. So every gene keeps its own zero-inflated negative binomial distribution exactly.

use std::f64::consts::PI;
use std::time::{Duration, Instant};

use invariate::{CountDistribution, Error, NegativeBinomial, ZeroModified, batch};
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_pcg::Pcg64Mcg;
use statrs::distribution::{ContinuousCDF, Normal};
use statrs::statistics::{Data, OrderStatistics, RankTieBreaker, Statistics};

const GENES: usize = 10_000;
const CELLS: usize = 500;

/// Genes come in modules of this size, within which their scores have this correlation.
const MODULE: usize = 20;
const CORRELATION: f64 = 0.6;

type Gene = ZeroModified<NegativeBinomial>;

/// A weakly expressed gene is more dispersed, and drops out of more cells.
fn gene(mean: f64) -> Result<Gene, Error> {
    let (dispersion, dropout) = (0.05 + 2.0 / mean, 1.0 / (1.0 + mean.sqrt()));
    ZeroModified::inflated(NegativeBinomial::with_mean(mean, 1.0 / dispersion)?, dropout)
}

fn main() -> Result<(), Error> {
    let mut rng = Pcg64Mcg::seed_from_u64(7);
    let genes = (0..GENES).map(|_| gene(10f64.powf(rng.random_range(0.5..4.0))));
    let genes: Vec<Gene> = genes.collect::<Result<_, _>>()?;

    let mut matrix = vec![vec![0; GENES]; CELLS];
    let (mut levels, mut inverting) = (vec![0.0; GENES], Duration::ZERO);
    for cell in &mut matrix {
        for module in levels.chunks_mut(MODULE) {
            let shared = CORRELATION.sqrt() * rng.sample::<f64, _>(StandardNormal);
            for level in module {
                let own = (1.0 - CORRELATION).sqrt() * rng.sample::<f64, _>(StandardNormal);
                *level = Normal::standard().cdf(shared + own);
            }
        }
        let (start, pairs) = (Instant::now(), genes.iter().zip(levels.iter().copied()));
        for (slot, count) in cell.iter_mut().zip(batch::quantiles(pairs)) {
            *slot = count?;
        }
        inverting += start.elapsed();
    }
    let each = inverting.as_secs_f64() * 1e9 / (GENES * CELLS) as f64;
    println!("{GENES} genes x {CELLS} cells, at {each:.0} ns for each quantile");
    report(&matrix, &genes);
    Ok(())
}

fn report(matrix: &[Vec<u64>], genes: &[Gene]) {
    let counts = |g: usize| -> Vec<f64> { matrix.iter().map(|cell| cell[g] as f64).collect() };
    let mean_ratio = (0..GENES).map(|g| counts(g).mean() / genes[g].mean()).mean();
    let variance_ratio = (0..GENES).map(|g| counts(g).variance() / genes[g].variance()).mean();
    let zeros = matrix.iter().flatten().map(|&count| f64::from(count == 0)).mean();
    let zeros_ratio = zeros / genes.iter().map(|gene| gene.pmf(0)).mean();
    println!(
        "measured over requested: mean {mean_ratio:.3}, variance {variance_ratio:.3}, zeros {zeros_ratio:.3}"
    );

    let ranks = |g: usize| Data::new(counts(g)).ranks(RankTieBreaker::Average);
    let spearman = |offset: usize| {
        let pairs = (0..GENES - MODULE).step_by(MODULE).map(|g| (ranks(g), ranks(g + offset)));
        pairs.map(|(a, b)| a.iter().covariance(b.iter()) / (a.std_dev() * b.std_dev())).mean()
    };
    let expected = 6.0 / PI * (CORRELATION / 2.0).asin();
    println!("rank correlation in a module {:.3} (without ties: {expected:.3})", spearman(1));
    println!("rank correlation across modules {:.3}", spearman(MODULE));
}
