//! The beta function for arguments up to the greatest double.
//!
//! Its usual methods serve up to `GREATEST_PLAIN`. If one argument is beyond that, one of two limits
//! holds to every digit. Either the other argument and its expected value are far smaller: then the
//! function is an incomplete gamma function, which stays the same if the large argument is scaled
//! down and the chance of the small one up. Or else the leading term of the uniform expansion is all
//! that counts.

use core::f64::consts::{SQRT_2, TAU};

use super::beta::{self, Beta};
use super::chance::Chance;
use super::deviance::deviance;
use super::scaled::{Scaled, Side, Tails};
use crate::math::double_double::DoubleDouble;
use crate::math::lanes::two_to;
use crate::math::normal::mills_ratio;

const GREATEST_PLAIN: f64 = two_to(300);

/// If both arguments are over this, the second term of the expansion is under 1e-17 of the first.
const LEAST_NORMAL: f64 = two_to(150);

/// If a smaller argument is expected to be over this, the tail underflows, and its logarithm is the
/// exponent alone.
const LEAST_HOPELESS: f64 = two_to(220);

pub(crate) enum AnyBeta {
    Plain(Beta),
    /// The leading term. `size` is ab / (a + b).
    Normal {
        exponent: DoubleDouble,
        size: f64,
        gap: f64,
    },
}

impl AnyBeta {
    /// I_x(a, b), where x and 1 - x are in the ratio of the `weights`, and `gap` is a - (a + b) x.
    pub(crate) fn new(
        mut cells: [DoubleDouble; 2],
        mut weights: [DoubleDouble; 2],
        gap: DoubleDouble,
    ) -> Self {
        let (small, large) = if cells[0].high < cells[1].high { (0, 1) } else { (1, 0) };
        if cells[large].high > GREATEST_PLAIN {
            if cells[small].high > LEAST_NORMAL || gap.high.abs() > LEAST_HOPELESS {
                return Self::normal(cells, Chance::shares_of_any(weights), gap);
            }
            let scale = two_to(libm::ilogb(cells[large].high / GREATEST_PLAIN));
            (cells[large], weights[small]) =
                (cells[large].scaled(1.0 / scale), weights[small].scaled(scale));
        }
        let (x, y) = Chance::shares_of_any(weights);
        let mut beta = Beta::new(cells[0], cells[1], x, y);
        beta.gap = gap;
        Self::Plain(beta)
    }

    fn normal([a, b]: [DoubleDouble; 2], (x, y): (Chance, Chance), gap: DoubleDouble) -> Self {
        let ln_total = (a.scaled(0.5) + b.scaled(0.5)).ln() + DoubleDouble::LN_2;
        let exponent =
            vast_deviance(a, gap, ln_total + x.ln()) + vast_deviance(b, -gap, ln_total + y.ln());
        let (small, large) = (a.high.min(b.high), a.high.max(b.high));
        Self::Normal { exponent, size: small.max(1.0) / (1.0 + small / large), gap: gap.high }
    }

    /// The limit of an infinite b, where `a` or the `mean` is too large for any b to stand in.
    pub(crate) fn of_vast_poisson(a: DoubleDouble, mean: f64, gap: DoubleDouble) -> Self {
        let exponent = vast_deviance(a, gap, DoubleDouble::from(mean).ln());
        Self::Normal { exponent, size: a.high, gap: gap.high }
    }

    /// x^a y^b / B(a, b).
    pub(crate) fn prefactor(self) -> Scaled {
        match self {
            Self::Plain(beta) => beta.prefactor(beta.exponent()),
            Self::Normal { exponent, size, .. } => {
                Scaled { factor: libm::sqrt(size / TAU), exponent }
            }
        }
    }

    pub(crate) fn tails(self) -> Tails {
        match self {
            Self::Plain(beta) => beta::tails(&beta),
            Self::Normal { exponent, gap, .. } => {
                let factor = mills_ratio(SQRT_2 * libm::sqrt(exponent.high)) / libm::sqrt(TAU);
                let side = if gap >= 0.0 { Side::Upper } else { Side::Lower };
                // Rounding must not take the smaller tail over 1/2.
                Tails::new(side, Scaled { factor: factor.min(0.5), exponent })
            }
        }
    }
}

/// A deviance, worked out on a quarter of each number, so that no sum overflows.
fn vast_deviance(
    count: DoubleDouble,
    gap: DoubleDouble,
    ln_expected: DoubleDouble,
) -> DoubleDouble {
    deviance(count.scaled(0.25), gap.scaled(0.25), || count.ln() - ln_expected).scaled(4.0)
}
