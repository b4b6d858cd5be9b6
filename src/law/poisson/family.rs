//! The Poisson law.

use crate::engine::classical_fast_paths;
use crate::family::{
    Classical, Family, Fields, HasBetaTails, Kind, Limits, Moments, Shape, classical_methods,
};
use crate::math::lanes::{Doubles, Lanes};
use crate::math::macros::inlined;
use crate::probability::{
    Beta, SaddlePoint, WithReplacement, ordinary_beta, quick_mass, small_counts,
};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct PoissonParameters {
    pub mean: f64,
}

impl Family for PoissonParameters {
    type Model = WithReplacement;
    const FIELDS: usize = 1;

    inlined! {
        fn field(self, _place: usize) -> u64 = self.mean.to_bits();
        fn from_fields(field: impl Fn(usize) -> u64) -> Self = Self { mean: f64::from_bits(field(0)) };
        fn model(self) -> WithReplacement = WithReplacement::with_mean(self.mean, f64::INFINITY);
        fn is_empty(self) -> bool = self.mean == 0.0;
        fn can_surely_be_truncated(self, _limits: Limits) -> bool = !self.is_empty();
    }

    classical_methods!(PoissonParameters);

    fn moments(self) -> Moments {
        let mean = self.mean;
        Moments { mean, variance: mean, skewness: 1.0 / mean.lane_sqrt(), kurtosis: 1.0 / mean }
    }
}

impl Classical for PoissonParameters {
    const KIND: Kind = Kind::BinomialOrPoisson;

    inlined! {
        fn shapes<L: Doubles>([mean, ..]: Fields<L>) -> (Shape<L>, L::Mask) =
            (Shape::new(mean, mean.splat(0.0)), mean.nowhere());
        fn saddle_points<L: Doubles>([mean, ..]: Fields<L>, k: L) -> SaddlePoint<L> =
            SaddlePoint::poisson(mean, k);
        fn quick_pmfs<L: Doubles>([mean, ..]: Fields<L>, k: L) -> L = quick_mass::poisson(mean, k);
        fn short_tails<L: Doubles>([mean, ..]: Fields<L>, k: L) -> L =
            small_counts::poisson_tail(mean, k);
        fn may_be_exact<L: Doubles>(_: Fields<L>, k: L) -> L::Mask = k.nowhere();
    }
}

impl HasBetaTails for PoissonParameters {
    #[inline(always)]
    fn betas<L: Doubles>([mean, ..]: Fields<L>, k: L) -> (Beta<L>, L::Mask) {
        ordinary_beta::negative_binomial(k.splat(f64::INFINITY), mean, k.nowhere(), k)
    }
}

classical_fast_paths!(PoissonParameters, tails: bulk::beta_tails::<Self>, guess: guess::with_replacement);
