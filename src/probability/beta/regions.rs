//! Which method serves which arguments.

use super::arguments::Beta;
use super::{dyadic, fraction, small_shape, uniform};
use crate::probability::scaled::{Scaled, Side, Tails};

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

/// I_x(a, b) as the upper tail, and its complement as the lower, for an integer a.
pub(crate) fn tails(beta: &Beta) -> Tails {
    let (side, near) = nearer(beta);
    if let Some(value) = dyadic::tail(&near) {
        return Tails::exactly(side, value);
    }
    if let Some(direct) = small_shape::tail(beta) {
        return Tails { side: Side::Upper, direct };
    }
    let (parts, exponent) = (near.leading_parts(), near.exponent());
    let direct = if uniform::suits(parts, exponent.high) {
        Scaled { factor: uniform::factor(parts, (near.b - near.a).high, exponent.high), exponent }
    } else {
        near.prefactor(exponent).times(fraction::tail_over_prefactor(parts))
    };
    Tails { side, direct }
}
