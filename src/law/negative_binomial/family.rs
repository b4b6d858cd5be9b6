//! The negative binomial.

use crate::engine::classical_fast_paths;
use crate::error::Error;
use crate::family::{
    Classical, Family, Fields, HasBetaTails, Kind, Limits, Moments, Shape, classical_methods,
};
use crate::math::double_double::DoubleDouble;
use crate::math::lanes::{Blend, Doubles, Lanes, two_to};
use crate::math::macros::{branch, inlined, shared};
use crate::probability::small_counts::few_trials;
use crate::probability::{
    Beta, Model, SaddlePoint, Side, WithReplacement, is_short_power, is_whole, ordinary_beta,
    quick_mass, small_counts,
};

/// A larger r makes no difference to the masses that the quick forms serve.
const POISSON_LIKE_SIZE: f64 = 1e36;

/// The size, and the other parameter as the user gave it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct NegativeBinomialParameters {
    pub r: f64,
    /// The mean, or -p. A third field for the choice would keep the law out of registers, which
    /// doubles the time of a draw (bench "genes").
    other: f64,
}

#[derive(Clone, Copy)]
pub(crate) enum Given {
    Probability(f64),
    Mean(f64),
}

impl NegativeBinomialParameters {
    #[inline(always)]
    pub(crate) fn by_p(r: f64, p: f64) -> Self {
        Self { r, other: -p }
    }

    #[inline(always)]
    pub(crate) fn by_mean(mean: f64, r: f64) -> Self {
        Self { r, other: mean }
    }

    pub(super) fn check_by_p(r: f64, p: f64) -> Result<(), Error> {
        Error::check_amount("r", r)?;
        Error::unless(p > 0.0 && p <= 1.0, "p", p, "in (0, 1]")?;
        Self::by_p(r, p).check_last_draw()
    }

    pub(super) fn check_by_mean(mean: f64, r: f64) -> Result<(), Error> {
        Error::check_amount("mean", mean)?;
        let holds = r > 0.0 || (r == 0.0 && mean == 0.0);
        Error::unless(holds, "r", r, "positive, or 0 with a mean of 0")?;
        Self::by_mean(mean, r).check_last_draw()
    }

    #[inline(always)]
    pub(crate) fn given(self) -> Given {
        if self.other < 0.0 { Given::Probability(-self.other) } else { Given::Mean(self.other) }
    }

    #[inline]
    pub(crate) fn p(self) -> f64 {
        match self.given() {
            Given::Probability(p) => p,
            Given::Mean(mean) if mean == 0.0 || self.r.is_infinite() => 1.0,
            Given::Mean(mean) => self.r / (self.r + mean),
        }
    }

    /// Unlike r times the overdispersion, this overflows only if the true mean does.
    fn mean(self) -> f64 {
        match self.given() {
            Given::Probability(p) if self.r.is_subnormal() => self.r / p * (1.0 - p),
            Given::Probability(p) => self.r * (1.0 - p) / p,
            Given::Mean(mean) => mean,
        }
    }

    /// Refuses a law whose draw for the last word would not be a `u64`.
    fn check_last_draw(self) -> Result<(), Error> {
        let (r, mean) = (self.r, self.mean());
        // Such a law is surely too large, and its tail could not be computed.
        let hopeless = r >= 1.0 && mean > two_to(65);
        if hopeless || self.model().tails(u64::MAX).value(Side::Upper) > two_to(-65) {
            return Err(Error::draws_too_large(mean, r, u64::MAX));
        }
        Ok(())
    }
}

impl Family for NegativeBinomialParameters {
    type Model = WithReplacement;
    const FIELDS: usize = 2;

    inlined! {
        fn field(self, place: usize) -> u64 = [self.r, self.other][place].to_bits();
        fn from_fields(field: impl Fn(usize) -> u64) -> Self =
            Self { r: f64::from_bits(field(0)), other: f64::from_bits(field(1)) };
        fn is_empty(self) -> bool = (self.r == 0.0) | (self.other == 0.0);
    }

    classical_methods!(NegativeBinomialParameters);

    /// The overdispersion bounds the tail of the positive counts, whatever r is.
    #[inline(always)]
    fn can_surely_be_truncated(self, limits: Limits) -> bool {
        let greatest = limits.overdispersion;
        match self.given() {
            Given::Probability(p) => self.r > 0.0 && p < 1.0 && p * greatest > 1.0,
            Given::Mean(mean) => mean > 0.0 && mean < greatest * self.r,
        }
    }

    /// As r goes to 0 at a fixed p, the positive counts tend to the logarithmic law. A tiny r stands
    /// for that limit, and is raised so that their chance does not underflow.
    #[inline(always)]
    fn under_hurdle(self) -> Option<Self> {
        Some(match self.given() {
            _ if self.r > two_to(-700) => self,
            Given::Probability(_) => Self { r: two_to(-700), ..self },
            Given::Mean(mean) => {
                Self { r: self.r * two_to(400), other: mean.min(1.0) * two_to(400) }
            }
        })
    }

    fn moments(self) -> Moments {
        let (r, mean, p) = (self.r, self.mean(), self.p());
        // The variance and the root of r (1 - p), by steps that overflow only if those do.
        let (variance, root) = match self.given() {
            Given::Probability(_) => (mean / p, r.lane_sqrt() * (1.0 - p).lane_sqrt()),
            Given::Mean(_) => {
                let (small, large) = (r.min(mean), r.max(mean));
                let variance = if p.is_normal() { mean / p } else { mean * mean / r };
                (variance, small.lane_sqrt() / (1.0 + (small / large).max(0.0)).lane_sqrt())
            }
        };
        let kurtosis = 6.0 / r + (p / root) * (p / root);
        Moments { mean, variance, skewness: (2.0 - p) / root, kurtosis }
    }

    #[inline]
    fn model(self) -> WithReplacement {
        match self.given() {
            Given::Probability(p) => WithReplacement::negative_binomial(self.r, p),
            Given::Mean(mean) => WithReplacement::with_mean(mean, self.r),
        }
    }
}

impl Classical for NegativeBinomialParameters {
    const KIND: Kind = Kind::NegativeBinomial;

    #[inline(always)]
    fn shapes<L: Doubles>([r, other, _]: Fields<L>) -> (Shape<L>, L::Mask) {
        let [mean, overdispersion] = branch!(
            L,
            other.under(0.0),
            {
                let odds = (other + 1.0) / -other;
                [r * odds, odds]
            },
            [other, other / r]
        );
        (Shape::new(mean, overdispersion), r.nowhere())
    }

    #[inline(always)]
    fn mean_low<L: Doubles>([r, other, _]: Fields<L>, mean: L) -> L {
        branch!(
            L,
            other.under(0.0),
            (DoubleDouble::sum(r.splat(1.0), other) * r / -other - mean).high,
            r.splat(0.0)
        )
    }

    #[inline(always)]
    fn saddle_points<L: Doubles>(fields @ [_, other, _]: Fields<L>, k: L) -> SaddlePoint<L> {
        branch!(
            L,
            is_geometric(fields),
            SaddlePoint::geometric(-other, k),
            any_saddle_points(fields, k)
        )
    }

    #[inline(always)]
    fn quick_pmfs<L: Doubles>(fields @ [r, other, _]: Fields<L>, k: L) -> L {
        let (p, may_be_short) = short_chance(fields, k);
        branch!(
            L,
            may_be_short & few_trials::are_few(r + k) & k.over(-1.0),
            shared!(k => {
                // A p that comes from a mean has been rounded, so 1 - p would cancel.
                let failure = L::select(other.under(0.0), other + 1.0, other / (r + other));
                // The last success has a fixed place.
                few_trials::mass((p, r - 1.0), (failure, k)) * p
            }),
            branch!(
                L,
                is_geometric(fields),
                quick_mass::geometric(-other, k),
                any_quick_pmfs(fields, k)
            )
        )
    }

    inlined! {
        fn short_tails<L: Doubles>([r, other, _]: Fields<L>, k: L) -> L =
            small_counts::negative_binomial_tail(r, other, k);
        fn may_be_exact<L: Doubles>(fields @ [r, ..]: Fields<L>, k: L) -> L::Mask =
            short_chance(fields, k).1 & !few_trials::are_few(r + k);
    }
}

/// Whether r is 1, beside a p.
#[inline(always)]
fn is_geometric<L: Doubles>([r, other, _]: Fields<L>) -> L::Mask {
    !L::differ(r.bits(), r.splat(1.0).bits()) & other.under(0.0)
}

#[inline(always)]
fn any_saddle_points<L: Doubles>([r, other, _]: Fields<L>, k: L) -> SaddlePoint<L> {
    let r = r.lane_min(r.splat(POISSON_LIKE_SIZE));
    let (Shape { mean, overdispersion, .. }, _) = NegativeBinomialParameters::shapes([r, other, r]);
    let low = NegativeBinomialParameters::mean_low([r, other, r], mean);
    SaddlePoint::negative_binomial(r, overdispersion, DoubleDouble { high: mean, low }, k)
}

/// p, and whether the mass at `k` may be a short binary fraction.
#[inline(always)]
fn short_chance<L: Doubles>([r, other, _]: Fields<L>, k: L) -> (L, L::Mask) {
    let p = branch!(L, other.under(0.0), -other, r / (r + other));
    (p, is_whole(r) & is_short_power(p, r + k) & p.over(0.0) & p.under(1.0))
}

impl HasBetaTails for NegativeBinomialParameters {
    #[inline(always)]
    fn betas<L: Doubles>([r, other, _]: Fields<L>, k: L) -> (Beta<L>, L::Mask) {
        ordinary_beta::negative_binomial(r, other.lane_abs(), other.under(0.0), k)
    }
}

#[inline(always)]
fn any_quick_pmfs<L: Doubles>(fields @ [r, other, _]: Fields<L>, k: L) -> L {
    // Near the mean, where a likelihood has most of its counts, this form is a fifth quicker (bench "in bulk").
    let (shape, _) = NegativeBinomialParameters::shapes(fields);
    let (is_by_p, one) = (other.under(0.0), k.splat(1.0));
    let is_near = ((k - shape.mean) * (k - shape.mean)).less_than(shape.variance() * 9.0);
    let central = branch!(
        L,
        k.over(0.0) & is_near,
        any_saddle_points(fields, k).central_mass(),
        k.splat(f64::NAN)
    );
    branch!(L, central.over(-1.0), central, {
        let (r, is_zero) = (r.lane_min(r.splat(POISSON_LIKE_SIZE)), k.lane_abs().under(0.5));
        // A lane that has its mass is replaced by the quickest case, a 0 with a small mean, so that
        // it sends the vector down no slow branch.
        let is_done = central.over(-1.0);
        let (k, other) =
            (L::select(is_done, k.splat(0.0), k), L::select(is_done, r.splat(1e-3), other));
        let is_by_p = is_by_p & !is_done;
        let failure = Blend::blend(is_by_p, DoubleDouble::sum(one, other), other.into());
        let weights = (failure, L::select(is_by_p, -other, r));
        let is_geometric = !L::differ(r.bits(), one.bits());
        branch!(
            L,
            is_geometric & is_zero,
            one / (other + 1.0),
            quick_mass::negative_binomial(r, weights, k)
        )
    })
}

classical_fast_paths!(NegativeBinomialParameters, tails: bulk::beta_tails::<Self>, guess: guess::with_replacement);
