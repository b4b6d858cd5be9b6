//! Whole blocks of mixed regions, on every instruction set, against the bare search.

use std::cell::Cell;
use std::vec::Vec;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::cases::{Random, as_batch, bare_search, random_word};
use crate::engine::FastPaths;
use crate::engine::spans::Levels;
use crate::family::Classical;
use crate::inversion::{Level, Scale};
use crate::law::beta_binomial::model::BetaBinomialParameters;
use crate::law::binomial::family::BinomialParameters;
use crate::law::hypergeometric::model::HypergeometricParameters;
use crate::law::negative_binomial::ByMean;
use crate::law::negative_binomial::family::NegativeBinomialParameters;
use crate::law::poisson::family::PoissonParameters;
use crate::law::zero_modified::family::ZeroModifiedParameters;
use crate::math::instruction_set::instruction_sets;
use crate::probability::{Model, Side};

/// A random word; or one in four times, a word at any small distance from a step of the CDF.
fn hard_word(law: impl FastPaths, rng: &mut Pcg64Mcg) -> u64 {
    let word = random_word(rng);
    if !rng.random_ratio(1, 4) {
        return word;
    }
    let (tails, scaled) =
        (law.model().tails(law.draw(word)), |tail: f64| (tail * 2f64.powi(64)) as u64);
    let step = if word < 1 << 63 {
        scaled(tails.value(Side::Lower))
    } else {
        !scaled(tails.value(Side::Upper))
    };
    step.saturating_add_signed(rng.random::<i64>() >> rng.random_range(14..64))
}

pub(super) fn check_laws<F: FastPaths + core::fmt::Debug>(
    rng: &mut Pcg64Mcg,
    len: usize,
    law: impl Fn(&mut Pcg64Mcg) -> F,
) {
    let pair = |_| {
        let law = law(rng);
        (law, hard_word(law, rng))
    };
    let pairs: Vec<(F, u64)> = (0..len).map(pair).collect();
    let searched = |&(law, word): &(F, u64)| bare_search(law, Level::word(word).target()).unwrap();
    let expected: Vec<u64> = pairs.iter().map(searched).collect();
    let (laws, words): (Vec<F>, Vec<u64>) = pairs.iter().copied().unzip();
    let sets = instruction_sets().into_iter().map(|(name, set)| (name, Some(set)));
    for (name, set) in sets.chain([("singly", None)]) {
        let (mut out, levels) =
            (words.clone(), Levels::InSlots { scale: Scale::Word, refused: &mut [] });
        as_batch(&laws, |laws| F::invert_batch(set, laws, levels, &mut out));
        (0..out.len()).for_each(|i| assert_eq!(out[i], expected[i], "{name} {:?}", pairs[i]));
    }
}

#[test]
fn every_instruction_set_gives_the_searched_answer() {
    let rng = &mut Pcg64Mcg::seed_from_u64(3);
    check_laws(rng, 20_011, BinomialParameters::random);
    check_laws(rng, 20_011, NegativeBinomialParameters::random);
    check_laws(rng, 20_011, PoissonParameters::random);
    check_laws(rng, 20_011, HypergeometricParameters::random);
}

/// The laws whose fast paths are not made of the audited methods alone.
fn audit_derived_laws(len: usize) {
    let rng = &mut Pcg64Mcg::seed_from_u64(9);
    check_laws(rng, len, BetaBinomialParameters::random);
    check_laws(rng, len, ZeroModifiedParameters::<BetaBinomialParameters>::random);
    check_laws(rng, len, ZeroModifiedParameters::<BinomialParameters>::random);
    check_laws(rng, len, ZeroModifiedParameters::<NegativeBinomialParameters>::random);
    check_laws(rng, len, ZeroModifiedParameters::<PoissonParameters>::random);
    check_laws(rng, len, ZeroModifiedParameters::<HypergeometricParameters>::random);
    check_laws(rng, len, |rng| BinomialParameters { n: rng.random_range(0..12), p: rng.random() });
}

#[test]
fn walks_and_mapped_levels_give_the_searched_answer() {
    audit_derived_laws(10_007);
}

#[test]
#[ignore = "2e7 laws: takes minutes"]
fn walks_and_mapped_levels_give_the_searched_answer_in_a_long_sweep() {
    audit_derived_laws(3_000_000);
}

#[test]
fn laws_that_share_p_get_the_searched_answer() {
    let rng = &mut Pcg64Mcg::seed_from_u64(5);
    for _ in 0..100 {
        let (p, most_mean) = (BinomialParameters::random(rng).p, rng.random_range(0.1..30.0));
        let most_n = (most_mean / p.min(1.0 - p)) as u64;
        check_laws(rng, 300, |rng| BinomialParameters { n: rng.random_range(0..=most_n), p });
    }
}

/// Blocks in which one method is dominant take other paths, and so do short ones.
#[test]
fn similar_laws_get_the_searched_answer() {
    let rng = &mut Pcg64Mcg::seed_from_u64(6);
    for _ in 0..150 {
        let (len, spread) = (rng.random_range(1..300), 2f64.powi(rng.random_range(0..12)));
        let near = |x: f64, rng: &mut Pcg64Mcg| x / spread.powf(rng.random());
        let shape = NegativeBinomialParameters::random(rng).shape();
        check_laws(rng, len, |rng| PoissonParameters { mean: near(shape.mean, rng) });
        check_laws(rng, len, |rng| {
            ByMean::family_of(near(shape.mean, rng), shape.mean / shape.overdispersion)
                .unwrap_or_default()
        });
        let law = HypergeometricParameters::random(rng);
        check_laws(rng, len, |rng| HypergeometricParameters {
            drawn: (near(law.drawn as f64, rng) as u64).min(law.drawn),
            ..law
        });
    }
}

/// The blocks of a span are skipped or settled each on its own, in either precision.
#[test]
fn empty_stretches_get_the_searched_answer() {
    let rng = &mut Pcg64Mcg::seed_from_u64(7);
    for greatest_mean in [3.0, 1e3, 1e12].repeat(4) {
        let occupied_share = Cell::new(1.0);
        check_laws(rng, 5000, |rng| {
            if rng.random_ratio(1, 300) {
                occupied_share.set([0.0, 0.02, 0.2, 1.0, 1.0][rng.random_range(0..5)]);
            }
            let is_occupied = rng.random_bool(occupied_share.get());
            let mean = if is_occupied { rng.random_range(0.0..greatest_mean) } else { 0.0 };
            PoissonParameters { mean }
        });
    }
}
