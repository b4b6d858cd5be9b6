//! The complement of an outer tail that is near 1, which only a small c can cause.

use super::cells::Cells;
use crate::math::stirling::ln_gamma_rise;
use crate::probability::scaled::Scaled;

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
    let (mut term, mut sum, mut j) = (1f64, 0.0, 0.0);
    while term.abs() > f64::EPSILON / 8.0 {
        term *= (j + 1.0 - lesser) * (greater + c + j) / ((j + 1.0) * (greater + b + c + j));
        j += 1.0;
        sum += term / (c + j);
    }
    let [own, one, other, joined] =
        [lesser, 1.0, greater, greater + b].map(|x| ln_gamma_rise(x, c));
    let power = c * libm::log(own.base / one.base * (other.base / joined.base));
    power + (own.rest - one.rest) + (other.rest - joined.rest) + libm::log1p(c * sum)
}
