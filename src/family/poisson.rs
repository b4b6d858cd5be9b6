//! The Poisson law.

use super::interface::{Constructor, Family, Fields, Kind, Moments};
use super::negative_binomial::{ByMean, ORDINARY_MEAN};
use super::shape::Shape;
use crate::error::Error;
use crate::math::lanes::{Doubles, Lanes};
use crate::math::macros::inlined;
use crate::probability::{Model, SaddlePoint, quick_mass};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct PoissonParameters {
    pub mean: f64,
}

/// The Poisson law has one parameter, so it ignores the second.
impl Constructor for PoissonParameters {
    type First = f64;
    type Family = Self;
    const NAMES: [&str; 2] = ["mean", ""];
    const PLACEHOLDERS: (f64, f64) = (0.0, 0.0);

    inlined! {
        fn is_ordinary(mean: f64, _unused: f64) -> bool = (0.0..=ORDINARY_MEAN).contains(&mean);
        fn check(mean: f64, _unused: f64) -> Result<(), Error> = ByMean::check(mean, f64::INFINITY);
        fn unchecked(mean: f64, _unused: f64) -> Self = Self { mean };
    }
}

impl Family for PoissonParameters {
    const KIND: Kind = Kind::BinomialOrPoisson;

    fn moments(self) -> Moments {
        let skewness = if self.mean > 0.0 { 1.0 / self.mean.lane_sqrt() } else { f64::NAN };
        Moments { mean: self.mean, variance: self.mean, skewness }
    }

    #[inline]
    fn model(self) -> Model {
        Model::with_mean(self.mean, f64::INFINITY)
    }

    #[inline(always)]
    fn shapes<L: Doubles>([mean, ..]: Fields<L>) -> (Shape<L>, L::Mask) {
        (Shape::new(mean, mean.splat(0.0)), mean.nowhere())
    }

    inlined! {
        fn fields(self) -> Fields = [self.mean, 0.0, 0.0];
        fn is_empty(self) -> bool = self.mean == 0.0;
        fn saddle_point(self, k: u64) -> SaddlePoint = SaddlePoint::poisson(self.mean, k);
        fn quick_pmf(self, k: u64) -> Option<f64> = quick_mass::poisson(self.mean, k);
        fn may_be_exact(self, _k: u64) -> bool = false;
    }
}
