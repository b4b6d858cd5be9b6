//! Inequalities that settle a draw of 0, 1 or 2.

use core::f64::consts::LN_2;

use super::proposal::{Method, Proposal, Query, Stages, stage, upper_level};
use super::sequential_search::Limits;
use crate::family::Shape;
use crate::math::lanes::Lanes;

/// Settles most draws of a mean up to 1, with no exponential and no branch.
///
/// With the binomial moments S_j = E C(X, j), P(X >= k) is the sum of (-1)^(j - k) C(j - 1, k - 1)
/// S_j over j >= k. By Bonferroni's inequalities, its partial sums lie above and below it in turn.
#[inline(always)]
pub(crate) fn at_most_two(shape: Shape<f64>, signed_tail: f64) -> (u64, bool) {
    let (Shape { mean, overdispersion, .. }, band) = (shape, Limits::F64.band);
    let second = mean * 0.5 * (mean + overdispersion);
    let third = second * ((mean + 2.0 * overdispersion) * (1.0 / 3.0));
    let fourth = third * ((mean + 3.0 * overdispersion) * 0.25);
    let fifth = fourth * ((mean + 4.0 * overdispersion) * 0.2);
    let (one, two) = ((mean - second) + (third - fourth), (second - 2.0 * third) + 3.0 * fourth);
    let most = [one + (fifth + band), two + band, (third - 3.0 * fourth) + (6.0 * fifth + band)];
    let least = [one - band, two - (4.0 * fifth + band)];

    // Sums, so that the compiler does not branch on the count. A NaN level is never certain.
    let upper = upper_level(signed_tail);
    let reached = u64::from(upper < least[0]) + u64::from(upper < least[1]);
    let missed =
        u64::from(upper > most[0]) + u64::from(upper > most[1]) + u64::from(upper > most[2]);
    (reached, reached + missed == 3)
}

/// Settles most draws of a negative binomial with a tiny r, whatever its mean.
///
/// P(X >= 1) = 1 - p^r is at most r ln(1 + overdispersion), and a number's binary exponent bounds
/// its logarithm.
#[inline(always)]
pub(crate) fn is_zero_by_size(query: Query<f64>) -> bool {
    let Shape { mean, overdispersion, .. } = query.shape;
    let octaves = ((overdispersion + 1.0).to_bits() >> f64::FRACTION_BITS) as i32 - 1022;
    let at_most = mean / overdispersion * (f64::from(octaves) * LN_2);
    upper_level(query.signed_tail) > at_most + Limits::F64.band
}

/// Settles most draws of any law with a tiny mean, which P(X >= 1) cannot exceed.
#[inline(always)]
pub(crate) fn is_zero_by_mean<L: Lanes>(mean: L, signed_tail: L) -> L::Mask {
    (mean + Limits::of::<L>().band).less_than(upper_level(signed_tail))
}

/// [`is_zero_by_mean`] for a block.
pub(crate) struct ZeroByMean;

impl Method for ZeroByMean {
    /// Under this mean it settles so many that packing the others pays.
    #[inline(always)]
    fn suits<L: Lanes>(shape: Shape<L>) -> L::Mask {
        shape.mean.under(0.1)
    }

    #[inline(always)]
    fn admits<L: Lanes>(shape: Shape<L>) -> L::Mask {
        !shape.mean.nowhere()
    }

    #[inline(always)]
    fn stages<R: Stages>(run: R) -> R::Outcome {
        stage!(run.finish(|Query { shape, signed_tail, .. }, _| {
            let zero = signed_tail.splat(0.0);
            Proposal::exactly(zero, is_zero_by_mean(shape.mean, signed_tail))
        }))
    }
}
