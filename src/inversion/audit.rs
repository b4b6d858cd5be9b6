//! Audits the error bands on every instruction set of this processor.
//!
//! A band that is too narrow gives wrong draws that are too rare for any statistical test. So
//! each method is given levels on the steps of the CDF, where its error is known, and beside them.

use std::collections::BTreeMap;
use std::string::String;
use std::vec::Vec;
use std::{format, println, thread, vec};

use fearless_simd::{Level as InstructionSet, Simd, dispatch};
use rand::{Rng, RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::family::{Family, MeanAndSize, Rate, Shape, Successes, Trials};
use super::gamma::{LargeGamma, SmallGamma};
use super::level::{Level, Target};
use super::proposal::{Method, Proposal, Query, lower_level};
use super::series::{Series, Sketch, WideSeries};
use super::slices::{Column, invert_blocks};
use super::walk::{Precision, Walk};
use super::{count_at, search};
use crate::math::lanes::{Doubles, Lanes};
use crate::math::normal::Normal;
use crate::math::vector::{Vector, WordVector, instruction_set};
use crate::probability::Side;

/// A whole number of vectors on any instruction set.
const GROUP: usize = 32;

/// Levels for each step: the first is on it, and the rest are towards the steps on either side.
const AIMS: usize = 10;

/// No error may take more of its band than this. The bands have a safety factor of 1.5 or 2.
const GREATEST_SHARE: f64 = 0.75;

fn instruction_sets() -> Vec<(&'static str, InstructionSet)> {
    let best = instruction_set();
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    let present = [
        ("SSE2", best.as_sse2().map(InstructionSet::Sse2)),
        ("SSE4.2", best.as_sse4_2().map(InstructionSet::Sse4_2)),
        ("AVX2", best.as_avx2().map(InstructionSet::Avx2)),
        ("AVX-512", best.as_avx512().map(InstructionSet::Avx512)),
    ];
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    let present = [("native", Some(best))];
    let present = present.into_iter().filter_map(|(name, set)| Some((name, set?)));
    present.chain([("portable", InstructionSet::fallback())]).collect()
}

fn log_uniform(rng: &mut Pcg64Mcg, ranges: &[(f64, f64)]) -> f64 {
    let (low, high) = ranges[rng.random_range(0..ranges.len())];
    rng.random_range(low.ln()..high.ln()).exp()
}

/// Wide ranges, mixed with narrow ones at the edges of the regions.
fn random_mean(rng: &mut Pcg64Mcg) -> f64 {
    let edges = [(3.0, 20.0), (4.0, 9.0), (20.0, 70.0), (3e3, 1e4), (2e8, 4e9), (1e17, 1.8e19)];
    let wide = [(1e-9, 1.0), (0.1, 100.0), (10.0, 1e5), (1e3, 1e10), (1e9, 1e19)];
    let ranges: &[_] = if rng.random() { &edges } else { &wide };
    log_uniform(rng, ranges)
}

fn random_size_and_excess(rng: &mut Pcg64Mcg) -> (f64, f64) {
    let r = log_uniform(rng, &[(1e-6, 1.0), (0.1, 10.0), (2.5, 3.5), (3.0, 1e3), (100.0, 1e14)]);
    let excess = log_uniform(rng, &[(1e-18, 1.0), (0.7, 1.5), (0.1, 30.0), (5.0, 1e4), (1e3, 1e9)]);
    (r, excess)
}

trait Random: Family + core::fmt::Debug {
    fn parameters_at_random(rng: &mut Pcg64Mcg) -> (Self::First, f64);

    fn random(rng: &mut Pcg64Mcg) -> Self {
        loop {
            let (first, second) = Self::parameters_at_random(rng);
            if let Ok(law) = Self::new(first, second) {
                return law;
            }
        }
    }
}

impl Random for Trials {
    fn parameters_at_random(rng: &mut Pcg64Mcg) -> (u64, f64) {
        let p = log_uniform(rng, &[(0.4, 0.5), (0.02, 0.5), (1e-17, 0.5)]);
        let n = (random_mean(rng) / p) as u64 ^ rng.random_range(0..2);
        (n, if rng.random() { p } else { 1.0 - p })
    }
}

impl Random for Successes {
    fn parameters_at_random(rng: &mut Pcg64Mcg) -> (f64, f64) {
        let (r, excess) = random_size_and_excess(rng);
        (r, 1.0 / (1.0 + excess))
    }
}

impl Random for MeanAndSize {
    fn parameters_at_random(rng: &mut Pcg64Mcg) -> (f64, f64) {
        let (mean, (r, excess)) = (random_mean(rng), random_size_and_excess(rng));
        (mean, if rng.random() { r } else { mean / excess })
    }
}

impl Random for Rate {
    fn parameters_at_random(rng: &mut Pcg64Mcg) -> (f64, f64) {
        (random_mean(rng), 0.0)
    }
}

/// A uniform word, or one in a tail of up to 2^-20.
fn random_word(rng: &mut Pcg64Mcg) -> u64 {
    let shift = if rng.random() { 0 } else { rng.random_range(0..20) };
    (rng.next_u64().cast_signed() >> shift).cast_unsigned()
}

/// A level, with the answer that the law's own tails give.
#[derive(Clone, Copy, Debug)]
struct Aim {
    signed_tail: f64,
    answer: u64,
}

fn aim_at_a_step(law: impl Family, rng: &mut Pcg64Mcg) -> [Aim; AIMS] {
    let (model, word) = (law.model(), random_word(rng));
    let (k, side) = (count_at(law, word), word.target().side);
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
        let tail = Target { side, probability }.signed_tail();
        Aim { signed_tail: if is_usable { tail } else { f64::NAN }, answer }
    })
}

/// What a method says in one lane. `overshoot` is NaN but for a walk that has arrived: there it
/// is how far the walk found its last step to be above the level.
#[derive(Clone, Copy)]
struct Verdict {
    proposal: Proposal<f64>,
    overshoot: f64,
    walk_band: f64,
}

trait Audited {
    const NAME: &str;
    const IS_VECTORISED: bool = true;

    fn covers<F: Family>(law: F) -> bool;

    fn propose<L: Normal>(query: Query<L>) -> (Proposal<L>, L);

    /// The verdict on one number, and whether it is for the mirrored law.
    fn judge<F: Family>(law: F, signed_tail: f64) -> (Verdict, bool) {
        let query = Query::exact::<F>(law.lane().0, law.lane().1, signed_tail);
        let (proposal, overshoot) = Self::propose(query);
        (Verdict { proposal, overshoot, walk_band: Precision::of::<f64>().band }, law.is_mirrored())
    }
}

macro_rules! audited {
    ($($method:ident),*) => {$(
        impl Audited for $method {
            const NAME: &str = stringify!($method);

            fn covers<F: Family>(law: F) -> bool {
                Self::suits(law.lane_shape())
            }

            #[inline(always)]
            fn propose<L: Normal>(query: Query<L>) -> (Proposal<L>, L) {
                (<Self as Method>::propose(query), query.signed_tail.splat(f64::NAN))
            }
        }
    )*};
}
audited!(Series, WideSeries, SmallGamma, LargeGamma);

impl Audited for Walk {
    const NAME: &str = "Walk";

    fn covers<F: Family>(law: F) -> bool {
        let Shape { mean, excess } = law.lane_shape();
        mean < 100.0 || excess > mean
    }

    #[inline(always)]
    fn propose<L: Normal>(query: Query<L>) -> (Proposal<L>, L) {
        let height = Self::run(query).height;
        let height = L::Quick::select(height.under(0.0), height.splat(f64::NAN), height);
        let overshoot = L::from_quick(height) - Precision::of::<L::Quick>().band;
        (<Self as Method>::propose(query), overshoot)
    }
}

impl Audited for Sketch {
    const NAME: &str = "Sketch";
    const IS_VECTORISED: bool = false;

    fn covers<F: Family>(law: F) -> bool {
        !F::OVERDISPERSED && Self::suits(law.plain_shape())
    }

    fn propose<L: Normal>(_: Query<L>) -> (Proposal<L>, L) {
        unreachable!("a sketch takes no query")
    }

    fn judge<F: Family>(law: F, signed_tail: f64) -> (Verdict, bool) {
        let proposal = Self::propose(law.plain_shape(), signed_tail);
        (Verdict { proposal, overshoot: f64::NAN, walk_band: f64::NAN }, false)
    }
}

#[inline(always)]
fn judge_group<M: Audited, S: Simd>(simd: S, queries: &[Query<f64>; GROUP]) -> [Verdict; GROUP] {
    let field = |get: fn(&Query<f64>) -> f64| queries.each_ref().map(get);
    let (means, excesses) = (field(|q| q.shape.mean), field(|q| q.shape.excess));
    let (rests, tails) = (field(|q| q.mean_rest), field(|q| q.signed_tail));
    let (mut bases, [mut centres, mut bands, mut overshoots]) = ([0; GROUP], [[0.0; GROUP]; 3]);
    for at in (0..GROUP).step_by(Vector::<S>::LEN) {
        let (proposal, overshoot) = M::propose(Query {
            shape: Shape {
                mean: Vector::load(simd, &means, at),
                excess: Vector::load(simd, &excesses, at),
            },
            mean_rest: Vector::load(simd, &rests, at),
            signed_tail: Vector::load(simd, &tails, at),
        });
        WordVector::store(proposal.base, &mut bases, at);
        proposal.centre.store(&mut centres, at);
        Vector::from_quick(proposal.band).store(&mut bands, at);
        overshoot.store(&mut overshoots, at);
    }
    core::array::from_fn(|i| Verdict {
        proposal: Proposal { base: bases[i], centre: centres[i], band: bands[i] },
        overshoot: overshoots[i],
        walk_band: Precision::of::<<Vector<S> as Doubles>::Quick>().band,
    })
}

#[inline(never)]
fn judge_on<M: Audited>(set: InstructionSet, queries: &[Query<f64>; GROUP]) -> [Verdict; GROUP] {
    dispatch!(set, simd => judge_group::<M, _>(simd, queries))
}

/// Checks that a certain answer is right.
fn check<F: Random>(law: F, aim: Aim, proposal: Proposal<f64>, mirrored: bool) {
    let (Proposal { base, centre, band }, (count, certain)) = (proposal, proposal.decide());
    let is_right = count == mirror(law, aim.answer, mirrored);
    assert!(!certain || is_right, "{law:?} {aim:?}: {base} + {centre} +- {band}");
}

fn mirror(law: impl Family, count: u64, mirrored: bool) -> u64 {
    if mirrored { law.lane().0.wrapping_sub(count) } else { count }
}

/// The share of its band that an expansion uses, for a level on a step.
fn share_of_expansion(law: impl Family, aim: Aim, proposal: Proposal<f64>, mirrored: bool) -> f64 {
    let Proposal { base, centre, band } = proposal;
    let count = mirror(law, aim.answer, mirrored).wrapping_sub(base).cast_signed();
    let step = count as f64 + if mirrored { -0.5 } else { 0.5 };
    if band > 0.0 && band < 0.5 { (centre - step).abs() / band } else { f64::NAN }
}

/// The share of its band that a walk uses at its last step.
fn share_of_walk(law: impl Family, aim: Aim, verdict: Verdict, mirrored: bool) -> f64 {
    let (model, count) = (law.model(), verdict.proposal.base);
    let step = match mirrored {
        true => {
            (law.lane().0.checked_sub(count + 1)).map_or(1.0, |k| model.tails(k).value(Side::Upper))
        }
        false => model.tails(count).value(Side::Lower),
    };
    let level = lower_level(if mirrored { -aim.signed_tail } else { aim.signed_tail });
    (verdict.overshoot - (step - level)).abs() / verdict.walk_band
}

/// The number of levels that were tried, and the largest share, with its case, by method and
/// instruction set.
#[derive(Default)]
struct Report {
    levels: u64,
    shares: BTreeMap<(&'static str, &'static str), (f64, String)>,
}

impl Report {
    fn audit<M: Audited, F: Random>(&mut self, groups: usize, rng: &mut Pcg64Mcg) {
        let sets = if M::IS_VECTORISED { instruction_sets() } else { vec![] };
        for _ in 0..groups {
            let mut covered =
                core::iter::repeat_with(|| F::random(rng)).filter(|&law| M::covers(law));
            let laws: [F; GROUP] = core::array::from_fn(|_| covered.next().unwrap());
            let aims = laws.map(|law| aim_at_a_step(law, rng));
            for i in 0..AIMS {
                let aims = aims.each_ref().map(|aims| aims[i]);
                self.levels += aims.iter().filter(|aim| !aim.signed_tail.is_nan()).count() as u64;
                let verdicts = core::array::from_fn(|j| M::judge(laws[j], aims[j].signed_tail));
                self.record((M::NAME, "scalar"), i == 0, &laws, &aims, verdicts);

                let queries = core::array::from_fn(|j| {
                    let (first, second) = laws[j].lane();
                    Query::exact::<F>(first, second, aims[j].signed_tail)
                });
                for &(name, set) in &sets {
                    let verdicts = judge_on::<M>(set, &queries);
                    let verdicts = core::array::from_fn(|j| (verdicts[j], laws[j].is_mirrored()));
                    self.record((M::NAME, name), i == 0, &laws, &aims, verdicts);
                }
            }
        }
    }

    fn record<F: Random>(
        &mut self,
        key: (&'static str, &'static str),
        on_steps: bool,
        laws: &[F; GROUP],
        aims: &[Aim; GROUP],
        verdicts: [(Verdict, bool); GROUP],
    ) {
        let largest = self.shares.entry(key).or_default();
        for ((&law, &aim), (verdict, mirrored)) in laws.iter().zip(aims).zip(verdicts) {
            check(law, aim, verdict.proposal, mirrored);
            let share = match (on_steps, verdict.overshoot.is_nan()) {
                (false, _) => continue,
                (true, true) => share_of_expansion(law, aim, verdict.proposal, mirrored),
                (true, false) => share_of_walk(law, aim, verdict, mirrored),
            };
            if share > largest.0 {
                *largest = (share, format!("{law:?} {aim:?}"));
            }
        }
    }

    /// Audits each method on `groups` groups of laws from each family that it serves.
    fn sweep(groups: usize, seed: u64) -> Self {
        let (mut report, rng) = (Self::default(), &mut Pcg64Mcg::seed_from_u64(seed));
        macro_rules! audit {
            ($($method:ty: $($family:ty),*;)*) => {$($(report.audit::<$method, $family>(groups, rng);)*)*};
        }
        audit! {
            Sketch: Trials, Rate;
            Series: Trials, Rate, Successes, MeanAndSize;
            WideSeries: Trials, Rate, Successes, MeanAndSize;
            Walk: Trials, Rate, Successes, MeanAndSize;
            SmallGamma: Successes, MeanAndSize;
            LargeGamma: Successes, MeanAndSize;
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
    for (key @ (method, set), first) in &reports[0].shares {
        let second = &reports[1].shares[key];
        let (share, case) = if first.0 > second.0 { first } else { second };
        println!("{method:12}{set:10}{share:.2}");
        // A share near 0 would mean that the method was never put to the test.
        if !(0.05..=GREATEST_SHARE).contains(share) {
            faults.push(format!("{method} on {set}: {share:.2} for {case}"));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn bands_hold() {
    audit_bands(300);
}

#[test]
#[ignore = "1e9 levels: takes minutes"]
fn bands_hold_in_a_long_sweep() {
    audit_bands(110_000);
}

/// Whole blocks of mixed regions, on every instruction set, against the bare search.
#[test]
fn every_instruction_set_gives_the_searched_answer() {
    fn family<F: Random + super::Batched>(rng: &mut Pcg64Mcg) {
        let laws: Vec<F> = (0..20_011).map(|_| F::random(rng)).collect();
        let words: Vec<u64> = laws.iter().map(|_| random_word(rng)).collect();
        let (first, second): (Vec<_>, Vec<_>) = laws.iter().map(|law| law.parameters()).unzip();
        let searched = |(&law, &word): (&F, &u64)| {
            search::least(&law.model(), law.lane_shape(), word.target(), None).unwrap()
        };
        let expected: Vec<u64> = laws.iter().zip(&words).map(searched).collect();
        for (name, set) in instruction_sets() {
            let mut out = vec![0; laws.len()];
            invert_blocks::<F, u64>(
                set,
                Column::Each(&first),
                Column::Each(&second),
                |i| words[i],
                &mut out,
            );
            let wrong = (0..out.len()).find(|&i| out[i] != expected[i]);
            assert_eq!(wrong.map(|i| format!("{name} {:?} {}", laws[i], words[i])), None);
        }
    }
    let rng = &mut Pcg64Mcg::seed_from_u64(3);
    family::<Trials>(rng);
    family::<Successes>(rng);
    family::<MeanAndSize>(rng);
    family::<Rate>(rng);
}
