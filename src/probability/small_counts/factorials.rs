//! Factorials from a table, and small powers.

use crate::math::lanes::{Doubles, Integers};
use crate::math::macros::{shared, unrolled};

/// The greatest number whose factorial is a double.
pub(crate) const GREATEST_FACTORIAL: f64 = 170.0;

/// Up to here, a power of a chance that has been rounded twice is within 1e-14.
pub(crate) const GREATEST_POWER: f64 = 30.0;

/// k! and its inverse, within half a last place and within one. Rows past the greatest hold 1.
static FACTORIALS: [[f64; 2]; 256] = {
    // The factorial is its leading 120 bits times a power of two.
    let (mut table, mut leading, mut unit, mut k) = ([[1.0; 2]; _], 1u128, 1.0, 1);
    while k <= GREATEST_FACTORIAL as usize {
        leading *= k as u128;
        while leading >> 120 > 0 {
            (leading, unit) = (leading >> 1, unit * 2.0);
        }
        table[k] = [leading as f64 * unit, 1.0 / (leading as f64 * unit)];
        k += 1;
    }
    table
};

/// C(i + j, i), within five roundings.
#[inline(always)]
pub(crate) fn choices<L: Doubles>(i: L, j: L) -> L {
    shared!(i => {
        let [all, i, j] = unrolled!(at in [0 1 2] => {
            L::look_up(&FACTORIALS, [i + j, i, j][at].nearest_integer().1)[0]
        });
        all / (i * j)
    })
}

/// `base`^`k` for a k under 64, from the digits of k in base 4. Its relative error is at most that of
/// k - 1 roundings, and it is exact if a double holds it.
#[inline(always)]
pub(crate) fn power<L: Doubles>(base: L, k: L) -> L {
    let (k, fourth) = (k.nearest_integer().1, (base * base) * (base * base));
    let sixteenth = (fourth * fourth) * (fourth * fourth);
    base.small_power(k)
        * (fourth.small_power(k.shift_right(2)) * sixteenth.small_power(k.shift_right(4)))
}

/// `mean`^k / k! for a k under 64, within 8e-15.
#[inline(always)]
pub(crate) fn power_over_factorial<L: Doubles>(mean: L, k: L) -> L {
    power(mean, k) * L::look_up(&FACTORIALS, k.nearest_integer().1)[1]
}
