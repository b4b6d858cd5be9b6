//! The masses of a law with extra zeros or a hurdle, from those of the inner law.
//!
//! Each formula serves one number and vectors, with the same bits. It gives NaN where its terms would
//! cancel or underflow, and that is left to `ZeroModifiedModel`.

use crate::math::elementary::{ATANH_REACH, atanh_remainder, ln_of_sum};
use crate::math::extended::exp_of_minus_and_complement;
use crate::math::lanes::{Doubles, Lanes};
use crate::math::macros::branch;
use crate::probability::small_counts::LEAST_PLAIN;

/// The logarithm of a hurdle's mass may be so many times smaller than the inner law's, or than 1.
/// The second limit is for the rounding of the weight.
const MOST_CANCELLED: f64 = 32.0;

/// ln(sinh(x / 2) / (x / 2)) / x^2 in x^2 (DLMF 4.19.7), which is good to the last bits up to the limit.
const LN_SINH_SERIES: [f64; 6] = [
    1.0 / 24.0,
    -1.0 / 2880.0,
    1.0 / 181_440.0,
    -1.0 / 9_676_800.0,
    1.0 / 479_001_600.0,
    -691.0 / 15_692_092_416_000.0,
];
const LN_SINH_LIMIT: f64 = 0.5;

/// A change of a law's zeros, and a count.
#[derive(Clone, Copy)]
pub(crate) struct ChangedMass<L: Lanes> {
    pub zeros: L,
    pub is_hurdle: L::Mask,
    pub k: L,
    /// Under a hurdle, the inner law's ln P(0), and its `overdispersion_with_replacement`.
    pub ln_at_zero: L,
    pub overdispersion: L,
}

/// A chance and its complement, from the logarithm of the chance.
#[inline(always)]
fn chances<L: Doubles>(ln: L) -> [L; 2] {
    exp_of_minus_and_complement(branch!(L, ln.under(-700.0), ln.splat(700.0), -ln))
}

impl<L: Doubles> ChangedMass<L> {
    /// The mass, given the inner law's.
    #[inline(always)]
    pub(crate) fn value(self, inner: L) -> L {
        let (Self { zeros, is_hurdle, .. }, one) = (self, inner.splat(1.0));
        let rest = branch!(L, is_hurdle, inner / chances(self.ln_at_zero)[1], inner);
        // A law with one positive count has to give exactly 1.
        let is_served = inner.over(LEAST_PLAIN) & (rest.under(1.0 - 1e-13) | !is_hurdle);
        let others = L::select(is_served, (one - zeros) * rest, one.splat(f64::NAN));
        let at_zero = L::select(is_hurdle, zeros, zeros + others);
        L::select(self.k.lane_abs().under(0.5), at_zero, others)
    }

    /// The logarithm of the mass, given a way to the inner law's.
    #[inline(always)]
    pub(crate) fn ln(self, inner: impl Fn() -> L) -> L {
        let Self { zeros, is_hurdle, k, ln_at_zero, overdispersion } = self;
        let (none, one, nan) = (k.splat(0.0), k.splat(1.0), k.splat(f64::NAN));
        let (is_zero, others, v) =
            (k.lane_abs().under(0.5), one - zeros, overdispersion / (overdispersion + 2.0));
        // A binomial of one trial would cancel: its v is under -ln P(0) / 2.
        let is_mostly_one = is_hurdle
            & (k - 1.0).lane_abs().under(0.5)
            & ln_at_zero.over(-LN_SINH_LIMIT)
            & v.lane_abs().under(ATANH_REACH)
            & (ln_at_zero * 0.4).less_than(v);

        // The result is base + power ln(whole + part), if that is under the limit.
        let [base, power, whole, part, limit] = branch!(
            L,
            is_mostly_one,
            {
                // With x = -ln P(0), P(X > 0) / P(1) is (e^x - 1) / x times (1 + v) atanh(v) / v.
                let (x, divisor) = (-ln_at_zero, v + v + 1e-300);
                let excess = v + (one + v) * (atanh_remainder(v) / divisor);
                let base = -x * (x * (x * x).polynomial(&LN_SINH_SERIES) + 0.5);
                [base, -one, one, (excess + zeros) / others, one * -LEAST_PLAIN]
            },
            branch!(
                L,
                is_hurdle,
                branch!(L, is_zero, [none, one, none, zeros, one], {
                    let (inner, positive) = (inner(), chances(ln_at_zero)[1]);
                    let weight = L::select(positive.over(LEAST_PLAIN), others / positive, nan);
                    [inner, one, none, weight, inner.lane_min(-one) * (1.0 / MOST_CANCELLED)]
                }),
                {
                    let inner = inner();
                    branch!(
                        L,
                        is_zero,
                        {
                            let [zero, positive] = chances(inner);
                            let (lower, upper) = (zeros + others * zero, others * positive);
                            let is_near_one = upper.under(0.5);
                            let (whole, part) = (
                                L::select(is_near_one, one, none),
                                L::select(is_near_one, -upper, lower),
                            );
                            [none, one, whole, part, one]
                        },
                        [inner, one, one, -zeros, one]
                    )
                }
            )
        );
        let ln = base + power * ln_of_sum(whole, part, 10);
        let is_served = (whole + part).over(LEAST_PLAIN) & others.over(0.0) & ln.less_than(limit);
        branch!(L, is_served, ln, nan)
    }
}
