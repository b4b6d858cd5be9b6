//! A tail as a sum of masses, for a narrow law or where they fall quickly.

use crate::math::lanes::Lanes;

/// The tail over its first mass, for cells that are past the mean.
///
/// `a` and `d` are the rising cells of the next outcome, and `start` is their product less that of
/// the falling cells of this one. There are at most `steps` more outcomes.
///
/// Each ratio of masses is taken as 1 less a quotient whose numerator is linear in the step. The
/// rounding of a large cell then stays in that small part, and does not add up over the steps.
#[inline(always)]
pub(super) fn tail_over_mass<L: Lanes>([a, d]: [L; 2], start: L, population: L, steps: L) -> L {
    let (zero, one, slope) = (a.splat(0.0), a.splat(1.0), population + 2.0);
    let (mut term, mut sum, mut lost, mut j) = (one, one, zero, 0.0);
    loop {
        let goes_on = steps.over(j) & (sum * (f64::EPSILON / 32.0)).less_than(term);
        if !L::any(goes_on) {
            return sum + lost;
        }
        // A lane that has ended adds zeros from here on.
        term = L::select(goes_on, term * (one - (start + slope * j) / ((a + j) * (d + j))), zero);
        let rounded = sum + term;
        (sum, lost, j) = (rounded, lost + (term - (rounded - sum)), j + 1.0);
    }
}
