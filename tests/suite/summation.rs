//! Small laws against plain sums of their masses.

use invariate::prelude::*;

use crate::support::{Law, relative_error};

fn small_laws() -> Vec<Law> {
    let mut laws = vec![];
    for p in [0.003, 0.1, 0.37, 0.5, 0.81, 0.99] {
        laws.extend((1..=40).chain([75, 300]).map(|n| Law::Binomial(n, p)));
        laws.extend([0.05, 0.7, 1.0, 2.5, 9.0, 31.0].map(|r| Law::NegativeBinomial(r, p.sqrt())));
    }
    for mean in [0.01, 0.9, 3.0, 11.0, 26.0, 140.0] {
        laws.push(Law::Poisson(mean));
        laws.extend([0.3, 4.0, 1e3, 1e30].map(|r| Law::WithMean(mean, r)));
    }
    for population in [2, 3, 17, 60, 500] {
        let parts = [1, population / 3, population / 2, population - 1];
        laws.extend(
            parts.iter().flat_map(|&k| parts.map(|n| Law::Hypergeometric(population, k, n))),
        );
    }
    for (a, b) in [(0.01, 0.03), (0.4, 9.0), (1.0, 1.0), (30.0, 0.7), (200.0, 350.5)] {
        laws.extend([1, 2, 9, 60, 400].map(|n| Law::BetaBinomial(n, a, b)));
    }
    for zeros in [0.0, 0.2, 0.5, 0.93] {
        for (mean, r) in [(0.01, 0.3), (3.0, 4.0), (140.0, 1e30)] {
            laws.extend([Law::Inflated(mean, r, zeros), Law::Hurdle(mean, r, zeros)]);
        }
        laws.extend([0.003, 0.5, 0.99].map(|p| Law::BinomialHurdle(30, p, zeros)));
    }
    laws
}

#[test]
fn quantiles_are_those_of_plain_sums() {
    for law in small_laws() {
        let mut below = 0.0;
        for (k, mass) in (0..).zip(law.summed_masses()) {
            // The sums are good to 1e-13, so a level this far inside a step is surely inside.
            for u in [1e-3, 0.5, 0.999].map(|share| below + share * mass) {
                assert!(mass < 1e-9 || law.quantile(u) == Ok(k), "{law:?} at {u}: not {k}");
            }
            below += mass;
            assert!(relative_error(law.cdf(k), below) < 1e-12 || below < 1e-290, "{law:?} {k}");
        }
    }
}

#[test]
fn the_way_to_a_tail_does_not_depend_on_its_neighbours() {
    for (r, p) in (1..10).flat_map(|r| [0.5, 0.25, 0.375, 0.3].map(|p| (f64::from(r), p))) {
        let law = NegativeBinomial::new(r, p).unwrap();
        let counts = || (0..60).flat_map(|k| [k, 0]);
        let in_batch = invariate::batch::ln_sfs(counts().map(|k| (law, k)));
        assert!(in_batch.eq(counts().map(|k| law.ln_sf(k))), "{law:?}");
    }
}

#[test]
fn a_tiny_mean_keeps_its_digits_where_p_rounds_to_a_short_fraction() {
    for (mean, r) in [(2.3e-15, 1.0), (1.57e-15, 6.0), (1e-9, 3.0)] {
        let law = NegativeBinomial::with_mean(mean, r).unwrap();
        for k in 0..12 {
            let ratio = (r + k as f64) / (k + 1) as f64 * (mean / (r + mean));
            assert!(relative_error(law.pmf(k + 1) / law.pmf(k), ratio) < 2e-14, "{law:?} {k}");
        }
    }
}

#[test]
fn short_binary_fractions_are_exact() {
    // With p = a / 2^places, every mass is an integer over 2^(n places).
    for (a, places) in [(1u64, 1), (1, 2), (3, 2), (5, 3), (1, 4)] {
        let (p, b) = (a as f64 / f64::from(1 << places), (1 << places) - a);
        let mut numerators = vec![1u64];
        for n in 1..=52 / places {
            let shifted = [0].iter().chain(&numerators);
            numerators =
                numerators.iter().chain(&[0]).zip(shifted).map(|(x, y)| x * b + y * a).collect();
            let (law, unit) = (Binomial::new(n, p).unwrap(), 0.5f64.powi((n * places) as i32));
            let mut sum = 0.0;
            for (k, &numerator) in (0..n).zip(&numerators) {
                sum += numerator as f64 * unit;
                assert_eq!(law.pmf(k), numerator as f64 * unit, "{law:?} {k}");
                assert_eq!((law.cdf(k), law.sf(k)), (sum, 1.0 - sum), "{law:?} {k}");
                assert_eq!((law.quantile(sum), law.inverse_sf(1.0 - sum)), (Ok(k), Ok(k)));
                // At most k successes in n trials means over n - k - 1 failures before the next.
                let waiting = NegativeBinomial::new((k + 1) as f64, p).unwrap();
                assert_eq!(waiting.sf(n - k - 1), sum, "{waiting:?}");
            }
        }
    }
}
