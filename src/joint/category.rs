//! One category of a group of multinomials: a binomial share of what each row has left.

use super::binomials::DrawBinomials;
use super::splits::{Lighter, Split};
use crate::engine::BLOCK;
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
        let (share, side) = Split(split).parts();
        self.draw(Column::repeating(&[share; LANES]), core::iter::repeat(side))
    }

    /// Draws with a split for each row, and leaves only their shares in `splits`.
    #[inline(never)]
    pub(super) fn draw_with_own_splits(self, splits: &mut [u64]) -> usize {
        let sides = &mut [Lighter(0); BLOCK][..self.left.len()];
        on_vectors!(self.set, _simd => for (split, side) in splits.iter_mut().zip(&mut *sides) {
            (*split, *side) = Split(*split).parts();
        });
        self.draw(Column::of(splits), sides.iter().copied())
    }

    #[inline(always)]
    fn draw(self, shares: Column, sides: impl Iterator<Item = Lighter> + Clone) -> usize {
        let Self { draw_binomials, set, left, words } = self;
        on_vectors!(set, _simd => for (word, side) in words.iter_mut().zip(sides.clone()) {
            *word = side.word(*word);
        });
        draw_binomials(LawColumns::on_stack(&[Column::of(left), shares]).laws(), words);
        on_vectors!(set, _simd => {
            let mut finished = 0;
            for ((left, count), side) in left.iter_mut().zip(words).zip(sides) {
                *count = side.count(*left, *count);
                *left -= *count;
                finished += usize::from(*left == 0);
            }
            finished
        })
    }
}
