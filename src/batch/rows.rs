//! Many multinomials at once: the rows of a matrix.

use super::occupied::{MOST_ROWS, OccupiedRows, Splits};
use crate::distribution::splits::{HUGE_WEIGHT, check_weights, draw_row, write_splits};
use crate::error::Error;
use crate::inversion::LEAST_VECTOR_LEN;
use crate::math::instruction_set::{InstructionSet, best_instruction_set, on_vectors};
use crate::words::WordSource;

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
/// If the lengths do not fit, if a weight is NaN, negative or infinite, or if a row has no positive
/// weight. An index is one into `weights`. No word has been drawn then, and nothing written.
pub fn multinomial<R: WordSource + ?Sized>(
    rng: &mut R,
    n: &[u64],
    weights: &[f64],
    out: &mut [u64],
) -> Result<(), Error> {
    let (width, has_huge_rows) = check(n.len(), weights, out.len())?;
    // Nothing may be allocated, so the splits are kept in rows of `out` that are still to be drawn.
    // Shared splits are kept in the last row.
    let last = out.len() - width;
    if weights.len() == width {
        write_splits(weights, &mut out[last..]);
    }
    let done = if n.len() > LEAST_VECTOR_LEN && !has_huge_rows {
        draw_groups(best_instruction_set(), rng, n, weights, out)
    } else {
        0
    };
    draw_singly(rng, (n, done), (weights, width), out);
    Ok(())
}

/// Draws the rows after the first `done`. Not inlined, so that its stack is free for the groups.
#[inline(never)]
fn draw_singly(
    rng: &mut (impl WordSource + ?Sized),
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
    rng: &mut (impl WordSource + ?Sized),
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
        if most < LEAST_VECTOR_LEN {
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
        if stream.is_some() {
            group.fill(0);
        } else if occupied.rows().len() * SKIPPING_SHARE < n.len() {
            write_words_of(rng, occupied.rows(), width, group);
        } else {
            for (row, &n) in group.chunks_exact_mut(width).zip(n) {
                let mask = if n > 0 { u64::MAX } else { 0 };
                row[..width - 1].fill_with(|| rng.next_word() & mask);
                row[width - 1] = 0;
            }
        }
        occupied.draw(set, stream, splits, width, group);
        done += n.len();
    }
}

/// Writes the words of these rows, and zeros in all others.
#[inline(never)]
fn write_words_of(
    rng: &mut (impl WordSource + ?Sized),
    rows: &[u32],
    width: usize,
    group: &mut [u64],
) {
    let mut done = 0;
    group.fill(0);
    for row in rows.iter().map(|&row| row as usize) {
        rng.skip_words((row - done) * (width - 1));
        group[row * width..][..width - 1].fill_with(|| rng.next_word());
        done = row + 1;
    }
    rng.skip_words((group.len() / width - done) * (width - 1));
}

/// The number of categories, which is 0 only if there are no rows; and whether rows have
/// their own weights, some of which are huge.
pub(super) fn check(rows: usize, weights: &[f64], len: usize) -> Result<(usize, bool), Error> {
    if rows == 0 {
        Error::check_length("out", len, 0)?;
        return if weights.is_empty() {
            Ok((0, false))
        } else {
            check_weights(weights).map(|()| (0, false))
        };
    }
    if weights.len() != len || rows == 1 || len == 0 {
        check_weights(weights)?;
        Error::check_length("out", len, rows.saturating_mul(weights.len()))?;
        return Ok((weights.len(), false));
    }
    Error::check_length("out", len, len.next_multiple_of(rows))?;
    let width = len / rows;
    let are_ordinary = on_vectors!(best_instruction_set(), _simd => are_ordinary(weights));
    if !are_ordinary {
        check_weights(weights)?;
    }
    let is_empty = |row: &[f64]| row.iter().all(|&weight| weight == 0.0);
    let empty = weights.chunks_exact(width).position(is_empty);
    Error::unless(empty.is_none(), "weight", 0.0, "positive somewhere in its row")
        .map_err(|error| error.at(empty.unwrap_or(0) * width))?;
    Ok((width, !are_ordinary))
}

/// Passes no bad or huge weight. It has no early exit, so that the compiler makes vector code of
/// it.
#[inline(always)]
fn are_ordinary(weights: &[f64]) -> bool {
    let mut all = true;
    for weight in weights {
        all &= (0.0..=HUGE_WEIGHT).contains(weight);
    }
    all
}
