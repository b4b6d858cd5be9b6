//! The beta function that is the upper tail at `k`, straight from a law's parameters, for vectors.
//!
//! Each function also tells which lanes are *ordinary*: there `WithReplacement` takes none of its branches
//! for extreme parameters, and builds the same arguments.

use super::beta::Beta;
use super::chance::Chance;
use super::saddle_point::is_count;
use super::with_replacement::POISSON_SIZE;
use crate::math::double_double::DoubleDouble;
use crate::math::lanes::{Doubles, two_to};
use crate::math::macros::branch;

/// With parameters within this factor of 1, no chance is tiny.
const RANGE: f64 = two_to(200);

#[inline(always)]
fn is_in_range<L: Doubles>(x: L) -> L::Mask {
    x.over(1.0 / RANGE) & !x.over(RANGE)
}

#[inline(always)]
pub(crate) fn binomial<L: Doubles>(n: L, p: L, k: L) -> (Beta<L>, L::Mask) {
    let (x, y) = Chance::and_complement(p);
    let is_ordinary = is_count(n) & is_count(k) & k.less_than(n) & is_in_range(p) & p.under(1.0);
    (Beta::new((k + 1.0).into(), (n - k).into(), x, y), is_ordinary)
}

/// The `other` parameter is p in the lanes that are `by_p`, and the mean in the rest.
#[inline(always)]
pub(crate) fn negative_binomial<L: Doubles>(
    r: L,
    other: L,
    by_p: L::Mask,
    k: L,
) -> (Beta<L>, L::Mask) {
    let r = L::select(by_p, r, r.lane_min(r.splat(POISSON_SIZE)));
    let (x, y) = branch!(
        L,
        by_p,
        {
            let (y, x) = Chance::and_complement(other);
            (x, y)
        },
        Chance::ordinary_shares(DoubleDouble::from(other), r.into())
    );
    let is_ordinary =
        is_count(k) & is_in_range(r) & is_in_range(other) & (other.under(1.0) | !by_p);
    (Beta::new((k + 1.0).into(), r.into(), x, y), is_ordinary)
}
