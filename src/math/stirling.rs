//! Parts of the logarithm of the gamma function. Gamma*(x) is Gamma(x) over Stirling's formula
//! (DLMF 5.11.3; the paper's (54)), and its logarithm has Stirling's series (DLMF 5.11.1).

use super::coefficients::{
    LN_FACTORIAL, STIRLING_DENOMINATOR, STIRLING_FIT, STIRLING_NUMERATOR, STIRLING_SERIES,
};
use super::lanes::Lanes;
use super::macros::branch;

/// From here Stirling's series is good to the last bit.
const SERIES_FROM: f64 = 10.0;

/// ln Gamma*(x), the error of Stirling's formula, for x >= 1.
#[inline(always)]
pub(crate) fn stirling_error<L: Lanes>(x: L) -> L {
    let t = x.splat(1.0) / x;
    t * branch!(
        L,
        x.under(SERIES_FROM),
        (t * 2.0 - 1.0).polynomial(&STIRLING_FIT),
        (t * t).polynomial(&STIRLING_SERIES)
    )
}

/// [`stirling_error`] without a branch, for x from 1 to 1e36, to about 1e-16 absolutely.
#[inline(always)]
pub(crate) fn quick_stirling_error<L: Lanes>(x: L) -> L {
    x.polynomial(&STIRLING_NUMERATOR) / (x * x.polynomial(&STIRLING_DENOMINATOR))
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
    // The divided difference of Stirling's series between 1/a and 1/(a + b), by Horner's rule.
    let (s, t) = (1.0 / a, 1.0 / (a + b));
    let (mut value, mut slope) = (0.0, 0.0);
    for coefficient in STIRLING_SERIES.iter().rev() {
        slope = slope * t * t + value * (s + t);
        value = value * s * s + coefficient;
    }
    let stirling_change = -s * t * (value + t * slope);
    let leading = (1.0 + (b - 0.5) * s) * ln_1p_over_x(b * s) - 1.0;
    leading + stirling_change - (b - 0.5).polynomial(&LN_FACTORIAL)
}
