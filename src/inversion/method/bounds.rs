//! Inequalities that settle one draw of 0 or 1.

use core::f64::consts::LN_2;

use super::proposal::{Query, lower_level};
use super::walk::Precision;
use crate::family::Shape;
use crate::math::lanes::Lanes;

/// Settles most draws of a mean under 1 with no exponential and no branch.
///
/// By Bonferroni's inequalities in the binomial moments S_j, P(X >= 1) lies between S1 - S2
/// and S1 - S2 + S3, and P(X >= 2) is at most S2.
#[inline(always)]
pub(crate) fn zero_or_one(shape: Shape<f64>, signed_tail: f64) -> (u64, bool) {
    let (Shape { mean, excess, .. }, band) = (shape, Precision::DOUBLE.band);
    let second = 0.5 * mean * (mean + excess);
    let third = second * (mean + 2.0 * excess) * (1.0 / 3.0);
    let upper = 1.0 - lower_level(signed_tail);
    let over_least = upper - (mean - second);
    let is_one = (over_least < -band) & (upper - second > band);
    let is_zero = over_least - third > band;
    // A sum, so that the compiler does not branch on which of the two it is.
    (is_one.into(), u64::from(is_zero) + u64::from(is_one) == 1)
}

/// Settles most draws of a negative binomial with a tiny r, whatever its mean.
///
/// P(X >= 1) is at most r ln(1 + excess), and a number's exponent bounds its logarithm.
#[inline(always)]
pub(crate) fn is_surely_zero(query: Query<f64>) -> bool {
    let Shape { mean, excess, .. } = query.shape;
    let octaves = ((excess + 1.0).to_bits() >> f64::FRACTION_BITS) as i32 - 1022;
    let at_most = mean / excess * (f64::from(octaves) * LN_2);
    1.0 - lower_level(query.signed_tail) > at_most + Precision::DOUBLE.band
}

/// Settles most draws of any law with a tiny mean, which P(X >= 1) cannot exceed.
#[inline(always)]
pub(crate) fn is_zero_by_mean(mean: f64, signed_tail: f64) -> bool {
    // Over this the outcome is mispredicted too often.
    mean < 0.25 && 1.0 - lower_level(signed_tail) > mean + Precision::DOUBLE.band
}
