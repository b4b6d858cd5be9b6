//! The quantile z of Gamma(r, 1) from one of two fits.

use super::limit::{Estimate, Limit, is_near_limit};
use crate::family::Shape;
use crate::inversion::method::coefficients::{
    DEPTH_MAP, LARGE_GAMMA, LARGE_GAMMA_BAND, LARGE_GAMMA_FLOOR, SIZE_MAP, SMALL_GAMMA,
    SMALL_GAMMA_BAND,
};
use crate::inversion::method::proposal::{Method, Proposal, Query, lower_level};
use crate::inversion::method::series::PRECISE_DEVIATE_BAND;
use crate::math::lanes::{Lanes, two_to, unrolled};
use crate::math::normal::Normal;

/// The r at which the two fits meet.
const SPLIT: f64 = 3.0;

/// The smallest tail that the fits cover.
const LEAST_TAIL: f64 = two_to(-13);

/// For r under 3. The audit turns the refinement off, to see the fit's own error.
pub(crate) struct SmallGamma<const REFINES: bool = true>;

/// For r from 3.
pub(crate) struct LargeGamma<const REFINES: bool = true>;

/// The sum of `rows[j](inner) outer^j`. Pairs of rows shorten the chain that waits for `outer`.
#[inline(always)]
fn two_way_polynomial<L: Lanes>(rows: &[&[f64]], outer: L, inner: L) -> L {
    debug_assert!(rows.len() <= 10);
    let (mut sum, square) = (outer, outer * outer);
    unrolled!(j in [8 6 4 2 0] => if let Some(row) = rows.get(j) {
        let mut pair = inner.polynomial(row);
        if let Some(next) = rows.get(j + 1) {
            pair = inner.polynomial(next).times_plus(outer, pair);
        }
        sum = if j + 2 < rows.len() { sum.times_plus(square, pair) } else { pair };
    });
    sum
}

#[inline(always)]
fn where_fitted<L: Lanes>(query: Query<L>, value: L) -> L {
    L::select(query.signed_tail.magnitude().over(LEAST_TAIL), value, value.splat(f64::NAN))
}

impl<const REFINES: bool> Method for SmallGamma<REFINES> {
    #[inline(always)]
    fn suits<L: Lanes>(shape: Shape<L>) -> L::Mask {
        is_near_limit(shape) & shape.mean.below(shape.excess * SPLIT)
    }

    /// The *depth* -ln(1 - u^(1/r)) is z itself for r = 1. For other r it has the right power at
    /// 0 and the right slope at infinity, which leaves a smooth ratio to fit.
    #[inline(always)]
    fn propose<L: Normal>(query: Query<L>) -> Proposal<L> {
        let Shape { mean, excess, .. } = query.shape;
        let (r, depth) = (mean / excess, lower_level(query.signed_tail).depth(excess / mean));
        let mapped_r = r / (r + SIZE_MAP[0]) - SIZE_MAP[1];
        let mapped_depth = depth / (depth + DEPTH_MAP[0]) - DEPTH_MAP[1];
        let bend = two_way_polynomial(&SMALL_GAMMA, mapped_depth, mapped_r);
        let z = (depth * (r - 1.0)).times_plus(bend, depth);

        let band = where_fitted(query, depth.polynomial(&[2.0 * L::DEPTH_BAND, SMALL_GAMMA_BAND]));
        let limit = Limit::new(excess, r);
        // The expansion fails near 0, but the first step is known: its depth is 1 / scale.
        let is_zero = ((depth + band) * limit.scale).under(1.0 - 1e-7);
        limit.propose::<REFINES>(query, Estimate { z, band }, is_zero)
    }
}

impl<const REFINES: bool> Method for LargeGamma<REFINES> {
    #[inline(always)]
    fn suits<L: Lanes>(shape: Shape<L>) -> L::Mask {
        is_near_limit(shape) & !shape.mean.below(shape.excess * SPLIT)
    }

    #[inline(always)]
    fn propose<L: Normal>(query: Query<L>) -> Proposal<L> {
        let Shape { mean, excess, .. } = query.shape;
        let (r, inverse_r) = (mean / excess, excess / mean);
        let (w, root_r) = (query.signed_tail.precise_quantile(), r.root());
        let (w2, alpha) = (w * w, w * (root_r * inverse_r));

        let lower_orders = two_way_polynomial(&LARGE_GAMMA[1..], inverse_r, alpha);
        let rest = w2.times_plus(alpha.polynomial(LARGE_GAMMA[0]), lower_orders);
        let z = w.times_plus(root_r, rest) + r;

        let (w4, inverse_square) = (w2 * w2, inverse_r * inverse_r);
        let fit = (w4 * w4).polynomial(&[LARGE_GAMMA_BAND, LARGE_GAMMA_BAND / 256.0]);
        let floor =
            root_r.polynomial(&[LARGE_GAMMA_BAND * LARGE_GAMMA_FLOOR, PRECISE_DEVIATE_BAND]);
        let band = fit.times_plus(inverse_square * inverse_square * inverse_r, floor);
        let estimate = Estimate { z, band: where_fitted(query, band) };
        Limit::new(excess, r).propose::<REFINES>(query, estimate, r.under(0.0))
    }
}
