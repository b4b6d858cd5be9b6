//! The exponent that one count adds to a mass or a tail.

use crate::math::double_double::DoubleDouble;
use crate::math::elementary::{ATANH_REACH, atanh_remainder};
use crate::math::instruction_set::align_stack;
use crate::math::lanes::Doubles;
use crate::math::macros::{branch, shared};

/// Under this, a deviance in plain doubles is within 5e-16, which is as good as its exponential.
const PLAIN_DEVIANCE: f64 = 1.5;

/// `count` ln(`count` / expected) - `gap`, which is never negative. The `gap` is the positive
/// `count` less what is expected, and `ln_ratio` gives the logarithm if they are far apart.
#[inline(always)]
pub(crate) fn deviance<L: Doubles>(
    count: DoubleDouble<L>,
    gap: DoubleDouble<L>,
    ln_ratio: impl FnOnce() -> DoubleDouble<L>,
) -> DoubleDouble<L> {
    let v = gap.high / (count.high * 2.0 - gap.high);
    let is_near = v.lane_abs().under(ATANH_REACH);
    branch!(
        L,
        is_near,
        branch!(
            L,
            (gap.high * v).under(PLAIN_DEVIANCE) | !is_near,
            DoubleDouble::from(gap.high * v + count.high * atanh_remainder(v)),
            {
                let v = gap / (count.scaled(2.0) - gap);
                gap * v + count * v.atanh_remainder()
            }
        ),
        count * ln_ratio() - gap
    )
}

/// [`deviance`], where `count` over what is expected is `above` / `below`, which is within 2^900 of 1.
#[inline(always)]
pub(crate) fn deviance_by_ratio<L: Doubles>(
    count: DoubleDouble<L>,
    gap: DoubleDouble<L>,
    [above, below]: [DoubleDouble<L>; 2],
) -> DoubleDouble<L> {
    shared!(count.high => {
        if size_of::<L>() > size_of::<f64>() {
            align_stack();
        }
        deviance(count, gap, #[inline(always)] || (above / below).ordinary_ln(0.0))
    })
}
