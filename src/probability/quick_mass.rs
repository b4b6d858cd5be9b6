//! The mass of a law with replacement, in the body and in both tails, without double-double
//! logarithms.
//!
//! It has the saddle-point form of `saddle_point.rs`: a factor times e^-(deviances + Stirling's
//! errors). For 14 digits of a mass near 1e-300 that exponent needs 17, which a table of logarithms
//! gives. Each function serves one number and vectors, and gives NaN for the extreme parameters
//! that are left to `Model`.

use core::f64::consts::TAU;

use super::saddle_point::{GREATEST_PLAIN_EXPONENT, is_count};
use super::small_counts::{
    GREATEST_POWER, GREATEST_ROUNDED_EXPONENT, few_trials, power, power_over_factorial,
};
use crate::math::double_double::{DoubleDouble, leading_26_bits};
use crate::math::elementary::ln_1p;
use crate::math::extended::{nearest_tabulated, times_exp_of_minus};
use crate::math::lanes::{Blend, Doubles};
use crate::math::macros::{branch, shared};
use crate::math::stirling::quick_stirling_error as stirling;

/// Over this, the low part of an expected count does not underflow.
const LEAST_EXPECTED: f64 = 1e-270;

/// (x - ln(1 + x) - x^2 / 2) / x^3, which is good to 1e-15 for |x| up to 2^-8.
const CUBIC_SERIES: [f64; 6] = [-1.0 / 3.0, 0.25, -0.2, 1.0 / 6.0, -1.0 / 7.0, 0.125];

/// The mass `factor` e^-(`high` + `low`), as an array that can be blended.
#[inline(always)]
fn parts<L: Doubles>(factor: L, DoubleDouble { high, low }: DoubleDouble<L>) -> [L; 3] {
    [factor, high, low]
}

#[inline(always)]
fn value<L: Doubles>([factor, high, low]: [L; 3]) -> L {
    times_exp_of_minus(factor, DoubleDouble { high, low })
}

#[inline(always)]
pub(crate) fn poisson<L: Doubles>(mean: L, k: L) -> L {
    // The textbook formula is twice as quick (bench "grid").
    let is_small = k.under(64.0) & mean.under(GREATEST_POWERED_MEAN);
    branch!(
        L,
        is_count(k) & !mean.under(LEAST_EXPECTED),
        value(branch!(
            L,
            is_small | k.under(0.5),
            parts(power_over_factorial(mean, k), mean.into()),
            {
                let factor = (k.splat(1.0) / k * (1.0 / TAU)).lane_sqrt();
                parts(factor, plus(deviance(k, mean.into()), stirling(k)))
            }
        )),
        k.splat(f64::NAN)
    )
}

/// Under this, e^-mean does not underflow.
const GREATEST_POWERED_MEAN: f64 = 700.0;

#[inline(always)]
pub(crate) fn binomial<L: Doubles>(n: L, p: L, k: L) -> L {
    let (one, others, is_zero) = (k.splat(1.0), n - k, k.under(0.5));
    let is_served = is_count(n) & is_count(k) & n.over(0.5) & others.over(-1.0);
    let mass = branch!(L, few_trials::are_few(n), few_trials::mass((p, k), (one - p, others)), {
        let mean = DoubleDouble::product(n, p);
        let other_mean = -mean + n;
        value(branch!(
            L,
            is_zero | others.under(0.5),
            {
                let of_all = Blend::blend(is_zero, other_mean, mean);
                parts(one, sum(deviance(n, of_all), Blend::blend(is_zero, mean, other_mean)))
            },
            {
                let deviances = sum(deviance(k, mean), deviance(others, other_mean));
                let stirlings = stirling(k) + stirling(others) - stirling(n);
                parts((n / (k * TAU * others)).lane_sqrt(), plus(deviances, stirlings))
            }
        ))
    });
    L::select(is_served & !p.under(LEAST_EXPECTED) & p.under(1.0), mass, k.splat(f64::NAN))
}

/// p (1 - p)^k. Far out, that power is the deviance of k from k (1 - p), and k p.
#[inline(always)]
pub(crate) fn geometric<L: Doubles>(p: L, k: L) -> L {
    let is_served = is_count(k) & p.over(1e-60) & p.under(1.0);
    let mass = branch!(L, k.under(GREATEST_POWER) & p.under(0.999), p * power(-p + 1.0, k), {
        let (count, plain) = (k.lane_max(k.splat(1.0)), -k * ln_1p(-p, 11));
        value(branch!(L, plain.under(GREATEST_ROUNDED_EXPONENT), parts(p, plain.into()), {
            let successes = DoubleDouble::product(count, p);
            parts(p, sum(deviance(count, -successes + count), successes))
        }))
    });
    branch!(L, is_served, mass, k.splat(f64::NAN))
}

/// The chances of a failure and of a success are in the ratio of the two weights. `r` is at most
/// 1e36.
#[inline(always)]
pub(crate) fn negative_binomial<L: Doubles>(
    r: L,
    weights @ (failure, success): (DoubleDouble<L>, L),
    k: L,
) -> L {
    // Most masses of a small mean are p^r, and then its logarithm is small too.
    let is_plain = (r * failure.high).less_than(success * GREATEST_PLAIN_EXPONENT) & r.over(1e-60);
    value(branch!(
        L,
        k.lane_abs().under(0.5) & is_plain,
        parts(r.splat(1.0), (r * ln_1p(failure.high / success, 10)).into()),
        any_negative_binomial(r, weights, k)
    ))
}

#[inline(always)]
fn any_negative_binomial<L: Doubles>(
    r: L,
    (failure, success): (DoubleDouble<L>, L),
    k: L,
) -> [L; 3] {
    // Stirling's error is unbounded near 0, so a small r steps up to r + 1. The rounding of that
    // sum is multiplied by ln p, which therefore must not be too large.
    let (one, is_zero) = (r.splat(1.0), k.under(0.5));
    let steps_up = r.under(1.0) & !is_zero;
    let size = L::select(steps_up, r + 1.0, r);
    let (total, weights) = (k + size, failure.high + success);
    let scale = total / weights;
    let failures = plus(DoubleDouble::product(failure.high, scale), failure.low * scale);
    let successes = DoubleDouble::product(success, scale);
    // The two expected counts miss the total by a rounding, which adds its own deviance to theirs.
    let miss = (failures.high - k) + (successes.high - size) + (failures.low + successes.low);
    let of_successes = plus(deviance(size, successes), miss * -0.5 * miss / total);
    let mass = branch!(L, is_zero, parts(one, sum(of_successes, failures)), {
        let stirlings = stirling(k) + stirling(size) - stirling(total);
        let step_back = branch!(L, steps_up, r * weights / ((k + r) * success), one);
        let factor = (size / (k * TAU * total)).lane_sqrt() * step_back;
        parts(factor, plus(sum(deviance(k, failures), of_successes), stirlings))
    });
    let is_served = is_count(k) & r.over(1e-60) & failure.high.less_than(success * 1e18);
    let is_served =
        is_served & failures.high.over(LEAST_EXPECTED) & failure.high.over(LEAST_EXPECTED);
    [mass[0], L::select(is_served, mass[1], r.splat(f64::NAN)), mass[2]]
}

/// `count` ln(`count` / `expected`) + `expected` - `count`, whose low part may be as large as 4.
///
/// With c the tabulated number nearest to `count` / `expected`, and x = c `expected` / `count` - 1,
/// that is `expected` (1 - c) + `count` ln c + `count` (x - ln(1 + x)).
#[inline(always)]
fn deviance<L: Doubles>(count: L, expected: DoubleDouble<L>) -> DoubleDouble<L> {
    shared!(count => {
        let (c, ln_c) = nearest_tabulated(count / expected.high);
        // The product of `head` with c is exact.
        let head = leading_26_bits(expected.high);
        let rest = (expected.high - head) + expected.low;
        let tabulated =
            sum(DoubleDouble::sum(head, -c * head), DoubleDouble::product(count, ln_c.high));
        let tabulated = plus(tabulated, (rest - c * rest) + count * ln_c.low);

        let (gap_head, gap_rest) = (c * head - count, c * rest);
        let gap = gap_head + gap_rest;
        let x = gap * (count.splat(1.0) / count);
        let (square, cubic) = (gap * x, x * x.polynomial(&CUBIC_SERIES));
        branch!(
            L,
            square.under(2.0 * GREATEST_PLAIN_EXPONENT),
            plus(tabulated, square * (cubic + 0.5)),
            {
                let gap = DoubleDouble::sum(gap_head, gap_rest);
                plus(sum(tabulated, gap * gap / (count * 2.0)), square * cubic)
            }
        )
    })
}

/// Unlike `+`, these two leave the low part as large as it comes, which shortens the chain of
/// dependent steps.
#[inline(always)]
fn sum<L: Doubles>(a: DoubleDouble<L>, b: DoubleDouble<L>) -> DoubleDouble<L> {
    plus(DoubleDouble::sum(a.high, b.high), a.low + b.low)
}

#[inline(always)]
fn plus<L: Doubles>(a: DoubleDouble<L>, small: L) -> DoubleDouble<L> {
    DoubleDouble { low: a.low + small, ..a }
}
