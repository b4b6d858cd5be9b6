//! The properties that every law in the list has to have, on laws that its constructor alone picks.

use core::fmt::Debug;
use std::vec::Vec;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::blocks::check_laws;
use super::cases::{log_uniform, random_word};
use super::every_set::check_probabilities;
use crate::engine::FastPaths;
use crate::family::{Constructor, Family, Limits};
use crate::inversion::Tail;
use crate::law::zero_modified::WithZeros;
use crate::probability::Side;

pub(crate) fn check<C: Constructor<Family: FastPaths + Debug>>() {
    check_constructor::<C>();
    check_constructor::<WithZeros<C, false>>();
    check_constructor::<WithZeros<C, true>>();
}

fn check_constructor<C: Constructor<Family: FastPaths + Debug>>() {
    assert!(C::checked(C::NEUTRAL).is_ok());
    let rng = &mut Pcg64Mcg::seed_from_u64(10);
    check_laws(rng, 1000, random_law::<C>);
    let laws: Vec<_> = (0..1000).map(|_| random_law::<C>(rng)).collect();
    check_probabilities(rng, &laws);
    for law in laws {
        check_step(law, law.draw(random_word(rng)));
        check_mean(law);
    }
}

/// Rows that the quick test passes have to be valid, and some that are tried are not.
fn random_law<C: Constructor>(rng: &mut Pcg64Mcg) -> C::Family {
    loop {
        let values = core::array::from_fn(|place| match place < C::COUNTS {
            true => log_uniform(rng, &[(0.5, 30.0), (10.0, 1e4)]) as u64,
            false if rng.random_ratio(1, 20) => [-1f64, f64::NAN][rng.random_range(0..2)].to_bits(),
            false => log_uniform(rng, &[(0.01, 1.0), (0.1, 1e3)]).to_bits(),
        });
        match C::checked(values) {
            Ok(law) => return law,
            Err(error) => assert!(!C::is_ordinary(values, Limits::U64), "{error}"),
        }
    }
}

/// The step of the CDF at a draw is its mass, and inverts to it.
fn check_step(law: impl FastPaths + Debug, k: u64) {
    let cdf = |k| law.tails(k).value(Side::Lower);
    let (below, own) = (k.checked_sub(1).map_or(0.0, cdf), cdf(k));
    assert!((own - below - law.pmf(k)).abs() < 1e-12, "{law:?} at {k}");
    assert!(own == 1.0 || law.invert(Tail::Cdf.at(own)) == Some(k), "{law:?} at {k}");
}

/// The mean is the sum of the upper tails.
fn check_mean(law: impl FastPaths + Debug) {
    let last = law.draw(u64::MAX);
    if last < 300 {
        let sum: f64 = (0..last).map(|k| law.tails(k).value(Side::Upper)).sum();
        assert!((sum - Family::moments(law).mean).abs() < 1e-11 * (1.0 + sum), "{law:?}");
    }
}
