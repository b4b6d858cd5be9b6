//! Narrows a search by estimates of the tails in plain doubles.
//!
//! An estimate is a mass times the continued fraction, or the sum, that the tail itself has. It
//! needs no double-double logarithm, and the mass gives the tail at the count before as well. So
//! with a good guess only a level that lies on a step still needs the law's own tails.

use super::Target;
use crate::math::lanes::two_to;
use crate::probability::{Model, Side};

/// An estimate and a tail are each within 2e-14 (1 + |ln pmf|) of the truth, relatively. This is
/// over 300 times their sum.
pub(crate) const MARGIN: f64 = two_to(-36);

/// Newton's method seldom needs more from a first guess.
const MOST_ESTIMATES: usize = 4;

/// A law as the search sees it, so that the search is compiled once.
#[derive(Clone, Copy)]
pub(crate) struct Searched<'a> {
    pub model: &'a dyn Model,
    /// See `Family::width`.
    pub width: f64,
    pub quick_ln_pmf: &'a dyn Fn(u64) -> f64,
}

/// `low <= answer <= high`, and where to look next.
#[derive(Clone, Copy)]
pub(crate) struct Bracket {
    pub low: u64,
    pub high: u64,
    pub guess: u64,
}

impl Bracket {
    pub(crate) fn narrow(&mut self, law: Searched, target: Target) {
        let target = target.smaller_tail();
        // In units of pmf(k), the tail changes by `rise` from k - 1 to k.
        let (ln_threshold, rise) =
            (target.ln_threshold(), if target.side == Side::Lower { 1.0 } else { -1.0 });
        for _ in 0..MOST_ESTIMATES {
            if self.low == self.high {
                return;
            }
            let k = self.guess.clamp(self.low, self.high - 1);
            let ln_mass = (law.quick_ln_pmf)(k);
            if ln_mass.is_nan() {
                return;
            }
            let Some(tail) = law.model.tail_over_mass(k, target.side) else { return };
            let (ln_level, margin) = (ln_threshold - ln_mass, MARGIN * (1.0 - ln_mass));
            let (level, before) = (libm::exp(ln_level), tail - rise);
            if k > self.low {
                self.note(k - 1, (before - level) * rise, margin * tail.max(before));
            }
            if !self.note(k, (tail - level) * rise, margin * tail) {
                self.guess = k;
                return;
            }
            if self.low < self.high {
                // Newton's step, on the chord of the tail's logarithm.
                let step = (libm::log(tail) - ln_level) / libm::log1p(-rise / tail);
                self.guess = k.saturating_add_signed(libm::ceil(step) as i64);
            }
        }
    }

    /// Takes in how far the tail at `k` is past the level, if that is clear of the `margin`.
    fn note(&mut self, k: u64, excess: f64, margin: f64) -> bool {
        if excess > margin {
            self.high = self.high.min(k);
        } else if excess < -margin {
            self.low = self.low.max(k + 1);
        }
        excess.abs() > margin
    }
}
