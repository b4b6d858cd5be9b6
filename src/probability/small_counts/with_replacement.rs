//! Which short sum serves a binomial, Poisson or negative binomial law.

use super::factorials::{GREATEST_POWER, power};
use super::few_trials::{self, are_few};
use super::from_zero::{GREATEST_COUNT, Masses};
use super::only_where;
use crate::math::elementary::{LN_TERMS, ln_1p};
use crate::math::lanes::{Blend, Doubles, two_to};
use crate::math::macros::{branch, shared};
use crate::probability::beta::{is_short_power, is_whole};
use crate::probability::saddle_point::is_count;
use crate::probability::with_replacement::POISSON_SIZE;

/// Where one outcome is rarer than this, the steps of a geometric law are so close that a closed form
/// need not keep them in order.
const LEAST_GEOMETRIC_CHANCE: f64 = two_to(-30);

#[inline(always)]
fn is_small<L: Doubles>(k: L) -> L::Mask {
    k.over(-1.0) & !k.over(GREATEST_COUNT)
}

#[inline(always)]
pub(crate) fn binomial_tail<L: Doubles>(n: L, p: L, k: L) -> L {
    let (one, q, nan) = (p.splat(1.0), p.splat(1.0) - p, p.splat(f64::NAN));
    branch!(
        L,
        are_few(n),
        few_trials::tail(n, [p, q], k, are_few(n) & p.over(0.0) & q.over(0.0)),
        {
            // With p over 1/2, count the failures.
            let [p, q, k, sign] =
                Blend::blend(p.over(0.5), [q, p, n - 1.0 - k, -one], [p, q, k, one]);
            let is_wanted = is_small(k) & is_count(n) & k.less_than(n) & !are_few(n);
            branch!(
                L,
                is_wanted,
                {
                    let (exponent, has_exact_exponent) = (-n * ln_1p(-p, LN_TERMS), p.nowhere());
                    let masses =
                        Masses { exponent, has_exact_exponent, size: n, step: -1.0, chance: p / q };
                    masses.tail(k, is_wanted) * sign
                },
                nan
            )
        }
    )
}

/// The signed tail at `k`, with the bits of a negative binomial with an infinite r.
#[inline(always)]
pub(crate) fn poisson_tail<L: Doubles>(mean: L, k: L) -> L {
    let (size, chance) = (k.splat(POISSON_SIZE), mean * (1.0 / POISSON_SIZE));
    let masses =
        Masses { exponent: mean, has_exact_exponent: !k.nowhere(), size, step: 1.0, chance };
    branch!(L, is_small(k), masses.tail(k, is_small(k)), k.splat(f64::NAN))
}

/// The signed tail at `k`. The `other` parameter is the mean, or -p.
#[inline(always)]
pub(crate) fn negative_binomial_tail<L: Doubles>(r: L, other: L, k: L) -> L {
    let (one, is_by_p) = (r.splat(1.0), other.under(0.0));
    let is_geometric = !L::differ(r.bits(), one.bits()) & is_count(k);
    let is_wanted = is_small(k) | is_geometric;
    if !L::any(is_wanted) {
        return r.splat(f64::NAN);
    }
    let r = branch!(L, is_by_p, r, r.lane_min(r.splat(POISSON_SIZE)));
    // The weights of a failure and of a success, and then their chances.
    let [failure, success, x, p] =
        branch!(L, is_by_p, [one + other, -other, one + other, -other], {
            [other, r, other / (r + other), r / (r + other)]
        });

    // The upper tail of a geometric law is x^(k + 1). A power is three times as quick as a logarithm
    // and an exponential (bench "grid").
    let upper = branch!(L, is_geometric & k.under(GREATEST_POWER), power(x, k + 1.0), one);
    branch!(L, upper.under(0.5), only_where(is_geometric, -upper), {
        // A count over k means fewer than r successes in k + r trials. Beyond a few trials, only a p
        // from 1/2 can still give a short binary fraction.
        let may_be_exact =
            is_whole(r) & is_short_power(p, r + k) & (are_few(r + k) | !p.under(0.5));
        let is_exact =
            is_wanted & may_be_exact & are_few(r + k) & p.lane_min(x).lane_min(r).over(0.0);
        branch!(L, is_exact, shared!(r => few_trials::tail(r + k, [x, p], k, is_exact)), {
            // That power has the form of any law's lower tail at 0, which is p^r.
            let [times, odds, k, sign] = branch!(
                L,
                is_geometric & p.lane_min(x).over(LEAST_GEOMETRIC_CHANCE),
                [k + 1.0, success / failure, k.splat(0.0), -one],
                [r, failure / success, k, one]
            );
            let exponent = times * ln_1p(odds, LN_TERMS);
            let has_exact_exponent = !is_by_p & !r.under(POISSON_SIZE);
            let masses = Masses { exponent, has_exact_exponent, size: r, step: 1.0, chance: x };
            masses.tail(k, is_small(k) & !may_be_exact & p.over(1e-200)) * sign
        })
    })
}
