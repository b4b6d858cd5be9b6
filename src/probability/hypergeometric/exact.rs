//! Probabilities as quotients of integers, where the outcomes can be counted in a `u64`.
//!
//! They are rounded once, so a short binary fraction is exact.

use super::cells::Cells;
use crate::math::double_double::DoubleDouble;
use crate::math::lanes::{Doubles, Integers};

/// False if the outcomes surely cannot be counted. There are C(N, m) of them for the least margin m,
/// which is at least (N / m)^m.
#[inline(always)]
pub(crate) fn may_fit<L: Doubles>(population: L, least_margin: L) -> L::Mask {
    let octaves = L::from_small((population / least_margin).bits().shift_right(L::FRACTION_BITS));
    (least_margin * (octaves - 1023.0)).under(64.0) & least_margin.under(32.0)
}

fn choices(n: u64, k: u64) -> Option<u64> {
    // From 32 on, the products below would overflow anyway.
    let k = Some(k.min(n - k)).filter(|&k| k < 32)?;
    (0..k).try_fold(1u64, |ways, j| Some(ways.checked_mul(n - j)? / (j + 1)))
}

/// The sum of the masses of the first `outcomes` of a tail.
fn sum(Cells { rising: [a, d], falling: [b, c] }: Cells, outcomes: u64) -> Option<f64> {
    // The shortest row or column holds a and b.
    let all = choices(a + b + c + d, a + b)?;
    let (mut first, mut second) = (choices(a + c, a)?, choices(b + d, b)?);
    let mut ways = first * second;
    for j in 0..b.min(outcomes - 1) {
        first = first.checked_mul(c - j)? / (a + j + 1);
        second = second.checked_mul(b - j)? / (d + j + 1);
        ways += first * second;
    }
    Some((DoubleDouble::<f64>::from_count(ways) / DoubleDouble::from_count(all)).high)
}

pub(crate) fn mass(cells: Cells) -> Option<f64> {
    sum(cells, 1)
}

pub(crate) fn tail(cells: Cells) -> Option<f64> {
    sum(cells, u64::MAX)
}

/// [`tail`], for the table that has these diagonals.
pub(crate) fn tail_of(rising: [u64; 2], falling: [u64; 2]) -> Option<f64> {
    tail(Cells::new(rising, falling))
}
