//! The continued fraction of a tail. With N = a + b + c + d,
//!
//! ```text
//! tail = h (N - 1) / b / (q_0 + A_0 C_1 / (q_1 + A_1 C_2 / (q_2 + ...)))
//! A_m = (b + m) (a + b + m) (b + d + m) / ((b + 2m) (b + 2m + 1))
//! C_m = m (a - m) (d - m) / ((b + 2m - 1) (b + 2m))
//! q_m = N - 1 - A_m + C_m
//! ```
//!
//! It was found by analogy with the recurrence of the continuous Hahn polynomials. It has not been
//! proved; the reference rows compare it with sums of masses.

use super::cells::Cells;
use crate::math::lanes::{Blend, Doubles};

/// Over twice the most steps that have been seen in its region.
const STEP_BOUND: f64 = 400.0;

/// The tail over its prefactor h, in the lanes that are `wanted`, for [outer](Cells::outer) cells.
/// It is summed as a series of corrections, in which rounding errors do not compound.
#[inline(always)]
pub(super) fn tail_over_prefactor<L: Doubles>(cells: &Cells<L>, wanted: L::Mask) -> L {
    let ([a, _, _, d], one) = (cells.rounded(), cells.c.splat(1.0));
    // The tail is symmetric in b and c, and the fraction is shorter with the lesser as its b.
    let b_is_less = cells.b.high.less_than(cells.c);
    let (b, c) = (cells.b.high.lane_min(cells.c), Blend::blend(b_is_less, cells.c.into(), cells.b));
    let (excess, c, outer) = ((cells.cross + c).high, c.high, (a - 1.0) + d);

    let mut rising = (a + b) * (b + d) / (b + 1.0);
    let (mut sum, mut ratio, mut correction) = ((excess + outer) / (b + 1.0), one.splat(0.0), one);
    let (mut m, mut goes_on) = (0.0, wanted);
    while L::any(goes_on) {
        m += 1.0;
        debug_assert!(m < STEP_BOUND);
        let (b_m, b_2m, before) = (b + m, b + 2.0 * m, b + (2.0 * m - 1.0));
        let inverse = one / (before * b_2m * (b_2m + 1.0));
        let falling = (a - m) * (d - m) * m * ((b_2m + 1.0) * inverse);
        // N - 1 - A_m, over a common denominator. In this form no two large terms cancel.
        let numerator = b_m * excess
            + outer * (b * (2.0 * m + 1.0) + m * (3.0 * m + 2.0))
            + (c * (b * 3.0 + (4.0 * m + 1.0)) + (b * b_m - m * (m + 1.0))) * m;
        let (product, carried) = (rising * falling, rising * falling * ratio);
        ratio = one / (numerator * (before * inverse) + falling + carried);
        let next = if m == 1.0 { product * ratio } else { correction * (-carried * ratio) };
        // A lane that has converged adds zeros from here on.
        correction = L::select(goes_on, next, one.splat(0.0));
        sum = sum + correction;
        rising = b_m * (a + b_m) * (d + b_m) * (before * inverse);
        goes_on = (sum * (f64::EPSILON / 8.0)).less_than(correction.lane_abs());
    }
    (outer + (b + c)) / (b * sum)
}
