//! One step of Halley's method on the incomplete gamma function, which doubles a fit's digits.

use core::f64::consts::TAU;

use crate::math::elementary::{exp, ln};
use crate::math::instruction_set::align_stack;
use crate::math::lanes::Lanes;
use crate::math::macros::unrolled;
use crate::math::stirling::quick_stirling_error;

/// From this r the fit is as good, and the series long.
pub(super) const GREATEST_SIZE: f64 = 32.0;

/// Strides of four terms. The largest z, about 57, takes 19 of them.
const STRIDES: usize = 24;

/// Twice the relative error of the function, for each unit of its exponent's parts.
const ROUNDING: f64 = 5e-16;

/// What to add to a `z` that is close to the quantile at `level`; and the new band.
///
/// Few laws need it, so both fits call one copy.
#[cold]
#[inline(never)]
pub(super) fn refined<L: Lanes>(r: L, z: L, level: L) -> (L, L) {
    r.with_instructions(
        #[inline(always)]
        || {
            align_stack();
            halley_step(r, z, level)
        },
    )
}

/// P(r, z) is z^r e^-z / Gamma(r + 1) times the sum of z^j / ((r + 1) ... (r + j)), by
/// DLMF 8.7.1. That sum is kept as a fraction, so no term takes a division.
#[inline(always)]
fn halley_step<L: Lanes>(r: L, z: L, level: L) -> (L, L) {
    let (one, mut factor) = (r.splat(1.0), r);
    let (mut numerator, mut denominator, mut power) = (one, one, one);
    for _ in 0..STRIDES {
        // Pairs of terms, to halve the chain of dependent steps.
        unrolled!(_pair in [0 1] => {
            let (first, second) = (factor + 1.0, factor + 2.0);
            numerator = numerator.lane_mul_add(first * second, power * z * (second + z));
            (denominator, power, factor) =
                (denominator * (first * second), power * (z * z), second);
        });
        if !L::any((numerator * 1e-16).less_than(power)) {
            break;
        }
    }
    let (sum, next) = (numerator / denominator, r + 1.0);
    let (rise, fall) = (r * ln(z / next, 10), z - next + quick_stirling_error(next));
    let over_leading = level * (next * TAU).lane_sqrt() * exp(fall - rise, 13);

    let newton = z / r * (over_leading - sum);
    let half_curvature = (z + 1.0 - r) / (z + z);
    let band = z / r * sum * (rise.lane_abs() * 2.0 + z + 6.0) * ROUNDING;
    let cubic = (newton * newton * newton).lane_abs() * (z + r + 1.0) * (z + r + 1.0) / (z * z);
    ((newton * newton).lane_mul_add(half_curvature, newton), band + cubic)
}
