//! The uniform expansion of the paper's appendix, (59) to (61).

use core::f64::consts::TAU;

use super::arguments::LeadingParts;
use super::coefficients::UNIFORM;
use crate::math::lanes::{Doubles, Lanes, two_to};
use crate::math::macros::unrolled;
use crate::math::normal::mills_ratio;

/// The least ab / (a + b) that the table's terms serve. The error is largest here, at the end of
/// the range of x: 1.9e-14, for the input that `docs/accuracy.md` lists.
pub(super) const LEAST_SIZE: f64 = 10.0;

/// Whether a and b are large, and x is not far out.
#[inline(always)]
pub(super) fn suits<L: Doubles>(beta: LeadingParts<L>, exponent: L) -> L::Mask {
    let size = beta.effective_size();
    !(size.under(LEAST_SIZE) | size.less_than(exponent * 2.0))
}

/// I_x(a, b) e^`exponent`, for a gap that is not negative. `b_less_a` is rounded only once.
#[inline(always)]
pub(super) fn factor<L: Doubles>(beta: LeadingParts<L>, b_less_a: L, exponent: L) -> L {
    let (z, inverse_size) =
        ((exponent * 2.0).lane_sqrt(), exponent.splat(1.0) / beta.effective_size());
    let (theta_squared, sigma) = (exponent * 2.0 * inverse_size, b_less_a / beta.nu());
    let ratio = theta_squared.lane_max(inverse_size * LEAST_SIZE);

    // Integrating the paper's (21), f = sum c_k theta^k, by parts leaves
    // g_k = c_k + (k + 1) g_(k+2) / size.
    // The paper's F(infinity) is g_0, and its sum of C_k is the sum of g_k theta^(k-1).
    let (theta, sigma_squared, zero) = (theta_squared.lane_sqrt(), sigma * sigma, z.splat(0.0));
    let (mut even, mut odd, mut sum) = (zero, zero, zero);
    unrolled!(pair in [14 13 12 11 10 9 8 7 6 5 4 3 2 1 0] => {
        let (k, is_needed) = (2 * pair, !ratio.under(least_ratio(pair)));
        if L::any(is_needed) {
            let next = inverse_size * (k + 2) as f64 * odd - sigma * sigma_squared.polynomial(UNIFORM[k + 1]);
            odd = L::select(is_needed, next, zero);
            sum = sum * theta_squared + (even * theta + odd);
            let next = inverse_size * (k + 1) as f64 * even + sigma_squared.polynomial(UNIFORM[k]);
            even = L::select(is_needed, next, zero);
        }
    });
    (mills_ratio(z) + sum * inverse_size.lane_sqrt() / even) / TAU.lane_sqrt()
}

/// The ratio from which a pair of terms is needed. Each pair gains a factor of 4 pi / ratio, and 56
/// bits are wanted.
#[inline(always)]
const fn least_ratio(pair: usize) -> f64 {
    if pair == 0 { 0.0 } else { two_to(3 - 56 / pair as i32) }
}
