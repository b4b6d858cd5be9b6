//! The gamma limit with z to the last bits, for steps that are too close for the short fits.

use super::limit::{Estimate, GammaLimit, LEAST_T, is_near_limit};
use crate::family::Shape;
use crate::inversion::method::coefficients::LARGE_GAMMA_BAND;
use crate::inversion::method::proposal::{Method, Query, Stages, stage};
use crate::math::elementary::ln;
use crate::math::gamma_quantile::is_small;
use crate::math::gamma_start::GammaStart;
use crate::math::lanes::{Lanes, two_to};

/// Under this overdispersion, what the fits leave open is nearly all due to the limit itself.
const LEAST_OVERDISPERSION: f64 = 1e3;

/// Twice the relative error of z, as a polynomial in ln z for a z under 1.
const BAND: [f64; 2] = [1.6e-14, -1.6e-15];

/// Small and large r take different polynomials, so they go in vectors of their own.
pub(crate) struct PreciseGamma<const SMALL: bool>;

/// Whether the fits would leave most draws open. Under an r of 1/4, most are small at any mean; and
/// the band of a large r falls like r^-5.
#[inline(always)]
pub(super) fn is_beyond_fits<L: Lanes>(Shape { mean, overdispersion, .. }: Shape<L>) -> L::Mask {
    let r = mean / overdispersion;
    overdispersion.over(two_to(21))
        & r.over(0.25)
        & ((r * r) * (r * r) * r).less_than(overdispersion * (8.0 * LARGE_GAMMA_BAND))
}

impl<const SMALL: bool> Method for PreciseGamma<SMALL> {
    #[inline(always)]
    fn suits<L: Lanes>(shape: Shape<L>) -> L::Mask {
        let is_small = is_small(shape.mean / shape.overdispersion);
        let has_size = if SMALL { is_small } else { !is_small };
        is_near_limit(shape) & shape.overdispersion.over(LEAST_OVERDISPERSION) & has_size
    }

    #[inline(always)]
    fn stages<R: Stages>(mut run: R) -> R::Outcome {
        stage!(run.stage(|Query { shape, signed_tail, .. }, _| {
            let r = shape.mean / shape.overdispersion;
            [r.precise_gamma(signed_tail), r]
        }));
        stage!(run.finish(|Query { shape, .. }, [z, r, _]| {
            let limit = GammaLimit::new(shape.overdispersion, r);
            let band = ln(z, 2).lane_min(z.splat(0.0)).polynomial(&BAND) * z;
            // A draw is 0 if -ln(1 - u^(1/r)) is under 1 / scale. That is at most z for an r from 1,
            // and otherwise under 1.8 z (DLMF 8.10.11).
            limit.propose(Estimate { z, band }, (z * limit.scale).under(LEAST_T))
        }))
    }
}
