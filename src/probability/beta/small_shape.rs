//! The upper tail for b under 1 and a small y, where the lower tail is close to 1.

use super::arguments::Beta;
use crate::math::lanes::Doubles;
use crate::math::stirling::ln_rising_ratio;
use crate::probability::chance::TINY;
use crate::probability::scaled::Scaled;

/// Above this nu y the series cancels too much; below it the continued fraction is slow.
const REACH: f64 = 1.25;

/// With the leading term of the lower tail under e^this, the lower tail is the one to compute.
const LEAST_LN_LEADING: f64 = -0.7;

#[inline(always)]
pub(super) fn suits<L: Doubles>(beta: &Beta<L>) -> L::Mask {
    let beta = beta.leading_parts();
    beta.b.under(1.0) & beta.y.under(0.5) & (beta.nu() * beta.y).under(REACH)
}

/// I_x(a, b) for an integer a, as 1 minus the power series of I_y(b, a) (DLMF 8.17.7).
///
/// Every part is proportional to b, which is taken out, so that the subtraction loses nothing.
pub(super) fn tail(beta: &Beta) -> Option<Scaled> {
    let (a, b, y) = (beta.a.high, beta.b.high, beta.y.value.high);
    if !suits(beta) {
        return None;
    }
    let ln_ay = match y > TINY {
        true => libm::log((beta.a * beta.y.value).high),
        false => (beta.a.ln() + beta.y.ln()).high,
    };
    let slope = ln_ay + ln_rising_ratio(a, b);
    let ln_leading = b * slope;
    if ln_leading < LEAST_LN_LEADING {
        return None;
    }

    // The terms fall like REACH^j / j!.
    let (mut term, mut sum, mut j) = (1f64, 0.0, 0.0);
    while term.abs() > f64::EPSILON / 16.0 {
        j += 1.0;
        term *= (j - a) * y / j;
        sum += term / (b + j);
    }
    let growth = libm::expm1(ln_leading);
    let growth_over_b = if ln_leading.abs() < f64::EPSILON { slope } else { growth / b };
    Some(Scaled::exactly(-growth_over_b - (1.0 + growth) * sum).times(b))
}
