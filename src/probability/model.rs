//! A law's masses, tails and support, as the search and the tables see them.

use super::scaled::{Scaled, Side, Tails};

/// The counts of positive probability.
#[derive(Clone, Copy)]
pub(crate) struct Support {
    pub first: u64,
    /// `None` if they have no end.
    pub last: Option<u64>,
}

impl Support {
    pub(crate) fn is_one_count(self) -> bool {
        self.last == Some(self.first)
    }

    /// The mass at `k`, if the support alone tells it.
    fn trivial_mass(self, k: u64) -> Option<f64> {
        let is_inside = self.first <= k && self.last.is_none_or(|last| k <= last);
        (!is_inside || self.is_one_count()).then_some(f64::from(is_inside))
    }
}

/// One law, in the form that its probabilities are computed from.
///
/// A law gives the first four methods. Those named `inner_` are asked only if it has more than one
/// value, and only for a count in its support; callers use the methods without that prefix.
pub(crate) trait Model {
    fn support(&self) -> Support;

    /// The greatest of the most probable counts.
    fn mode(&self) -> u64;

    /// The mass, with a logarithm that is accurate relatively.
    fn inner_mass(&self, k: u64) -> Scaled;

    /// The tails at a count before the last. They define the draws.
    fn inner_tails(&self, k: u64) -> Tails;

    /// The mass, if integers give it exactly.
    fn inner_exact_mass(&self, _k: u64) -> Option<f64> {
        None
    }

    /// pmf(k + 1) / pmf(k) for a count of positive mass, which is 0 for the last.
    fn mass_ratio(&self, k: u64) -> f64 {
        self.mass(k.saturating_add(1)).over(self.mass(k)).value()
    }

    /// One tail at a count before the last, over the mass there. `None` unless it is the smaller
    /// tail, and this quotient is quicker than [`Self::tails`].
    fn tail_over_mass(&self, _k: u64, _side: Side) -> Option<f64> {
        None
    }

    /// The mode that the law had before its chance of 0 was changed.
    fn unmodified_mode(&self) -> u64 {
        self.mode()
    }

    /// P(1 <= X <= k) at a positive count before the last, for a law in which a difference of two
    /// tails would lose its digits.
    fn positive_lower_tail(&self, _k: u64) -> Option<Scaled> {
        None
    }

    fn mass(&self, k: u64) -> Scaled {
        self.support().trivial_mass(k).map_or_else(|| self.inner_mass(k), Scaled::exactly)
    }

    fn exact_mass(&self, k: u64) -> Option<f64> {
        self.support().trivial_mass(k).or_else(|| self.inner_exact_mass(k))
    }

    fn pmf(&self, k: u64) -> f64 {
        self.exact_mass(k).unwrap_or_else(|| self.inner_mass(k).value())
    }

    fn tails(&self, k: u64) -> Tails {
        match self.support() {
            Support { last: Some(last), .. } if k >= last => Tails::exactly(Side::Upper, 0.0),
            Support { first, .. } if k < first => Tails::exactly(Side::Lower, 0.0),
            _ => self.inner_tails(k),
        }
    }

    /// The `mass` at `k`, made precise if it is near 1. Its logarithm is then near 0, and only the
    /// tails on either side have the digits of that.
    fn refine_near_one(&self, k: u64, mass: Scaled) -> Scaled {
        if mass.value() < 0.75 {
            return mass;
        }
        let below = k.checked_sub(1).map_or(0.0, |k| self.tails(k).value(Side::Lower));
        Scaled::exp((libm::log1p(-(below + self.tails(k).value(Side::Upper))) + 0.0).into())
    }
}
