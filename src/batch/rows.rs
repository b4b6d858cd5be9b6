//! Many multinomials at once: the rows of a matrix.

use core::cell::Cell;

use bytemuck::cast_slice;

use super::numbers::Numbers;
use super::occupied::{MOST_ROWS, OccupiedRows, Splits};
use crate::distribution::splits::{HUGE_WEIGHT, check_weights, draw_row, write_splits};
use crate::error::Error;
use crate::math::instruction_set::{InstructionSet, best_instruction_set, with_best_instructions};
use crate::math::vector::LANES;
use crate::words::{Source, WordSource};

/// Where under one row in this many has items, it pays to skip the words of the others.
const SKIPPING_SHARE: usize = 4;

/// Splits each of `n` among several categories, and writes its counts as a row of `out`.
///
/// `weights` is one row for all, or as long as `out`. The words and the counts are those of
/// `Multinomial::sample_into`, row after row.
///
/// A row costs little once it has nothing left. So put the likeliest category first, such as
/// staying put; and pass a [`Stream`](crate::Stream), which skips the words of such rows.
///
/// ```
/// // The molecules of each voxel stay, or hop left or right.
/// let (molecules, mut moved) = ([1000, 0, 25], [[0; 3]; 3]);
/// let out = moved.as_flattened_mut();
/// invariate::batch::multinomial(&mut rand::rng(), &molecules, &[8.0, 1.0, 1.0], out)?;
/// assert_eq!(moved.map(|row| row.iter().sum::<u64>()), molecules);
/// # Ok::<(), invariate::Error>(())
/// ```
///
/// # Errors
///
/// If the lengths do not fit, if a weight is NaN, negative or infinite, or if a row has items
/// but no positive weight. An index is one into `weights`. No word has been drawn then, and nothing written.
#[inline]
pub fn multinomial<R: WordSource + ?Sized>(
    rng: &mut R,
    n: &[u64],
    weights: &[f64],
    out: &mut [u64],
) -> Result<(), Error> {
    let layout = check(Numbers::Wide(n), Numbers::of(weights), out.len())?;
    draw_checked(&mut rng.erased(), n, weights, layout, out);
    Ok(())
}

/// What the check of some rows has found.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    /// The number of categories, which is 0 only if there are no rows.
    pub width: usize,
    /// Whether rows have their own weights, some of which are over [`HUGE_WEIGHT`].
    has_huge_rows: bool,
}

#[inline(never)]
pub(super) fn draw_checked(
    rng: &mut dyn Source,
    n: &[u64],
    weights: &[f64],
    Layout { width, has_huge_rows }: Layout,
    out: &mut [u64],
) {
    // Nothing may be allocated, so the splits are kept in rows of `out` that are still to be drawn.
    // Shared splits are kept in the last row.
    let last = out.len() - width;
    if weights.len() == width {
        write_splits(weights, &mut out[last..]);
    }
    let set = best_instruction_set().filter(|_| n.len() > LANES && !has_huge_rows);
    let done = set.map_or(0, |set| draw_groups(set, rng, n, weights, out));
    draw_singly(rng, (n, done), (weights, width), out);
}

/// Draws the rows after the first `done`. Not inlined, so that its stack is free for the groups.
#[inline(never)]
fn draw_singly(
    rng: &mut dyn Source,
    (n, done): (&[u64], usize),
    (weights, width): (&[f64], usize),
    out: &mut [u64],
) {
    for (row, &n) in n.iter().enumerate().skip(done) {
        let place = row * width..(row + 1) * width;
        if weights.len() == width {
            out.copy_within(out.len() - width.., place.start);
        } else {
            write_splits(&weights[place.clone()], &mut out[place.clone()]);
        }
        draw_row(n, rng, &mut out[place]);
    }
}

/// Draws all but the last few rows, and returns the number of those that it has drawn.
#[inline(never)]
pub(super) fn draw_groups(
    set: InstructionSet,
    rng: &mut dyn Source,
    n: &[u64],
    weights: &[f64],
    out: &mut [u64],
) -> usize {
    let width = out.len() / n.len();
    let (is_shared, mut done) = (weights.len() == width, 0);
    let mut occupied = OccupiedRows::EMPTY;
    loop {
        let left = n.len() - done;
        // The later rows lend the space for a group's own splits, and for one more column.
        let most = MOST_ROWS.min(if is_shared { left - 1 } else { left * 2 / 5 });
        if most < LANES {
            return done;
        }
        let n = &n[done..][..occupied.find(set, &n[done..][..most])];
        let (group, later) = out[done * width..].split_at_mut(n.len() * width);
        let splits = &mut if is_shared {
            Splits::Shared(&later[later.len() - width..])
        } else {
            let (own, gathered) = later.split_at_mut(group.len());
            occupied.write_splits(set, &weights[done * width..], width, own);
            Splits::Own(own, gathered)
        };
        let stream = rng.split_off(n.len() * (width - 1));
        // A generator has to give every word. Each is kept in the place of its count.
        if stream.is_some() || width == 1 {
            group.fill(0);
        } else if occupied.rows().len() * SKIPPING_SHARE < n.len() {
            write_words_of(rng, occupied.rows(), width, group);
        } else {
            write_all_words(rng, n, width, group);
        }
        occupied.draw(set, stream.as_ref(), splits, width, group);
        done += n.len();
    }
}

/// Writes the words of the rows that have items, and zeros in all others.
fn write_all_words(rng: &mut dyn Source, n: &[u64], width: usize, group: &mut [u64]) {
    // The words come in one run at the end of the group, and each then moves down to its place.
    rng.write_words(&mut group[n.len()..]);
    let group = Cell::from_mut(group).as_slice_of_cells();
    let rows = group.chunks_exact(width).zip(group[n.len()..].chunks_exact(width - 1));
    for ((row, words), &n) in rows.zip(n) {
        let mask = if n > 0 { u64::MAX } else { 0 };
        row.iter().zip(words).for_each(|(slot, word)| slot.set(word.get() & mask));
        row[width - 1].set(0);
    }
}

/// Writes the words of these rows, and zeros in all others.
#[inline(never)]
fn write_words_of(rng: &mut dyn Source, rows: &[u32], width: usize, group: &mut [u64]) {
    let mut done = 0;
    group.fill(0);
    for row in rows.iter().map(|&row| row as usize) {
        rng.skip_words((row - done) * (width - 1));
        rng.write_words(&mut group[row * width..][..width - 1]);
        done = row + 1;
    }
    rng.skip_words((group.len() / width - done) * (width - 1));
}

/// Checks the arguments for an output of `len` counts.
#[inline(never)]
pub(super) fn check(n: Numbers, weights: Numbers, len: usize) -> Result<Layout, Error> {
    match weights {
        Numbers::F32(weights) => check_rows(n, weights, len),
        Numbers::Wide(bits) => check_rows::<f64>(n, cast_slice(bits), len),
        _ => unreachable!("weights are real"),
    }
}

fn check_rows<W: Copy + Into<f64>>(n: Numbers, weights: &[W], len: usize) -> Result<Layout, Error> {
    let (rows, has_items) = (n.len(), |row: usize| n.get(row) > 0);
    if rows == 0 {
        Error::check_length("out", len, 0)?;
        if !weights.is_empty() {
            check_weights(weights, false)?;
        }
        return Ok(Layout { width: 0, has_huge_rows: false });
    }
    if weights.len() != len || rows == 1 || len == 0 {
        check_weights(weights, true)
            .or_else(|_| check_weights(weights, (0..rows).any(has_items)))?;
        Error::check_length("out", len, rows.saturating_mul(weights.len()))?;
        return Ok(Layout { width: weights.len(), has_huge_rows: false });
    }
    Error::check_length("out", len, len.next_multiple_of(rows))?;
    let width = len / rows;
    // With no early exit, the compiler makes vector code of it.
    let are_ordinary = with_best_instructions(
        #[inline(always)]
        || {
            let mut all = true;
            for &weight in weights {
                all &= (0.0..=HUGE_WEIGHT).contains(&weight.into());
            }
            all
        },
    );
    if !are_ordinary {
        check_weights(weights, false)?;
    }
    let is_stuck = |(row, weights): (usize, &[W])| {
        weights.iter().all(|&weight| weight.into() == 0.0) && has_items(row)
    };
    let stuck = weights.chunks_exact(width).enumerate().position(is_stuck);
    Error::unless(stuck.is_none(), "weight", 0.0, "positive somewhere in its row")
        .map_err(|error| error.at(stuck.unwrap_or(0) * width))?;
    Ok(Layout { width, has_huge_rows: !are_ordinary })
}
