//! Rows and probabilities on every instruction set, against the single calls.

use core::fmt::Debug;
use std::vec;
use std::vec::Vec;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::cases::{Random, as_batch, random_word};
use crate::engine::numbers::{Numbers, Output};
use crate::engine::{FastPaths, Function};
use crate::inversion::Tail;
use crate::joint::rows::draw_groups;
use crate::joint::splits::{draw_row, write_splits};
use crate::law::beta_binomial::model::BetaBinomialParameters;
use crate::law::binomial::family::BinomialParameters;
use crate::law::hypergeometric::model::HypergeometricParameters;
use crate::law::negative_binomial::family::NegativeBinomialParameters;
use crate::law::poisson::family::PoissonParameters;
use crate::law::zero_modified::family::ZeroModifiedParameters;
use crate::math::instruction_set::instruction_sets;
use crate::words::Stream;

fn check<F: FastPaths + Debug>(function: Function, laws: &[F], counts: &[u64]) {
    for (name, set) in instruction_sets() {
        let mut slots = counts.to_vec();
        as_batch(laws, |laws| F::evaluate_batch(Some(set), laws, function, &mut slots));
        for ((&law, &k), bits) in laws.iter().zip(counts).zip(slots) {
            assert_eq!(
                bits,
                function.of(law, k).to_bits(),
                "{name}: {function:?} of {law:?} at {k}"
            );
        }
    }
}

fn check_family<F: Random>(rng: &mut Pcg64Mcg) {
    let laws: Vec<F> = (0..20_011).map(|_| F::random(rng)).collect();
    check_probabilities(rng, &laws);
}

pub(super) fn check_probabilities<F: FastPaths + Debug>(rng: &mut Pcg64Mcg, laws: &[F]) {
    let mut count = |law: &F| {
        let k = law.draw(random_word(rng));
        [k, k, k, k / 3, k.saturating_mul(5), 0, u64::MAX][rng.random_range(0..7)]
    };
    let counts: Vec<u64> = laws.iter().map(&mut count).collect();
    let tails = [Tail::Cdf, Tail::Sf, Tail::LnCdf, Tail::LnSf].map(Function::Tail);
    for function in [Function::Pmf, Function::LnPmf].into_iter().chain(tails) {
        check(function, laws, &counts);
    }
}

#[test]
fn probabilities_have_the_bits_of_single_calls() {
    let rng = &mut Pcg64Mcg::seed_from_u64(7);
    check_family::<BinomialParameters>(rng);
    check_family::<NegativeBinomialParameters>(rng);
    check_family::<PoissonParameters>(rng);
    check_family::<HypergeometricParameters>(rng);
    check_family::<BetaBinomialParameters>(rng);
    check_family::<ZeroModifiedParameters<NegativeBinomialParameters>>(rng);
}

#[test]
fn short_binary_fractions_stay_exact() {
    let pairs = [0.5, 0.25, 0.875, f64::from(0.3f32), 0.3].into_iter().flat_map(|p| {
        [1, 2, 3, 5, 40, 130, 1000]
            .into_iter()
            .flat_map(move |n| [0, 1, n / 2, n - 1, n].map(|k| (BinomialParameters { n, p }, k)))
    });
    let (laws, counts): (Vec<_>, Vec<_>) = pairs.unzip();
    check(Function::Pmf, &laws, &counts);
    check(Function::Tail(Tail::Cdf), &laws, &counts);
}

#[test]
fn rows_are_those_of_single_draws() {
    const WIDTH: usize = 5;
    let (rng, stream) = (&mut Pcg64Mcg::seed_from_u64(8), Stream::new(1, 2));
    for (most, rows_of_weights) in [(3, 1), (40, 700), (5000, 1), (1 << 50, 700)] {
        let n: Vec<u64> = (0..700).map(|_| rng.random_range(0..most)).collect();
        let weights: Vec<f64> = (0..rows_of_weights * WIDTH).map(|_| rng.random()).collect();
        let (mut expected, mut words) = (vec![0; n.len() * WIDTH], stream.clone());
        for ((row, &n), weights) in
            expected.chunks_mut(WIDTH).zip(&n).zip(weights.chunks(WIDTH).cycle())
        {
            write_splits(weights.iter().copied(), row);
            draw_row(n, &mut words, row);
        }
        for (name, set) in instruction_sets() {
            let mut out = vec![0; expected.len()];
            let done = WIDTH
                * draw_groups(
                    set,
                    &mut stream.clone(),
                    Numbers::of(&n),
                    Numbers::of(&weights),
                    &mut Output::of(&mut out),
                );
            assert!(done > out.len() * 9 / 10 && out[..done] == expected[..done], "{name}");
        }
    }
}
