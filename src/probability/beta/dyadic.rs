//! Probabilities that are short binary fractions, worked out in integers.
//!
//! Users pass such values as levels and expect that very step, so they have to be exact. Every
//! function gives up as soon as a numerator outgrows 64 bits, which for most laws is at once.

use super::arguments::Beta;
use crate::math::double_double::DoubleDouble;
use crate::math::lanes::{Doubles, Integers};
use crate::probability::chance::Chance;

/// No double has more binary places.
const MOST_PLACES: u32 = 1074;

/// C(i + j, j) outgrows 64 bits if neither i nor j is under this.
pub(crate) const TOO_MANY_CHOSEN: f64 = 34.0;

/// x and 1 - x as multiples of 2^-`places`; `None` for a numerator that is too long.
struct Fractions {
    x: Option<u64>,
    y: Option<u64>,
    places: u32,
}

impl Fractions {
    fn new(x: Chance, y: Chance) -> Option<Self> {
        let x_is_smaller = x.value.high <= y.value.high;
        let smaller = if x_is_smaller { x.value } else { y.value };
        if smaller.low != 0.0 || !smaller.high.is_normal() {
            return None;
        }
        let bits = smaller.high.to_bits();
        let mantissa = bits & ((1 << 52) - 1) | (1 << 52);
        let places = 1075 - (bits >> 52) as u32 - mantissa.trailing_zeros();
        let odd = mantissa >> mantissa.trailing_zeros();
        let rest = 1u64.checked_shl(places).map(|one| one - odd);
        let (x, y) = if x_is_smaller { (Some(odd), rest) } else { (rest, Some(odd)) };
        Some(Self { x, y, places })
    }

    /// The numerator of x^i y^j.
    fn powers(&self, i: u32, j: u32) -> Option<u64> {
        let power = |base: Option<u64>, n| {
            if n == 0 || base == Some(1) { Some(1) } else { base?.checked_pow(n) }
        };
        power(self.x, i)?.checked_mul(power(self.y, j)?)
    }

    /// The binary places of a product of `factors` chances, if a double can have that many.
    fn places_of(&self, factors: u32) -> Option<i32> {
        Some(factors * self.places).filter(|&places| places <= MOST_PLACES).map(u32::cast_signed)
    }
}

fn small_integer(number: DoubleDouble) -> Option<u32> {
    let integer = number.high as u32;
    (integer <= MOST_PLACES && f64::from(integer) == number.high).then_some(integer)
}

/// C(n, j + 1) from C(n, j).
fn next_choice(ways: u64, n: u32, j: u32) -> Option<u64> {
    Some(ways.checked_mul((n - j).into())? / u64::from(j + 1))
}

/// False if a product of so many `factors` surely outgrows 64 bits, because the `smaller` chance has
/// a numerator of ten bits or more. That of an `f32` mostly has.
#[inline(always)]
fn may_fit<L: Doubles>(smaller: L, factors: L) -> L::Mask {
    let last_bits = smaller.bits().and((1 << 44) - 1);
    factors.under(14.5) | !L::differ(last_bits, last_bits.splat(0))
}

/// Whether a double may hold a product of this many `factors`, each of them `p` or 1 - `p`.
#[inline(always)]
pub(crate) fn is_short_power<L: Doubles>(p: L, factors: L) -> L::Mask {
    // The square of the rarer chance has to fit in a mantissa, and no double has more places.
    let rarer = p.lane_min(p.splat(1.0) - p);
    let last_bits = rarer.bits().and((1 << 26) - 1);
    !L::differ(last_bits, last_bits.splat(0))
        & factors.lane_abs().under(1074.5)
        & may_fit(rarer, factors)
}

#[inline(always)]
pub(crate) fn is_whole<L: Doubles>(x: L) -> L::Mask {
    !L::differ(x.nearest_integer().0.bits(), x.bits())
}

/// False where [`tail`] surely gives `None`, for these arguments and for the swapped ones.
#[inline(always)]
pub(super) fn may_serve<L: Doubles>(beta: &Beta<L>) -> L::Mask {
    let (parts, most) = (beta.leading_parts(), f64::from(MOST_PLACES + 1));
    let smaller = parts.x.lane_min(parts.y);
    // From three trials on, a numerator of 44 bits or more outgrows 64 bits.
    let last_bits = smaller.bits().and((1 << 10) - 1);
    let is_short = (parts.nu().under(3.5) | !L::differ(last_bits, last_bits.splat(0)))
        & may_fit(smaller, parts.nu() - 1.0);
    let is_central = !parts.gap.lane_abs().over(0.0);
    let has_few_choices = (parts.a.lane_min(parts.b) - 1.0).under(TOO_MANY_CHOSEN);
    is_central
        | (is_short & is_whole(parts.b) & has_few_choices & parts.a.lane_max(parts.b).under(most))
}

/// I_x(a, b): the chance of fewer than b failures in a + b - 1 trials (DLMF 8.17.5).
pub(super) fn tail(beta: &Beta) -> Option<f64> {
    if beta.a == beta.b && beta.x.value == beta.y.value {
        return Some(0.5);
    }
    let (a, b) = (small_integer(beta.a)?, small_integer(beta.b)?);
    let (fractions, trials) = (Fractions::new(beta.x, beta.y)?, a + b - 1);
    let places = fractions.places_of(trials)?;
    let (mut sum, mut ways) = (0u64, 1u64);
    for j in 0..b {
        sum = sum.checked_add(ways.checked_mul(fractions.powers(trials - j, j)?)?)?;
        ways = next_choice(ways, trials, j)?;
    }
    Some(libm::scalbn(sum as f64, -places))
}

/// C(`slots`, i) x^i y^j.
pub(crate) fn term(
    slots: DoubleDouble,
    (x, i): (Chance, DoubleDouble),
    (y, j): (Chance, DoubleDouble),
) -> Option<f64> {
    let (i, j, slots) = (small_integer(i)?, small_integer(j)?, small_integer(slots)?);
    let fractions = Fractions::new(x, y)?;
    let (places, powers) = (fractions.places_of(i + j)?, fractions.powers(i, j)?);
    let ways = (0..i.min(slots - i)).try_fold(1, |ways, step| next_choice(ways, slots, step))?;
    Some(libm::scalbn(ways.checked_mul(powers)? as f64, -places))
}
