//! The binomial.

use crate::engine::classical_fast_paths;
use crate::family::{
    Classical, Family, Fields, Fold, HasBetaTails, Kind, Limits, Moments, Shape, classical_methods,
};
use crate::math::double_double::DoubleDouble;
use crate::math::lanes::{Doubles, Lanes};
use crate::math::macros::inlined;
use crate::probability::{
    Beta, SaddlePoint, TOO_MANY_CHOSEN, WithReplacement, is_short_power, ordinary_beta, quick_mass,
    small_counts,
};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct BinomialParameters {
    pub n: u64,
    pub p: f64,
}

/// The smaller of p and 1 - p, which is exact.
#[inline(always)]
fn rarer<L: Lanes>(p: L) -> L {
    p.lane_min(p.splat(1.0) - p)
}

impl Family for BinomialParameters {
    type Model = WithReplacement;
    const FIELDS: usize = 2;

    inlined! {
        fn field(self, place: usize) -> u64 = [self.n, self.p.to_bits()][place];
        fn from_fields(field: impl Fn(usize) -> u64) -> Self =
            Self { n: field(0), p: f64::from_bits(field(1)) };
        fn model(self) -> WithReplacement = WithReplacement::binomial(self.n, self.p);
        fn is_empty(self) -> bool = (self.n == 0) | (self.p == 0.0);
        fn can_surely_be_truncated(self, _limits: Limits) -> bool = !self.is_empty();
        fn under_hurdle(self) -> Option<Self> = (self.n > 0).then_some(self);
    }

    classical_methods!(BinomialParameters);

    fn moments(self) -> Moments {
        binomial_moments(self.n as f64, self.p)
    }
}

#[inline]
pub(crate) fn binomial_moments(n: f64, p: f64) -> Moments {
    let variance = n * p * (1.0 - p);
    let (skewness, kurtosis) =
        ((1.0 - 2.0 * p) / variance.lane_sqrt(), (1.0 - 6.0 * p * (1.0 - p)) / variance);
    Moments { mean: n * p, variance, skewness, kurtosis }
}

impl Classical for BinomialParameters {
    const KIND: Kind = Kind::BinomialOrPoisson;

    #[inline(always)]
    fn fold(self) -> Fold {
        let is_mirrored = self.p > 0.5;
        Fold { origin: if is_mirrored { self.n } else { 0 }, is_mirrored }
    }

    inlined! {
        fn trials(self) -> u64 = self.n;
        fn shapes<L: Doubles>([n, p, _]: Fields<L>) -> (Shape<L>, L::Mask) =
            (Shape::new(L::from_unsigned(n.bits()) * rarer(p), -rarer(p)), p.over(0.5));
        fn saddle_points<L: Doubles>([n, p, _]: Fields<L>, k: L) -> SaddlePoint<L> =
            SaddlePoint::binomial(L::from_signed(n.bits()), p, k);
        fn quick_pmfs<L: Doubles>([n, p, _]: Fields<L>, k: L) -> L =
            quick_mass::binomial(L::from_signed(n.bits()), p, k);
        fn short_tails<L: Doubles>([n, p, _]: Fields<L>, k: L) -> L =
            small_counts::binomial_tail(L::from_signed(n.bits()), p, k);
    }

    #[inline(always)]
    fn mean_low<L: Doubles>([n, p, _]: Fields<L>, mean: L) -> L {
        // The three parts are small, so they need no double-double sum, which is a long chain.
        let (count, p) = (DoubleDouble::<L>::from_count(n.bits()), rarer(p));
        let product = DoubleDouble::product(count.high, p);
        (product.high - mean) + count.low * p + product.low
    }

    #[inline(always)]
    fn unfolded_shape(self) -> Shape {
        // A signed conversion is one instruction; an unsigned one is five.
        Shape::new(f64::from_signed(self.n) * self.p, -self.p)
    }

    #[inline(always)]
    fn may_be_exact<L: Doubles>([n, p, _]: Fields<L>, k: L) -> L::Mask {
        let n = L::from_signed(n.bits());
        !small_counts::few_trials::are_few(n)
            & is_short_power(p, n)
            & k.lane_min(n - k).under(TOO_MANY_CHOSEN)
    }
}

impl HasBetaTails for BinomialParameters {
    #[inline(always)]
    fn betas<L: Doubles>([n, p, _]: Fields<L>, k: L) -> (Beta<L>, L::Mask) {
        ordinary_beta::binomial(L::from_signed(n.bits()), p, k)
    }
}

classical_fast_paths!(BinomialParameters, tails: bulk::beta_tails::<Self>, guess: guess::with_replacement);
