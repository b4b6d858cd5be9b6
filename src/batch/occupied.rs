//! A group of multinomials, drawn a column at a time for the rows that still have items.
//!
//! ```text
//! list the rows that have any items
//! for each column but the last:
//!     fetch the listed rows' words and splits
//!     draw their binomials as a batch, and write the counts
//!     remove the rows that have nothing left from the list, unless they are few
//! ```

use core::ops::Range;

use fearless_simd::Simd;

use super::category::Category;
use crate::distribution::splits::next_split;
use crate::inversion::{BLOCK, DrawBinomials, with_binomials};
use crate::math::instruction_set::{InstructionSet, on_vectors};
use crate::math::lanes::Lanes;
use crate::math::vector::{Float, LANES};
use crate::words::Stream;

/// The most rows in a group. Their counts should stay in the caches.
pub(super) const MOST_ROWS: usize = 2048;

/// The most of them that may have items.
const LISTED: usize = BLOCK;

/// Rows that are tested together for being all empty, or all occupied.
const RUN: usize = 32;

/// Rows that have nothing left stay in the list, and draw zeros, until they are one in this many.
const REMOVAL_SHARE: usize = 8;

pub(super) enum Splits<'a> {
    /// One row for all.
    Shared(&'a [u64]),
    /// A row in the place of each row that has items, and space to gather one column.
    Own(&'a [u64], &'a mut [u64]),
}

/// The rows of a group that have items left.
#[repr(C, align(64))]
pub(super) struct OccupiedRows {
    /// Their numbers in the group.
    rows: [u32; LISTED],
    left: [u64; LISTED],
    /// The words of a column, and of the one after it: Philox makes its words in pairs.
    words: [[u64; LISTED]; 2],
    len: usize,
}

impl OccupiedRows {
    /// As a constant it is cleared in place. Built at run time, its arrays would be copied in.
    pub(super) const EMPTY: Self = Self { rows: [0; _], left: [0; _], words: [[0; _]; 2], len: 0 };

    #[inline(always)]
    pub(super) fn rows(&self) -> &[u32] {
        &self.rows[..self.len]
    }

    /// Lists rows of `n` items until the list is about full, and returns how many it has seen.
    #[inline(never)]
    pub(super) fn find(&mut self, set: InstructionSet, n: &[u64]) -> usize {
        let (mut len, mut seen) = (0, 0);
        on_vectors!(set, _simd => while seen < n.len() && len <= LISTED - RUN {
            let run = &n[seen..n.len().min(seen + RUN)];
            len = self.append(len, seen as u32, run);
            seen += run.len();
        });
        self.len = len;
        seen
    }

    /// Writes the occupied rows of a run after the first `len`, and returns the new length.
    #[inline(always)]
    fn append(&mut self, len: usize, first_row: u32, run: &[u64]) -> usize {
        let occupied = |run: &[u64; RUN]| run.iter().filter(|&&n| n > 0).count();
        match run.first_chunk().map(occupied) {
            Some(0) => len,
            Some(RUN) => {
                self.left[len..][..RUN].copy_from_slice(run);
                self.rows[len..][..RUN].iter_mut().zip(first_row..).for_each(|(to, row)| *to = row);
                len + RUN
            }
            _ => (first_row..)
                .zip(run)
                .fold(len, |len, (row, &n)| self.keep_if_occupied(len, row, n)),
        }
    }

    /// Writes a row after the first `len`, and returns the new length. It has no branch.
    #[inline(always)]
    fn keep_if_occupied(&mut self, len: usize, row: u32, left: u64) -> usize {
        (self.rows[len % LISTED], self.left[len % LISTED]) = (row, left);
        len + usize::from(left > 0)
    }

    /// Writes the splits of the listed rows. No weight may be over `HUGE_WEIGHT`.
    #[inline(never)]
    pub(super) fn write_splits(
        &self,
        set: InstructionSet,
        weights: &[f64],
        width: usize,
        splits: &mut [u64],
    ) {
        on_vectors!(set, simd => write_splits(simd, self.rows(), weights, width, splits));
    }

    /// Writes the counts of the listed rows. Without a `stream`, `group` holds their words in the
    /// places of their counts. All else in it has to be 0.
    #[inline(never)]
    pub(super) fn draw(
        &mut self,
        set: InstructionSet,
        stream: Option<&Stream>,
        splits: &mut Splits,
        width: usize,
        group: &mut [u64],
    ) {
        let most_trials = self.left[..self.len].iter().fold(0, |all, n| all | n);
        with_binomials(set, self.len, most_trials, &mut |draw_binomials| {
            self.columns(set, draw_binomials, stream, splits, width, group)
        });
    }

    #[inline(always)]
    fn columns(
        &mut self,
        set: InstructionSet,
        mut draw_binomials: DrawBinomials,
        stream: Option<&Stream>,
        splits: &mut Splits,
        width: usize,
        group: &mut [u64],
    ) {
        let (stride, mut has_next_words) = (width as u64 - 1, false);
        for column in 0..width - 1 {
            let (rows, [words, next_words]) = (&self.rows[..self.len], &mut self.words);
            let current = usize::from(has_next_words);
            match stream {
                _ if rows.is_empty() => return,
                Some(_) if has_next_words => has_next_words = false,
                Some(stream) => {
                    let first = stream.position().wrapping_add(column as u64);
                    stream.at(first).look_up(
                        set,
                        (&self.rows, self.len),
                        stride,
                        [words, next_words],
                    );
                    has_next_words = (first | stride) & 1 == 0;
                }
                None => gather(rows, width, &group[column..], words),
            }
            let words = &mut self.words[current][..self.len];
            let category = Category {
                draw_binomials: &mut draw_binomials,
                set,
                left: &mut self.left[..self.len],
                words,
            };
            let finished = match splits {
                Splits::Shared(splits) => category.draw_with_one_split(splits[column]),
                Splits::Own(splits, gathered) => {
                    gather(rows, width, &splits[column..], gathered);
                    category.draw_with_own_splits(gathered)
                }
            };
            scatter(rows, width, words, &mut group[column..]);
            // Philox gives words in pairs, so this column has also computed some for the next.
            // Removing the finished rows would throw those away.
            let share = if has_next_words { REMOVAL_SHARE / 2 } else { REMOVAL_SHARE };
            if finished * share > self.len && column + 2 < width {
                if stream.is_none() {
                    self.clear_finished(column + 1..width - 1, width, group);
                }
                self.len = (0..self.len.min(LISTED))
                    .fold(0, |len, i| self.keep_if_occupied(len, self.rows[i], self.left[i]));
                has_next_words = false;
            }
        }
        scatter(self.rows(), width, &self.left, &mut group[width - 1..]);
    }

    /// Turns the words that will not be needed into counts of 0.
    fn clear_finished(&mut self, columns: Range<usize>, width: usize, group: &mut [u64]) {
        let ([_, finished], mut len) = (&mut self.words, 0);
        for (&row, &left) in self.rows[..self.len].iter().zip(&self.left) {
            finished[len % LISTED] = row.into();
            len += usize::from(left == 0);
        }
        for column in columns {
            scatter(&finished[..len], width, &[0; LISTED], &mut group[column..]);
        }
    }
}

/// The splits of these rows, a vector of them at a time, from the last column to the first.
#[inline(always)]
fn write_splits<S: Simd>(simd: S, rows: &[u32], weights: &[f64], width: usize, splits: &mut [u64]) {
    let mut own = [0.0; LANES];
    for rows in rows.chunks(LANES) {
        gather(rows, width, &weights[width - 1..], &mut own);
        let mut later = f64::load(simd, &own.map(f64::to_bits)).into();
        for column in (0..width - 1).rev() {
            gather(rows, width, &weights[column..], &mut own);
            let split = next_split(f64::load(simd, &own.map(f64::to_bits)), &mut later);
            let column_splits = f64::store::<S>(Lanes::with_bits(split));
            scatter(rows, width, &column_splits, &mut splits[column..]);
        }
    }
}

/// Reads the first element of each of these rows. Four loads go ahead of their stores, which is a
/// third quicker than one at a time.
#[inline(never)]
fn gather<T: Copy>(rows: &[u32], width: usize, matrix: &[T], values: &mut [T]) {
    let value = |row: u32| matrix[row as usize * width];
    let ((fours, rest), (slots, last_slots)) =
        (rows.as_chunks::<4>(), values[..rows.len()].as_chunks_mut());
    slots
        .iter_mut()
        .zip(fours)
        .for_each(|(slots, &[a, b, c, d])| *slots = [value(a), value(b), value(c), value(d)]);
    last_slots.iter_mut().zip(rest).for_each(|(slot, &row)| *slot = value(row));
}

/// Writes the first element of each of these rows, four at a time.
#[inline(never)]
fn scatter<Row: Copy + Into<u64>>(rows: &[Row], width: usize, values: &[u64], matrix: &mut [u64]) {
    let mut write = |(row, value): (Row, u64)| matrix[row.into() as usize * width] = value;
    let ((fours, rest), (own, last_values)) =
        (rows.as_chunks::<4>(), values[..rows.len()].as_chunks::<4>());
    for (&rows, &values) in fours.iter().zip(own) {
        (0..4).for_each(|i| write((rows[i], values[i])));
    }
    rest.iter().copied().zip(last_values.iter().copied()).for_each(write);
}
