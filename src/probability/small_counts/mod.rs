//! Probabilities of small counts, as short sums and products in plain doubles.
//!
//! Each function serves one number and vectors, with the same bits. A tail comes as a *signed tail*:
//! one that is not near 1, negated if it is the upper one. It is NaN where the general methods have
//! to serve, which depends only on the law and the count.

pub(crate) mod factorials;
pub(crate) mod few_trials;
mod from_zero;
mod with_replacement;

pub(crate) use factorials::{GREATEST_POWER, power, power_over_factorial};
pub(crate) use from_zero::GREATEST_ROUNDED_EXPONENT;
pub(crate) use with_replacement::{binomial_tail, negative_binomial_tail, poisson_tail};

use crate::math::lanes::Lanes;
use crate::math::macros::branch;

/// A probability over this has lost no digits to underflow on its way.
pub(crate) const LEAST_PLAIN: f64 = 1e-280;

/// The `value` in the lanes that are served and far from underflow, and NaN in the others.
#[inline(always)]
pub(crate) fn only_where<L: Lanes>(is_served: L::Mask, value: L) -> L {
    branch!(L, is_served & value.lane_abs().over(LEAST_PLAIN), value, value.splat(f64::NAN))
}
