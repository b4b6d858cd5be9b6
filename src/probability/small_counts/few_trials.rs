//! Up to 50 trials, by the textbook formulas.
//!
//! Each binomial coefficient is rounded to the integer that it is. Nothing else divides or
//! subtracts, so a short binary fraction comes out exactly.

use super::factorials::{choices, power};
use super::only_where;
use crate::math::lanes::{Blend, Doubles};

/// Up to here, the coefficients are under 2^47, so that a few roundings move them by under 1/2.
const MOST_TRIALS: f64 = 50.0;

#[inline(always)]
pub(crate) fn are_few<L: Doubles>(trials: L) -> L::Mask {
    trials.over(0.0) & !trials.over(MOST_TRIALS)
}

/// C(i + j, i) x^i y^j, or NaN if that is near underflow.
#[inline(always)]
pub(crate) fn mass<L: Doubles>((x, i): (L, L), (y, j): (L, L)) -> L {
    let (ways, _) = choices(i, j).nearest_integer();
    only_where(i.lane_min(j).over(-1.0), ways * (power(x, i) * power(y, j)))
}

/// The signed tail at `k` of `n` trials, whose two outcomes have the chances `x` and `y`.
#[inline(always)]
pub(super) fn tail<L: Doubles>(n: L, [x, y]: [L; 2], k: L, is_wanted: L::Mask) -> L {
    // The upper tail is the lower one of the other outcome.
    let (is_lower, one) = ((k + 1.0).less_than((n + 1.0) * x), n.splat(1.0));
    let [x, y, k, sign] = Blend::blend(is_lower, [x, y, k, one], [y, x, n - 1.0 - k, -one]);
    let is_served = is_wanted & k.over(-1.0) & k.less_than(n);
    let k = L::select(is_served, k, n.splat(0.0));

    // By Horner's rule, the sum of C(n, j) x^j y^(k - j) for j up to k.
    let (mut ways, mut x_to_j, mut sum, mut j) = (one, one, one, 0.0);
    while L::any(k.over(j)) {
        ways = (ways * ((n - j) * (1.0 / (j + 1.0)))).nearest_integer().0;
        x_to_j = x_to_j * x;
        sum = L::select(k.over(j), sum * y + ways * x_to_j, sum);
        j += 1.0;
    }
    only_where(is_served, sum * (power(y, n - k) * sign))
}
