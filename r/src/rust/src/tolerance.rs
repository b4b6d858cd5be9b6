//! The tolerance that users of `stats` rely on in a quantile.
//!
//! Let q be the exact answer. If the tail at q is not the level itself, and the tail at q - 1 is
//! within [`TOLERANCE`] of the level, the answer is q - 1. Tails cost far more than quantiles. So a
//! second pass inverts each level moved by a little more than that, and tails are taken only where
//! its answer differs.

use std::convert::Infallible;

use invariate_bindings::{Function, Host, Parameters, Tail, Values};

use crate::conventions::Rows;
use crate::vector::Vector;

/// How far a tail may miss a level and still meet it, relatively.
const TOLERANCE: f64 = 64.0 * f64::EPSILON;

/// The second pass. `out` holds the bits of the exact quantiles.
pub struct Tolerance<'a> {
    pub rows: &'a Rows<'a>,
    pub tail: Tail,
    pub at: &'a Vector,
    pub out: &'a mut [u64],
}

impl Tolerance<'_> {
    /// The count before the exact one, if that is the answer.
    #[cold]
    fn lowered(&self, position: usize) -> Option<f64> {
        let (level, exact) = (self.at.get(position), f64::from_bits(self.out[position]));
        (self.tail.is_inside(level) && exact > 0.0).then_some(())?;
        let law = self.rows.any_law(self.rows.reals(position))?;
        let tail_at = |k| law.at(Function::Tail(self.tail), k);
        let is_near = (tail_at(exact - 1.0) - level).abs() <= TOLERANCE * level.abs();
        let is_in_support = || law.at(Function::Tail(Tail::LnCdf), exact - 1.0) > f64::NEG_INFINITY;
        (is_near && tail_at(exact) != level && is_in_support()).then_some(exact - 1.0)
    }
}

impl Parameters for Tolerance<'_> {
    type Stop = Infallible;

    fn read(&mut self, place: usize, start: usize, column: &mut [u64]) {
        self.rows.read(place, start, column);
    }

    fn admits(&mut self, _position: usize, values: Values) -> Result<bool, Infallible> {
        Ok(self.rows.law_of(values).is_some())
    }
}

impl Host for Tolerance<'_> {
    fn arguments(&mut self, start: usize, slots: &mut [u64]) {
        let step = if self.tail.is_upper() { 1.1 * TOLERANCE } else { -1.1 * TOLERANCE };
        self.at.read(start, slots, |level| (level + step * level.abs()).to_bits());
    }

    fn special(&mut self, _position: usize, _is_admitted: bool) -> u64 {
        f64::NAN.to_bits()
    }

    fn write(&mut self, start: usize, results: &[u64]) {
        for (position, &moved) in (start..).zip(results) {
            if moved != self.out[position]
                && let Some(count) = self.lowered(position)
            {
                self.out[position] = count.to_bits();
            }
        }
    }
}
