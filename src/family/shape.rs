//! What proposals see of a law.

use crate::math::lanes::Lanes;

/// A law by its mean and by `overdispersion` = variance / mean - 1, which is -p for the binomial,
/// 0 for the Poisson law and mean / r for the negative binomial.
///
/// A hypergeometric law has those of the binomial that draws with replacement, and a `depletion`:
/// the share of the population that is drawn. For the other laws that is 0.
#[derive(Clone, Copy)]
pub(crate) struct Shape<L = f64> {
    pub mean: L,
    pub overdispersion: L,
    pub depletion: L,
}

impl<L: Lanes> Shape<L> {
    #[inline(always)]
    pub(crate) fn new(mean: L, overdispersion: L) -> Self {
        Self { mean, overdispersion, depletion: mean.splat(0.0) }
    }

    /// The variance of a law with replacement.
    #[inline(always)]
    pub(crate) fn variance(self) -> L {
        self.mean * (self.overdispersion + 1.0)
    }

    /// The variance of any law, except that a hypergeometric one lacks its factor N / (N - 1).
    #[inline(always)]
    pub(crate) fn depleted_variance(self) -> L {
        self.variance() * (self.depletion.splat(1.0) - self.depletion)
    }

    /// The third cumulant over the second: the s of the series.
    #[inline(always)]
    pub(crate) fn asymmetry(self) -> L {
        self.overdispersion
            .lane_mul_add(self.overdispersion.splat(2.0), self.overdispersion.splat(1.0))
    }

    #[inline(always)]
    pub(crate) fn hypergeometric_ratio(self) -> HypergeometricRatio<L> {
        let inverse = self.mean.splat(-1.0) / self.overdispersion;
        let (marked, drawn) = (self.mean / self.depletion, self.mean * inverse);
        HypergeometricRatio { marked, drawn, rest: marked * inverse - marked - drawn + 1.0 }
    }
}

/// A hypergeometric law by pmf(k + 1) / pmf(k) = (marked - k) (drawn - k) / ((k + 1) (rest + k)).
#[derive(Clone, Copy)]
pub(crate) struct HypergeometricRatio<L> {
    pub marked: L,
    pub drawn: L,
    pub rest: L,
}

/// How a law's symmetries *fold* it, so that its counts start from the end of the support that is
/// nearer to the mean. A binomial with p over 1/2, say, counts its failures.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Fold {
    /// The count of the law itself at that end.
    pub origin: u64,
    /// Whether that is the upper end.
    pub is_mirrored: bool,
}

impl Fold {
    /// A count of the law itself, as a count of the folded law.
    #[inline(always)]
    pub(crate) fn apply(self, count: u64) -> u64 {
        let count = count.wrapping_sub(self.origin);
        if self.is_mirrored { count.wrapping_neg() } else { count }
    }

    /// A proposal's count, as a count of the law itself.
    #[inline(always)]
    pub(crate) fn undo(self, count: u64) -> u64 {
        self.origin.wrapping_add(if self.is_mirrored { count.wrapping_neg() } else { count })
    }
}
