//! The geometric law, r = 1, for which the limit is exact: its upper tail is (1 - p)^y.

use super::limit::{GREATEST_F32_MEAN, GammaLimit};
use crate::family::Shape;
use crate::inversion::method::proposal::{
    Method, Proposal, Query, Stages, one_if_upper, stage, upper_level,
};
use crate::math::gamma_start::GammaStart;
use crate::math::lanes::{Lanes, two_to};

/// In z: twice the error of the logarithm.
const LN_BAND: f64 = 1e-12;

/// [`LN_BAND`] in `f32`, as a polynomial in z. With e = 2^-24, the logarithm and the level lose 7e z,
/// and a word that is cut at 2^-32 another 4e z. An r within 2e of 1 passes for 1, which moves z by
/// under e (1 + 2z). The rest of the band covers half of these terms in z.
const F32_LN_BAND: [f64; 2] = [4.0 * two_to(-24), 13.0 * two_to(-24)];

/// Under this upper tail, the rounding of a level would take too much of the band.
const LEAST_TAIL: f64 = two_to(-17);
const LEAST_F32_TAIL: f64 = two_to(-13);

pub(crate) struct Geometric;

impl Method for Geometric {
    /// The mean is r times the overdispersion. Under 1/2 the series for the scale is too short, and
    /// over 1e12 no band is narrower than a step.
    #[inline(always)]
    fn suits<L: Lanes>(Shape { mean, overdispersion, .. }: Shape<L>) -> L::Mask {
        (mean - overdispersion).lane_abs().less_than(mean * two_to(-53))
            & mean.over(0.499)
            & mean.under(if L::IS_F32 { GREATEST_F32_MEAN } else { 1e12 })
    }

    /// y = z / -ln(1 - p), with z = -ln(1 - u).
    #[inline(always)]
    fn stages<R: Stages>(mut run: R) -> R::Outcome {
        stage!(run.stage(|Query { signed_tail, .. }, _| {
            [-(-signed_tail).quick_ln(one_if_upper(-signed_tail))]
        }));
        stage!(run.finish(|Query { shape, signed_tail, .. }, [z, ..]| {
            let GammaLimit { scale, scale_band, .. } =
                GammaLimit::new(shape.overdispersion, z.splat(1.0));
            let (ln_band, least_tail) = match R::Lanes::IS_F32 {
                true => (z.polynomial(&F32_LN_BAND), LEAST_F32_TAIL),
                false => (z.splat(LN_BAND), LEAST_TAIL),
            };
            let (y, is_covered) = (z * scale, upper_level(signed_tail).over(least_tail));
            let band = y.lane_mul_add(scale_band, scale * ln_band);
            Proposal::from_zero(y - 0.5, Lanes::select(is_covered, band, y.splat(f64::NAN)))
        }))
    }
}
