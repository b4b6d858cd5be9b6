//! A multinomial as a chain of binomial draws, one for each category but the last.
//!
//! The arithmetic here defines the draws, and must not change.

use core::hint::select_unpredictable;

use crate::engine::FastPaths;
use crate::error::Error;
use crate::law::binomial::family::BinomialParameters;
use crate::math::double_double::DoubleDouble;
use crate::math::lanes::{Doubles, two_to};
use crate::words::InlineSource;

/// Under this mean, a category is nearly always empty.
const RARE_CATEGORY_MEAN: f64 = 0.03;

/// How one category and all the later ones divide what is left.
///
/// It holds the bits of the lighter side's share, with the sign set if that is the later side. As a
/// `u64`, it can be kept in the output until its count replaces it.
#[derive(Clone, Copy)]
pub(crate) struct Split(pub u64);

impl Split {
    /// The bits of the lighter side's share, and which side that is.
    #[inline(always)]
    pub(crate) fn parts(self) -> (u64, Lighter) {
        (self.0 & !0 >> 1, Lighter((self.0.cast_signed() >> 63) as i8))
    }
}

/// The side of a split that is drawn as a binomial: 0 for the category itself, -1 for the later ones.
#[derive(Clone, Copy)]
pub(crate) struct Lighter(pub i8);

impl Lighter {
    /// The word for this side's draw, such that the category's own count rises with `word`.
    #[inline(always)]
    pub(crate) fn word(self, word: u64) -> u64 {
        word ^ i64::from(self.0).cast_unsigned()
    }

    /// The category's own count, given this side's.
    #[inline(always)]
    pub(crate) fn count(self, left: u64, lighter: u64) -> u64 {
        select_unpredictable(self.0 < 0, left - lighter, lighter)
    }
}

/// Checks one row. Only one that `has_items` needs a positive weight.
pub(crate) fn check_weights(
    weights: &[impl Copy + Into<f64>],
    has_items: bool,
) -> Result<(), Error> {
    for (i, &weight) in weights.iter().enumerate() {
        Error::check_amount("weight", weight.into()).map_err(|error| error.at(i))?;
    }
    let can_take_all = weights.iter().any(|&weight| weight.into() > 0.0 || !has_items);
    if can_take_all { Ok(()) } else { Err(Error::NoPositiveWeight) }
}

/// Weights over this are scaled down, so that their sum cannot overflow.
pub(crate) const HUGE_WEIGHT: f64 = two_to(900);

/// The bits of the split of a category that weighs `own`. It adds that to the `later` weights.
#[inline(always)]
pub(crate) fn next_split<L: Doubles>(own: L, later: &mut DoubleDouble<L>) -> L::Integers {
    let others = later.high;
    *later = *later + own;
    let share = (own.lane_min(others) / later.high).lane_abs();
    L::select(own.over(0.0), L::select(others.less_than(own), -share, share), own.splat(0.0)).bits()
}

/// What the weights of a row are multiplied by.
#[inline]
pub(crate) fn scale_of(mut weights: impl Iterator<Item = f64>) -> f64 {
    if weights.any(|weight| weight > HUGE_WEIGHT) { two_to(-100) } else { 1.0 }
}

/// Writes the split of each category but the last, for weights that have been checked.
pub(crate) fn write_splits(
    weights: impl DoubleEndedIterator<Item = f64> + ExactSizeIterator + Clone,
    row: &mut [u64],
) {
    let scale = scale_of(weights.clone());
    let mut later = (weights.clone().next_back().unwrap_or(0.0) * scale).into();
    for (split, weight) in row.iter_mut().zip(weights).rev().skip(1) {
        *split = next_split(weight * scale, &mut later);
    }
}

/// Turns a row of splits into the counts of `n` items.
#[inline]
pub(crate) fn draw_row(n: u64, words: &mut (impl InlineSource + ?Sized), row: &mut [u64]) {
    if let Some((last, others)) = row.split_last_mut() {
        *last = draw_categories(n, words, others);
    }
}

/// Turns the splits of some categories into their counts, and returns the items that are left.
#[inline]
pub(crate) fn draw_categories(
    mut left: u64,
    words: &mut (impl InlineSource + ?Sized),
    splits: &mut [u64],
) -> u64 {
    words.for_each_word(
        splits,
        #[inline(always)]
        |_, slot, word| {
            let (share, side) = Split(*slot).parts();
            let (law, word) =
                (BinomialParameters { n: left, p: f64::from_bits(share) }, side.word(word));
            // The chance of any item is at most the mean. In a sparse draw this branch is
            // predicted, so that a category need not wait for the one before it.
            let (mean, tail) = (law.n as f64 * law.p, f64::from_signed(!word >> 1) * two_to(-63));
            let is_empty = mean < RARE_CATEGORY_MEAN && tail > 2.0 * mean;
            *slot = side.count(left, if is_empty { 0 } else { law.draw(word) });
            left -= *slot;
        },
    );
    left
}
