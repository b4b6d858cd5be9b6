//! A hypergeometric law of up to 170 items, whose factorials are doubles.
//!
//! Where its outcomes are few, those that count and their total are rounded to the integers that
//! they are. So such a probability is rounded once, and a short binary fraction is exact.

use crate::math::lanes::{Blend, Doubles, two_to};
use crate::math::macros::{branch, unrolled};
use crate::probability::small_counts::factorials::{GREATEST_FACTORIAL, choices};
use crate::probability::small_counts::only_where;

/// Under this, the roundings move a number of outcomes by less than 1/2.
const MOST_OUTCOMES: f64 = two_to(47);

/// No higher power of two divides a number of outcomes, by Kummer's theorem.
const GREATEST_DENOMINATOR: f64 = 128.0;

#[inline(always)]
pub(crate) fn is_small<L: Doubles>(population: L) -> L::Mask {
    population.over(0.0) & !population.over(GREATEST_FACTORIAL)
}

/// The mass at `k`.
#[inline(always)]
pub(crate) fn mass<L: Doubles>([population, marked, drawn]: [L; 3], k: L) -> L {
    let (rising, falling) = ([k, population - marked - drawn + k], [marked - k, drawn - k]);
    let is_outcome = least(rising).lane_min(least(falling)).over(-1.0);
    probability(rising, falling, k.splat(1.0), is_small(population) & is_outcome)
}

/// The signed tail at `k`.
#[inline(always)]
pub(crate) fn tail<L: Doubles>([population, marked, drawn]: [L; 3], k: L) -> L {
    let (neither, one, none) = (population - marked - drawn + k, k.splat(1.0), k.splat(0.0));
    // The cells at the start of each tail: the two that rise along it, and the two that fall.
    let lower = [marked - k, drawn - k, k, neither];
    let upper = [k + 1.0, neither + 1.0, marked - k - 1.0, drawn - k - 1.0];
    let is_inside = k.lane_min(neither).lane_min(upper[2].lane_min(upper[3])).over(-1.0);
    let lean =
        (upper[0] * upper[1] - upper[2] * upper[3]) - (lower[0] * lower[1] - lower[2] * lower[3]);
    // With no lean, the choice of a side would break the law's symmetries.
    let is_served = is_small(population) & is_inside & lean.lane_abs().over(0.0);
    branch!(
        L,
        is_served,
        {
            let cells = Blend::blend(lean.under(0.0), lower, upper);
            let [a, d, b, c] = Blend::blend(is_served, cells, [none; 4]);
            let (mut mass, mut sum, mut j) = (one, one, 0.0);
            // A negligible mass leaves a sum as it is, so it does not matter how long a lane goes on.
            while L::any((sum * two_to(-55)).less_than(mass)) {
                unrolled!(_step in [0 1] => {
                    mass = mass * ((b - j) * (c - j) / ((a + (j + 1.0)) * (d + (j + 1.0))));
                    (sum, j) = (sum + mass, j + 1.0);
                });
            }
            probability([a, d], [b, c], sum, is_served).times_sign_of(-lean)
        },
        k.splat(f64::NAN)
    )
}

#[inline(always)]
fn least<L: Doubles>([first, second]: [L; 2]) -> L {
    first.lane_min(second)
}

/// The mass of the table that has these diagonals, times a `factor`.
#[inline(always)]
fn probability<L: Doubles>(one: [L; 2], other: [L; 2], factor: L, is_served: L::Mask) -> L {
    // One order for all tables that the law's symmetries exchange, so that those hold to the bit.
    let [a, d, b, c] =
        [least(one), one[0].lane_max(one[1]), least(other), other[0].lane_max(other[1])];
    let is_swapped = (b * 256.0 + c).less_than(a * 256.0 + d);
    let [a, d, b, c] = Blend::blend(is_swapped, [b, c, a, d], [a, d, b, c]);

    // The shortest row or column holds a and b, which gives the fewest outcomes.
    let outcomes = choices(a + b, c + d);
    let counted = choices(a, c) * choices(b, d) * factor;
    let [whole, all] = unrolled!(i in [0 1] => [counted, outcomes][i].nearest_integer().0);
    let are_few = outcomes.under(MOST_OUTCOMES);
    let value = L::select(are_few, whole, counted) / L::select(are_few, all, outcomes);
    let scaled = value * GREATEST_DENOMINATOR;
    let may_be_short = (scaled - scaled.nearest_integer().0).lane_abs().less_than(scaled * 1e-13);
    only_where(is_served & (are_few | !may_be_short), value)
}
