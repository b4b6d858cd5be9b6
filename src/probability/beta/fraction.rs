//! The continued fraction of the incomplete beta function.

use super::arguments::LeadingParts;
use crate::math::lanes::Doubles;

/// Twice the most steps that its region takes; the slowest corner is b near 1 with nu y near 1.
const STEP_BOUND: f64 = 240.0;

/// I_x(a, b) divided by x^a y^b / B(a, b), for a gap that is not negative.
///
/// This is the fraction of A. R. DiDonato and A. H. Morris, *Algorithm 708: Significant digit
/// computation of the incomplete beta function ratios* (1992): the even part of DLMF 8.17.22,
/// written in terms of the gap so that nothing cancels. It is summed as a series of corrections,
/// in which rounding errors do not compound.
#[inline(always)]
pub(super) fn tail_over_prefactor<L: Doubles>(beta: LeadingParts<L>) -> L {
    let (one, mut m) = (beta.a.splat(1.0), 1.0);
    let mut inverse = one / (beta.a + 1.0);
    let (numerator, denominator) = terms(beta, m, &mut inverse);
    let mut ratio = one / denominator;
    let mut correction = numerator * ratio;
    let mut sum = beta.a / (beta.a + 1.0) * (beta.gap + 1.0) + correction;
    loop {
        let goes_on = (sum * (f64::EPSILON / 8.0)).less_than(correction.lane_abs());
        if !L::any(goes_on) {
            return one / sum;
        }
        m += 1.0;
        debug_assert!(m < STEP_BOUND);
        let (numerator, denominator) = terms(beta, m, &mut inverse);
        let carried = numerator * ratio;
        ratio = one / (denominator + carried);
        // A lane that has converged adds zeros from here on.
        correction = L::select(goes_on, correction * (-carried * ratio), one.splat(0.0));
        sum = sum + correction;
    }
}

/// The numerator and the denominator of step m. `inverse` is 1 / (a + 2m - 1), and is left for the next step.
#[inline(always)]
fn terms<L: Doubles>(beta: LeadingParts<L>, m: f64, inverse: &mut L) -> (L, L) {
    let LeadingParts { a, b, x, y, gap } = beta;
    let shared = (b - m) * m * x * *inverse;
    let numerator = shared * ((a + (m - 1.0)) * *inverse) * ((beta.nu() + (m - 1.0)) * x);
    *inverse = a.splat(1.0) / (a + (2.0 * m + 1.0));
    (numerator, shared + m + (a + m) * *inverse * ((gap + 1.0) + (y + 1.0) * m))
}
