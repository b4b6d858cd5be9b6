//! Moments, modes, medians and supports.

use invariate::{Hypergeometric, prelude::*};

use crate::support::{Law, REGIONS, relative_error, with};

#[test]
fn summaries_are_those_of_the_masses() {
    for &law in REGIONS.iter().filter(|law| law.overdispersion_and_mean().1 < 1e5) {
        let masses = law.summed_masses();
        let moment = |centre: f64, power: i32| -> f64 {
            (0..).zip(&masses).map(|(k, mass)| (f64::from(k) - centre).powi(power) * mass).sum()
        };
        let mean = moment(0.0, 1);
        let variance = moment(mean, 2);
        with!(law, d => {
            assert!(relative_error(d.mean(), mean) < 1e-10, "{law:?}");
            assert!(relative_error(d.variance(), variance) < 1e-10, "{law:?}");
            assert!((d.skewness() - moment(mean, 3) / variance.powf(1.5)).abs() < 1e-8, "{law:?}");
            let highest = masses[d.mode() as usize] * (1.0 + 1e-12);
            assert!(masses.iter().all(|&mass| mass <= highest), "{law:?}");
            let below: f64 = masses[..d.median() as usize].iter().sum();
            assert!(below < 0.5 + 1e-12 && below + masses[d.median() as usize] > 0.5 - 1e-12, "{law:?}");
        });
    }
}

#[test]
fn of_two_modes_the_greater_is_given() {
    assert_eq!(Poisson::new(7.0).unwrap().mode(), 7);
    assert_eq!(Binomial::new(u64::MAX, 0.5).unwrap().mode(), 1 << 63);
    assert_eq!(NegativeBinomial::with_mean(6.0, 3.0).unwrap().mode(), 4);
}

#[test]
fn supports_end_where_the_masses_do() {
    assert_eq!(Binomial::new(9, 0.2).unwrap().support(), 0..=9);
    assert_eq!(Hypergeometric::new(10, 7, 6).unwrap().support(), 3..=6);
    assert_eq!(Poisson::new(0.1).unwrap().support(), 0..=u64::MAX);
}

#[test]
fn degenerate_laws_have_one_value() {
    for (law, value) in [
        (Law::Binomial(0, 0.4), 0),
        (Law::Binomial(77, 0.0), 0),
        (Law::Binomial(77, -0.0), 0),
        (Law::Binomial(u64::MAX, 1.0), u64::MAX),
        (Law::NegativeBinomial(0.0, 0.3), 0),
        (Law::NegativeBinomial(0.0, 5e-324), 0),
        (Law::NegativeBinomial(1e300, 1.0), 0),
        (Law::WithMean(0.0, 0.0), 0),
        (Law::WithMean(0.0, 2.0), 0),
        (Law::Poisson(0.0), 0),
        (Law::BetaBinomial(0, 0.5, 3.0), 0),
        (Law::BetaBinomial(7, 0.0, 3.0), 0),
        (Law::BetaBinomial(7, 10.0, 0.0), 7),
        (Law::BetaBinomial(7, f64::INFINITY, 1e300), 7),
        (Law::BetaBinomial(7, 0.0, f64::INFINITY), 0),
        (Law::Hurdle(0.0, 2.0, 0.0), 1),
        (Law::Hurdle(0.0, 2.0, 1.0), 0),
        (Law::Hypergeometric(u64::MAX, u64::MAX, u64::MAX), u64::MAX),
        (Law::Inflated(5.0, 2.0, 1.0), 0),
        (Law::Inflated(0.0, 2.0, 0.3), 0),
        (Law::BinomialHurdle(1, 0.2, 0.0), 1),
        (Law::Hypergeometric(0, 0, 0), 0),
        (Law::Hypergeometric(9, 0, 4), 0),
        (Law::Hypergeometric(9, 9, 4), 4),
        (Law::Hypergeometric(u64::MAX, 7, u64::MAX), 7),
    ] {
        assert_eq!(law.probabilities(value), [1.0, 1.0, 0.0, 0.0, 0.0, f64::NEG_INFINITY]);
        for word in [0, 1 << 63, u64::MAX] {
            assert_eq!(law.variate(word), value, "{law:?}");
        }
        for level in [0.0, 5e-324, 0.5, 1.0] {
            assert_eq!((law.quantile(level), law.inverse_sf(level)), (Ok(value), Ok(value)));
        }
        with!(law, d => {
            assert_eq!((d.mean(), d.variance()), (value as f64, 0.0), "{law:?}");
            assert_eq!((d.support(), d.mode(), d.median()), (value..=value, value, value));
            assert!(d.skewness().is_nan());
        });
    }
}

#[test]
fn moments_outlast_the_overflow_of_their_parts() {
    // By variance = mean / p, and skewness = (2 - p) / sqrt(r (1 - p)).
    for (law, variance, skewness) in [
        (Law::NegativeBinomial(1e-30, 1e-200), f64::INFINITY, 2e15),
        (Law::NegativeBinomial(1e-300, 0.75), 4e-300 / 9.0, 2.5e150),
        (Law::WithMean(1e150, 1e-26), f64::INFINITY, 2e13),
        (Law::WithMean(100.0, 1e-306), f64::INFINITY, 2e153),
        (Law::WithMean(2f64.powi(-30), 5e-324), 2f64.powi(1014), 2f64.powi(538)),
        (Law::WithMean(1e-300, f64::MAX), 1e-300, 1e150),
    ] {
        with!(law, d => {
            assert!(relative_error(d.variance(), variance) < 1e-14, "{law:?}");
            assert!(relative_error(d.skewness(), skewness) < 1e-14, "{law:?}");
        });
    }
}

#[test]
fn shapes_beyond_1e100_give_their_limits() {
    for (alpha, beta, masses) in [
        (1e200, 3e200, [0.5625, 0.375, 0.0625]),
        (f64::MAX, f64::MAX, [0.25, 0.5, 0.25]),
        (3.0, 1e120, [1.0, 6e-120, 12e-240]),
        (2.0, 1e-200, [1e-200 / 6.0, 2e-200 / 3.0, 1.0]),
        (3e-200, 1e-200, [0.25, 1.5e-200, 0.75]),
    ] {
        for (k, mass) in (0..).zip(masses) {
            let [pmf, cdf, sf, ..] = Law::BetaBinomial(2, alpha, beta).probabilities(k);
            let (lower, upper) = masses.split_at(k as usize + 1);
            let pairs = [(pmf, mass), (cdf, lower.iter().sum()), (sf, upper.iter().sum())];
            assert!(
                pairs.iter().all(|&(a, b)| relative_error(a, b) < 2e-14),
                "{alpha:e} {pairs:?}"
            );
        }
    }
}
