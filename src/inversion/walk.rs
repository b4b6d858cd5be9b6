//! The search from 0 by the recurrence of the mass function, for small means.

use super::family::{Family, Shape};
use super::proposal::{Method, Proposal, Query};
use crate::math::elementary::{exp, ln_1p, ln_1p_ratio};
use crate::math::lanes::{Lanes, Words};
use crate::math::normal::Normal;

/// Up to this mean a walk is about as quick as the series, so a batch need not be sorted.
const GREATEST_MEAN: f64 = 12.0;

/// Above this excess the long tail would keep a whole vector walking.
const GREATEST_EXCESS: f64 = 8.0;

/// The greatest -ln pmf(0). The error of the sums grows in proportion.
const GREATEST_DEPTH: f64 = 64.0;

/// The band for a sum of masses. The exponential is within 8e-9, and its argument within
/// 6e-11 `GREATEST_DEPTH`; this is more than twice their sum.
pub(super) const BAND: f64 = 3e-8;

/// Steps between two tests for the end: a test that is mispredicted costs about as much.
const STRIDE: usize = 4;

/// 1 / (k + 1). A walk that outruns these leaves its draw open.
static RECIPROCALS: [[f64; STRIDE]; 32] = {
    let mut table = [[0.0; STRIDE]; 32];
    let mut k = 0;
    while k < 32 * STRIDE {
        table[k / STRIDE][k % STRIDE] = 1.0 / (k + 1) as f64;
        k += 1;
    }
    table
};

pub(crate) struct Walk;

/// Where a walk ended.
pub(super) struct Stop<L: Lanes> {
    /// The number of steps of the CDF that are below the level.
    pub count: L::Words,
    /// The distance from the level to the nearest step.
    pub clearance: L,
    pub arrived: L::Mask,
}

impl Walk {
    /// Settles most draws of a mean under 1 with no exponential and no branch.
    ///
    /// By Bonferroni's inequalities in the binomial moments S_j, P(X >= 1) lies between S1 - S2
    /// and S1 - S2 + S3, and P(X >= 2) is at most S2.
    #[inline(always)]
    pub(super) fn zero_or_one<F: Family>(query: Query<F, f64>) -> (u64, bool) {
        let Shape { mean, excess } = query.shape;
        let second = 0.5 * mean * (mean + excess);
        let third = second * (mean + 2.0 * excess) * (1.0 / 3.0);
        let upper = 1.0 - query.lower_level();
        let over_least = upper - (mean - second);
        let is_one = (over_least < -BAND) & (upper - second > BAND);
        let is_zero = over_least - third > BAND;
        // A sum, so that the compiler does not branch on which of the two it is.
        (query.unmirror(is_one.into()), u64::from(is_zero) + u64::from(is_one) == 1)
    }

    /// Walks from `mass` = pmf(0) to `level`.
    #[inline(always)]
    pub(super) fn run<L: Lanes>(
        Shape { mean, excess }: Shape<L>,
        mut mass: L,
        level: L,
    ) -> Stop<L> {
        // pmf(k + 1) / pmf(k) = limit + start / (k + 1)
        let inverse = mean.splat(1.0) / (excess + 1.0);
        let (limit, start) = (excess * inverse, (mean - excess) * inverse);

        let mut ahead = mass - level;
        let (mut count, mut clearance) = (mean.bits().splat(0), ahead.magnitude());
        for stride in &RECIPROCALS {
            for &reciprocal in stride {
                count = count.plus(ahead.bits().shift_right(63));
                mass = mass * start.times_plus(mean.splat(reciprocal), limit);
                ahead = ahead + mass;
                clearance = clearance.lesser(ahead.magnitude());
            }
            if !L::any(ahead.under(0.0)) {
                break;
            }
        }
        Stop { count, clearance, arrived: ahead.over(0.0) }
    }
}

impl Method for Walk {
    /// The band holds for every law: a walk that cannot arrive leaves its draw open.
    #[inline(always)]
    fn suits<F: Family, L: Lanes>(shape: Shape<L>) -> L::Mask {
        shape.mean.under(GREATEST_MEAN) & shape.excess.under(GREATEST_EXCESS)
    }

    /// pmf(0), or NaN if that is too small.
    #[inline(always)]
    fn prepare<F: Family, L: Normal>(query: Query<F, L>) -> L {
        let Shape { mean, excess } = query.shape;
        let depth = if F::OVERDISPERSED {
            L::select(excess.under(f64::EPSILON), mean, mean / excess * ln_1p::<6, L>(excess))
        } else {
            mean * ln_1p_ratio::<10, L>(excess)
        };
        L::select(depth.under(GREATEST_DEPTH), exp::<8, L>(-depth), mean.splat(f64::NAN))
    }

    #[inline(always)]
    fn finish<F: Family, L: Normal>(query: Query<F, L>, mass: L) -> Proposal<L> {
        let Stop { count, clearance, arrived } = Self::run(query.shape, mass, query.lower_level());
        let zero = clearance.splat(0.0);
        let band = L::select(arrived & clearance.over(BAND), zero, zero.splat(f64::NAN));
        Proposal { base: count, centre: zero, band }
    }
}
