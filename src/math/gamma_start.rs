//! A first approximation to the quantile of Gamma(r, 1) for a small r: -ln(1 - u^(1/r)). It is the
//! quantile of the greatest of r exponential variables, and `gamma/fits.rs` corrects it.
//!
//! The time for one number is that of its chain of dependent steps, which tables cut to a third. A
//! vector cannot look values up quickly, so it takes two logarithms and an exponential.

use core::f64::consts::LN_2;

use fearless_simd::Simd;

use super::coefficients::GAMMA_START_PIECES;
use super::elementary::{exp_parts, ln_of_sum};
use super::gamma_quantile::gamma_quantile;
use super::lanes::{Lanes, two_to};
use super::macros::inlined;
use super::vector::{F32s, F64s};

/// The approximation falls like e^-x with x = -ln(u) / r. Beyond this x it is taken as constant.
pub(crate) const GREATEST_X: f64 = 31.0;

pub(crate) trait GammaStart: Lanes {
    /// Twice the absolute error, beside a relative one of 2e-9 in doubles.
    const GAMMA_START_BAND: f64 = 7e-14;

    /// The quantile of Gamma(`self`, 1) to the last bits, in doubles.
    fn precise_gamma(self, signed_tail: Self) -> Self;

    /// ln(`whole` + `self`) for a `whole` of 0 or 1: within 5e-13, or 4e-7 of itself in `f32`.
    #[inline(always)]
    fn quick_ln(self, whole: Self) -> Self {
        ln_of_sum(whole, self, if Self::IS_F32 { 4 } else { 7 })
    }

    /// The approximation at an x from 2^-15. Up to [`GREATEST_X`] it is also within 4e-5,
    /// relatively.
    #[inline(always)]
    fn gamma_start(self) -> Self {
        let (exp_terms, ln_terms) = if Self::IS_F32 { (8, 4) } else { (11, 6) };
        // For a small x, 1 - e^-x is the rest itself.
        let (power, rest) = exp_parts(-self, exp_terms);
        let is_small = power.over(0.75);
        let whole = Self::select(is_small, self.splat(0.0), self.splat(1.0));
        let part = Self::select(is_small, rest, power.lane_mul_add(rest, power));
        -ln_of_sum(whole, -part, ln_terms)
    }
}

impl<S: Simd> GammaStart for F32s<S> {
    inlined! { fn precise_gamma(self, _signed_tail: Self) -> Self = self.splat(f64::NAN); }
}

impl<S: Simd> GammaStart for F64s<S> {
    inlined! { fn precise_gamma(self, signed_tail: Self) -> Self = gamma_quantile(self, signed_tail); }
}

/// The table of logarithms cuts an octave into 2^this parts.
const PART_BITS: u32 = 7;
const PARTS: usize = 1 << PART_BITS;

/// 1 / c and ln c for the middle c of each part of [1, 2).
static LOGARITHMS: [(f64, f64); PARTS] = {
    let mut table = [(0.0, 0.0); PARTS];
    let mut j = 0;
    while j < PARTS {
        // ln c = 2 atanh(v), by its power series.
        let middle = 1.0 + (j as f64 + 0.5) / PARTS as f64;
        let (v, mut sum, mut term) = ((middle - 1.0) / (middle + 1.0), 0.0, 20);
        while term > 0 {
            term -= 1;
            sum = sum * v * v + 2.0 / (2 * term + 1) as f64;
        }
        table[j] = (1.0 / middle, v * sum);
        j += 1;
    }
    table
};

/// `x` with only its last `places` bits, in the octave of 1.
#[inline(always)]
pub(super) fn last_bits(x: f64, places: u32) -> f64 {
    f64::from_bits(x.to_bits() & ((1 << places) - 1) | 1f64.to_bits())
}

impl GammaStart for f64 {
    const GAMMA_START_BAND: f64 = 4e-9;

    inlined! { fn precise_gamma(self, signed_tail: f64) -> f64 = gamma_quantile(self, signed_tail); }

    #[inline(always)]
    fn quick_ln(self, whole: f64) -> f64 {
        let x = self + whole;
        let (inverse, ln) = LOGARITHMS[(x.to_bits() >> (52 - PART_BITS)) as usize % PARTS];
        let whole = f64::from((x.to_bits() >> 52) as i32 - 1023) * LN_2 + ln;
        let rest = (last_bits(x, 52 - PART_BITS) - (1.0 + 0.5 / PARTS as f64)) * inverse;
        (whole + rest) + rest * rest * rest.polynomial(&[-0.5, 1.0 / 3.0, -0.25])
    }

    #[inline(always)]
    fn gamma_start(self) -> f64 {
        const FIRST: u64 = two_to(-15).to_bits() >> 49;
        let piece = GAMMA_START_PIECES.get((self.to_bits() >> 49).wrapping_sub(FIRST) as usize);
        let mantissa = last_bits(self, 49);
        piece.map_or(f64::NAN, |piece| (mantissa - (1.0 + 1.0 / 16.0)).polynomial(piece))
    }
}
