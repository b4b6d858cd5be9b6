//! One category of a group of multinomials: a binomial share of what each row has left.

use super::binomials::DrawBinomials;
use super::splits::Split;
use crate::family::{Column, LawColumns};
use crate::math::instruction_set::{InstructionSet, on_vectors};
use crate::math::vector::LANES;

pub(super) struct Category<'a, 'b> {
    pub draw_binomials: &'a mut DrawBinomials<'b>,
    pub set: InstructionSet,
    pub left: &'a mut [u64],
    pub words: &'a mut [u64],
}

/// Both methods turn the words into counts, take those from what is left, and return the number of
/// rows that then have nothing left.
impl Category<'_, '_> {
    #[inline(never)]
    pub(super) fn draw_with_one_split(self, split: u64) -> usize {
        self.draw(Column::repeating(&[split; LANES]), core::iter::repeat(split))
    }

    #[inline(never)]
    pub(super) fn draw_with_own_splits(self, splits: &[u64]) -> usize {
        self.draw(Column::of(splits), splits.iter().copied())
    }

    /// The column and the iterator have the same splits.
    #[inline(always)]
    fn draw(self, column: Column, splits: impl Iterator<Item = u64> + Clone) -> usize {
        let (Self { draw_binomials, set, left, words }, splits) = (self, splits.map(Split));
        on_vectors!(set, _simd => for (word, split) in words.iter_mut().zip(splits.clone()) {
            *word = split.word(*word);
        });
        draw_binomials(LawColumns::on_stack(&[Column::of(left), column]).laws(), words);
        on_vectors!(set, _simd => {
            let mut finished = 0;
            for ((left, count), split) in left.iter_mut().zip(words).zip(splits) {
                *count = split.count(*left, *count);
                *left -= *count;
                finished += usize::from(*left == 0);
            }
            finished
        })
    }
}
