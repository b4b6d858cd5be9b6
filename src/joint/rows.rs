//! Many multinomials at once: the rows of a matrix.

use bytemuck::{cast_slice, pod_align_to_mut};

use super::occupied::{MOST_ROWS, OccupiedRows, Splits, Words};
use super::single_rows::draw_singly;
use super::splits::{HUGE_WEIGHT, check_weights, write_splits};
use crate::engine::numbers::{Numbers, Output};
use crate::error::Error;
use crate::math::instruction_set::{InstructionSet, best_instruction_set, with_best_instructions};
use crate::math::vector::LANES;
use crate::words::{Source, WordSource};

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
    draw(&mut rng.erased(), Numbers::Wide(n), Numbers::of(weights), Output::of(out))
}

/// What the check of some rows has found.
#[derive(Clone, Copy)]
pub(crate) struct Layout {
    /// The number of categories, which is 0 only if there are no rows.
    width: usize,
    /// Whether rows have their own weights, some of which are over [`HUGE_WEIGHT`].
    has_huge_rows: bool,
}

#[inline(never)]
pub(crate) fn draw(
    rng: &mut dyn Source,
    n: Numbers,
    weights: Numbers,
    mut out: Output,
) -> Result<(), Error> {
    let Layout { width, has_huge_rows } = check(n, weights, out.len())?;
    let set = best_instruction_set().filter(|_| n.len() > LANES && !has_huge_rows);
    let done = set.map_or(0, |set| draw_groups(set, rng, n, weights, &mut out));
    draw_singly(rng, (n, done), (weights, width), out);
    Ok(())
}

/// Draws all but the last few rows, and returns the number of those that it has drawn.
///
/// Nothing may be allocated. So the end of the output, which is still to be drawn, lends the space
/// for the splits, and for the words of a generator.
#[inline(never)]
pub(crate) fn draw_groups(
    set: InstructionSet,
    rng: &mut dyn Source,
    n: Numbers,
    weights: Numbers,
    out: &mut Output,
) -> usize {
    let (width, size) = (out.len() / n.len(), out.size);
    // The lengths that are borrowed: for all rows, and for each row of a group.
    let (shared, own) = if weights.len() == width { (width, 0) } else { (0, width + 1) };
    let words = if rng.split_off(0).is_some() { 0 } else { width - 1 };
    let (mut occupied, mut done) = (OccupiedRows::EMPTY, 0);
    loop {
        let rest = &mut out.bytes[done * width * size..];
        let room = rest.len().saturating_sub(8 * (shared + 2));
        let most = MOST_ROWS.min(room / (width * size + 8 * (own + words)));
        if most < LANES {
            return done;
        }
        let rows = occupied.find(set, n, done..done + most);
        let (group, later) = rest.split_at_mut(rows * width * size);
        let space = pod_align_to_mut::<u8, u64>(later).1;
        // The same bytes serve every group, so that they stay in the cache.
        let (space, shared_splits) = space.split_at_mut(space.len() - shared);
        let (space, own_splits) = space.split_at_mut(space.len() - rows * own);
        let splits = &mut if own == 0 {
            if done == 0 {
                write_splits((0..width).map(|i| f64::from_bits(weights.get(i))), shared_splits);
            }
            Splits::Shared(shared_splits)
        } else {
            let (own_splits, gathered) = own_splits.split_at_mut(rows * width);
            occupied.write_splits(set, (weights, done * width), width, own_splits);
            Splits::Own(own_splits, gathered)
        };
        let words = match rng.split_off(rows * (width - 1)) {
            Some(stream) => Words::Keyed(stream),
            None => {
                let start = space.len() - rows * words;
                occupied.take_words(rng, words, &mut space[start..]);
                Words::Given(&space[start..])
            }
        };
        group.fill(0);
        occupied.draw(set, &words, splits, width, &mut Output { bytes: group, size });
        done += rows;
    }
}

/// Checks the arguments for an output of `len` counts.
#[inline(never)]
pub(crate) fn check(n: Numbers, weights: Numbers, len: usize) -> Result<Layout, Error> {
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
