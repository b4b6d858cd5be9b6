//! Logarithm and exponential without branches, for proposals.
//!
//! `TERMS` is the length of the Taylor series, so a caller pays only for the accuracy it needs.
//! Nothing is checked: an argument outside the stated range gives a meaningless number.

use core::f64::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};

use super::lanes::{Lanes, Words};

/// `scale / (first + 2j)` for j = 0, 1, ...: the series of atanh from its term of power `first`.
pub(super) const fn atanh_series<const TERMS: usize>(scale: f64, first: usize) -> [f64; TERMS] {
    let mut series = [0.0; TERMS];
    let mut j = 0;
    while j < TERMS {
        series[j] = scale / (first + 2 * j) as f64;
        j += 1;
    }
    series
}

/// A little over (sqrt 2 - 1) / (sqrt 2 + 1), which is the most that a reduced logarithm needs.
pub(crate) const ATANH_REACH: f64 = 0.172;

/// atanh(v) - v for |v| under [`ATANH_REACH`], to the last bits.
#[inline]
pub(crate) fn atanh_excess(v: f64) -> f64 {
    v * v * v * (v * v).polynomial(&const { atanh_series::<11>(1.0, 3) })
}

const fn exp_series<const TERMS: usize>() -> [f64; TERMS] {
    let mut series = [1.0; TERMS];
    let mut j = 1;
    while j < TERMS {
        series[j] = series[j - 1] / j as f64;
        j += 1;
    }
    series
}

/// The e that brings a positive normal `x` into [1/sqrt 2, sqrt 2) as x 2^-e; and 2^-e.
#[inline(always)]
pub(super) fn octave<L: Lanes>(x: L) -> (L, L) {
    const ONE: u64 = 1f64.to_bits();
    const TWO_TO_52: f64 = (1u64 << 52) as f64;
    let bits = x.bits();
    let biased = bits.plus(bits.splat(ONE - FRAC_1_SQRT_2.to_bits())).shift_right(52);
    let exponent = L::with_bits(biased.or(TWO_TO_52.to_bits())) - (TWO_TO_52 + 1023.0);
    (exponent, L::with_bits(bits.splat(2 * ONE).minus(biased.shift_left(52))))
}

/// ln(2^`exponent` (1 + `fraction`)).
#[inline(always)]
fn ln_reduced<const TERMS: usize, L: Lanes>(exponent: L, fraction: L) -> L {
    let v = fraction / (fraction + 2.0);
    let series = (v * v).polynomial(&const { atanh_series::<TERMS>(2.0, 1) });
    v.times_plus(series, exponent * LN_2)
}

/// ln x for x in [1e-300, 1e300]. Relative error 0.03^`TERMS` / (2 `TERMS` + 1), and rounding.
#[inline(always)]
pub(crate) fn ln<const TERMS: usize, L: Lanes>(x: L) -> L {
    let (exponent, scale) = octave(x);
    ln_reduced::<TERMS, L>(exponent, x.times_plus(scale, x.splat(-1.0)))
}

/// ln(1 + x) for x in (-1, 1e300], with the relative error of [`ln`].
#[inline(always)]
pub(crate) fn ln_1p<const TERMS: usize, L: Lanes>(x: L) -> L {
    let (exponent, scale) = octave(x + 1.0);
    ln_reduced::<TERMS, L>(exponent, x.times_plus(scale, scale - 1.0))
}

/// ln(1 + x) / x for x in [-1/2, 1], continued to 0. Relative error 9^-`TERMS` / (2 `TERMS`).
#[inline(always)]
pub(crate) fn ln_1p_ratio<const TERMS: usize, L: Lanes>(x: L) -> L {
    let inverse = x.splat(1.0) / (x + 2.0);
    let v = x * inverse;
    inverse * (v * v).polynomial(&const { atanh_series::<TERMS>(2.0, 1) })
}

/// e^x for |x| <= 700. Relative error 1.5 * 0.35^`TERMS` / `TERMS`!, and |x| roundings.
#[inline(always)]
pub(crate) fn exp<const TERMS: usize, L: Lanes>(x: L) -> L {
    let (octaves, integer) = (x * LOG2_E).nearest();
    let rest = octaves.times_plus(x.splat(-LN_2), x);
    let mantissa = rest.polynomial(&const { exp_series::<TERMS>() });
    L::with_bits(mantissa.bits().plus(integer.shift_left(52)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_series_agree_with_libm() {
        for i in -7000..7000 {
            let x = f64::from(i) * 0.0987 + 0.001;
            let y = libm::exp(x);
            assert!((exp::<13, f64>(x) / y - 1.0).abs() < 2e-13, "exp {x}");
            assert!((ln::<10, f64>(y) / libm::log(y) - 1.0).abs() < 1e-15, "ln {y}");
            assert!((ln_1p::<10, f64>(y) / libm::log1p(y) - 1.0).abs() < 1e-15, "ln_1p {y}");
        }
    }
}
