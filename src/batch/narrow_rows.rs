//! Rows of multinomials whose counts are not `u64`, or whose weights are not `f64`.
//!
//! The rows of `rows.rs` need `u64` space as wide as they are, and nothing may be allocated. So the
//! end of the output, which is still to be drawn, lends that space:
//!
//! ```text
//! while the rows that are left have room for a group of wide rows beside its narrow ones:
//!     widen the group's inputs there, draw it there, and narrow it to its place
//! draw the last rows one by one
//! ```

use core::ops::Range;

use bytemuck::{cast_slice, pod_align_to_mut};

use super::numbers::{Numbers, Output, narrow};
use super::occupied::MOST_ROWS;
use super::rows::{check, draw_checked};
use crate::distribution::splits::{draw_categories, next_split, scale_of};
use crate::error::Error;
use crate::math::double_double::DoubleDouble;
use crate::math::vector::LANES;
use crate::words::Source;

/// The categories of a single row whose splits are on the stack together.
const PIECE: usize = 32;

#[inline(never)]
pub(super) fn draw(
    words: &mut dyn Source,
    n: Numbers,
    weights: Numbers,
    mut out: Output,
) -> Result<(), Error> {
    let layout = check(n, weights, out.len())?;
    if let (Numbers::Wide(n), Numbers::Wide(weights), Some(out)) = (n, weights, out.as_wide()) {
        draw_checked(words, n, cast_slice(weights), layout, out);
        return Ok(());
    }
    let (width, size, mut done) = (layout.width, out.size, 0);
    let stride = if weights.len() == width { 0 } else { width };
    // The bytes that a group takes for each of its rows; and for shared weights, and for alignment.
    let widened = usize::from(matches!(weights, Numbers::F32(_)));
    let (for_each_row, for_all) =
        (size * width + 8 * (width + 1 + widened * stride), 8 * width + 8);
    while done < n.len() {
        let rest = &mut out.bytes[done * width * size..];
        let rows = MOST_ROWS.min(rest.len().saturating_sub(for_all) / for_each_row);
        if rows <= LANES {
            break;
        }
        let (place, later) = rest.split_at_mut(rows * width * size);
        let len_of_weights = width.max(rows * stride);
        // The same bytes serve every group, so that they stay in the cache.
        let space = pod_align_to_mut::<u8, u64>(later).1;
        let start = space.len() - (rows * (width + 1) + widened * len_of_weights);
        let (items, space) = space[start..].split_at_mut(rows);
        let (counts, space) = space.split_at_mut(rows * width);
        n.widen(done, items);
        let weights = match weights {
            Numbers::Wide(weights) => &weights[done * stride..][..len_of_weights],
            narrow => {
                narrow.widen(done * stride, space);
                space
            }
        };
        draw_checked(words, items, cast_slice(weights), layout, counts);
        narrow(counts, place, size);
        done += rows;
    }
    for row in done..n.len() {
        let weight = &|i| f64::from_bits(weights.get(row * stride + i));
        let scale = scale_of((0..width).map(weight));
        let (weight, first) = (&|i| weight(i) * scale, row * width);
        let mut single = SingleRow { words, weight, out: &mut out, first, left: n.get(row) };
        single.draw(0..width - 1, weight(width - 1).into());
        let left = single.left;
        out.write(first + width - 1, &[left]);
    }
    Ok(())
}

/// One row, of any width, that is being drawn.
struct SingleRow<'a, 'b> {
    words: &'a mut dyn Source,
    weight: &'a dyn Fn(usize) -> f64,
    out: &'a mut Output<'b>,
    /// Its place in the output.
    first: usize,
    left: u64,
}

impl SingleRow<'_, '_> {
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
