//! The arguments of the beta function, and the factor that its regions share.

use core::f64::consts::TAU;

use crate::math::double_double::DoubleDouble;
use crate::math::lanes::Doubles;
use crate::math::macros::branch;
use crate::math::stirling::stirling_error;
use crate::probability::chance::{Chance, TINY};
use crate::probability::deviance::{deviance, deviance_by_ratio};
use crate::probability::saddle_point;
use crate::probability::scaled::Scaled;

/// The arguments of I_x(a, b), with y = 1 - x.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Beta<L = f64> {
    pub a: DoubleDouble<L>,
    pub b: DoubleDouble<L>,
    pub(super) x: Chance<L>,
    pub(super) y: Chance<L>,
    /// a - (a + b) x: positive where I_x(a, b) is the smaller tail, roughly.
    pub gap: DoubleDouble<L>,
}

/// The high parts of a [`Beta`], which are all that is needed once its exponent is known.
#[derive(Clone, Copy)]
pub(super) struct LeadingParts<L> {
    pub a: L,
    pub b: L,
    pub x: L,
    pub y: L,
    pub gap: L,
}

impl<L: Doubles> Beta<L> {
    #[inline(always)]
    pub(crate) fn new(a: DoubleDouble<L>, b: DoubleDouble<L>, x: Chance<L>, y: Chance<L>) -> Self {
        Self { a, b, x, y, gap: a * y.value - b * x.value }
    }

    /// The arguments of I_y(b, a), which is 1 - I_x(a, b) (DLMF 8.17.4).
    #[inline(always)]
    pub(crate) fn swapped(&self) -> Self {
        Self { a: self.b, b: self.a, x: self.y, y: self.x, gap: -self.gap }
    }

    #[inline(always)]
    pub(super) fn leading_parts(&self) -> LeadingParts<L> {
        let Self { a, b, x, y, gap } = self;
        LeadingParts { a: a.high, b: b.high, x: x.value.high, y: y.value.high, gap: gap.high }
    }

    /// [`Beta::deviance`], where a / (nu x) is within 2^900 of 1 and neither a nor x is tiny.
    #[inline(always)]
    pub(super) fn ordinary_deviance(&self) -> DoubleDouble<L> {
        deviance_by_ratio(self.a, self.gap, [self.a, self.expected()])
    }

    /// nu x.
    #[inline(always)]
    fn expected(&self) -> DoubleDouble<L> {
        (self.a + self.b) * self.x.value
    }
}

impl Beta {
    pub(crate) fn nu(&self) -> f64 {
        self.leading_parts().nu()
    }

    pub(crate) fn effective_size(&self) -> f64 {
        self.leading_parts().effective_size()
    }

    /// a ln(a / (nu x)) - gap, which is never negative.
    ///
    /// As a call it would wait for its arguments to pass through memory, which can add a tenth to a tail (bench "in bulk").
    #[inline(always)]
    fn deviance(&self) -> DoubleDouble {
        let Self { a, b, x, .. } = *self;
        deviance(a, self.gap, || match x.value.high > TINY && a.high > TINY {
            true => (a / self.expected()).ln(),
            false => a.ln() - (a + b).ln() - x.ln(),
        })
    }

    /// [`Self::deviance`] and ln(a / (nu x)), rounded. Plain doubles serve unless they would
    /// underflow, or the gap would swamp that logarithm.
    #[inline]
    pub(crate) fn deviance_and_ln(&self) -> (f64, f64) {
        let (a, x, gap) = (self.a.high, self.x.value.high, self.gap.high);
        if (1e-100..1e100).contains(&a)
            && x > 1e-100
            && (1e-100..1e4 * a).contains(&(self.nu() * x))
        {
            let deviance = saddle_point::deviance(a, self.nu() * x, gap);
            return (deviance, (deviance + gap) / a);
        }
        let deviance = self.deviance();
        (deviance.high, (deviance + self.gap).high / a)
    }

    /// The paper's nu eta^2 / 2, (50).
    pub(crate) fn exponent(&self) -> DoubleDouble {
        self.deviance() + self.swapped().deviance()
    }

    /// x^a y^b / B(a, b), given [`Self::exponent`]. Only the smaller of a and b may be under 1.
    pub(crate) fn prefactor(&self, exponent: DoubleDouble) -> Scaled {
        let (factor, exponent, small) = self.leading_parts().prefactor(exponent);
        Scaled { factor, exponent }.times(small)
    }
}

impl<L: Doubles> LeadingParts<L> {
    /// The paper's nu, (47).
    #[inline(always)]
    pub(super) fn nu(self) -> L {
        self.a + self.b
    }

    /// The paper's nu lambda^2 = ab / (a + b), which is the large parameter of its expansions.
    #[inline(always)]
    pub(super) fn effective_size(self) -> L {
        self.a / self.nu() * self.b
    }

    /// The factor and the exponent of the prefactor, and another factor, which may be tiny.
    ///
    /// By the paper's (53) it is sqrt(nu lambda^2 / (2 pi)) e^-exponent Gamma*(nu) / (Gamma*(a)
    /// Gamma*(b)).
    #[inline(always)]
    pub(super) fn prefactor(self, exponent: DoubleDouble<L>) -> (L, DoubleDouble<L>, L) {
        let (small, large) = (self.a.lane_min(self.b), self.a.lane_max(self.b));
        let stirling = stirling_error(self.nu()) - stirling_error(large);
        let steps_up = small.under(1.0);
        let [square, stirling, last] = branch!(
            L,
            steps_up,
            {
                // Stirling's error is unbounded near 0, so step up to small + 1.
                let step =
                    small * small.map_where(steps_up, |x| libm::log1p(x) - libm::log(x)) - 1.0;
                let square = large / self.nu() / ((small + 1.0) * TAU);
                [square, stirling - stirling_error(small + 1.0) - step, small]
            },
            [self.effective_size() / TAU, stirling - stirling_error(small), small.splat(1.0)]
        );
        (square.lane_sqrt(), exponent - stirling, last)
    }
}
