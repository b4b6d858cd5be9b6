//! Whole blocks of mixed regions, on every instruction set, against the bare search.

use std::cell::Cell;
use std::vec;
use std::vec::Vec;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::cases::{Random, bare_search, random_word};
use crate::family::{
    BinomialParameters, ByMean, Constructor, Family, NegativeBinomialParameters, PoissonParameters,
};
use crate::inversion::block::invert_spans;
use crate::inversion::level::Level;
use crate::math::instruction_set::instruction_sets;
use crate::probability::HypergeometricParameters;

fn check_laws<F: Random>(rng: &mut Pcg64Mcg, len: usize, law: impl Fn(&mut Pcg64Mcg) -> F) {
    let pairs: Vec<(F, u64)> = (0..len).map(|_| (law(rng), random_word(rng))).collect();
    let searched = |&(law, word): &(F, u64)| bare_search(law, word.target()).unwrap();
    let expected: Vec<u64> = pairs.iter().map(searched).collect();
    let (laws, words): (Vec<F>, Vec<u64>) = pairs.iter().copied().unzip();
    for (name, set) in instruction_sets() {
        let mut out = vec![0; pairs.len()];
        invert_spans(set, &laws[..], &words[..], &mut out);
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
            ByMean::checked(near(shape.mean, rng), shape.mean / shape.overdispersion)
                .unwrap_or_default()
        });
        let law = HypergeometricParameters::random(rng);
        check_laws(rng, len, |rng| HypergeometricParameters {
            drawn: (near(law.drawn as f64, rng) as u64).min(law.drawn),
            ..law
        });
    }
}

/// The blocks of a span are skipped or sorted each on its own, in either precision.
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
