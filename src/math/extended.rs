//! A logarithm and an exponential with about 20 more bits than a double, at the cost of plain ones.

use core::f64::consts::LOG2_E;

use super::double_double::DoubleDouble;
use super::elementary::EXP_SERIES;
use super::lanes::{Doubles, Integers, Lanes, two_to};
use super::logarithms::{LN_2_PARTS, LN_PARTS};
use super::macros::{branch, shared};

/// The bits of a mantissa that follow those that pick a row of the table.
const DROPPED_BITS: u32 = f64::FRACTION_BITS - LN_PARTS.len().ilog2();

/// The number of eight bits that is nearest to a positive normal `x`, and its logarithm.
///
/// The two are within 2^-8 of each other, relatively. The logarithm's low part is under 2^-33.
#[inline(always)]
pub(crate) fn nearest_tabulated<L: Doubles>(x: L) -> (L, DoubleDouble<L>) {
    let leading = x.bits().plus(x.bits().splat(1 << (DROPPED_BITS - 1))).shift_right(DROPPED_BITS);
    let octaves = L::from_small(leading.shift_right(LN_PARTS.len().ilog2())) - 1023.0;
    let [high, low] = L::look_up(&LN_PARTS, leading);
    let ln =
        DoubleDouble { high: octaves * LN_2_PARTS[0] + high, low: octaves * LN_2_PARTS[1] + low };
    (L::with_bits(leading.shift_left(DROPPED_BITS)), ln)
}

/// `factor` e^-(`high` + `low`), within 5e-16, for a sum over -1 and a factor up to 1e110.
///
/// The two parts may be of any size: only the low one is rounded before the sum is reduced.
#[inline(always)]
pub(crate) fn times_exp_of_minus<L: Doubles>(factor: L, exponent: DoubleDouble<L>) -> L {
    shared!(factor => {
        let DoubleDouble { high, low } = exponent;
        branch!(L, (high + low).over(800.0), high.splat(0.0), {
            let (octaves, integer) = ((high + low) * LOG2_E).nearest_integer();
            let reduced = (octaves * LN_2_PARTS[0] - high) + (octaves * LN_2_PARTS[1] - low);
            // The power of two is applied in two steps, of which only the last can underflow.
            let raised = integer.splat(1023 + 512).minus(integer).shift_left(f64::FRACTION_BITS);
            reduced.polynomial(&EXP_SERIES[..13]) * (factor * L::with_bits(raised)) * two_to(-512)
        })
    })
}

/// e^-x and 1 - e^-x, each within 4e-16, for x from 0 to 700.
#[inline(always)]
pub(crate) fn exp_of_minus_and_complement<L: Doubles>(x: L) -> [L; 2] {
    shared!(x => {
        let (octaves, integer) = (x * LOG2_E).nearest_integer();
        let reduced = (octaves * LN_2_PARTS[0] - x) + octaves * LN_2_PARTS[1];
        let power = L::with_bits(integer.splat(1023).minus(integer).shift_left(f64::FRACTION_BITS));
        let rest = power * (reduced + reduced * reduced * reduced.polynomial(&EXP_SERIES[2..]));
        [power + rest, (x.splat(1.0) - power) - rest]
    })
}
