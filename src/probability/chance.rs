//! A probability that is carried with its complement.

use crate::math::double_double::DoubleDouble;
use crate::math::lanes::{Blend, Doubles, two_to};
use crate::math::macros::unrolled;

/// Below this a double-double has lost bits to underflow.
pub(crate) const TINY: f64 = two_to(-700);

/// A probability strictly between 0 and 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Chance<L = f64> {
    /// May have underflowed, even to zero.
    pub(crate) value: DoubleDouble<L>,
    /// A numerator and a denominator, which still give the logarithm in that case.
    fraction: (L, L),
}

impl<L: Doubles> Chance<L> {
    /// `p` and 1 - `p`.
    #[inline(always)]
    pub(crate) fn and_complement(p: L) -> (Self, Self) {
        let (one, complement) = (p.splat(1.0), DoubleDouble::sum(p.splat(1.0), -p));
        (
            Self { value: p.into(), fraction: (p, one) },
            Self { value: complement, fraction: (complement.high, one) },
        )
    }

    /// [`Chance::shares`], for numbers that are not tiny.
    #[inline(always)]
    pub(crate) fn ordinary_shares(first: DoubleDouble<L>, second: DoubleDouble<L>) -> (Self, Self) {
        let total = first + second;
        (
            Self { value: first / total, fraction: (first.high, total.high) },
            Self { value: second / total, fraction: (second.high, total.high) },
        )
    }
}

impl<L: Doubles> Blend<L> for (Chance<L>, Chance<L>) {
    #[inline(always)]
    fn blend(mask: L::Mask, yes: Self, no: Self) -> Self {
        let [first, second] = unrolled!(i in [0 1] => {
            let (yes, no) = ([yes.0, yes.1][i], [no.0, no.1][i]);
            let fraction = Blend::<L>::blend(mask, <[L; 2]>::from(yes.fraction), no.fraction.into());
            Chance { value: Blend::blend(mask, yes.value, no.value), fraction: fraction.into() }
        });
        (first, second)
    }
}

impl Chance {
    /// The shares of two positive numbers in their sum.
    pub(crate) fn shares(first: DoubleDouble, second: DoubleDouble) -> (Self, Self) {
        // The remainder of a division underflows if the total is tiny or the part subnormal. Beside
        // a total over 1, such a part's share is tiny, and only its `fraction` is used.
        let (total, least) = (first.high + second.high, first.high.min(second.high));
        let underflows = total < TINY || (least.is_subnormal() && total < 1.0);
        let scale = if underflows { 1.0 / TINY } else { 1.0 };
        Self::ordinary_shares(first.scaled(scale), second.scaled(scale))
    }

    /// [`Self::shares`], for numbers whose sum may overflow.
    pub(crate) fn shares_of_any([first, second]: [DoubleDouble; 2]) -> (Self, Self) {
        let scale = if first.high.min(second.high) > 1.0 { 0.25 } else { 1.0 };
        Self::shares(first.scaled(scale), second.scaled(scale))
    }

    pub(crate) fn ln(self) -> DoubleDouble {
        if self.value.high > TINY {
            self.value.ln()
        } else {
            DoubleDouble::from(self.fraction.0).ln() - DoubleDouble::from(self.fraction.1).ln()
        }
    }

    /// `power` ln(1 - self), given that `complement`. It is accurate relatively even where it is
    /// tiny.
    pub(crate) fn ln_power_of(self, complement: Self, power: DoubleDouble) -> DoubleDouble {
        match self.value.high {
            x if x > two_to(-40) => complement.ln() * power,
            x if x > TINY => -(self.value + 0.5 * x * x) * power,
            _ => -(power / self.fraction.1) * self.fraction.0,
        }
    }
}
