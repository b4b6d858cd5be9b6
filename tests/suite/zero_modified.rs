//! What is particular to laws with changed zeros. The shared tests cover the rest.

use std::fmt::Debug;

use invariate::{BetaBinomial, Error, Hypergeometric, ZeroModified, batch, prelude::*};
use proptest::prelude::*;

use crate::support::strategies::{any_word, config, law};
use crate::support::{Law, relative_error, with, with_zeros};

proptest! {
    #![proptest_config(config(20))]

    #[test]
    fn with_no_extra_zeros_a_draw_is_the_inner_laws(law in law(), word in any_word()) {
        let inflated = with!(law, law => ZeroModified::inflated(law, 0.0).unwrap().variate(word));
        prop_assert_eq!(inflated, law.variate(word));
    }
}

/// Checks a law's masses, its mean, and the draws of words inside each step, singly and in a batch.
fn assert_has_masses(law: impl CountDistribution + Debug, masses: &[f64]) {
    let (mut below, mut mean, mut steps) = (0.0, 0.0, vec![]);
    for (k, &mass) in (0..).zip(masses).filter(|&(_, &mass)| mass > 1e-9) {
        assert!(relative_error(law.pmf(k), mass) < 1e-12, "{law:?} at {k}");
        below = masses[..k as usize].iter().sum();
        mean += k as f64 * mass;
        steps
            .extend([0.01, 0.99].map(|share| (((below + share * mass) * 2f64.powi(64)) as u64, k)));
    }
    assert!(below > 0.0 && relative_error(law.mean(), mean) < 1e-6, "{law:?}");
    assert!(steps.iter().all(|&(word, k)| law.variate(word) == k), "{law:?}");
    let steps = steps.repeat(20);
    let drawn = batch::variates(steps.iter().map(|&(word, _)| (&law, word)));
    assert!(drawn.eq(steps.iter().map(|&(_, k)| k)), "{law:?}");
}

fn assert_modifies(inner: impl CountDistribution + Copy + Debug, masses: Vec<f64>) {
    for zeros in [0.0, 0.3, 0.9] {
        let inflated = ZeroModified::inflated(inner, zeros).unwrap();
        assert_has_masses(inflated, &with_zeros(masses.clone(), zeros, false));
        let hurdle = ZeroModified::hurdle(inner, zeros).unwrap();
        assert_has_masses(hurdle, &with_zeros(masses.clone(), zeros, true));
        assert_eq!(hurdle.pmf(0), zeros);
    }
}

#[test]
fn any_law_can_be_modified() -> Result<(), Error> {
    assert_modifies(Poisson::new(2.5)?, Law::Poisson(2.5).summed_masses());
    for marked in [7, 45] {
        let masses = Law::Hypergeometric(50, marked, 12).summed_masses();
        assert_modifies(Hypergeometric::new(50, marked, 12)?, masses);
    }
    let masses = Law::BetaBinomial(30, 0.4, 0.7).summed_masses();
    assert_modifies(BetaBinomial::new(30, 0.4, 0.7)?, masses);
    let twice = ZeroModified::inflated(NegativeBinomial::with_mean(4.0, 2.0)?, 0.6)?;
    assert_modifies(twice, Law::Inflated(4.0, 2.0, 0.6).summed_masses());
    Ok(())
}

#[test]
fn a_hurdle_over_only_zeros_is_its_limit() -> Result<(), Error> {
    assert!(matches!(Law::BinomialHurdle(0, 0.5, 0.0).check(), Err(Error::NoPositiveCount)));
    assert_eq!(Law::BinomialHurdle(0, 0.5, 1.0).variate(u64::MAX), 0);
    for law in [
        Law::Hurdle(0.0, 2.0, 0.75),
        Law::Hurdle(0.0, 0.0, 0.75),
        Law::BinomialHurdle(9, 0.0, 0.75),
    ] {
        with!(law, law => assert_has_masses(law, &[0.75, 0.25]));
    }
    let logarithmic =
        (0..400).map(|k| if k > 0 { 0.9f64.powi(k) / f64::from(k) / 10f64.ln() } else { 0.0 });
    assert_has_masses(
        ZeroModified::truncated(NegativeBinomial::new(0.0, 0.1)?)?,
        &Vec::from_iter(logarithmic),
    );
    let harmonic = [0.0, 6.0, 3.0, 2.0].map(|weight| weight / 11.0);
    assert_has_masses(ZeroModified::truncated(BetaBinomial::new(3, 0.0, 1.0)?)?, &harmonic);
    Ok(())
}

#[test]
fn the_logarithm_of_a_hurdles_mass_near_one_keeps_its_digits() {
    for (p, zeros) in
        [(0.999_999_999_998_740_6, 2.32893e-7), (1.0 - 1e-9, 1e-5), (1.0 - 1e-15, 3e-13)]
    {
        let law = ZeroModified::hurdle(Binomial::new(1430, p).unwrap(), zeros).unwrap();
        let expected = 1430.0 * f64::ln_1p(p - 1.0) + f64::ln_1p(-zeros);
        for ln in batch::ln_pmfs([(law, 1430); 20]).chain([law.ln_pmf(1430)]) {
            assert!((ln / expected - 1.0).abs() < 2e-14, "{ln:e} for {expected:e}");
        }
    }
}

#[test]
fn a_hurdle_keeps_its_digits_between_two_spikes() -> Result<(), Error> {
    for (alpha, beta) in [(0.2, 0.9), (1e-3, 1e-3), (1e-20, 1e-9), (0.1, 1e-20), (1e-150, 1e-120)] {
        for n in [2, 10, 203, 5000] {
            let (law, mut sums) =
                (ZeroModified::truncated(BetaBinomial::new(n, alpha, beta)?)?, [0.0; 3]);
            for k in 1..n {
                sums = [0, 1, 2].map(|j| sums[j] + law.pmf(k) * (n - k).pow(j as u32) as f64);
                assert!(relative_error(law.cdf(k), sums[0]) < 2e-13, "{law:?} at {k}");
            }
            assert_eq!(law.quantile(0.99 * law.pmf(1))?, 1);
            assert!(relative_error(law.variance(), sums[2] - sums[1] * sums[1]) < 1e-12, "{law:?}");
        }
    }
    Ok(())
}

#[test]
fn a_hurdle_forgets_the_zeros_that_were_added_before_it() -> Result<(), Error> {
    let law = ZeroModified::truncated(ZeroModified::inflated(Poisson::new(1e12)?, 0.3)?)?;
    assert_eq!([law.mean(), law.variance(), law.skewness()], [1e12, 1e12, 1e-6]);
    Ok(())
}

#[test]
fn a_hurdle_finds_a_positive_count_however_rare() {
    let rare = ZeroModified::truncated(Poisson::new(1e-200).unwrap()).unwrap();
    assert_eq!([0, u64::MAX].map(|word| rare.variate(word)), [1, 1]);
    assert!(relative_error(rare.sf(1), 5e-201) < 1e-14);
}

/// A far word is then just past the step at 0, in the inner law's lower tail.
#[test]
fn draws_are_exact_when_nearly_all_counts_are_zero() {
    for places in 12..50 {
        let rest = 0.5f64.powi(places);
        let inner = BetaBinomial::new(3_000_000_000_000, 160.0, 5e4).unwrap();
        let law = ZeroModified::inflated(inner, 1.0 - rest).unwrap();
        for share in [0.9, 0.998, 0.9998] {
            let tail = (share * rest * 2f64.powi(64)) as u64;
            let level = (2 * tail + 1) as f64 / 2f64.powi(65);
            assert_eq!(Ok(law.variate(!tail)), law.inverse_sf(level), "{law:?} {share}");
        }
    }
}
