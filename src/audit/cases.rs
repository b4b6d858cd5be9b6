//! The laws and levels that are audited.

use std::vec::Vec;

use rand::{Rng, RngExt};
use rand_pcg::Pcg64Mcg;

use crate::engine::FastPaths;
use crate::error::Error;
use crate::family::{Column, Family, LawColumns, Laws};
use crate::inversion::Target;
use crate::inversion::bracket::Searched;
use crate::inversion::search::least;
use crate::law::beta_binomial::model::BetaBinomialParameters;
use crate::law::binomial::family::BinomialParameters;
use crate::law::hypergeometric::model::HypergeometricParameters;
use crate::law::negative_binomial::ByMean;
use crate::law::negative_binomial::family::NegativeBinomialParameters;
use crate::law::poisson::family::PoissonParameters;
use crate::law::zero_modified::family::ZeroModifiedParameters;
use crate::law::{BetaBinomial, Binomial, NegativeBinomial, Poisson};
use crate::math::lanes::two_to;
use crate::probability::{Model, Side};

/// Levels for each step: the first is on it, and the rest are towards the steps on either side.
pub(super) const AIMS: usize = 10;

pub(super) fn log_uniform(rng: &mut Pcg64Mcg, ranges: &[(f64, f64)]) -> f64 {
    let (low, high) = ranges[rng.random_range(0..ranges.len())];
    rng.random_range(low.ln()..high.ln()).exp()
}

/// Wide ranges, mixed with narrow ones at the edges of the regions.
fn random_mean(rng: &mut Pcg64Mcg) -> f64 {
    let edges = [(3.0, 20.0), (4.0, 9.0), (20.0, 70.0), (3e3, 1e4), (2e8, 4e9), (1e17, 1.8e19)];
    let wide = [(1e-9, 1.0), (0.1, 100.0), (10.0, 1e5), (1e3, 1e10), (1e9, 1e19)];
    match rng.random_range(0..8) {
        0 => {
            rounding_across(rng, &[4.0, 12.0, 17.0, two_to(17), two_to(23), two_to(24), two_to(29)])
        }
        1 => log_uniform(rng, &[(two_to(22), two_to(26))]),
        2..5 => log_uniform(rng, &edges),
        _ => log_uniform(rng, &wide),
    }
}

/// A number so near to one of these edges of regions that an `f32` may put it on the other side.
fn rounding_across(rng: &mut Pcg64Mcg, edges: &[f64]) -> f64 {
    edges[rng.random_range(0..edges.len())] * (1.0 + rng.random_range(-2e-7..2e-7))
}

fn random_size_and_overdispersion(rng: &mut Pcg64Mcg) -> (f64, f64) {
    let r = log_uniform(
        rng,
        &[(1e-6, 1.0), (0.1, 10.0), (2.5, 3.5), (3.0, 40.0), (3.0, 1e3), (100.0, 1e14)],
    );
    let overdispersion = log_uniform(
        rng,
        &[(1e-18, 1.0), (0.7, 1.5), (0.1, 30.0), (5.0, 1e4), (1e3, 1e9), (1e8, 1e13)],
    );
    match rng.random_range(0..16) {
        0 => (rounding_across(rng, &[1.0, 3.0]), overdispersion),
        1 => (r, rounding_across(rng, &[1.0, 8.0])),
        _ => (r, overdispersion),
    }
}

pub(crate) trait Random: FastPaths + core::fmt::Debug {
    fn try_at_random(rng: &mut Pcg64Mcg) -> Result<Self, Error>;

    fn random(rng: &mut Pcg64Mcg) -> Self {
        loop {
            if let Ok(law) = Self::try_at_random(rng) {
                return law;
            }
        }
    }
}

impl Random for BinomialParameters {
    fn try_at_random(rng: &mut Pcg64Mcg) -> Result<Self, Error> {
        let p = log_uniform(rng, &[(0.4, 0.5), (0.02, 0.5), (1e-17, 0.5)]);
        let n = (random_mean(rng) / p) as u64 ^ rng.random_range(0..2);
        Binomial::family_of(n, if rng.random() { p } else { 1.0 - p })
    }
}

impl Random for NegativeBinomialParameters {
    fn try_at_random(rng: &mut Pcg64Mcg) -> Result<Self, Error> {
        let (mean, (r, overdispersion)) = (random_mean(rng), random_size_and_overdispersion(rng));
        let r = if rng.random_ratio(1, 10) { 1.0 } else { r };
        match rng.random_range(0..4) {
            0 => ByMean::family_of(mean, r),
            1 => ByMean::family_of(mean, mean / overdispersion),
            _ => NegativeBinomial::family_of(r, 1.0 / (1.0 + overdispersion)),
        }
    }
}

impl Random for PoissonParameters {
    fn try_at_random(rng: &mut Pcg64Mcg) -> Result<Self, Error> {
        Poisson::family_of(random_mean(rng))
    }
}

impl Random for HypergeometricParameters {
    fn try_at_random(rng: &mut Pcg64Mcg) -> Result<Self, Error> {
        let shares = [(); 2].map(|()| log_uniform(rng, &[(0.4, 0.5), (0.02, 0.5), (1e-9, 0.5)]));
        let population =
            (random_mean(rng) / (shares[0] * shares[1])) as u64 ^ rng.random_range(0..2);
        let [marked, drawn] = shares.map(|share| {
            let part = (population as f64 * share) as u64;
            if rng.random() { part } else { population - part }
        });
        Ok(Self { population, marked, drawn })
    }
}

impl Random for BetaBinomialParameters {
    fn try_at_random(rng: &mut Pcg64Mcg) -> Result<Self, Error> {
        let n = log_uniform(rng, &[(0.5, 200.0), (100.0, 1e5), (1e4, 1.8e19)]) as u64;
        let ranges = [(0.05, 30.0), (0.05, 30.0), (1e-3, 1e4), (300.0, 1e9), (1e-100, 1e100)];
        let [alpha, beta] = [(); 2].map(|()| log_uniform(rng, &ranges));
        match rng.random_range(0..8) {
            0 => BetaBinomial::family_of(n, alpha.ceil(), beta.ceil()),
            1 => BetaBinomial::family_of(n, alpha, alpha),
            _ => BetaBinomial::family_of(n, alpha, beta),
        }
    }
}

impl<F: Random> Random for ZeroModifiedParameters<F> {
    fn try_at_random(rng: &mut Pcg64Mcg) -> Result<Self, Error> {
        let share = log_uniform(rng, &[(0.01, 1.0), (1e-18, 1.0)]);
        let zeros = [0.0, 0.5, share, share, 1.0 - share][rng.random_range(0..5)];
        Self::checked(F::random(rng), zeros, rng.random())
    }
}

/// A uniform word, or one in a tail of up to 2^-20.
pub(crate) fn random_word(rng: &mut Pcg64Mcg) -> u64 {
    let shift = if rng.random() { 0 } else { rng.random_range(0..20) };
    (rng.next_u64().cast_signed() >> shift).cast_unsigned()
}

/// The answer by the law's own tails alone, with no proposal and no estimate.
pub(super) fn bare_search(law: impl FastPaths, target: Target) -> Option<u64> {
    let (model, width) = (&law.model(), law.width());
    let searched = Searched { model, width, quick_ln_pmf: &|_| f64::NAN };
    least(searched, target, &|| law.first_guess(model, target))
}

/// Calls `work` with these laws as the columns of a batch.
pub(crate) fn as_batch<F: Family, T>(laws: &[F], work: impl FnOnce(Laws) -> T) -> T {
    let field = |place| laws.iter().map(|law| law.field(place)).collect();
    let fields: Vec<Vec<u64>> = (0..F::FIELDS).map(field).collect();
    work(
        LawColumns::borrowed(&fields.iter().map(|field| Column::of(field)).collect::<Vec<_>>())
            .laws(),
    )
}

/// A level, with the answer that the law's own tails give.
#[derive(Clone, Copy, Debug)]
pub(super) struct Aim {
    pub signed_tail: f64,
    pub answer: u64,
}

/// A tail that is beyond the tables of w.
pub(super) fn far_target(rng: &mut Pcg64Mcg) -> Target {
    let side = if rng.random() { Side::Lower } else { Side::Upper };
    Target::of(side, log_uniform(rng, &[(1e-9, 1e-5), (1e-30, 1e-5), (1e-300, 1e-30)]))
}

/// Levels around the step that `target` falls under.
pub(super) fn aim_at_a_step(
    law: impl FastPaths,
    target: Target,
    rng: &mut Pcg64Mcg,
) -> [Aim; AIMS] {
    let (model, side) = (law.model(), target.side);
    let k = law.invert(target.as_level()).unwrap_or(u64::MAX);
    let step = |k: u64| model.tails(k).value(side);
    let (here, next) = (step(k), step(k.saturating_add(1)));
    let previous = k.checked_sub(1).map_or(f64::from(side == Side::Upper), step);
    core::array::from_fn(|i| {
        let (towards, answer) =
            if i % 2 == 0 { (previous, k) } else { (next, k.saturating_add(1)) };
        let fraction = match i {
            0 => 0.0,
            1 | 2 => log_uniform(rng, &[(0.5, 1.0), (0.9, 1.0)]),
            _ => log_uniform(rng, &[(1e-7, 1.0)]),
        };
        let probability = here + fraction * (towards - here);
        // Rounding may have put the level on one of the two steps. A level over 1/2 is too
        // coarse to show where its step is.
        let is_usable = match i {
            0 => here < 0.5 && here != previous,
            _ => probability != here && probability != towards,
        };
        let tail = Target::of(side, probability).signed_tail();
        Aim { signed_tail: if is_usable { tail } else { f64::NAN }, answer }
    })
}
