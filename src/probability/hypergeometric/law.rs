//! The law by its three parameters, and which method serves which count.

use super::cells::Cells;
use super::{exact, integral, sum};
use crate::probability::scaled::{Scaled, Side, Tails};

/// Neither `marked` nor `drawn` is over the `population`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct HypergeometricParameters {
    pub population: u64,
    pub marked: u64,
    pub drawn: u64,
}

/// The methods that take a `k` need a law of more than one value, and a `k` in its support.
impl HypergeometricParameters {
    pub(crate) fn first(self) -> u64 {
        self.drawn.saturating_sub(self.population - self.marked)
    }

    #[inline]
    pub(crate) fn last(self) -> u64 {
        self.marked.min(self.drawn)
    }

    /// The outcome `k`, at the start of its upper tail.
    fn cells(self, k: u64) -> Cells {
        let Self { population, marked, drawn } = self;
        Cells::new([k, (population - marked) - (drawn - k)], [marked - k, drawn - k])
    }

    pub(crate) fn exact_mass(self, k: u64) -> Option<f64> {
        exact::mass(self.cells(k))
    }

    /// Quicker than the value of [`Self::mass`], whose logarithm has to be accurate near 0.
    pub(crate) fn pmf(self, k: u64) -> f64 {
        self.cells(k).mass().value().min(1.0)
    }

    pub(crate) fn mass(self, k: u64) -> Scaled {
        let (cells, is_first) = (self.cells(k), k == self.first());
        let mass = cells.mass();
        if !(is_first || k == self.last()) || mass.value() < 0.75 {
            return mass;
        }
        // Only the rest of the law gives the logarithm of a mass near 1.
        let ln = if is_first {
            self.tails(k).ln(Side::Lower)
        } else {
            self.tails(k - 1).ln(Side::Upper)
        };
        Scaled::exp(ln.into())
    }

    /// pmf(k + 1) / pmf(k), or 0 beyond the support.
    pub(crate) fn mass_ratio(self, k: u64) -> f64 {
        let Cells { rising: [a, d], falling: [b, c] } = self.cells(k.min(self.last()));
        b as f64 * c as f64 / ((a as f64 + 1.0) * (d as f64 + 1.0))
    }

    /// The first outcome of the tail that starts further from the mean, and so is never near 1.
    /// `None` if the two tails are mirror images.
    #[inline]
    fn outer_tail(self, k: u64) -> Option<(Side, Cells)> {
        let (lower, upper) = (self.cells(k).reversed(), self.cells(k + 1));
        match (upper.cross(), upper.rising) >= (lower.cross(), lower.rising) {
            _ if lower == upper => None,
            true => Some((Side::Upper, upper)),
            false => Some((Side::Lower, lower)),
        }
    }

    /// The tails at any `k` except the last.
    pub(crate) fn tails(self, k: u64) -> Tails {
        let Some((side, cells)) = self.outer_tail(k) else {
            return Tails::exactly(Side::Upper, 0.5);
        };
        match exact::tail(cells) {
            Some(value) => Tails::exactly(side, value),
            None => Tails { side, direct: cells.mass().times(over_first_mass(cells)) },
        }
    }

    pub(crate) fn tail_over_mass(self, k: u64, side: Side) -> Option<f64> {
        let (_, cells) = self.outer_tail(k).filter(|&(outer, _)| outer == side)?;
        Some(over_first_mass(cells) * if side == Side::Upper { self.mass_ratio(k) } else { 1.0 })
    }

    pub(crate) fn mode(self) -> u64 {
        let [population, marked, drawn] =
            [self.population, self.marked, self.drawn].map(u128::from);
        ((marked + 1) * (drawn + 1) / (population + 2)) as u64
    }
}

/// The tail that starts at these cells, over their mass.
fn over_first_mass(cells: Cells) -> f64 {
    integral::tail_over_mass(cells).unwrap_or_else(|| sum::tail_over_mass(cells))
}
