//! The last few rows of a batch of multinomials, which are drawn one by one.

use core::ops::Range;

use super::splits::{draw_categories, draw_row, next_split, scale_of, write_splits};
use crate::engine::numbers::{Numbers, Output};
use crate::math::double_double::DoubleDouble;
use crate::words::Source;

/// The categories of a single row whose splits are on the stack together.
const PIECE: usize = 32;

/// Draws the rows after the first `done`. Not inlined, so that its stack is free for the groups.
#[inline(never)]
pub(super) fn draw_singly(
    words: &mut dyn Source,
    (n, done): (Numbers, usize),
    (weights, width): (Numbers, usize),
    mut out: Output,
) {
    let is_shared = weights.len() == width;
    let weight = |row, i| f64::from_bits(weights.get(if is_shared { i } else { row * width + i }));
    // Shared splits are kept in the last row.
    let last = out.len() - width;
    if is_shared && let Some(out) = out.as_wide() {
        write_splits((0..width).map(|i| weight(0, i)), &mut out[last..]);
    }
    for row in done..n.len() {
        let (first, left, weight) = (row * width, n.get(row), |i| weight(row, i));
        if left == 0 {
            words.skip_words(width - 1);
            out.bytes[first * out.size..][..width * out.size].fill(0);
        } else if let Some(out) = out.as_wide() {
            if is_shared {
                out.copy_within(last.., first);
            } else {
                write_splits((0..width).map(weight), &mut out[first..][..width]);
            }
            draw_row(left, words, &mut out[first..][..width]);
        } else {
            let scale = scale_of((0..width).map(weight));
            let weight = &|i| weight(i) * scale;
            let mut narrow = NarrowRow { words, weight, out: &mut out, first, left };
            narrow.draw(0..width - 1, weight(width - 1).into());
            let left = narrow.left;
            out.write(first + width - 1, &[left]);
        }
    }
}

/// A row, of any width, whose counts are too narrow to hold its splits meanwhile.
struct NarrowRow<'a, 'b> {
    words: &'a mut dyn Source,
    weight: &'a dyn Fn(usize) -> f64,
    out: &'a mut Output<'b>,
    /// The row's place in the output.
    first: usize,
    left: u64,
}

impl NarrowRow<'_, '_> {
    /// Draws these categories, given the weight of all `later` ones.
    ///
    /// Splits are worked out from the last category, but drawn from the first. Where they do not fit
    /// on the stack, the second half is summed once to start the first half, and again for itself.
    fn draw(&mut self, categories: Range<usize>, mut later: DoubleDouble) {
        if categories.len() > PIECE {
            let middle = categories.start.midpoint(categories.end);
            let second_half = (middle..categories.end).rev().map(self.weight);
            self.draw(categories.start..middle, second_half.fold(later, |sum, own| sum + own));
            return self.draw(middle..categories.end, later);
        }
        let slots = &mut [0; PIECE][..categories.len()];
        for (slot, i) in slots.iter_mut().zip(categories.clone()).rev() {
            *slot = next_split((self.weight)(i), &mut later);
        }
        self.left = draw_categories(self.left, self.words, slots);
        self.out.write(self.first + categories.start, slots);
    }
}
