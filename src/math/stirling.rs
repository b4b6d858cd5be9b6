//! Parts of the logarithm of the gamma function. Gamma*(x) is Gamma(x) over Stirling's formula
//! (DLMF 5.11.3; the paper's (54)), and its logarithm has Stirling's series (DLMF 5.11.1).

use super::coefficients::{
    LN_FACTORIAL, STIRLING_DENOMINATOR, STIRLING_FIT, STIRLING_NUMERATOR, STIRLING_SERIES,
};
use super::lanes::Lanes;
use super::macros::{branch, shared};

/// From here Stirling's series is good to the last bit.
const SERIES_FROM: f64 = 10.0;

/// ln Gamma*(x), the error of Stirling's formula, for x >= 1.
#[inline(always)]
pub(crate) fn stirling_error<L: Lanes>(x: L) -> L {
    shared!(x => {
        let t = x.splat(1.0) / x;
        t * branch!(
            L,
            x.under(SERIES_FROM),
            (t * 2.0 - 1.0).polynomial(&STIRLING_FIT),
            (t * t).polynomial(&STIRLING_SERIES)
        )
    })
}

/// [`stirling_error`] without a branch, for x from 1 to 1e36, to about 1e-16 absolutely.
#[inline(always)]
pub(crate) fn quick_stirling_error<L: Lanes>(x: L) -> L {
    shared!(x => {
        x.polynomial(&STIRLING_NUMERATOR) / (x * x.polynomial(&STIRLING_DENOMINATOR))
    })
}

/// ln(1 + x) / x, continued to 0.
fn ln_1p_over_x(x: f64) -> f64 {
    if x < f64::EPSILON { 1.0 } else { libm::log1p(x) / x }
}

/// ln[Gamma(a + b) / (Gamma(a) Gamma(1 + b) a^b)] / b, for an integer a >= 1 and 0 < b < 1.
///
/// No step subtracts two logarithms of gamma, so a tiny b loses nothing.
pub(crate) fn ln_rising_ratio(a: f64, b: f64) -> f64 {
    if a < SERIES_FROM {
        // The product of 1 + b/j over j < a is 1 + b growth.
        let growth = (1..a as u32).fold(0.0, |sum, j| sum + (1.0 + b * sum) / f64::from(j));
        return growth * ln_1p_over_x(b * growth) - libm::log(a);
    }
    let s = 1.0 / a;
    let leading = (1.0 + (b - 0.5) * s) * ln_1p_over_x(b * s) - 1.0;
    leading + stirling_slope(a, b) - (b - 0.5).polynomial(&LN_FACTORIAL)
}

/// The change of Stirling's error from a to a + b, over b, for an a from [`SERIES_FROM`]. It is the
/// divided difference of the series, by Horner's rule.
fn stirling_slope(a: f64, b: f64) -> f64 {
    let (s, t) = (1.0 / a, 1.0 / (a + b));
    let (mut value, mut slope) = (0.0, 0.0);
    for coefficient in STIRLING_SERIES.iter().rev() {
        slope = slope * t * t + value * (s + t);
        value = value * s * s + coefficient;
    }
    -s * t * (value + t * slope)
}

/// ln Gamma(x + b) - ln Gamma(x) = b ln(`base`) + `rest`. A caller can divide the bases before it
/// takes a logarithm, where a difference of logarithms would cancel.
pub(crate) struct GammaRise {
    pub base: f64,
    pub rest: f64,
}

/// For any positive x, and 0 < b < 1. A tiny b loses nothing.
pub(crate) fn ln_gamma_rise(mut x: f64, b: f64) -> GammaRise {
    // Each step from x to x + 1 multiplies the quotient of the two gammas by 1 + b / x.
    let mut growth = 0.0;
    while x < SERIES_FROM {
        (growth, x) = (growth + b / x * (1.0 + growth), x + 1.0);
    }
    let stirling = (x - 0.5) * libm::log1p(b / x) - b + b * stirling_slope(x, b);
    GammaRise { base: x + b, rest: stirling - libm::log1p(growth) }
}
