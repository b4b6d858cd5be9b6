//! The gamma limit of the negative binomial, for a mean well above r.
//!
//! The quantile z of Gamma(r, 1) comes from one of two fits, with no iteration.

use super::coefficients::{
    DEPTH_MAP, GAMMA_LIMIT_BAND, LARGE_GAMMA, LARGE_GAMMA_BAND, SIZE_MAP, SMALL_GAMMA,
    SMALL_GAMMA_BAND,
};
use super::proposal::{Method, Proposal, Query, lower_level};
use super::series::PRECISE_DEVIATE_BAND;
use crate::family::Shape;
use crate::math::elementary::{exp, ln, ln_1p};
use crate::math::lanes::{Doubles, Lanes, two_to, unrolled};
use crate::math::normal::Normal;

/// The r at which the two fits meet.
const SPLIT: f64 = 3.0;

/// The smallest tail that the fits cover.
const LEAST_TAIL: f64 = two_to(-13);

/// The limit expands in 1 / excess. Below 1, the series or a walk does better.
const LEAST_EXCESS: f64 = 1.0;

/// Beyond this excess no band is narrower than a step.
const GREATEST_EXCESS: f64 = 1e30;

/// Below this t the expansion in 1 / t says nothing, and a walk ends at once.
const LEAST_T: f64 = 0.5;

/// Added to 1 / r in the large fit's band: its error stops falling near the 1e4 it was fitted to.
const INVERSE_SIZE_FLOOR: f64 = 2e-4;

/// Twice the relative error of t from its roundings and its logarithm.
const ROUNDING: f64 = 4e-15;

/// For r under 3.
pub(crate) struct SmallGamma;

/// For r from 3.
pub(crate) struct LargeGamma;

#[inline(always)]
fn is_near_limit<L: Lanes>(shape: Shape<L>) -> L::Mask {
    shape.excess.over(LEAST_EXCESS) & shape.excess.under(GREATEST_EXCESS)
}

/// The sum of `rows[j](inner) outer^j`.
#[inline(always)]
fn two_way_polynomial<L: Lanes>(rows: &[&[f64]], outer: L, inner: L) -> L {
    let mut sum = inner.splat(0.0);
    debug_assert!(rows.len() <= 7);
    unrolled!(j in [6 5 4 3 2 1 0] => if let Some(row) = rows.get(j) {
        sum = sum.times_plus(outer, inner.polynomial(row));
    });
    sum
}

/// The proposal for the gamma quantile `z`, which is within `z_band` of the truth.
#[inline(always)]
fn from_gamma<L: Doubles>(query: Query<L>, r: L, z: L, z_band: L) -> Proposal<L> {
    let one = r.splat(1.0);
    let rate = ln_1p(one / query.shape.excess, 10);
    let scale = one / rate;
    let (t, inverse_t) = (z * scale, rate / z);
    let correction = (r + 1.0 + z) * inverse_t * (1.0 / 24.0) - 0.5;
    let centre = (r - 1.0).times_plus(correction, t - 0.5);

    let ratio = (r + 3.0 + z) * inverse_t;
    let omitted = (r - 1.0).magnitude() * GAMMA_LIMIT_BAND * (ratio * ratio * ratio);
    let band = z.times_plus(r.splat(ROUNDING), z_band).times_plus(scale, omitted);
    let covered = t.over(LEAST_T) & query.signed_tail.magnitude().over(LEAST_TAIL);
    Proposal::from_zero(centre, L::select(covered, band, r.splat(f64::NAN)).to_quick())
}

impl Method for SmallGamma {
    #[inline(always)]
    fn suits<L: Lanes>(shape: Shape<L>) -> L::Mask {
        is_near_limit(shape) & shape.mean.below(shape.excess * SPLIT)
    }

    /// The *depth* -ln(1 - u^(1/r)) is z itself for r = 1. For other r it has the right power at
    /// 0 and the right slope at infinity, which leaves a smooth ratio to fit.
    #[inline(always)]
    fn propose<L: Normal>(query: Query<L>) -> Proposal<L> {
        let Shape { mean, excess } = query.shape;
        let r = mean / excess;
        let ln_power = ln(lower_level(query.signed_tail), 7) * (excess / mean);
        // The exponential has a range; a power this small gives a t that is far too small anyway.
        let ln_power = L::select(ln_power.under(-200.0), r.splat(-200.0), ln_power);
        let depth = -ln_1p(-exp(ln_power, 11), 6);

        let mapped_r = r / (r + SIZE_MAP[0]) - SIZE_MAP[1];
        let mapped_depth = depth / (depth + DEPTH_MAP[0]) - DEPTH_MAP[1];
        let bend = two_way_polynomial(&SMALL_GAMMA, mapped_r, mapped_depth);
        let z = (depth * (r - 1.0)).times_plus(bend, depth);
        from_gamma(query, r, z, depth * SMALL_GAMMA_BAND)
    }
}

impl Method for LargeGamma {
    #[inline(always)]
    fn suits<L: Lanes>(shape: Shape<L>) -> L::Mask {
        is_near_limit(shape) & !shape.mean.below(shape.excess * SPLIT)
    }

    #[inline(always)]
    fn propose<L: Normal>(query: Query<L>) -> Proposal<L> {
        let Shape { mean, excess } = query.shape;
        let (r, inverse_r) = (mean / excess, excess / mean);
        let (w, root_r) = (query.signed_tail.precise_quantile(), r.root());
        let (w2, alpha) = (w * w, w * (root_r * inverse_r));

        let lower_orders = two_way_polynomial(&LARGE_GAMMA[1..], inverse_r, alpha);
        let rest = w2.times_plus(alpha.polynomial(LARGE_GAMMA[0]), lower_orders);
        let z = w.times_plus(root_r, rest) + r;

        let fit = (w2 * w2).polynomial(&[LARGE_GAMMA_BAND, LARGE_GAMMA_BAND / 8.0]);
        let z_band = fit.times_plus(inverse_r + INVERSE_SIZE_FLOOR, root_r * PRECISE_DEVIATE_BAND);
        from_gamma(query, r, z, z_band)
    }
}
