//! Logarithm and exponential without branches, for proposals and masses.
//!
//! Both reduce their argument by a power of two. Then ln m = 2 atanh((m - 1) / (m + 1)), and e^x
//! has its Taylor series.
//!
//! `terms` is the length of the Taylor series, so a caller pays only for the accuracy it needs.
//! Nothing is checked: an argument or a result near the ends of the format's range is garbage.

use core::f64::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};

use super::lanes::{Integers, Lanes};

/// 2 atanh(v) / v, in v^2.
pub(super) const ATANH_SERIES: [f64; 13] = {
    let mut series = [0.0; 13];
    let mut j = 0;
    while j < series.len() {
        series[j] = 2.0 / (2 * j + 1) as f64;
        j += 1;
    }
    series
};

pub(super) const EXP_SERIES: [f64; 14] = {
    let mut series = [1.0; 14];
    let mut j = 1;
    while j < series.len() {
        series[j] = series[j - 1] / j as f64;
        j += 1;
    }
    series
};

/// The terms of a logarithm that is good to the last bits.
pub(crate) const LN_TERMS: usize = 11;

/// A little over (sqrt 2 - 1) / (sqrt 2 + 1), which is the most that a reduced logarithm needs.
pub(crate) const ATANH_REACH: f64 = 0.172;

/// 2 (atanh(v) - v) for |v| under [`ATANH_REACH`], to the last bits.
#[inline(always)]
pub(crate) fn atanh_remainder<L: Lanes>(v: L) -> L {
    v * v * v * (v * v).polynomial(&ATANH_SERIES[1..])
}

/// The e that brings a positive `x` into [1/sqrt 2, sqrt 2) as x 2^-e; and 2^-e.
#[inline(always)]
pub(super) fn octave<L: Lanes>(x: L) -> (L, L) {
    let (one, places) = (x.splat(1.0).bits(), L::FRACTION_BITS);
    let biased = x.bits().plus(one.minus(x.splat(FRAC_1_SQRT_2).bits())).shift_right(places);
    // The last place of a number of this size is worth 1.
    let unit = x.splat((1u64 << places) as f64).bits();
    let exponent = L::with_bits(biased.xor(unit)) - L::with_bits(one.shift_right(places).xor(unit));
    (exponent, L::with_bits(one.plus(one).minus(biased.shift_left(places))))
}

/// ln(2^`exponent` (1 + `fraction`)).
#[inline(always)]
fn ln_reduced<L: Lanes>(exponent: L, fraction: L, terms: usize) -> L {
    let v = fraction / (fraction + 2.0);
    v.lane_mul_add((v * v).polynomial(&ATANH_SERIES[..terms]), exponent * LN_2)
}

/// ln x. Relative error 0.03^`terms` / (2 `terms` + 1), and rounding.
#[inline(always)]
pub(crate) fn ln<L: Lanes>(x: L, terms: usize) -> L {
    let (exponent, scale) = octave(x);
    ln_reduced(exponent, x.lane_mul_add(scale, x.splat(-1.0)), terms)
}

/// ln(`whole` + `part`) for a `whole` of 0 or 1, with the relative error of [`ln`].
#[inline(always)]
pub(crate) fn ln_of_sum<L: Lanes>(whole: L, part: L, terms: usize) -> L {
    let (exponent, scale) = octave(whole + part);
    ln_reduced(exponent, part.lane_mul_add(scale, whole * scale - 1.0), terms)
}

#[inline(always)]
pub(crate) fn ln_1p<L: Lanes>(x: L, terms: usize) -> L {
    ln_of_sum(x.splat(1.0), x, terms)
}

/// ln(1 + x) / x for x in [-1/2, 1], continued to 0. Relative error 9^-`terms` / (2 `terms`).
#[inline(always)]
pub(crate) fn ln_1p_ratio<L: Lanes>(x: L, terms: usize) -> L {
    let inverse = x.splat(1.0) / (x + 2.0);
    let v = x * inverse;
    inverse * (v * v).polynomial(&ATANH_SERIES[..terms])
}

/// e^x. Relative error 1.5 * 0.35^`terms` / `terms`!, and |x| roundings.
#[inline(always)]
pub(crate) fn exp<L: Lanes>(x: L, terms: usize) -> L {
    let (octaves, integer) = (x * LOG2_E).nearest_integer();
    let mantissa = octaves.lane_mul_add(x.splat(-LN_2), x).polynomial(&EXP_SERIES[..terms]);
    L::with_bits(mantissa.bits().plus(integer.shift_left(L::FRACTION_BITS)))
}

/// e^x as a power of two, and the rest of it less 1. That rest keeps its digits near x = 0.
#[inline(always)]
pub(crate) fn exp_parts<L: Lanes>(x: L, terms: usize) -> (L, L) {
    let (octaves, integer) = (x * LOG2_E).nearest_integer();
    let reduced = octaves.lane_mul_add(x.splat(-LN_2), x);
    let power = L::with_bits(x.splat(1.0).bits().plus(integer.shift_left(L::FRACTION_BITS)));
    (power, reduced * reduced.polynomial(&EXP_SERIES[1..terms]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_series_agree_with_libm() {
        for i in -7000..7000 {
            let x = f64::from(i) * 0.0987 + 0.001;
            let y = libm::exp(x);
            assert!((exp(x, 13) / y - 1.0).abs() < 2e-13, "exp {x}");
            assert!((ln(y, 10) / libm::log(y) - 1.0).abs() < 1e-15, "ln {y}");
            assert!((ln_1p(y, 10) / libm::log1p(y) - 1.0).abs() < 1e-15, "ln_1p {y}");
        }
    }
}
