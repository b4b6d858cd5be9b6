//! The standard normal law.

use core::f64::consts::TAU;

use fearless_simd::Simd;

use super::coefficients::{
    MILLS, MILLS_PIVOT, NORMAL_CUBICS, NORMAL_LOG_CENTRE, NORMAL_LONG, NORMAL_PIECES, NORMAL_SHORT,
};
use super::elementary::ln;
use super::lanes::{Lanes, two_to};
use super::vector::Vector;

/// The upper tail at z >= 0, divided by the density.
pub(crate) fn mills_ratio(z: f64) -> f64 {
    ((z - MILLS_PIVOT) / (z + MILLS_PIVOT)).polynomial(&MILLS) / (z + 1.0)
}

/// The z >= 0 that leaves `tail` above it, for any tail in (0, 1/2].
pub(crate) fn deviate(tail: f64) -> f64 {
    let tabled = -tail.normal_quantile::<true>();
    if !tabled.is_nan() {
        return tabled;
    }
    // Newton's method on the logarithm of the tail: the start is within 0.02, so three steps do.
    let depth = -2.0 * libm::log(tail);
    let start = (depth - libm::log(TAU * depth)).root();
    (0..3).fold(start, |z, _| {
        let ratio = mills_ratio(z);
        z + ratio * (libm::log(ratio / TAU.root()) + 0.5 * (depth - z * z))
    })
}

/// A quick normal quantile. One number is served best by a table, and a vector, which cannot
/// gather from one, by a logarithm.
pub(crate) trait Normal: Lanes {
    /// Twice the error of the quantile that is not `PRECISE`.
    const QUICK_BAND: f64;

    /// The quantile that leaves the tail |`self`| below it, or above it if `self` is negative.
    ///
    /// If `PRECISE`, the error is under 7e-14. The result is NaN for a tail under
    /// 2^-17, or under 2^-13 in a vector.
    fn normal_quantile<const PRECISE: bool>(self) -> Self;
}

impl Normal for f64 {
    const QUICK_BAND: f64 = 3.6e-7;

    #[inline(always)]
    fn normal_quantile<const PRECISE: bool>(self) -> f64 {
        // The exponent and three bits of the mantissa pick the piece.
        const REST: u32 = 49;
        const FIRST: u64 = two_to(-17).to_bits() >> REST;
        let (tail, bits) = (self.abs(), self.to_bits());
        let piece = (bits << 1 >> (REST + 1)).wrapping_sub(FIRST) as usize;
        if piece >= NORMAL_PIECES.len() {
            return if tail >= 0.5 { 0.0 } else { f64::NAN };
        }
        let below = if PRECISE {
            let mantissa = f64::from_bits(bits & ((1 << REST) - 1) | 1f64.to_bits());
            (mantissa - (1.0 + 1.0 / 16.0)).polynomial(&NORMAL_PIECES[piece])
        } else {
            tail.polynomial(&NORMAL_CUBICS[piece])
        };
        below.times_sign_of(self)
    }
}

impl<S: Simd> Normal for Vector<S> {
    const QUICK_BAND: f64 = 1.1e-7;

    #[inline(always)]
    fn normal_quantile<const PRECISE: bool>(self) -> Self {
        let tail = self.magnitude();
        let product = tail * tail.times_plus(self.splat(-4.0), self.splat(4.0));
        let centre = self.splat(NORMAL_LOG_CENTRE);
        let scale = match PRECISE {
            true => (-centre - ln::<9, _>(product)).polynomial(&NORMAL_LONG),
            false => (-centre - ln::<4, _>(product)).polynomial(&NORMAL_SHORT),
        };
        let z = scale * tail.times_plus(self.splat(2.0), self.splat(-1.0));
        Self::select(tail.over(two_to(-13)), z.times_sign_of(self), self.splat(f64::NAN))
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
