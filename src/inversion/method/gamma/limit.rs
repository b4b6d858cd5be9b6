//! From the quantile z of Gamma(r, 1) to a count. With t = z / -ln(1 - p), as `docs/method.md`
//! derives:
//!
//! y = t - (r - 1) / 2 + (r - 1) (r + 1 + z) / (24 t) + ...

use crate::family::Shape;
use crate::inversion::method::coefficients::GAMMA_LIMIT_BAND;
use crate::inversion::method::proposal::Proposal;
use crate::math::lanes::{Lanes, two_to};

/// The limit expands in 1 / overdispersion. Below 1, the series or a sequential search does better.
const LEAST_OVERDISPERSION: f64 = 1.0;

/// Beyond this overdispersion no band is narrower than a step.
const GREATEST_OVERDISPERSION: f64 = 1e30;

/// Below this t the expansion in 1 / t says nothing.
pub(super) const LEAST_T: f64 = 0.5;

/// Twice the relative error of t from its roundings.
const ROUNDING: f64 = 2e-15;

/// [`ROUNDING`] in `f32`. With e = 2^-24, the mean loses e, r and z each e more, the scale 3e, and t
/// and the two sums after it 3e. The overdispersion's own e nearly cancels between r and the scale.
const F32_ROUNDING: f64 = 20.0 * two_to(-24);

/// From this mean, rounding leaves over a third of the draws open in `f32`.
pub(crate) const GREATEST_F32_MEAN: f64 = two_to(17);

/// v / atanh(v) in v^2, and twice the factor of the next term.
const SCALE_SERIES: [f64; 6] =
    [1.0, -1.0 / 3.0, -4.0 / 45.0, -44.0 / 945.0, -428.0 / 14175.0, -10196.0 / 467775.0];
const SCALE_BAND: f64 = 0.04;

/// A value of z, and a bound on its error. A NaN bound leaves the draw open.
#[derive(Clone, Copy)]
pub(super) struct Estimate<L> {
    pub z: L,
    pub band: L,
}

#[inline(always)]
pub(super) fn is_near_limit<L: Lanes>(shape: Shape<L>) -> L::Mask {
    let is_near = shape.overdispersion.over(LEAST_OVERDISPERSION)
        & shape.overdispersion.under(GREATEST_OVERDISPERSION);
    if L::IS_F32 { is_near & shape.mean.under(GREATEST_F32_MEAN) } else { is_near }
}

/// The limit for one law in each lane.
#[derive(Clone, Copy)]
pub(super) struct GammaLimit<L> {
    r: L,
    /// 1 / ln(1 + 1 / overdispersion), so that t = z scale; and a bound on its relative error.
    pub scale: L,
    pub scale_band: L,
}

impl<L: Lanes> GammaLimit<L> {
    #[inline(always)]
    pub(super) fn new(overdispersion: L, r: L) -> Self {
        // The logarithm is 2 atanh(v).
        let middle = overdispersion + 0.5;
        let v_squared = r.splat(0.25) / (middle * middle);
        let v_sixth = v_squared * v_squared * v_squared;
        let rounding = if L::IS_F32 { F32_ROUNDING } else { ROUNDING };
        let scale_band = (v_sixth * v_sixth).polynomial(&[rounding, SCALE_BAND]);
        Self { r, scale: middle * v_squared.polynomial(&SCALE_SERIES), scale_band }
    }

    #[inline(always)]
    pub(super) fn propose(
        self,
        Estimate { z, band }: Estimate<L>,
        is_zero: L::Mask,
    ) -> Proposal<L> {
        let (Self { r, scale, scale_band }, zero) = (self, z.splat(0.0));
        let (t, inverse_t, fit_band) = (z * scale, z.splat(1.0) / (z * scale), band * scale);
        let centre =
            ((r - 1.0) * (1.0 / 24.0) * (r + 1.0 + z)).lane_mul_add(inverse_t, t - r * 0.5);
        let ratio = (r + 3.0 + z) * inverse_t;
        let omitted = (r - 1.0).lane_abs() * GAMMA_LIMIT_BAND * ratio;
        let band = omitted.lane_mul_add(ratio * ratio, scale_band.lane_mul_add(t, fit_band));
        let band = L::select(is_zero, zero, L::select(t.over(LEAST_T), band, z.splat(f64::NAN)));
        Proposal::from_zero(L::select(is_zero, zero, centre), band)
    }
}
