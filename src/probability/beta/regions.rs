//! Which method serves which arguments.

use super::arguments::Beta;
use super::{dyadic, fraction, small_shape, uniform};
use crate::math::double_double::DoubleDouble;
use crate::math::extended::times_exp_of_minus;
use crate::math::lanes::{Blend, Doubles, Lanes};
use crate::probability::scaled::{Scaled, Side, Tails};

/// From so many standard deviations on, the continued fraction is short for a law of any size.
const FAR_DEVIATIONS: f64 = 4.0;

/// The smaller tail, and its arguments.
#[inline(always)]
fn nearer(beta: &Beta) -> (Side, Beta) {
    if beta.gap.high >= 0.0 { (Side::Upper, *beta) } else { (Side::Lower, beta.swapped()) }
}

/// [`tails`], if they are short binary fractions.
#[inline]
pub(crate) fn exact_tails(beta: &Beta) -> Option<Tails> {
    let (side, near) = nearer(beta);
    Some(Tails::exactly(side, dyadic::tail(&near)?))
}

/// The tail on this `side` over x^a y^b / B(a, b), if it is the smaller one and its continued fraction
/// is short.
pub(crate) fn tail_over_prefactor(beta: &Beta, side: Side) -> Option<f64> {
    let (smaller, near) = nearer(beta);
    let near = near.leading_parts();
    let is_far = near.gap > FAR_DEVIATIONS * (near.nu() * near.x * near.y).lane_sqrt();
    let is_short = is_far || near.effective_size() < uniform::LEAST_SIZE;
    (smaller == side && is_short && !small_shape::suits(beta))
        .then(|| fraction::tail_over_prefactor(near))
}

/// I_x(a, b) as the upper tail, and its complement as the lower, for an integer a.
pub(crate) fn tails(beta: &Beta) -> Tails {
    let (side, near) = nearer(beta);
    if let Some(value) = dyadic::tail(&near) {
        return Tails::exactly(side, value);
    }
    if let Some(direct) = small_shape::tail(beta) {
        return Tails::new(Side::Upper, direct);
    }
    let (parts, exponent) = (near.leading_parts(), near.exponent());
    let (Scaled { factor, exponent }, ratio) = if uniform::suits(parts, exponent.high) {
        let factor = uniform::factor(parts, (near.b - near.a).high, exponent.high);
        (Scaled { factor, exponent }, 1.0)
    } else {
        (near.prefactor(exponent), fraction::tail_over_prefactor(parts))
    };
    Tails::new(side, from_parts(multiplied_out(factor, ratio, exponent)))
}

/// The two factors of a tail, and the two parts of its exponent. Far from underflow all is in the first,
/// so that a batch takes its exponentials on vectors.
#[inline(always)]
pub(super) fn multiplied_out<L: Doubles>(factor: L, ratio: L, exponent: DoubleDouble<L>) -> [L; 4] {
    let (tail, none) = (times_exp_of_minus(factor * ratio, exponent), factor.splat(0.0));
    let apart = [factor, ratio, exponent.high, exponent.low];
    Blend::blend(tail.over(1e-100), [tail, factor.splat(1.0), none, none], apart)
}

#[inline(always)]
pub(super) fn from_parts([factor, ratio, high, low]: [f64; 4]) -> Scaled {
    Scaled { factor, exponent: DoubleDouble { high, low } }.times(ratio)
}
