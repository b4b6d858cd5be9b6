//! The four cells of a tail, and the factor that all its formulas share.

use core::f64::consts::TAU;

use crate::math::double_double::DoubleDouble;
use crate::math::elementary::ln_1p;
use crate::math::lanes::{Blend, Doubles};
use crate::math::macros::{branch, shared};
use crate::math::stirling::quick_stirling_error;
use crate::probability::deviance::deviance_by_ratio;
use crate::probability::saddle_point::{GREATEST_PLAIN_EXPONENT, deviance};

/// The tail P(Beta(a, b) > Beta(c, d)), where a and b are counts from 1.
#[derive(Clone, Copy)]
pub(super) struct Cells<L = f64> {
    pub a: DoubleDouble<L>,
    pub b: DoubleDouble<L>,
    pub c: L,
    pub d: L,
    /// b c - a d, which grows as the tail falls.
    pub cross: DoubleDouble<L>,
}

impl<L: Doubles> Cells<L> {
    #[inline(always)]
    pub(super) fn new(a: DoubleDouble<L>, b: DoubleDouble<L>, c: L, d: L) -> Self {
        Self { a, b, c, d, cross: b * c - a * d }
    }

    #[inline(always)]
    pub(super) fn rounded(&self) -> [L; 4] {
        [self.a.high, self.b.high, self.c, self.d]
    }

    /// This tail, or else its complement: the one that has (b + 1) (c + 1) >= (a + 1) (d + 1), for
    /// which the continued fraction is short. The mask tells where that is this one.
    #[inline(always)]
    pub(super) fn outer(self) -> (Self, L::Mask) {
        let Self { a, b, c, d, cross } = self;
        let is_own = !(cross.high + ((b.high + c) - (a.high + d))).under(0.0);
        let (a, b) = (Blend::blend(is_own, a, b), Blend::blend(is_own, b, a));
        let [c, d] = Blend::blend(is_own, [c, d], [d, c]);
        (Self { a, b, c, d, cross: Blend::blend(is_own, cross, -cross) }, is_own)
    }

    /// h = B(a + c, b + d) / (B(a, b) B(c, d)), as a factor times e^-exponent.
    ///
    /// Each gamma function goes by Stirling's formula. As in the mass of a 2 x 2 table, the powers
    /// then add up to the deviances of the cells from what their rows and columns expect.
    #[inline(always)]
    pub(super) fn prefactor(&self) -> (L, DoubleDouble<L>) {
        shared!(self.c => {
            let (plain, [a, b, c, d]) = (self.plain_deviances(), self.rounded());
            let deviances =
                branch!(L, plain.under(GREATEST_PLAIN_EXPONENT), plain.into(), self.deviances());
            let (top, left, right, total) = (a + b, a + c, b + d, (a + b) + (c + d));
            let (lesser, greater, bottom) =
                (stirling_parts(c.lane_min(d)), stirling_parts(c.lane_max(d)), stirling_parts(c + d));
            let of_cells = (stirling(a) + stirling(b)) + (lesser[1] + greater[1]);
            let of_margins = (stirling(top) + bottom[1]) + (stirling(left) + stirling(right));
            // In this order nothing underflows, even for the least shapes.
            let square = a * b / (top * TAU) * (total / (left * right)) * (greater[0] / bottom[0]) * lesser[0];
            (square.lane_sqrt(), deviances + (of_cells - of_margins + stirling(total)))
        })
    }

    #[inline(always)]
    fn plain_deviances(&self) -> L {
        let [a, b, c, d] = self.rounded();
        let inverse = a.splat(1.0) / ((a + b) + (c + d));
        let (top, bottom, gap) = ((a + b) * inverse, (c + d) * inverse, self.cross.high * inverse);
        (deviance(a, top * (a + c), -gap) + deviance(b, top * (b + d), gap))
            + (deviance(c, bottom * (a + c), gap) + deviance(d, bottom * (b + d), -gap))
    }

    /// The sum of the cells' deviances in double-doubles, which a large exponent needs.
    #[inline(always)]
    fn deviances(&self) -> DoubleDouble<L> {
        let (cells, mut sum) =
            ([self.a, self.b, self.c.into(), self.d.into()], self.c.splat(0.0).into());
        let total = (cells[0] + cells[1]) + (cells[2] + cells[3]);
        let gap = self.cross / total;
        for (i, &cell) in cells.iter().enumerate() {
            let (row, column) = (cell + cells[i ^ 1], cell + cells[i ^ 2]);
            let gap = if i == 0 || i == 3 { -gap } else { gap };
            sum = sum + deviance_by_ratio(cell, gap, [cell * total, row * column]);
        }
        sum
    }
}

/// Stirling's error, for any x from 1. Past the limit it is under 1e-31.
#[inline(always)]
fn stirling<L: Doubles>(x: L) -> L {
    quick_stirling_error(x.lane_min(x.splat(1e30)))
}

/// For a cell of any size, the s and the e in which sqrt(x) / Gamma*(x) is sqrt(s) e^-e. Stirling's
/// error is unbounded near 0, so an x under 1 steps up to x + 1.
#[inline(always)]
fn stirling_parts<L: Doubles>(x: L) -> [L; 2] {
    shared!(x => branch!(
        L,
        x.under(1.0),
        [x * x / (x + 1.0), stirling(x + 1.0) + (x * ln_1p(x.splat(1.0) / x, 10) - 1.0)],
        [x, stirling(x)]
    ))
}
