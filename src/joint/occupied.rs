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

use bytemuck::cast_slice_mut;
use fearless_simd::Simd;

use super::binomials::{DrawBinomials, with_binomials};
use super::category::Category;
use super::splits::next_split;
use crate::engine::BLOCK;
use crate::engine::numbers::{Numbers, Output};
use crate::math::instruction_set::{InstructionSet, on_vectors};
use crate::math::lanes::Lanes;
use crate::math::vector::{Float, LANES};
use crate::words::{Source, Stream};

/// The most rows in a group. Their counts should stay in the caches.
pub(super) const MOST_ROWS: usize = 2048;

/// The most rows of a group that may have items.
const LISTED: usize = BLOCK;

/// Rows that are tested together for being all empty, or all occupied.
const RUN: usize = 32;

/// Rows that have nothing left stay in the list, and draw zeros, until they are one in this many.
const REMOVAL_SHARE: usize = 8;

/// The rows that have items are few if they are under one in this many.
const FEW_SHARE: usize = 6;

pub(super) enum Splits<'a> {
    /// One row for all.
    Shared(&'a [u64]),
    /// A row in the place of each row that has items, and space to gather one column.
    Own(&'a [u64], &'a mut [u64]),
}

pub(super) enum Words<'a> {
    /// The stream at the group's first word.
    Keyed(Stream),
    /// A generator's words, each row's in its own place.
    Given(&'a [u64]),
}

/// The rows of a group that have items left.
#[repr(C, align(64))]
pub(super) struct OccupiedRows {
    /// The rows' numbers in the group.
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
    fn rows(&self) -> &[u32] {
        &self.rows[..self.len]
    }

    /// Lists some of these `rows` until the list is about full, and returns how many it has seen.
    #[inline(never)]
    pub(super) fn find(&mut self, set: InstructionSet, n: Numbers, rows: Range<usize>) -> usize {
        on_vectors!(set, _simd => match n {
            Numbers::U8(n) => self.find_in(&n[rows]),
            Numbers::U16(n) => self.find_in(&n[rows]),
            Numbers::U32(n) => self.find_in(&n[rows]),
            Numbers::Wide(n) => self.find_in(&n[rows]),
            Numbers::F32(_) => unreachable!("counts are whole"),
        })
    }

    #[inline(always)]
    fn find_in<C: Copy + Into<u64>>(&mut self, n: &[C]) -> usize {
        let (mut len, mut seen) = (0, 0);
        while seen < n.len() && len <= LISTED - RUN {
            let (run, first_row) = (&n[seen..n.len().min(seen + RUN)], seen as u32);
            let occupied = |run: &[C; RUN]| run.iter().filter(|&&n| n.into() > 0).count();
            len = match run.first_chunk().map(occupied) {
                Some(0) => len,
                Some(RUN) => {
                    let (left, rows) = (&mut self.left[len..][..RUN], &mut self.rows[len..][..RUN]);
                    left.iter_mut().zip(run).for_each(|(to, &n)| *to = n.into());
                    rows.iter_mut().zip(first_row..).for_each(|(to, row)| *to = row);
                    len + RUN
                }
                _ => (first_row..)
                    .zip(run)
                    .fold(len, |len, (row, &n)| self.keep_if_occupied(len, row, n.into())),
            };
            seen += run.len();
        }
        self.len = len;
        seen
    }

    /// Writes a row after the first `len`, and returns the new length. It has no branch.
    #[inline(always)]
    fn keep_if_occupied(&mut self, len: usize, row: u32, left: u64) -> usize {
        (self.rows[len % LISTED], self.left[len % LISTED]) = (row, left);
        len + usize::from(left > 0)
    }

    /// Takes so many words for `each` row of a group, and writes at least those of the listed rows.
    ///
    /// Where those are few, stepping past the others more than doubles the speed (bench "molecules").
    pub(super) fn take_words(&self, rng: &mut dyn Source, each: usize, words: &mut [u64]) {
        if self.len * each * FEW_SHARE >= words.len() {
            return rng.write_words(words);
        }
        let taken = self.rows().iter().fold(0, |taken, &row| {
            let start = row as usize * each;
            rng.skip_words(start - taken);
            rng.write_words(&mut words[start..][..each]);
            start + each
        });
        rng.skip_words(words.len() - taken);
    }

    /// Writes the splits of the listed rows. No weight may be over `HUGE_WEIGHT`.
    #[inline(never)]
    pub(super) fn write_splits(
        &self,
        set: InstructionSet,
        (weights, first): (Numbers, usize),
        width: usize,
        splits: &mut [u64],
    ) {
        let read = |rows: &[u32], column: usize, own: &mut [u64; LANES]| match weights {
            Numbers::Wide(weights) => gather(rows, width, &weights[first + column..], own),
            narrow => (own.iter_mut().zip(rows))
                .for_each(|(own, &row)| *own = narrow.get(first + row as usize * width + column)),
        };
        on_vectors!(set, simd => write_splits(simd, self.rows(), &read, width, splits));
    }

    /// Writes the counts of the listed rows to a `group` that is all zeros.
    #[inline(never)]
    pub(super) fn draw(
        &mut self,
        set: InstructionSet,
        source: &Words,
        splits: &mut Splits,
        width: usize,
        group: &mut Output,
    ) {
        let most_trials = self.left[..self.len].iter().fold(0, |all, n| all | n);
        with_binomials(set, self.len, most_trials, &mut |draw_binomials| {
            self.columns(set, draw_binomials, source, splits, width, group)
        });
    }

    #[inline(always)]
    fn columns(
        &mut self,
        set: InstructionSet,
        mut draw_binomials: DrawBinomials,
        source: &Words,
        splits: &mut Splits,
        width: usize,
        group: &mut Output,
    ) {
        let (stride, mut has_next_words) = (width as u64 - 1, false);
        for column in 0..width - 1 {
            let (rows, [words, next_words]) = (&self.rows[..self.len], &mut self.words);
            let current = usize::from(has_next_words);
            match source {
                _ if rows.is_empty() => return,
                Words::Keyed(_) if has_next_words => has_next_words = false,
                Words::Keyed(stream) => {
                    let first = stream.position().wrapping_add(column as u64);
                    stream.at(first).look_up(
                        set,
                        (&self.rows, self.len),
                        stride,
                        [words, next_words],
                    );
                    has_next_words = (first | stride) & 1 == 0;
                }
                Words::Given(all) => gather(rows, width - 1, &all[column..], words),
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
            write_column(rows, width, words, group, column);
            // Philox gives words in pairs, so this column has also computed some for the next.
            // Removing the finished rows would throw those away.
            let share = if has_next_words { REMOVAL_SHARE / 2 } else { REMOVAL_SHARE };
            if finished * share > self.len && column + 2 < width {
                self.len = (0..self.len.min(LISTED))
                    .fold(0, |len, i| self.keep_if_occupied(len, self.rows[i], self.left[i]));
                has_next_words = false;
            }
        }
        write_column(self.rows(), width, &self.left, group, width - 1);
    }
}

/// The splits of these rows, a vector of them at a time, from the last column to the first. `read`
/// fetches the bits of one column of weights.
#[inline(always)]
fn write_splits<S: Simd>(
    simd: S,
    rows: &[u32],
    read: &impl Fn(&[u32], usize, &mut [u64; LANES]),
    width: usize,
    splits: &mut [u64],
) {
    let mut own = [0; LANES];
    for rows in rows.chunks(LANES) {
        read(rows, width - 1, &mut own);
        let mut later = f64::load(simd, &own).into();
        for column in (0..width - 1).rev() {
            read(rows, column, &mut own);
            let split = next_split(f64::load(simd, &own), &mut later);
            let column_splits = f64::store::<S>(Lanes::with_bits(split));
            scatter(rows, width, &column_splits, &mut splits[column..], |bits| bits);
        }
    }
}

fn write_column(rows: &[u32], width: usize, counts: &[u64], group: &mut Output, column: usize) {
    let bytes = &mut group.bytes[column * group.size..];
    match group.size {
        1 => scatter(rows, width, counts, bytes, |k| k as u8),
        2 => scatter(rows, width, counts, cast_slice_mut(bytes), |k| k as u16),
        4 => scatter(rows, width, counts, cast_slice_mut(bytes), |k| k as u32),
        _ => scatter(rows, width, counts, cast_slice_mut(bytes), |k| k),
    }
}

/// Reads the first element of each of these rows. Four loads go ahead of their stores, which is a
/// third quicker than one at a time (bench "molecules").
#[inline(never)]
fn gather(rows: &[u32], width: usize, matrix: &[u64], values: &mut [u64]) {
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
fn scatter<T>(
    rows: &[u32],
    width: usize,
    values: &[u64],
    matrix: &mut [T],
    convert: impl Fn(u64) -> T,
) {
    let mut write = |(row, value): (u32, u64)| matrix[row as usize * width] = convert(value);
    let ((fours, rest), (own, last_values)) =
        (rows.as_chunks::<4>(), values[..rows.len()].as_chunks::<4>());
    for (&rows, &values) in fours.iter().zip(own) {
        (0..4).for_each(|i| write((rows[i], values[i])));
    }
    rest.iter().copied().zip(last_values.iter().copied()).for_each(write);
}
