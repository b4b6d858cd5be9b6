//! The share of its band that each method's error takes.

use std::collections::BTreeMap;
use std::string::String;
use std::{format, println, thread, vec};

use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

use super::cases::{AIMS, Aim, Random, aim_at_a_step, far_target, random_word};
use super::verdict::{Audited, GROUP, Verdict};
use crate::family::{Classical, Family};
use crate::inversion::Level;
use crate::inversion::method::first_steps::FirstSteps;
use crate::inversion::method::gamma::{Geometric, LargeGamma, PreciseGamma, SmallGamma};
use crate::inversion::method::matched_gamma::MatchedGamma;
use crate::inversion::method::proposal::{Proposal, lower_level};
use crate::inversion::method::sequential_search::SequentialSearch;
use crate::inversion::method::series::{FarSeries, OneTermSeries, Series, WideSeries};
use crate::law::binomial::family::BinomialParameters as Binomial;
use crate::law::hypergeometric::model::HypergeometricParameters as Hypergeometric;
use crate::law::negative_binomial::family::NegativeBinomialParameters as NegativeBinomial;
use crate::law::poisson::family::PoissonParameters as Poisson;
use crate::math::instruction_set::instruction_sets;
use crate::probability::{Model, Side};

/// No error may take more of its band than this. The bands have a safety factor of 1.5 or 2.
const GREATEST_SHARE: f64 = 0.75;

/// Checks that a certain answer is right.
fn check(law: impl Random, aim: Aim, Verdict { proposal, fold, .. }: Verdict) {
    let (Proposal { base, centre, band }, (count, certain)) = (proposal, proposal.decide());
    let is_right = fold.undo(count) == aim.answer;
    assert!(!certain || is_right, "{law:?} {aim:?}: {base} + {centre} +- {band}");
}

/// The share of its band that an expansion uses, for a level on a step.
fn share_of_expansion(aim: Aim, Verdict { proposal, fold, .. }: Verdict) -> f64 {
    let Proposal { base, centre, band } = proposal;
    let past_base = aim.answer.wrapping_sub(fold.undo(base)).cast_signed() as f64 + 0.5;
    let step = if fold.is_mirrored { -past_base } else { past_base };
    if band > 0.0 && band < 0.5 { (centre - step).abs() / band } else { f64::NAN }
}

/// The share of its band that a sequential search uses at its last step.
fn share_of_search(law: impl Family, aim: Aim, verdict: Verdict) -> f64 {
    let (model, fold, count) = (law.model(), verdict.fold, verdict.proposal.base);
    let (step, signed_tail) = if fold.is_mirrored {
        let below = fold.origin.checked_sub(count + 1);
        (below.map_or(1.0, |k| model.tails(k).value(Side::Upper)), -aim.signed_tail)
    } else {
        (model.tails(fold.undo(count)).value(Side::Lower), aim.signed_tail)
    };
    (verdict.overshoot - (step - lower_level(signed_tail))).abs() / verdict.search_band
}

/// The number of levels that were tried, and the largest share, with its case, by method,
/// precision and instruction set.
#[derive(Default)]
struct Report {
    levels: u64,
    shares: BTreeMap<[&'static str; 3], (f64, String)>,
}

impl Report {
    fn audit<M: Audited, F: Classical + Random>(&mut self, groups: usize, rng: &mut Pcg64Mcg) {
        let sets = instruction_sets();
        for _ in 0..groups {
            let mut covered =
                core::iter::repeat_with(|| F::random(rng)).filter(|&law| M::covers(law));
            let laws: [F; GROUP] = core::array::from_fn(|_| covered.next().unwrap());
            let aims = laws.map(|law| {
                let target = if M::TAKES_FAR_TAILS {
                    far_target(rng)
                } else {
                    Level::word(random_word(rng)).target()
                };
                aim_at_a_step(law, target, rng)
            });
            for i in 0..AIMS {
                let aims = aims.each_ref().map(|aims| aims[i]);
                self.levels += aims.iter().filter(|aim| !aim.signed_tail.is_nan()).count() as u64;
                let cases = core::array::from_fn(|j| (laws[j], aims[j].signed_tail));
                let verdicts = cases.map(|(law, tail)| M::judge(law, tail));
                self.record([M::NAME, M::PRECISION, "scalar"], i == 0, &laws, &aims, verdicts);
                for &(name, set) in &sets {
                    for (precision, verdicts) in
                        ["f32", "f64"].into_iter().zip(M::judge_on(set, &cases))
                    {
                        if let Some(verdicts) = verdicts {
                            self.record([M::NAME, precision, name], i == 0, &laws, &aims, verdicts);
                        }
                    }
                }
            }
        }
    }

    fn record<F: Classical + Random>(
        &mut self,
        key: [&'static str; 3],
        on_steps: bool,
        laws: &[F; GROUP],
        aims: &[Aim; GROUP],
        verdicts: [Verdict; GROUP],
    ) {
        let largest = self.shares.entry(key).or_default();
        for ((&law, &aim), verdict) in laws.iter().zip(aims).zip(verdicts) {
            check(law, aim, verdict);
            let share = match (on_steps, verdict.overshoot.is_nan()) {
                (false, _) => continue,
                (true, true) => share_of_expansion(aim, verdict),
                (true, false) => share_of_search(law, aim, verdict),
            };
            if share > largest.0 {
                *largest = (share, format!("{law:?} {aim:?}"));
            }
        }
    }

    /// Audits each method on `groups` groups of laws from each family that it serves. The negative
    /// binomial comes twice, for its two constructors.
    fn sweep(groups: usize, seed: u64) -> Self {
        let (mut report, rng) = (Self::default(), &mut Pcg64Mcg::seed_from_u64(seed));
        macro_rules! audit {
            ($($method:ty: $($family:ty),*;)*) => {
                $($(report.audit::<$method, $family>(groups, rng);)*)*
            };
        }
        audit! {
            OneTermSeries: Binomial, Poisson, Hypergeometric;
            Series: Binomial, Poisson, NegativeBinomial, NegativeBinomial;
            WideSeries: Binomial, Poisson, NegativeBinomial, NegativeBinomial;
            FarSeries: Binomial, Poisson, NegativeBinomial;
            MatchedGamma: Binomial, Poisson, NegativeBinomial, NegativeBinomial;
            SequentialSearch<true>: Hypergeometric;
            FirstSteps: Binomial, Poisson;
            FirstSteps<true>: Hypergeometric;
            Series<true>: Hypergeometric;
            WideSeries<true>: Hypergeometric;
            FarSeries<true>: Hypergeometric;
            Geometric: NegativeBinomial;
            PreciseGamma<true>: NegativeBinomial;
            PreciseGamma<false>: NegativeBinomial;
            SequentialSearch: Binomial, Poisson, NegativeBinomial, NegativeBinomial;
            SmallGamma: NegativeBinomial, NegativeBinomial;
            LargeGamma: NegativeBinomial, NegativeBinomial;
        }
        report
    }
}

fn audit_bands(groups: usize) {
    let reports = thread::scope(|scope| {
        [1, 2]
            .map(|seed| scope.spawn(move || Report::sweep(groups, seed)))
            .map(|t| t.join().unwrap())
    });
    println!("{} levels", reports[0].levels + reports[1].levels);
    let mut faults = vec![];
    for (key @ [method, precision, set], first) in &reports[0].shares {
        let second = &reports[1].shares[key];
        let (share, case) = if first.0 > second.0 { first } else { second };
        println!("{method:24}{precision:5}{set:10}{share:.2}");
        // A share near 0 would mean that the method was never put to the test.
        if !(0.05..=GREATEST_SHARE).contains(share) {
            faults.push(format!("{method} in {precision} on {set}: {share:.2} for {case}"));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn bands_hold() {
    audit_bands(600);
}

#[test]
#[ignore = "2e9 levels: takes minutes"]
fn bands_hold_in_a_long_sweep() {
    audit_bands(220_000);
}
