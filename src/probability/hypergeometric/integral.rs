//! A tail of a wide law, as the integral of its smooth mass plus the terms of the Euler-Maclaurin
//! formula (DLMF 2.10.1).
//!
//! With u = cell + 1/2, ln cell! is u ln u - u - 1 / (24 u) + 7 / (2880 u^3) and a constant
//! (DLMF 5.11.8). That gives the Taylor series of the *decay*, ln pmf(k) - ln pmf(k + t). The cost
//! is the same at any size.

use super::coefficients::GAUSS;
use crate::math::lanes::Lanes;

/// From this variance `TERMS` reach the last bit, since every cell is then at least as large. Under
/// it, a sum of masses takes at most 200 steps.
const LEAST_VARIANCE: f64 = 400.0;

/// Up to this slope of the decay, `BERNOULLI` reaches the last bit. Over it, a sum is short.
const GREATEST_SLOPE: f64 = 0.3;

const TERMS: usize = 19;

/// The integral ends where the first two terms of the decay reach this; the whole is then over 38.
const END_DECAY: f64 = 44.0;

/// B_2i / 2i.
const BERNOULLI: [f64; 6] =
    [1.0 / 12.0, -1.0 / 120.0, 1.0 / 252.0, -1.0 / 240.0, 1.0 / 132.0, -691.0 / 32760.0];

/// False where the law is surely too narrow for [`tail_over_mass`].
#[inline(always)]
pub(crate) fn may_serve<L: Lanes>([a, d, b, c]: [L; 4]) -> L::Mask {
    let one = a.splat(1.0);
    let curvature = (one / (a + 1.0) + one / (d + 1.0)) + (one / (b + 1.0) + one / (c + 1.0));
    curvature.under(1.0 / LEAST_VARIANCE) & c.over(0.0)
}

/// The tail over its first mass, for cells that are past the mean, if the law is wide and flat. The
/// two rising cells come first. `difference` gives the product of their u less that of the others'.
pub(crate) fn tail_over_mass(cells: [f64; 4], difference: impl FnOnce() -> f64) -> Option<f64> {
    let middles = cells.map(|cell| cell + 0.5);
    let inverses = middles.map(|u| 1.0 / u);
    let curvature: f64 = inverses.iter().sum();
    (curvature <= 1.0 / LEAST_VARIANCE)
        .then(|| integral(middles, inverses, curvature, difference()))?
}

fn integral(middles: [f64; 4], inverses: [f64; 4], curvature: f64, difference: f64) -> Option<f64> {
    let slope = libm::log1p(difference / (middles[2] * middles[3]));
    if slope > GREATEST_SLOPE {
        return None;
    }

    let end = 2.0 * END_DECAY / (slope + (slope * slope + 2.0 * END_DECAY * curvature).lane_sqrt());
    // The decay in powers of t / end.
    let mut decay = [0.0; TERMS];
    decay[1] = slope * end;
    for ((u, inverse), step) in middles.into_iter().zip(inverses).zip([-end, -end, end, end]) {
        let (mut power, cube) = (1.0, inverse * inverse * inverse);
        for (coefficient, [first, third]) in decay.iter_mut().zip(FACTORS).skip(1) {
            power *= step * inverse;
            *coefficient += power * (u * first + (cube * third - inverse * (1.0 / 24.0)));
        }
    }
    let height = |&[node, weight]: &[f64; 2]| weight * libm::exp(-node.polynomial(&decay));
    Some(end * GAUSS.iter().rev().map(height).sum::<f64>() + end_terms(&decay, end))
}

/// The factors of u and of 1 / u^3 in the m-th Taylor coefficient of ln cell!.
const FACTORS: [[f64; 2]; TERMS] = {
    let mut factors = [[0.0; 2]; TERMS];
    let mut m = 1;
    while m < TERMS {
        let first = if m == 1 { 0.0 } else { 1.0 / (m * (m - 1)) as f64 };
        factors[m] = [first, (7 * (m + 1) * (m + 2)) as f64 / 5760.0];
        m += 1;
    }
    factors
};

/// The sum less the integral, from the odd derivatives of e^-decay at 0.
fn end_terms(decay: &[f64; TERMS], end: f64) -> f64 {
    let mut series = [1.0; 2 * BERNOULLI.len()];
    for m in 1..series.len() {
        let sum: f64 = (1..=m).rev().map(|j| j as f64 * decay[j] * series[m - j]).sum();
        series[m] = sum * (-1.0 / m as f64);
    }
    let odd: [f64; 6] = core::array::from_fn(|i| BERNOULLI[i] * series[2 * i + 1]);
    0.5 - (1.0 / (end * end)).polynomial(&odd) / end
}
