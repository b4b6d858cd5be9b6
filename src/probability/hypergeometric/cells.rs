//! An outcome of the hypergeometric law as a table of two rows and two columns, and its mass.

use core::f64::consts::TAU;

use crate::math::double_double::DoubleDouble;
use crate::math::lanes::{Blend, Doubles, two_to};
use crate::math::macros::branch;
use crate::math::stirling::stirling_error;
use crate::probability::deviance::deviance_by_ratio;
use crate::probability::scaled::Scaled;

/// The four cells, as the table's two diagonals. Along a tail the cells of one diagonal rise, and
/// those of the other fall. No row or column sums to 0.
///
/// Each diagonal is in order of size, so that the law's symmetries hold to the bit.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Cells {
    pub rising: [u64; 2],
    pub falling: [u64; 2],
}

impl Cells {
    pub(crate) fn new([a, d]: [u64; 2], [b, c]: [u64; 2]) -> Self {
        Self { rising: [a.min(d), a.max(d)], falling: [b.min(c), b.max(c)] }
    }

    /// This outcome, at the start of its other tail.
    pub(crate) fn reversed(self) -> Self {
        Self { rising: self.falling, falling: self.rising }
    }

    /// The next outcome, if there is one.
    pub(crate) fn next(self) -> Option<Self> {
        let falling = [self.falling[0].checked_sub(1)?, self.falling[1] - 1];
        Some(Self { rising: self.rising.map(|cell| cell + 1), falling })
    }

    pub(crate) fn population(self) -> u64 {
        self.rising.iter().chain(&self.falling).sum()
    }

    /// The population times the distance of a rising cell from its mean, exactly.
    pub(crate) fn cross(self) -> i128 {
        let product = |[a, b]: [u64; 2]| i128::from(a) * i128::from(b);
        product(self.rising) - product(self.falling)
    }

    pub(crate) fn mass(self) -> Scaled {
        if (self.cross(), self.rising) < (0, self.falling) {
            return self.reversed().mass();
        }
        let ([a, d], [b, c]) = (self.rising, self.falling);
        let (cells, count) = ([a, d, b, c], DoubleDouble::from_count);
        let margins_of = |i: usize| {
            let [first, second] = if i < 2 { self.falling } else { self.rising };
            from_wide(u128::from(cells[i] + first) * u128::from(cells[i] + second))
        };
        let margins = [a + b, a + c, d + b, d + c].map(|margin| margin as f64);
        let cross = from_wide(self.cross().unsigned_abs());
        let (factor, exponent) =
            mass(cells.map(count), count(self.population()), cross, margins, margins_of);
        Scaled { factor, exponent }
    }
}

/// The mass of a table as a factor times e^-exponent: the factorials of the rows and columns over
/// those of the cells and the population, each by Stirling's formula.
///
/// The two rising `cells` come first, and `cross` is not negative. `margins_of` gives the product of
/// a cell's row and column.
#[inline(always)]
pub(crate) fn mass<L: Doubles>(
    cells: [DoubleDouble<L>; 4],
    population: DoubleDouble<L>,
    cross: DoubleDouble<L>,
    margins: [L; 4],
    margins_of: impl Fn(usize) -> DoubleDouble<L>,
) -> (L, DoubleDouble<L>) {
    let (gap, zero, one) = (cross / population, margins[0].splat(0.0), margins[0].splat(1.0));
    let (mut exponent, mut stirling) = (DoubleDouble::from(zero), stirling_error(population.high));
    let (mut above, mut below) = (one, population.high * TAU);
    for (i, count) in cells.into_iter().enumerate() {
        // An empty cell has no factorial, and its deviance is the count that it expects.
        let (gap, is_empty) = (if i < 2 { gap } else { -gap }, count.high.under(0.5));
        let count = Blend::blend(is_empty, one.into(), count);
        let own = branch!(L, is_empty, -gap, {
            let gap = Blend::blend(is_empty, zero.into(), gap);
            deviance_by_ratio(count, gap, [count * population, margins_of(i)])
        });
        exponent = exponent + own;
        below = below * L::select(is_empty, one, count.high * TAU);
        stirling = stirling + branch!(L, is_empty, zero, stirling_error(count.high));
    }
    for margin in margins {
        (above, stirling) = (above * (margin * TAU), stirling - stirling_error(margin));
    }
    ((above / below).lane_sqrt(), exponent + stirling)
}

pub(crate) fn from_wide(number: u128) -> DoubleDouble {
    let upper = DoubleDouble::<f64>::from_count((number >> 64) as u64);
    upper.scaled(two_to(64)) + DoubleDouble::from_count(number as u64)
}
