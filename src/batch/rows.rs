//! Many multinomials at once: the rows of a matrix, a column at a time.

use core::iter::repeat;

use rand::Rng;

use crate::distribution::splits::{Split, Splitter, check_weights, draw_row, write_splits};
use crate::error::Error;
use crate::family::Trials;
use crate::inversion::invert_each;
use crate::math::instruction_set::{best_instruction_set, on_vectors};

/// Rows that are drawn together, at most and at least.
const MOST_ROWS: usize = 256;
const LEAST_ROWS: usize = 16;

/// Splits each of `n` among several categories, and writes its counts as a row of `out`.
///
/// `weights` is one row for all, or as long as `out`. The words and the counts are those of
/// `Multinomial::sample_into`, row after row.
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
pub fn multinomial<R: Rng + ?Sized>(
    rng: &mut R,
    n: &[u64],
    weights: &[f64],
    out: &mut [u64],
) -> Result<(), Error> {
    let width = check(n.len(), weights, out.len())?;
    let is_shared = weights.len() == width;
    let row_weights = |row: usize| &weights[if is_shared { 0 } else { row * width }..][..width];

    // The splits wait in rows that are still to be drawn: in the last one, if they are shared.
    let (mut done, last) = (0, out.len() - width);
    if is_shared {
        write_splits(weights, &mut out[last..]);
    }
    loop {
        let left = n.len() - done;
        let rows = MOST_ROWS.min(if is_shared { left.saturating_sub(1) } else { left / 2 });
        if rows < LEAST_ROWS {
            break;
        }
        let (group, later) = out[done * width..].split_at_mut(rows * width);
        for row in group.chunks_exact_mut(width) {
            row[..width - 1].fill_with(|| rng.next_u64());
        }
        if is_shared {
            draw_group(&n[done..][..rows], repeat(&later[later.len() - width..]), group);
        } else {
            write_rows_of_splits(&weights[done * width..][..rows * width], width, later);
            draw_group(&n[done..][..rows], later.chunks_exact(width), group);
        }
        done += rows;
    }
    for (row, &n) in n.iter().enumerate().skip(done) {
        let counts = &mut out[row * width..][..width];
        write_splits(row_weights(row), counts);
        draw_row(n, || rng.next_u64(), counts);
    }
    Ok(())
}

/// The number of categories, which is 0 only if there are no rows.
fn check(rows: usize, weights: &[f64], len: usize) -> Result<usize, Error> {
    if rows == 0 {
        Error::check_length("out", len, 0)?;
        return if weights.is_empty() { Ok(0) } else { check_weights(weights).map(|()| 0) };
    }
    if weights.len() != len || rows == 1 || len == 0 {
        check_weights(weights)?;
        Error::check_length("out", len, rows.saturating_mul(weights.len()))?;
        return Ok(weights.len());
    }
    Error::check_length("out", len, len.next_multiple_of(rows))?;
    let width = len / rows;
    if !on_vectors!(best_instruction_set(), _simd => are_plain(weights)) {
        check_weights(weights)?;
    }
    let is_empty = |row: &[f64]| row.iter().all(|&weight| weight == 0.0);
    let empty = weights.chunks_exact(width).position(is_empty);
    Error::unless(empty.is_none(), "weight", 0.0, "positive somewhere in its row")
        .map_err(|error| error.at(empty.unwrap_or(0) * width))?;
    Ok(width)
}

/// Passes no bad weight. It has no early exit, so that the compiler makes vector code of it.
#[inline(always)]
fn are_plain(weights: &[f64]) -> bool {
    let mut all = true;
    for weight in weights {
        all &= weight.to_bits() < f64::INFINITY.to_bits();
    }
    all
}

/// A column at a time, so that no sum waits for the one before it.
#[inline(never)]
fn write_rows_of_splits(weights: &[f64], width: usize, splits: &mut [u64]) {
    let mut splitters = [Splitter::new(&[]); MOST_ROWS];
    let rows = weights.chunks_exact(width);
    splitters
        .iter_mut()
        .zip(rows.clone())
        .for_each(|(splitter, row)| *splitter = Splitter::new(row));
    for column in (0..width - 1).rev() {
        let pairs = rows.clone().zip(splits.chunks_exact_mut(width));
        for (splitter, (weights, splits)) in splitters.iter_mut().zip(pairs) {
            splits[column] = splitter.next(weights[column]);
        }
    }
}

/// Turns rows of words into rows of counts, given each row's splits.
#[inline(never)]
fn draw_group<'a>(n: &[u64], splits: impl Iterator<Item = &'a [u64]> + Clone, group: &mut [u64]) {
    let width = group.len() / n.len();
    let (mut laws, mut drawn) = ([Trials::default(); MOST_ROWS], [0; MOST_ROWS]);
    laws.iter_mut().zip(n).for_each(|(law, &n)| law.n = n);
    for column in 0..width {
        let is_last = column + 1 == width;
        // One pass settles the column before, and poses this one.
        for (i, (row, splits)) in
            (0..MOST_ROWS).zip(group.chunks_exact_mut(width).zip(splits.clone()))
        {
            let mut left = laws[i].n;
            if let Some(before) = column.checked_sub(1) {
                row[before] = Split(splits[before]).count(left, drawn[i]);
                left -= row[before];
            }
            let split = Split(splits[column]);
            laws[i] = split.law(left);
            row[column] = if is_last { left } else { split.word(row[column]) };
        }
        if !is_last {
            invert_each(&laws[..n.len()], |i| group[i * width + column], &mut drawn[..n.len()]);
        }
    }
}
