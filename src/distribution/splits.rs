//! A multinomial as a chain of binomial draws, one for each category but the last.
//!
//! The arithmetic here defines the draws, and must not change.

use crate::error::Error;
use crate::family::Trials;
use crate::inversion::count_at;
use crate::math::double_double::DoubleDouble;
use crate::math::lanes::{Lanes, two_to};

/// How one category and all the later ones divide what is left.
///
/// It holds the bits of the lighter side's share, with the sign set if that is the later side. So
/// a split can wait in the slot of a count.
#[derive(Clone, Copy)]
pub(crate) struct Split(pub u64);

impl Split {
    /// The draw of the lighter side.
    #[inline(always)]
    pub(crate) fn law(self, left: u64) -> Trials {
        Trials { n: left, p: f64::from_bits(self.0).abs() }
    }

    /// The word for that draw, such that the category's own count rises with `word`.
    #[inline(always)]
    pub(crate) fn word(self, word: u64) -> u64 {
        word ^ (self.0.cast_signed() >> 63).cast_unsigned()
    }

    /// The category's own count, given that draw.
    #[inline(always)]
    pub(crate) fn count(self, left: u64, lighter: u64) -> u64 {
        if self.0.cast_signed() < 0 { left - lighter } else { lighter }
    }
}

pub(crate) fn check_weights(weights: &[f64]) -> Result<(), Error> {
    for (i, &weight) in weights.iter().enumerate() {
        Error::check_amount("weight", weight).map_err(|error| error.at(i))?;
    }
    if weights.iter().any(|&weight| weight > 0.0) { Ok(()) } else { Err(Error::NoPositiveWeight) }
}

/// Writes the split of each category but the last, for weights that have been checked.
#[inline]
pub(crate) fn write_splits(weights: &[f64], row: &mut [u64]) {
    let Some((&last, others)) = weights.split_last() else { return };
    // Scaled so that no sum overflows.
    let is_huge = weights.iter().fold(false, |any, &weight| any | (weight > two_to(900)));
    let scale = if is_huge { two_to(-100) } else { 1.0 };
    let mut later = DoubleDouble::from(last * scale);
    for (split, weight) in row.iter_mut().zip(others).rev() {
        let own = weight * scale;
        let total = later + own;
        let bits = (own.lesser(later.high) / total.high).abs().to_bits();
        *split = if own > 0.0 { bits | u64::from(later.high < own) << 63 } else { 0 };
        later = total;
    }
}

/// Turns a row of splits into the counts of `n` items.
#[inline]
pub(crate) fn draw_row(n: u64, mut next_word: impl FnMut() -> u64, row: &mut [u64]) {
    let Some((last, others)) = row.split_last_mut() else { return };
    let mut left = n;
    for slot in others {
        let split = Split(*slot);
        let (law, word) = (split.law(left), split.word(next_word()));
        // The chance of any item is at most the mean. In a sparse draw this branch is predicted,
        // so that a category need not wait for the one before it.
        let is_empty = law.n as f64 * law.p < two_to(-8) && word < !(1 << 57);
        *slot = split.count(left, if is_empty { 0 } else { count_at(law, word) });
        left -= *slot;
    }
    *last = left;
}
