//! The fast paths of the beta-binomial.
//!
//! ```text
//! mirror the law, if its mean is over n / 2
//! if that mean is small: walk up from 0, by the ratios of the masses
//! else: guess, by a Cornish-Fisher series for the logit of the count
//!       move the guess by Halley's method on the law's own tail, until the level is near
//!       walk to the level
//! ```
//!
//! The count is certain if the level is clear of the steps on both sides. Otherwise it is where the
//! search starts.

use super::model::BetaBinomialParameters;
use crate::engine::FastPaths;
use crate::engine::bulk::{Function, by_vectors, evaluate, evaluate_singly, four_cell_tails};
use crate::engine::fast_paths::{ROUGH_LEVEL_ERROR, invert_batch};
use crate::engine::spans::Levels;
use crate::family::{Family, Fields, Laws};
use crate::inversion::guess::by_normal_law;
use crate::inversion::method::proposal::lower_level;
use crate::inversion::{Level, Target};
use crate::math::instruction_set::{InstructionSet, on_vectors};
use crate::math::lanes::{Doubles, Lanes, two_to};
use crate::probability::{Model, Side};

/// The level has to be clear of a step by this share of the tail. It is over twice the error of the
/// tail that a walk starts from and of the one that defines the step, together.
const MARGIN: f64 = two_to(-41);

/// What each step of a walk adds to that: five roundings.
const STEP_ERROR: f64 = two_to(-50);

/// A walk of this many steps takes about as long as a tail.
const SHORT_WALK: f64 = 120.0;
const MOST_STEPS: u32 = 1000;

/// Halley's method seldom needs more tails.
const MOST_TAILS: usize = 8;

/// Smaller tails and masses may have lost digits to underflow.
const LEAST_PLAIN: f64 = 1e-280;

impl FastPaths for BetaBinomialParameters {
    fn first_guess(self, _: &Self, target: Target) -> u64 {
        match self.is_plain() {
            true => guess(self, target.normal_quantile()),
            false => by_normal_law(self.mode(), self.moments().variance, target),
        }
    }

    fn propose(self, signed_tail: f64) -> Option<u64> {
        locate(self, signed_tail, 2.0 * ROUGH_LEVEL_ERROR)?.ok()
    }

    #[inline(never)]
    fn invert(&self, level: Level) -> Option<u64> {
        match locate(*self, level.target().signed_tail(), MARGIN) {
            Some(Ok(count)) => Some(count),
            found => self.search(level.target(), found.and_then(Result::err)),
        }
    }

    fn invert_batch(set: Option<InstructionSet>, laws: Laws, levels: Levels, slots: &mut [u64]) {
        invert_batch::<Self>(set, laws, levels, slots);
    }

    fn evaluate_batch(
        set: Option<InstructionSet>,
        laws: Laws,
        function: Function,
        slots: &mut [u64],
    ) {
        evaluate::<Self>(set, laws, function, slots, |set, slots| match function {
            Function::Pmf => evaluate_singly::<Self>(laws, function, slots),
            Function::LnPmf => {
                on_vectors!(set, simd => by_vectors::<Self, _>(simd, laws, function, slots,
                #[inline(always)]
                |fields, k| (Self::ln_masses(parameters(fields), k), 0)))
            }
            Function::Tail(_) | Function::SignedTail => {
                on_vectors!(set, simd => four_cell_tails(simd, (laws, function, slots),
                #[inline(always)]
                |fields, k| Self::start_tails(parameters(fields), k),
                Self::finish_tails))
            }
        });
    }
}

#[inline(always)]
fn parameters<L: Doubles>([n, alpha, beta]: Fields<L>) -> [L; 3] {
    [L::from_signed(n.bits()), alpha, beta]
}

/// A count that is certain, or else one that is near.
type Found = Result<u64, u64>;

/// `None` for a law or a level that is too far out for plain doubles.
fn locate(law: BetaBinomialParameters, signed_tail: f64, margin: f64) -> Option<Found> {
    if law.n == 0 || !law.is_plain() || !signed_tail.abs().over(LEAST_PLAIN) {
        return None;
    }
    if law.alpha <= law.beta {
        return Some(locate_folded(law, signed_tail, margin));
    }
    let found = locate_folded(law.mirrored(), -signed_tail, margin);
    Some(found.map(|k| law.n - k).map_err(|k| law.n - k))
}

fn locate_folded(law: BetaBinomialParameters, signed_tail: f64, margin: f64) -> Found {
    if law.n as f64 * law.alpha < SHORT_WALK * (law.alpha + law.beta) {
        let mass = first_mass(law);
        if let Ok(count) = walk(law, (0, mass), mass - lower_level(signed_tail), 1.0, margin) {
            return Ok(count);
        }
    }
    let (side, level) =
        (if signed_tail > 0.0 { Side::Lower } else { Side::Upper }, signed_tail.abs());
    let mut k = guess(law, Target::of(side, level).normal_quantile());
    for _ in 0..MOST_TAILS {
        k = k.min(law.n - 1);
        let (tails, mass) = law.tails_and_mass(k);
        let (tail, mass) = (tails.value(side), mass.value());
        if tail.min(mass) < LEAST_PLAIN {
            break;
        }
        let next = if (tail - level).abs() < 2.0 * mass {
            k
        } else {
            halley_step(law, k, side, [tail, mass, level])
        };
        if (next.abs_diff(k) as f64) < SHORT_WALK {
            let height = (tail - level).times_sign_of(signed_tail);
            return walk(law, (k, mass), height, tail.max(level), margin);
        }
        k = next;
    }
    Err(k)
}

/// pmf(0), which is the product of (beta + j) / (alpha + beta + j) for j under n. For few trials,
/// multiplying that out makes a draw three times as quick (bench "beta-binomial").
fn first_mass(law: BetaBinomialParameters) -> f64 {
    if law.n > 128 {
        return law.plain_mass(0).value();
    }
    // In this unit no factor is over 1, and the denominators' product is over 1e-160.
    let unit = 1.0 / (law.alpha + law.beta + law.n as f64);
    let (beta, size) = (law.beta * unit, (law.alpha + law.beta) * unit);
    let (mut above, mut below, mut j) = (1.0, 1.0, 0.0);
    for _ in 0..law.n / 2 {
        let (first, second) = (j * unit, (j + 1.0) * unit);
        (above, below) = (
            above * ((beta + first) * (beta + second)),
            below * ((size + first) * (size + second)),
        );
        j += 2.0;
    }
    if law.n % 2 == 1 {
        above * (beta + j * unit) / (below * (size + j * unit))
    } else {
        above / below
    }
}

/// Walks from a count and its mass to the least count whose CDF is not under the level. At the start
/// the CDF is `height` above the level. Errors are in proportion to `scale`.
fn walk(
    law: BetaBinomialParameters,
    (mut k, mut mass): (u64, f64),
    mut height: f64,
    scale: f64,
    margin: f64,
) -> Found {
    let (mut steps, is_plain) = (0, mass > LEAST_PLAIN);
    while height < 0.0 && k < law.n && steps < MOST_STEPS {
        mass *= law.plain_ratio(k);
        (k, height, steps) = (k + 1, height + mass, steps + 1);
    }
    while height >= mass && k > 0 && steps < MOST_STEPS {
        (k, height, steps) = (k - 1, height - mass, steps + 1);
        mass /= law.plain_ratio(k);
    }
    let error = scale * (margin + f64::from(steps) * STEP_ERROR);
    let is_clear = (height > error || k == law.n) && (mass - height > error || k == 0);
    if is_plain && is_clear { Ok(k) } else { Err(k) }
}

/// The count at the normal quantile `w`. The law is taken for n + 1 times a beta variable of the same
/// mean and variance, whose logit is nearly normal. Its cumulants are polygamma functions.
fn guess(law: BetaBinomialParameters, w: f64) -> u64 {
    let (n, size) = (law.n as f64, law.alpha + law.beta);
    let shrinkage = n / (n + size + 1.0);
    let cumulants = |shape: f64| {
        // One step of their recurrences, and then the first term of their asymptotic series.
        let (inverse, next) = (1.0 / shape, 1.0 / (shape + 0.5));
        [-inverse, inverse * inverse + next, -2.0 * inverse * inverse * inverse - next * next]
    };
    let [alpha, beta] = [law.alpha, law.beta].map(|shape| (shape * shrinkage).max(1e-50));
    let (own, other) = (cumulants(alpha), cumulants(beta));
    let variance = own[1] + other[1];
    let (sd, asymmetry) = (variance.lane_sqrt(), (own[2] - other[2]) / variance);
    // Past its turning point the series would run backwards.
    let w = if asymmetry * w < -3.0 * sd { -3.0 * sd / asymmetry } else { w };
    let logit = (own[0] - other[0]) + sd * w + asymmetry * (w * w - 1.0) / 6.0;
    let odds = (alpha + 0.5) / (beta + 0.5) * libm::exp(logit.clamp(-100.0, 100.0));
    (((n + 1.0) * (odds / (1.0 + odds))) as u64).min(law.n)
}

/// Halley's step from `k` for the logarithm of the `tail`, as a function of ln(a / b) with a = k + 1
/// and b = n - k. That function is concave, and nearly straight in both far tails.
fn halley_step(
    law: BetaBinomialParameters,
    k: u64,
    side: Side,
    [tail, mass, level]: [f64; 3],
) -> u64 {
    let (a, b) = (k as f64 + 1.0, (law.n - k) as f64);
    // The density half way to the next count, and the slope of its logarithm.
    let ratio = law.plain_ratio(k);
    let bend = (b * (law.alpha - 1.0) - a * (law.beta - 1.0) + (law.beta - law.alpha))
        / (a * (b - 1.0 + law.beta) * 0.5 * (1.0 + ratio));
    let (counts, density) = (a * b / (a + b), 0.5 * mass * (1.0 + ratio));
    let slope = counts * density / if side == Side::Lower { tail } else { -tail };
    let newton = libm::log(level / tail) / slope;
    let curvature = counts * bend + (b - a) / (a + b) - slope;
    let step = newton / (1.0 + 0.5 * newton * curvature).clamp(0.5, 2.0);
    let growth = libm::expm1(step.clamp(-30.0, 30.0));
    k.saturating_add_signed((a * b * growth / (a + b + a * growth)) as i64).min(law.n)
}
