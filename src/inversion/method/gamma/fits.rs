//! The quantile z of Gamma(r, 1) from one of two fits.

use super::limit::{Estimate, GammaLimit, is_near_limit};
use super::precise::is_beyond_fits;
use crate::family::Shape;
use crate::inversion::method::coefficients::{
    LARGE_GAMMA, LARGE_GAMMA_BAND, LARGE_GAMMA_FLOOR, SIZE_MAP, SMALL_GAMMA, SMALL_GAMMA_BAND,
    START_MAP,
};
use crate::inversion::method::proposal::{Method, Query, Stages, one_if_upper, stage};
use crate::math::gamma_start::{GREATEST_X, GammaStart};
use crate::math::lanes::{Lanes, two_to};
use crate::math::macros::unrolled;
use crate::math::normal::Normal;

/// The r at which the two fits meet.
const SPLIT: f64 = 3.0;

/// The smallest tail that the fits cover.
const LEAST_TAIL: f64 = two_to(-13);

/// Twice the relative error of the start in `f32`, as a polynomial in x = -ln(u) / r.
///
/// With e = 2^-24, x is off by 3e from r, e from its quotient, e from the level, 6e from the
/// logarithm and, for a word that is cut at 2^-32, by 4e: relatively, 15e in all. For a large x the
/// start is e^-x, so that is x 15e of it. For a small x it is -ln x, from 0.45 on, which makes under
/// 15e of it; this term also covers the 12e of the two functions and the fit, which do not peak
/// together.
const F32_START_BAND: [f64; 2] = [2.4e-6, 1.8e-6];

/// For r under 3.
pub(crate) struct SmallGamma;

/// For r from 3.
pub(crate) struct LargeGamma;

/// The sum of `rows[j](inner) outer^j`. Pairs of rows shorten the chain that waits for `outer`.
#[inline(always)]
fn two_way_polynomial<L: Lanes>(rows: &[&[f64]], outer: L, inner: L) -> L {
    debug_assert!(rows.len() <= 10);
    let (mut sum, square) = (outer, outer * outer);
    unrolled!(j in [8 6 4 2 0] => if let Some(row) = rows.get(j) {
        let mut pair = inner.polynomial(row);
        if let Some(next) = rows.get(j + 1) {
            pair = inner.polynomial(next).lane_mul_add(outer, pair);
        }
        sum = if j + 2 < rows.len() { sum.lane_mul_add(square, pair) } else { pair };
    });
    sum
}

#[inline(always)]
fn is_fitted<L: Lanes>(shape: Shape<L>) -> L::Mask {
    if L::IS_F32 { is_near_limit(shape) } else { is_near_limit(shape) & !is_beyond_fits(shape) }
}

#[inline(always)]
fn where_fitted<L: Lanes>(query: Query<L>, value: L) -> L {
    L::select(query.signed_tail.lane_abs().over(LEAST_TAIL), value, value.splat(f64::NAN))
}

impl Method for SmallGamma {
    #[inline(always)]
    fn suits<L: Lanes>(shape: Shape<L>) -> L::Mask {
        is_fitted(shape) & shape.mean.less_than(shape.overdispersion * SPLIT)
    }

    /// The start -ln(1 - u^(1/r)) is z itself for r = 1. For other r it has the right power at
    /// 0 and the right slope at infinity, which leaves a smooth ratio to fit.
    #[inline(always)]
    fn stages<R: Stages>(mut run: R) -> R::Outcome {
        stage!(run.stage(|Query { shape, signed_tail, .. }, _| {
            let ln_level = signed_tail.quick_ln(one_if_upper(signed_tail));
            let x = ln_level * -(shape.overdispersion / shape.mean);
            [x.lane_min(x.splat(GREATEST_X))]
        }));
        stage!(run.stage(|query, [x, ..]| {
            let start = x.gamma_start();
            let relative = match R::Lanes::IS_F32 {
                true => x.polynomial(&F32_START_BAND) + SMALL_GAMMA_BAND,
                false => x.splat(SMALL_GAMMA_BAND),
            };
            let band = start.lane_mul_add(relative, x.splat(2.0 * R::Lanes::GAMMA_START_BAND));
            [start, where_fitted(query, band)]
        }));
        stage!(run.stage(|Query { shape, .. }, [start, band, _]| {
            let r = shape.mean / shape.overdispersion;
            let mapped_r = r / (r + SIZE_MAP[0]) - SIZE_MAP[1];
            let mapped_start = start / (start + START_MAP[0]) - START_MAP[1];
            let bend = two_way_polynomial(&SMALL_GAMMA, mapped_start, mapped_r);
            [start, band, (start * (r - 1.0)).lane_mul_add(bend, start)]
        }));
        stage!(run.finish(|query, [start, band, z]| {
            let Shape { mean, overdispersion, .. } = query.shape;
            let limit = GammaLimit::new(overdispersion, mean / overdispersion);
            // The expansion fails near 0, but the CDF's first step is known: there the start is
            // 1 / scale.
            let margin = if R::Lanes::IS_F32 { 1e-6 } else { 1e-7 };
            let is_zero = ((start + band) * limit.scale).under(1.0 - margin);
            limit.propose(Estimate { z, band }, is_zero)
        }))
    }
}

impl Method for LargeGamma {
    #[inline(always)]
    fn suits<L: Lanes>(shape: Shape<L>) -> L::Mask {
        is_fitted(shape) & !shape.mean.less_than(shape.overdispersion * SPLIT)
    }

    #[inline(always)]
    fn stages<R: Stages>(mut run: R) -> R::Outcome {
        stage!(run.stage(|query, _| [query.signed_tail.normal_ln()]));
        stage!(run.stage(|Query { shape, signed_tail, .. }, [ln, ..]| {
            let inverse_r = shape.overdispersion / shape.mean;
            [signed_tail.precise_quantile(ln), inverse_r, shape.mean / shape.overdispersion]
        }));
        stage!(run.stage(|query, [w, inverse_r, r]| {
            let root_r = r.lane_sqrt();
            let (w2, alpha) = (w * w, w * (root_r * inverse_r));
            let lower_orders = two_way_polynomial(&LARGE_GAMMA[1..], inverse_r, alpha);
            let rest = w2.lane_mul_add(alpha.polynomial(LARGE_GAMMA[0]), lower_orders);

            let (w4, inverse_square) = (w2 * w2, inverse_r * inverse_r);
            let fit = (w4 * w4).polynomial(&[LARGE_GAMMA_BAND, LARGE_GAMMA_BAND / 256.0]);
            let of_w = root_r * w2.polynomial(R::Lanes::PRECISE_BAND);
            let floor = of_w + LARGE_GAMMA_BAND * LARGE_GAMMA_FLOOR;
            let band = fit.lane_mul_add(inverse_square * inverse_square * inverse_r, floor);
            [w.lane_mul_add(root_r, rest) + r, where_fitted(query, band)]
        }));
        stage!(run.finish(|query, [z, band, r]| {
            let limit = GammaLimit::new(query.shape.overdispersion, r);
            limit.propose(Estimate { z, band }, r.under(0.0))
        }))
    }
}
