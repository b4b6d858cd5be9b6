//! Chi-square tests. No expected count comes from the crate.

#[path = "../../benches/workloads/btrs.rs"]
mod baseline;

use invariate::prelude::*;
use statrs::distribution::{Beta, ContinuousCDF, Gamma, Normal};

use crate::support::{Law, REGIONS, SIGNIFICANCE, Source, batch, p_value, seeded, with};

const DRAWS: usize = 100_000;

/// Where bins end: finer in the tails, where they still expect 20 draws.
fn bin_levels() -> impl Iterator<Item = f64> {
    let body = (1..40).map(|i| f64::from(i) / 40.0);
    [2e-4, 1e-3, 5e-3].into_iter().chain(body).chain([0.995, 0.999, 0.9998])
}

/// The last count of each bin but the last, with the CDF there.
fn bin_ends(law: Law) -> Vec<(u64, f64)> {
    let (overdispersion, mean) = law.overdispersion_and_mean();
    // Too wide to sum. The limit laws are then off by under 1e-5, which these draws cannot see.
    if let Law::BetaBinomial(n @ 1_000_000.., a, b) = law {
        let beta = Beta::new(a, b).unwrap();
        let end = |u| beta.inverse_cdf(u);
        return bin_levels().map(|u| ((end(u) * n as f64) as u64, beta.cdf(end(u)))).collect();
    }
    if mean > 1e6 && overdispersion > 1e6 {
        let gamma = Gamma::new(mean / overdispersion, 1.0).unwrap();
        let end = |u| gamma.inverse_cdf(u);
        return bin_levels()
            .map(|u| ((end(u) * overdispersion) as u64, gamma.cdf(end(u))))
            .collect();
    }
    if mean > 1e6 {
        let (normal, sd) = (Normal::standard(), (mean * (1.0 + overdispersion)).sqrt());
        let end = |u| (mean + sd * normal.inverse_cdf(u)).floor();
        let cdf = |k: f64| normal.cdf((k - mean + 0.5) / sd);
        return bin_levels().map(|u| (end(u) as u64, cdf(end(u)))).collect();
    }
    let (mut ends, mut levels, mut sum) = (vec![], bin_levels().peekable(), 0.0);
    for (k, mass) in (0..).zip(law.summed_masses()) {
        sum += mass;
        if std::iter::from_fn(|| levels.next_if(|&u| u <= sum)).count() > 0 && sum < 0.9999 {
            ends.push((k, sum));
        }
    }
    ends
}

fn fit(draws: &[u64], law: Law) -> f64 {
    let ends = bin_ends(law);
    let mut observed = vec![0; ends.len() + 1];
    for &k in draws {
        observed[ends.partition_point(|&(end, _)| end < k)] += 1;
    }
    let sums: Vec<f64> = [0.0].into_iter().chain(ends.iter().map(|e| e.1)).chain([1.0]).collect();
    p_value(&observed, &sums.windows(2).map(|pair| pair[1] - pair[0]).collect::<Vec<_>>())
}

fn samples(law: Law, seed: u64) -> Vec<u64> {
    with!(law, law => law.sample_iter(seeded(seed)).take(DRAWS).collect())
}

fn assert_fits(draw: impl Fn(Law, u64) -> Vec<u64>) {
    for (seed, &law) in (0..).zip(REGIONS) {
        let p = fit(&draw(law, seed), law);
        assert!(p > SIGNIFICANCE, "{law:?}: p = {p:e}");
    }
}

#[test]
fn single_draws_fit() {
    assert_fits(samples);
}

#[test]
fn batches_fit() {
    assert_fits(|law, seed| {
        let mut out = vec![0; DRAWS];
        batch(&vec![law; DRAWS], Source::Words(&mut seeded(100 + seed)), &mut out).unwrap();
        out
    });
}

#[test]
fn filled_slices_fit() {
    assert_fits(|law, seed| {
        let mut out = vec![0; DRAWS];
        with!(law, law => law.fill(&mut seeded(200 + seed), &mut out));
        out
    });
}

#[test]
fn the_benchmarks_rejection_sampler_fits() {
    for (n, p) in [(20, 0.5), (10_000, 0.001), (300, 0.2), (1_000_000, 0.3), (1 << 37, 0.001)] {
        let rng = &mut seeded(n);
        let draws: Vec<u64> = (0..10 * DRAWS).map(|_| baseline::btrs(rng, n, p)).collect();
        assert!(fit(&draws, Law::Binomial(n, p)) > SIGNIFICANCE, "n = {n}, p = {p}");
    }
}

#[test]
fn low_bits_of_huge_counts_are_uniform() {
    for law in [Law::Binomial(u64::MAX, 0.75), Law::Poisson(1e19), Law::WithMean(1e18, 1e15)] {
        let mut observed = [0; 256];
        samples(law, 1).into_iter().for_each(|k| observed[(k % 256) as usize] += 1);
        assert!(p_value(&observed, &[1.0 / 256.0; 256]) > SIGNIFICANCE, "{law:?}");
    }
}

#[test]
fn a_slightly_wrong_law_is_rejected() {
    for (drawn, claimed) in [
        (Law::Binomial(100, 0.402), Law::Binomial(100, 0.4)),
        (Law::Poisson(4.08), Law::Poisson(4.0)),
        (Law::Poisson(10.0), Law::Binomial(150, 1.0 / 15.0)),
        (Law::WithMean(300.0, 3.2), Law::WithMean(300.0, 3.0)),
        (Law::Poisson(1e12 + 4e4), Law::Poisson(1e12)),
        (Law::WithMean(1.04e10, 1.5), Law::WithMean(1e10, 1.5)),
    ] {
        let p = fit(&samples(drawn, 1), claimed);
        assert!(p < SIGNIFICANCE, "{drawn:?} passed as {claimed:?}: p = {p:e}");
    }
}
