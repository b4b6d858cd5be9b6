//! The search from 0 by the recurrence of the mass function, for small means.

use super::family::{Family, Shape};
use super::proposal::{Method, Proposal, Query};
use crate::math::elementary::{exp, ln_1p};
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

/// Where a walk to the level plus [`BAND`] ended.
pub(super) struct Stop<L: Lanes> {
    /// The number of steps of the CDF that are below that.
    pub count: L,
    /// The distance down to the last of them.
    pub clearance: L,
    pub arrived: L::Mask,
}

impl Walk {
    /// Whether the answer is surely 0, by pmf(0) >= 1 - mean.
    #[inline(always)]
    pub(super) fn stays_at_zero<F: Family>(query: Query<F, f64>) -> bool {
        query.lower_level() + query.shape.mean < 1.0 - BAND
    }

    #[inline(always)]
    pub(super) fn run<L: Lanes>(Shape { mean, excess }: Shape<L>, level: L) -> Stop<L> {
        let (zero, one) = (mean.splat(0.0), mean.splat(1.0));
        let near_poisson = excess.magnitude().under(f64::EPSILON);
        let depth = L::select(near_poisson, mean, mean / excess * ln_1p::<6, L>(excess));

        // pmf(k + 1) / pmf(k) = limit + start / (k + 1)
        let inverse = one / (excess + 1.0);
        let (limit, start) = (excess * inverse, (mean - excess) * inverse);

        let mut mass = exp::<8, L>(-depth);
        let mut left = level + BAND - mass;
        let (mut count, mut clearance) = (zero, one);
        for stride in &RECIPROCALS {
            for &reciprocal in stride {
                let going = left.over(0.0);
                count = count + L::select(going, one, zero);
                clearance = L::select(going, left, clearance);
                mass = mass * start.times_plus(mean.splat(reciprocal), limit);
                left = left - mass;
            }
            if !L::any(left.over(0.0)) {
                break;
            }
        }
        Stop { count, clearance, arrived: left.under(0.0) & depth.under(GREATEST_DEPTH) }
    }
}

impl Method for Walk {
    /// The band holds for every law: a walk that cannot arrive leaves its draw open.
    #[inline(always)]
    fn suits<F: Family, L: Lanes>(shape: Shape<L>) -> L::Mask {
        shape.mean.under(GREATEST_MEAN) & shape.excess.under(GREATEST_EXCESS)
    }

    #[inline(always)]
    fn propose<F: Family, L: Normal>(query: Query<F, L>) -> Proposal<L> {
        let Stop { count, clearance, arrived } = Self::run(query.shape, query.lower_level());
        let certain = arrived & clearance.over(2.0 * BAND);
        let band = L::select(certain, count.splat(0.0), count.splat(f64::NAN));
        Proposal { base: count.bits().splat(0), centre: count, band }
    }
}
