//! Any law, in the form that its probabilities are computed from.

use super::chance::Chance;
use super::hypergeometric::HypergeometricParameters;
use super::scaled::{Scaled, Side, Tails};
use super::with_replacement::{Size, WithReplacement};
use crate::math::lanes::two_to;

/// A negative binomial of this size is the Poisson law to one part in 2^70 at every `u64` count.
pub(super) const POISSON_SIZE: f64 = two_to(200);

#[derive(Clone, Copy, Debug)]
pub(crate) enum Model {
    /// A law with one value.
    Point(u64),
    WithReplacement(WithReplacement),
    Hypergeometric(HypergeometricParameters),
}

impl Model {
    pub(crate) fn binomial(n: u64, p: f64) -> Self {
        if n == 0 || p == 0.0 || p == 1.0 {
            return Self::Point(if p == 1.0 { n } else { 0 });
        }
        Self::WithReplacement(WithReplacement::new(Size::Binomial(n), Chance::and_complement(p)))
    }

    /// The binomial whose p is the share of `own` in its sum with `others`.
    #[cfg(feature = "alloc")]
    pub(crate) fn binomial_by_weights(
        n: u64,
        own: f64,
        others: crate::math::double_double::DoubleDouble,
    ) -> Self {
        if n == 0 || own == 0.0 || others.high == 0.0 {
            return Self::Point(if own == 0.0 { 0 } else { n });
        }
        Self::WithReplacement(WithReplacement::new(
            Size::Binomial(n),
            Chance::shares(own.into(), others),
        ))
    }

    pub(crate) fn negative_binomial(r: f64, p: f64) -> Self {
        if r == 0.0 || p == 1.0 {
            return Self::Point(0);
        }
        let (y, x) = Chance::and_complement(p);
        Self::WithReplacement(WithReplacement::new(Size::NegativeBinomial(r), (x, y)))
    }

    pub(crate) fn with_mean(mean: f64, r: f64) -> Self {
        if mean == 0.0 {
            return Self::Point(0);
        }
        let r = r.min(POISSON_SIZE);
        Self::WithReplacement(WithReplacement::new(
            Size::NegativeBinomial(r),
            Chance::shares(mean.into(), r.into()),
        ))
    }

    pub(crate) fn hypergeometric(law: HypergeometricParameters) -> Self {
        if law.first() == law.last() { Self::Point(law.last()) } else { Self::Hypergeometric(law) }
    }

    /// The least value.
    pub(crate) fn first(&self) -> u64 {
        match self {
            Self::Point(value) => *value,
            Self::WithReplacement(_) => 0,
            Self::Hypergeometric(law) => law.first(),
        }
    }

    /// The greatest value, if there is one.
    pub(crate) fn last(&self) -> Option<u64> {
        match self {
            Self::Point(value) => Some(*value),
            Self::WithReplacement(law) => law.last(),
            Self::Hypergeometric(law) => Some(law.last()),
        }
    }

    fn supports(&self, k: u64) -> bool {
        self.first() <= k && self.last().is_none_or(|last| k <= last)
    }

    pub(crate) fn pmf(&self, k: u64) -> f64 {
        self.exact_mass(k).unwrap_or_else(|| match self {
            Self::Hypergeometric(law) => law.pmf(k),
            _ => self.mass(k).value(),
        })
    }

    /// The mass, if integers give it exactly.
    pub(crate) fn exact_mass(&self, k: u64) -> Option<f64> {
        match self {
            _ if !self.supports(k) => Some(0.0),
            Self::Point(_) => Some(1.0),
            Self::WithReplacement(law) => law.exact_mass(k),
            Self::Hypergeometric(law) => law.exact_mass(k),
        }
    }

    pub(crate) fn mass(&self, k: u64) -> Scaled {
        match self {
            _ if !self.supports(k) => Scaled::exactly(0.0),
            Self::Point(_) => Scaled::exactly(1.0),
            Self::WithReplacement(law) => law.mass(k),
            Self::Hypergeometric(law) => law.mass(k),
        }
    }

    /// pmf(k + 1) / pmf(k) from the least value on, or 0 beyond the support.
    #[inline]
    pub(crate) fn mass_ratio(&self, k: u64) -> f64 {
        match self {
            Self::Point(_) => 0.0,
            Self::WithReplacement(law) => law.mass_ratio(k),
            Self::Hypergeometric(law) => law.mass_ratio(k),
        }
    }

    pub(crate) fn tails(&self, k: u64) -> Tails {
        match self {
            _ if self.last().is_some_and(|last| k >= last) => Tails::exactly(Side::Upper, 0.0),
            Self::WithReplacement(law) => law.tails(k),
            Self::Hypergeometric(law) if k >= law.first() => law.tails(k),
            _ => Tails::exactly(Side::Lower, 0.0),
        }
    }

    /// One tail at `k` over the mass there, for a `k` before the last. `None` unless it is the
    /// smaller tail, and this quotient is quicker than [`Self::tails`].
    pub(crate) fn tail_over_mass(&self, k: u64, side: Side) -> Option<f64> {
        match self {
            Self::Point(_) => None,
            Self::WithReplacement(law) => law.tail_over_mass(k, side),
            Self::Hypergeometric(law) => law.tail_over_mass(k, side),
        }
    }

    /// The tails of a law with replacement before its last count, if integers give them exactly.
    #[inline]
    pub(crate) fn exact_tails(&self, k: u64) -> Option<Tails> {
        if let Self::WithReplacement(law) = self { law.exact_tails(k) } else { None }
    }

    /// The greatest k with pmf(k) >= pmf(k - 1).
    pub(crate) fn mode(&self) -> u64 {
        match self {
            Self::Point(value) => *value,
            Self::WithReplacement(law) => law.mode(),
            Self::Hypergeometric(law) => law.mode(),
        }
    }
}
