//! The search that defines every answer, on the law's own `cdf` and `sf`.

use super::Target;
use super::bracket::{Bracket, Searched};
use crate::math::lanes::{Lanes, two_to};
use crate::probability::{Model, Side, Tails};

/// Probes that Newton's method may choose. Bisection then ends the search within 64 more.
const NEWTON_PROBES: u32 = 12;

/// A tail changes by more than ten times its error over this share of the law's width.
const MONOTONE_SHARE: f64 = two_to(-42);

/// A logarithm changes by a few last places over this share of the distance to the mode.
const TIED_SHARE: f64 = two_to(-50);

/// Under this, the difference of the logarithms of a mass and its tail has too few digits.
const CANCELLING_LN: f64 = -two_to(36);

#[cfg(test)]
std::thread_local! {
    /// How many tails this thread's searches have evaluated, which the audit bounds.
    pub(crate) static PROBES: core::cell::Cell<u32> = const { core::cell::Cell::new(0) };
}

/// The least k that meets `target`, or `None` if no `u64` does. The guess affects only the time.
pub(crate) fn least(law: Searched, target: Target, guess: &dyn Fn() -> u64) -> Option<u64> {
    let (Searched { model, width, .. }, (none, all)) = (law, target.tail().ends());
    let support = model.support();
    if target.level == if target.side == Side::Lower { all } else { none } {
        return support.last;
    }
    if target.level == none || target.level == all || support.is_one_count() {
        return Some(support.first);
    }
    let guess = guess();
    let search = Search { model, target, last: support.last.unwrap_or(u64::MAX) };

    // In a very wide law the computed tails need not be monotone from one count to the next. So the
    // counts are cut into segments, from one of which to the next the tails are monotone. Inside a
    // segment the probes are the same for every level, so the answer is still independent of the
    // guess and rises with the level.
    let ties = if target.is_ln { guess.abs_diff(model.mode()) as f64 * TIED_SHARE } else { 0.0 };
    let segment_bits = ((width * MONOTONE_SHARE).max(ties) as u64)
        .checked_ilog2()
        .map_or(0, |bits| (bits + 1).min(63));
    let mut bracket = Bracket { low: support.first, high: search.last, guess };
    if segment_bits == 0 {
        bracket.narrow(law, target);
    }
    let segment = search.find_segment(bracket, segment_bits);
    let k = search.bisect(segment << segment_bits, search.end_of(segment, segment_bits), 0);
    (k < u64::MAX || target.is_met_by(model.tails(k))).then_some(k)
}

/// Both searches keep `low <= answer <= high`, and never probe `high`.
struct Search<'a> {
    model: &'a dyn Model,
    target: Target,
    last: u64,
}

impl Search<'_> {
    fn probe(&self, k: u64) -> Tails {
        #[cfg(test)]
        PROBES.set(PROBES.get() + 1);
        self.model.tails(k)
    }

    fn end_of(&self, segment: u64, segment_bits: u32) -> u64 {
        (segment << segment_bits | ((1 << segment_bits) - 1)).min(self.last)
    }

    /// The first segment whose last count meets the target.
    fn find_segment(&self, Bracket { low, high, guess }: Bracket, segment_bits: u32) -> u64 {
        let [mut low, mut high, mut next] = [low, high, guess].map(|k| k >> segment_bits);
        for probes in 0..NEWTON_PROBES {
            if low == high {
                break;
            }
            let segment = next.clamp(low, high - 1);
            let k = self.end_of(segment, segment_bits);
            let tails = self.probe(k);
            if self.target.is_met_by(tails) {
                high = segment;
            } else {
                low = segment + 1;
            }
            // The guess is mostly right, so the second probe is its neighbour, with no Newton step.
            if probes > 0 && low < high {
                next = self.newton_step(k, tails) >> segment_bits;
                if next < low.saturating_sub(1) || next > high.saturating_add(1) {
                    next = ((low as f64 + 1.0) * (high as f64)).lane_sqrt() as u64;
                }
            }
        }
        self.bisect(low, high, segment_bits)
    }

    fn bisect(&self, mut low: u64, mut high: u64, segment_bits: u32) -> u64 {
        while low < high {
            let middle = low + (high - low) / 2;
            if self.target.is_met_by(self.probe(self.end_of(middle, segment_bits))) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        low
    }

    /// Where the tangent to the logarithm of the smaller tail at `k` meets the target.
    fn newton_step(&self, k: u64, tails: Tails) -> u64 {
        let target @ Target { side, .. } = self.target.smaller_tail();
        let ln_tail = tails.ln(side);
        let step = (target.ln_threshold() - ln_tail) / self.slope(k, side, ln_tail);
        let step = match side {
            // A far lower tail is nearly a power of k, so the tangent is taken against ln k.
            Side::Lower => (k as f64 + 1.0) * libm::expm1(step / (k as f64 + 1.0)),
            Side::Upper => -step,
        };
        let next = i128::from(k).saturating_add(libm::ceil(step) as i128);
        next.clamp(self.model.support().first.into(), self.last.into()) as u64
    }

    /// What the logarithm of a tail gains when the tail takes in one more count.
    fn slope(&self, k: u64, side: Side, ln_tail: f64) -> f64 {
        let ln_mass = |k: u64| self.model.mass(k).ln();
        if ln_tail > CANCELLING_LN {
            return libm::log1p(libm::exp(ln_mass(k + u64::from(side == Side::Lower)) - ln_tail));
        }
        // So far out the masses have the slope of the tail, and a chord toward the mode shows it.
        let run = (k.abs_diff(self.model.mode()) >> 20).max(1);
        let inner = if side == Side::Lower { k + run } else { k.saturating_sub(run) };
        (ln_mass(inner) - ln_mass(k)) / run as f64
    }
}
