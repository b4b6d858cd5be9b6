//! The standard normal law, from the fits of `tools/fit_functions.py`.

use core::f64::consts::TAU;

use fearless_simd::Simd;

use super::coefficients::{
    MILLS, MILLS_PIVOT, NORMAL_CUBICS, NORMAL_FAR, NORMAL_FAR_CENTRE, NORMAL_LOG_CENTRE,
    NORMAL_LONG, NORMAL_PIECES, NORMAL_SHORT,
};
use super::elementary::ln;
use super::gamma_start::{GammaStart, last_bits};
use super::lanes::{Lanes, two_to};
use super::vector::{F32s, F64s};

/// The upper tail at z >= 0, divided by the density.
#[inline(always)]
pub(crate) fn mills_ratio<L: Lanes>(z: L) -> L {
    ((z - MILLS_PIVOT) / (z + MILLS_PIVOT)).polynomial(&MILLS) / (z + 1.0)
}

/// The z >= 0 that leaves `tail` above it, for any tail in (0, 1/2].
pub(crate) fn deviate(tail: f64) -> f64 {
    let tabled = -tail.precise_quantile(0.0);
    if !tabled.is_nan() {
        return tabled;
    }
    far_deviate(libm::log(tail))
}

/// The normal deviate of a tail under 2^-17, from its logarithm. Past the least double it is only rough.
pub(crate) fn far_deviate(ln_tail: f64) -> f64 {
    let root = (-2.0 * ln_tail.max(-1e300)).lane_sqrt();
    if ln_tail < -746.0 {
        return root - libm::log(TAU.lane_sqrt() * root) / root;
    }
    root - (ln(root, 10) - NORMAL_FAR_CENTRE).polynomial(&NORMAL_FAR) / root
}

/// The normal quantile of a signed tail: the one that leaves that much below it, or that much
/// above it if the tail is negative. It is NaN for a tail under 2^-17, or 2^-13 in a vector.
///
/// One number is served best by a table. A vector cannot gather, so it takes a polynomial in a
/// logarithm, which is a stage of its own.
pub(crate) trait Normal: GammaStart {
    /// Twice the error of [`Self::quick_quantile`] and of a few roundings of it, in w^2.
    const QUICK_BAND: &[f64];
    /// The band of [`Self::precise_quantile`], which also covers the error of `cdf` as a shift of w.
    const PRECISE_BAND: &[f64] = &[2e-13];

    /// ln(4 tail (1 - tail)), which both quantiles are given.
    #[inline(always)]
    fn normal_ln(self) -> Self {
        let tail = self.lane_abs();
        ln(tail * tail.polynomial(&[4.0, -4.0]), if Self::IS_F32 { 4 } else { 9 })
    }

    #[inline(always)]
    fn quick_quantile(self, normal_ln: Self) -> Self {
        self.precise_quantile(normal_ln)
    }

    /// Within 7e-14 in doubles.
    #[inline(always)]
    fn precise_quantile(self, normal_ln: Self) -> Self {
        let (tail, fit): (_, &[f64]) =
            (self.lane_abs(), if Self::IS_F32 { &NORMAL_SHORT } else { &NORMAL_LONG });
        let scale = (tail.splat(-NORMAL_LOG_CENTRE) - normal_ln).polynomial(fit);
        let w = (scale * tail.polynomial(&[-1.0, 2.0])).times_sign_of(self);
        Self::select(tail.over(two_to(-13)), w, tail.splat(f64::NAN))
    }
}

/// With e = 2^-24, the fit and the roundings of the shape and of w take 6e-7 + 4e-7 w^2. Adding
/// sd w to a centre in `f32` loses e |w|, which is at most e (1 + w^2) / 2. A word's tail is cut
/// at 2^-32, which moves w by that over the density: under 3.7e-8 w^2 at the last tail, 2^-13,
/// and far less inside. Both count twice.
pub(super) const F32_QUANTILE_BAND: &[f64] = &[6.7e-7, 5.4e-7];

impl<S: Simd> Normal for F32s<S> {
    const QUICK_BAND: &[f64] = F32_QUANTILE_BAND;
    const PRECISE_BAND: &[f64] = Self::QUICK_BAND;
}

impl<S: Simd> Normal for F64s<S> {
    const QUICK_BAND: &[f64] = Self::PRECISE_BAND;
}

/// The bits of a mantissa that follow the three that pick a piece of the tables.
const PIECE_REST: u32 = 49;

#[inline(always)]
fn by_piece(signed_tail: f64, quantile: impl FnOnce(usize) -> f64) -> f64 {
    const FIRST: u64 = two_to(-17).to_bits() >> PIECE_REST;
    let piece = (signed_tail.to_bits() << 1 >> (PIECE_REST + 1)).wrapping_sub(FIRST);
    if piece >= NORMAL_PIECES.len() as u64 {
        return if signed_tail.abs() >= 0.5 { 0.0 } else { f64::NAN };
    }
    quantile(piece as usize).times_sign_of(signed_tail)
}

impl Normal for f64 {
    const QUICK_BAND: &[f64] = &[3.6e-7];

    #[inline(always)]
    fn normal_ln(self) -> f64 {
        0.0
    }

    #[inline(always)]
    fn quick_quantile(self, _unused: f64) -> f64 {
        by_piece(self, |piece| self.abs().polynomial(&NORMAL_CUBICS[piece]))
    }

    #[inline(always)]
    fn precise_quantile(self, _unused: f64) -> f64 {
        let mantissa = last_bits(self, PIECE_REST);
        by_piece(self, |piece| (mantissa - (1.0 + 1.0 / 16.0)).polynomial(&NORMAL_PIECES[piece]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn deviate_inverts_the_tail() {
        for i in 0..6900 {
            let tail = 0.5 * libm::exp(-0.1 * f64::from(i));
            let z = deviate(tail);
            let back = 0.5 * libm::erfc(z / libm::sqrt(2.0));
            assert!((back / tail - 1.0).abs() < 1e-13 * (1.0 + z), "{tail:e} gave {z}");
        }
    }
}
