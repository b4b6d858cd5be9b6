//! The estimates that narrow a search: their error, and that they change no answer.

use std::println;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::cases::{Random, bare_search, far_target, log_uniform, random_word};
use crate::inversion::bracket::MARGIN;
use crate::inversion::{Level, Tail, Target};
use crate::law::binomial::family::BinomialParameters;
use crate::law::hypergeometric::model::HypergeometricParameters;
use crate::law::negative_binomial::family::NegativeBinomialParameters;
use crate::law::poisson::family::PoissonParameters;
use crate::probability::{Model, Support};

/// The share of the margin that an error takes, if the law has an estimate near a random level.
fn check<F: Random>(rng: &mut Pcg64Mcg) -> Option<f64> {
    let (law, far) = (F::random(rng), far_target(rng));
    let target = match rng.random_range(0..4) {
        0 => Level::word(random_word(rng)).target(),
        1 => Target { level: -log_uniform(rng, &[(10.0, 1e3), (500.0, 1e9)]), is_ln: true, ..far },
        2 => Target { level: log_uniform(rng, &[(1e-323, 1e-300)]), ..far },
        _ => far,
    };
    let (model, k) = (law.model(), law.invert(target.as_level())?);
    let Support { first, last } = model.support();
    let k = Some(k.min(last.unwrap_or(u64::MAX).checked_sub(1)?)).filter(|&k| k >= first)?;
    let (over_mass, ln_mass) = (model.tail_over_mass(k, target.side)?, law.quick_ln_pmf(k));
    let tails = model.tails(k);
    for tail in [Tail::Cdf, Tail::Sf, Tail::LnCdf, Tail::LnSf] {
        let nudge = log_uniform(rng, &[(1e-17, 1e-6)]) * if rng.random() { 1.0 } else { -1.0 };
        let level = tail.at(tail.pick(tails) * (1.0 + nudge));
        if level.is_in_range() {
            assert_eq!(law.invert(level), bare_search(law, level.target()), "{law:?} at {level:?}");
        }
    }
    let error = over_mass.ln() + ln_mass - tails.ln(target.side);
    let share = error.abs() / (MARGIN * (1.0 - ln_mass));
    assert!(ln_mass.is_nan() || share < 0.01, "{law:?} at {k}: {share}");
    Some(share).filter(|share| !share.is_nan())
}

fn audit_estimates(laws: usize) {
    let rng = &mut Pcg64Mcg::seed_from_u64(8);
    for check in [
        check::<BinomialParameters>,
        check::<NegativeBinomialParameters>,
        check::<PoissonParameters>,
        check::<HypergeometricParameters>,
    ] {
        let shares = (0..laws).filter_map(|_| check(rng));
        let (count, largest) = shares.fold((0, 0f64), |(n, most), share| (n + 1, most.max(share)));
        println!("{count} estimates take at most {largest:.1e} of their margin");
        assert!(count > laws / 10);
    }
}

#[test]
fn estimates_hold() {
    audit_estimates(5000);
}

#[test]
#[ignore = "2e7 laws: takes minutes"]
fn estimates_hold_in_a_long_sweep() {
    audit_estimates(5_000_000);
}
