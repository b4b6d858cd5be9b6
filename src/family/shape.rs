//! What proposals see of a law.

use crate::math::lanes::{Doubles, Lanes};

/// A law by its mean and by `excess` = variance / mean - 1, which is -p for the binomial, 0 for
/// the Poisson law and mean / r for the negative binomial.
///
/// A hypergeometric law has those of the binomial that draws with replacement, and a `depletion`:
/// the share of the population that is drawn. For the other laws that is 0.
#[derive(Clone, Copy)]
pub(crate) struct Shape<L = f64> {
    pub mean: L,
    pub excess: L,
    pub depletion: L,
}

impl Shape {
    #[inline(always)]
    pub(crate) fn new(mean: f64, excess: f64) -> Self {
        Self { mean, excess, depletion: 0.0 }
    }
}

impl<L: Lanes> Shape<L> {
    /// With replacement.
    #[inline(always)]
    pub(crate) fn variance(self) -> L {
        self.mean * (self.excess + 1.0)
    }

    /// Without replacement, but for a factor of N / (N - 1).
    #[inline(always)]
    pub(crate) fn depleted_variance(self) -> L {
        self.variance() * (self.depletion.splat(1.0) - self.depletion)
    }

    /// The third cumulant over the second: the s of the series.
    #[inline(always)]
    pub(crate) fn asymmetry(self) -> L {
        self.excess.times_plus(self.excess.splat(2.0), self.excess.splat(1.0))
    }
}

impl<L: Doubles> Shape<L> {
    #[inline(always)]
    pub(crate) fn to_quick(self) -> Shape<L::Quick> {
        Shape {
            mean: self.mean.to_quick(),
            excess: self.excess.to_quick(),
            depletion: self.depletion.to_quick(),
        }
    }

    #[inline(always)]
    pub(crate) fn to_urn(self) -> UrnShape<L::Quick> {
        let inverse = self.mean.splat(-1.0) / self.excess;
        let (marked, drawn) = (self.mean / self.depletion, self.mean * inverse);
        let rest = marked * inverse - marked - drawn + 1.0;
        UrnShape { marked: marked.to_quick(), drawn: drawn.to_quick(), rest: rest.to_quick() }
    }
}

/// A hypergeometric law by pmf(k + 1) / pmf(k) = (marked - k) (drawn - k) / ((k + 1) (rest + k)).
#[derive(Clone, Copy)]
pub(crate) struct UrnShape<L> {
    pub marked: L,
    pub drawn: L,
    pub rest: L,
}

/// Proposals count from the end of the support that is nearer to the mean.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Fold {
    /// That end.
    pub origin: u64,
    /// Whether it is the upper one.
    pub is_mirrored: bool,
}

impl Fold {
    /// A proposal's count, as a count of the law itself.
    #[inline(always)]
    pub(crate) fn undo(self, count: u64) -> u64 {
        self.origin.wrapping_add(if self.is_mirrored { count.wrapping_neg() } else { count })
    }
}
