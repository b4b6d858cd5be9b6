//! Shapes near 0 or infinity.
//!
//! Take alpha <= beta. If both are vast, the law is binomial. Otherwise it is nearly all at its ends,
//! and the masses between are those of the nearest plain shapes times a known factor: they are in
//! proportion to alpha beta / (alpha + beta), and to beta^-k for a vast beta.

use super::model::{BetaBinomialParameters as Law, GREATEST_SHAPE};
use super::near_one::ln_growth_from_zero;
use crate::math::double_double::DoubleDouble;
use crate::probability::{Model, Scaled, Side, Tails, WithReplacement};

/// A shape over this dwarfs the square of any count.
const VAST: f64 = 1e60;

/// Up to this count, P(1 <= X <= k) is summed. Beyond it the series is no longer than that.
const MOST_MASSES: u64 = 100;

fn as_binomial(law: Law) -> Option<WithReplacement> {
    let by_weights =
        || WithReplacement::binomial_by_weights(law.n, 0.25 * law.alpha, (0.25 * law.beta).into());
    (law.alpha.min(law.beta) > VAST).then(by_weights)
}

fn nearest_plain(law: Law) -> Law {
    let [alpha, beta] =
        [law.alpha, law.beta].map(|shape| shape.clamp(1.0 / GREATEST_SHAPE, GREATEST_SHAPE));
    Law { n: law.n, alpha, beta }
}

/// Turns a probability of [`nearest_plain`] into the law's own, for counts from `k` on.
fn rescaled(law: Law, k: u64, probability: Scaled) -> Scaled {
    let (near, ln) = (nearest_plain(law), |x: f64| DoubleDouble::from(x).ln());
    let ln_weight = |Law { alpha, beta, .. }| {
        ln(alpha.min(beta)) - libm::log1p(alpha.min(beta) / alpha.max(beta))
    };
    let ln_power = (ln(law.beta.max(near.beta)) - ln(near.beta)) * DoubleDouble::from_count(k);
    Scaled {
        exponent: probability.exponent + (ln_weight(near) - ln_weight(law)) + ln_power,
        ..probability
    }
}

pub(super) fn mass(law: Law, k: u64) -> Scaled {
    match as_binomial(law) {
        Some(binomial) => binomial.mass(k),
        None if law.alpha > law.beta => mass(law.mirrored(), law.n - k),
        None if k == 0 => tails(law, 0).scaled(Side::Lower),
        None if k == law.n => tails(law, k - 1).scaled(Side::Upper),
        None => rescaled(law, k, nearest_plain(law).plain_mass(k)),
    }
}

pub(super) fn tails(law: Law, k: u64) -> Tails {
    let direct = match as_binomial(law) {
        Some(binomial) => return binomial.tails(k),
        None if law.alpha > law.beta => {
            let Tails { side, direct, .. } = tails(law.mirrored(), law.n - 1 - k);
            return Tails::new(side.other(), direct);
        }
        None if law.alpha == law.beta => Scaled::exactly(0.5),
        None if law.beta < 1.0 / VAST => {
            Scaled::exactly(1.0).times(law.alpha).over(Scaled::exactly(law.alpha + law.beta))
        }
        None => rescaled(law, k + 1, nearest_plain(law).tails(k).scaled(Side::Upper)),
    };
    Tails::new(Side::Upper, direct)
}

/// P(1 <= X <= `k`) for shapes under 1, where it can be far less than the masses at both ends.
pub(super) fn between_spikes(law: Law, k: u64) -> Scaled {
    let (near, middle) = (nearest_plain(law), law.n / 2);
    let from_start = |law: Law, k: u64| match k {
        0 => 0.0,
        1..=MOST_MASSES => {
            law.plain_mass(1).value()
                * (1..k).rev().fold(1.0, |sum, j| 1.0 + sum * law.plain_ratio(j))
        }
        _ => {
            law.plain_mass(0).value()
                * libm::expm1(ln_growth_from_zero(law.n, k, law.alpha, law.beta))
        }
    };
    let from_end = |k: u64| from_start(near.mirrored(), law.n - 1 - k);
    let past_middle = if k > middle { from_end(middle) - from_end(k) } else { 0.0 };
    rescaled(law, 0, Scaled::exactly(from_start(near, k.min(middle)) + past_middle))
}
