//! The binomial.

use super::interface::{Constructor, Family, Fields, Kind, Moments, is_short_power};
use super::shape::{Fold, Shape};
use crate::error::Error;
use crate::math::double_double::DoubleDouble;
use crate::math::lanes::{Doubles, Lanes};
use crate::math::macros::inlined;
use crate::probability::{Beta, Model, SaddlePoint, TOO_MANY_CHOSEN, ordinary_beta, quick_mass};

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

impl Constructor for BinomialParameters {
    type First = u64;
    type Family = Self;
    const NAMES: [&str; 2] = ["n", "p"];
    const PLACEHOLDERS: (u64, f64) = (0, 0.0);

    inlined! {
        fn is_ordinary(_n: u64, p: f64) -> bool = (0.0..=1.0).contains(&p);
        fn check(_n: u64, p: f64) -> Result<(), Error> = Error::check_probability("p", p);
        fn unchecked(n: u64, p: f64) -> Self = Self { n, p };
    }
}

impl Family for BinomialParameters {
    const KIND: Kind = Kind::BinomialOrPoisson;

    fn moments(self) -> Moments {
        let mean = self.n as f64 * self.p;
        let variance = mean * (1.0 - self.p);
        let skewness = (1.0 - 2.0 * self.p) / variance.lane_sqrt();
        Moments { mean, variance, skewness: if variance > 0.0 { skewness } else { f64::NAN } }
    }

    #[inline]
    fn model(self) -> Model {
        Model::binomial(self.n, self.p)
    }

    #[inline(always)]
    fn fold(self) -> Fold {
        let is_mirrored = self.p > 0.5;
        Fold { origin: if is_mirrored { self.n } else { 0 }, is_mirrored }
    }

    #[inline(always)]
    fn fields(self) -> Fields {
        [f64::from_bits(self.n), self.p, 0.0]
    }

    #[inline(always)]
    fn shapes<L: Doubles>([n, p, _]: Fields<L>) -> (Shape<L>, L::Mask) {
        (Shape::new(L::from_unsigned(n.bits()) * rarer(p), -rarer(p)), p.over(0.5))
    }

    #[inline(always)]
    fn mean_low(self) -> f64 {
        // The three parts are small, so they need no double-double sum, which is a long chain.
        let count = DoubleDouble::<f64>::from_count(self.n);
        let product = DoubleDouble::product(count.high, rarer(self.p));
        (product.high - self.shape().mean) + count.low * rarer(self.p) + product.low
    }

    #[inline(always)]
    fn unfolded_shape(self) -> Shape {
        // A signed conversion is one instruction; an unsigned one is five.
        Shape::new(f64::from_signed(self.n) * self.p, -self.p)
    }

    #[inline(always)]
    fn saddle_points<L: Doubles>([n, p, _]: Fields<L>, k: L) -> SaddlePoint<L> {
        SaddlePoint::binomial(L::from_signed(n.bits()), p, k)
    }

    #[inline(always)]
    fn quick_pmfs<L: Doubles>([n, p, _]: Fields<L>, k: L) -> L {
        quick_mass::binomial(L::from_signed(n.bits()), p, k)
    }

    #[inline(always)]
    fn may_be_exact<L: Doubles>([n, p, _]: Fields<L>, k: L) -> L::Mask {
        let n = L::from_signed(n.bits());
        n.over(1.5) & is_short_power(p, n) & k.lane_min(n - k).under(TOO_MANY_CHOSEN)
    }

    #[inline(always)]
    fn betas<L: Doubles>([n, p, _]: Fields<L>, k: L) -> Option<(Beta<L>, L::Mask)> {
        Some(ordinary_beta::binomial(L::from_signed(n.bits()), p, k))
    }

    inlined! {
        fn is_empty(self) -> bool = (self.n == 0) | (self.p == 0.0);
    }
}
