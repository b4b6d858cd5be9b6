//! One category of a block of multinomials: a binomial share of what each row has left.

use core::ops::Range;

use super::parameter::Elements;
use crate::distribution::splits::Split;
use crate::family::BinomialParameters;
use crate::inversion::{Laws, Precision, Sorter, invert_words};
use crate::math::instruction_set::{InstructionSet, on_vectors};
use crate::math::macros::each_lane;
use crate::math::vector::LANES;

pub(super) struct Category<'a> {
    pub set: InstructionSet,
    pub left: &'a mut [u64],
    pub words: &'a mut [u64],
}

impl Category<'_> {
    /// Turns the words into counts, takes those from what is left, and returns the number of rows
    /// that then have nothing left.
    #[inline(never)]
    pub(super) fn draw(
        self,
        sorter: &mut Sorter<impl Precision>,
        splits: impl Elements<u64>,
    ) -> usize {
        let (Self { set, left, words }, splits) = (self, &splits);
        if splits.length().is_some() || Split(splits.element(0)).word(0) != 0 {
            on_vectors!(set, _simd => orient(words, splits));
        }
        invert_words(set, sorter, &Binomials { left, splits }, words);
        on_vectors!(set, _simd => take_counts(left, splits, words))
    }
}

/// Complements the words of the rows that draw the share of the later categories.
#[inline(always)]
fn orient(words: &mut [u64], splits: &impl Elements<u64>) {
    let splits = splits.elements(0..words.len());
    words.iter_mut().zip(splits).for_each(|(word, split)| *word = Split(split).word(*word));
}

#[inline(always)]
fn take_counts(left: &mut [u64], splits: &impl Elements<u64>, counts: &mut [u64]) -> usize {
    let (splits, mut finished) = (splits.elements(0..left.len()), 0);
    for ((left, count), split) in left.iter_mut().zip(counts).zip(splits) {
        *count = Split(split).count(*left, *count);
        *left -= *count;
        finished += usize::from(*left == 0);
    }
    finished
}

struct Binomials<'a, S> {
    left: &'a [u64],
    splits: &'a S,
}

impl<S: Elements<u64>> Laws for Binomials<'_, S> {
    type Family = BinomialParameters;

    #[inline(always)]
    fn law(&self, i: usize) -> BinomialParameters {
        Split(self.splits.element(i)).law(self.left[i])
    }

    #[inline(always)]
    fn vectors(&self, range: Range<usize>) -> impl Fn(usize) -> [BinomialParameters; LANES] {
        let (left, splits) = (self.left.vectors(range.clone()), self.splits.vectors(range));
        #[inline(always)]
        move |at| {
            let (left, splits) = (left(at), splits(at));
            each_lane!(i => Split(splits[i]).law(left[i]))
        }
    }

    #[inline(always)]
    fn laws(&self, range: Range<usize>) -> impl Iterator<Item = BinomialParameters> {
        let pairs = self.left[range.clone()].iter().zip(self.splits.elements(range));
        pairs.map(|(&left, split)| Split(split).law(left))
    }
}
