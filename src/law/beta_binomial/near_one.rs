//! The complement of an outer tail that is near 1, which only a small c can cause.

use super::cells::Cells;
use crate::math::stirling::ln_gamma_rise;
use crate::probability::Scaled;

/// Up to this b the complement is summed. Over it, the series is no longer than this.
const MOST_MASSES: f64 = 100.0;

pub(super) fn complement(cells: &Cells, prefactor: Scaled) -> Scaled {
    let cells = cells.rounded();
    if cells[1] <= MOST_MASSES {
        return prefactor.times(sum_of_masses(cells));
    }
    Scaled::exactly(1.0).times(-libm::expm1(ln_tail(cells)))
}

/// The b masses of the complement, over the prefactor.
fn sum_of_masses([a, b, c, d]: [f64; 4]) -> f64 {
    let mut mass = ((a - 1.0) + b + c + d) / (a * ((b - 1.0) + d));
    let (mut sum, mut count, mut others) = (mass, a, b - 1.0);
    while others > 0.0 {
        mass *= others * (count + c) / ((count + 1.0) * ((others - 1.0) + d));
        (sum, count, others) = (sum + mass, count + 1.0, others - 1.0);
    }
    sum
}

/// The logarithm of the tail, from the power series of the incomplete beta function (DLMF 8.17.7)
/// averaged over the other beta variable. Every part of it is proportional to c, so it keeps its
/// digits however near the tail is to 1.
fn ln_tail([a, b, c, d]: [f64; 4]) -> f64 {
    // The tail is symmetric in a and d, and the series is shorter in the lesser.
    let (lesser, greater) = (a.min(d), a.max(d));
    ln_rises([lesser, 1.0, greater, greater + b], c) + ln_series(lesser, greater, b, c)
}

/// ln(cdf(`k`) / cdf(0)) for shapes under 1, from the same series. The terms in which both tails
/// differ from 1 cancel exactly, and are left out.
pub(super) fn ln_growth_from_zero(n: u64, k: u64, alpha: f64, beta: f64) -> f64 {
    let (a, b) = (k as f64 + 1.0, (n - k) as f64);
    ln_rises([a, 1.0, n as f64 + beta, a + b], alpha) + ln_series(beta, a, b, alpha)
}

/// The logarithm of the series over its first term.
fn ln_series(lesser: f64, greater: f64, b: f64, c: f64) -> f64 {
    let (mut term, mut sum, mut j) = (1f64, 0.0, 0.0);
    while term.abs() > f64::EPSILON / 8.0 {
        term *= (j + 1.0 - lesser) * (greater + c + j) / ((j + 1.0) * (greater + b + c + j));
        j += 1.0;
        sum += term / (c + j);
    }
    libm::log1p(c * sum)
}

/// With R(x) = Gamma(x + c) / Gamma(x), the logarithm of R(x0) / R(x1) times R(x2) / R(x3).
fn ln_rises(arguments: [f64; 4], c: f64) -> f64 {
    let [own, one, other, joined] = arguments.map(|x| ln_gamma_rise(x, c));
    let power = c * libm::log(own.base / one.base * (other.base / joined.base));
    power + (own.rest - one.rest) + (other.rest - joined.rest)
}
