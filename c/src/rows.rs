//! Rows of multinomials.

use invariate::{Stream, batch::multinomial, words_from};
use invariate_bindings::{check_multinomial, cleared, parts};

use crate::array::Array;
use crate::batch::{Words, check_words};
use crate::boundary::batch;
use crate::status::{INVARIATE_BAD_LENGTH, INVARIATE_OVERLAP, invariate_status, signed};

/// The counts that are cleared and then drawn together.
const PIECE: usize = 1 << 15;

/// Splits each of `n[0]` to `n[rows - 1]` among the `categories`, of which there must be some, and
/// writes its counts as a row of `counts`.
///
/// `weights_len` is `categories` for one row that serves all, or `rows * categories`. Weights need
/// not add up to 1, and may all be 0 in a row whose `n` is 0. A row takes `categories - 1` words.
/// `counts` must overlap no input, and `bad_index` gets an index into `weights`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn invariate_multinomial_batch(
    words: *const u64,
    n: *const u64,
    weights: *const f64,
    weights_len: usize,
    counts: *mut u64,
    rows: usize,
    categories: usize,
    bad_index: *mut usize,
) -> invariate_status {
    // SAFETY: the caller's pointers are what the header asks for.
    unsafe {
        draw(Words::Array(words), n, (weights, weights_len), (counts, rows, categories), bad_index)
    }
}

/// Multinomial draws from a keyed stream, of which it takes `rows * (categories - 1)` words from `position`
/// on. It does not compute those of a row that has nothing left.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn invariate_multinomial_keyed(
    seed: u64,
    key: u64,
    position: u64,
    n: *const u64,
    weights: *const f64,
    weights_len: usize,
    counts: *mut u64,
    rows: usize,
    categories: usize,
    bad_index: *mut usize,
) -> invariate_status {
    let words = Words::Keyed(Stream::new(seed, key).at(position));
    // SAFETY: the caller's pointers are what the header asks for.
    unsafe { draw(words, n, (weights, weights_len), (counts, rows, categories), bad_index) }
}

unsafe fn draw(
    mut words: Words,
    n: *const u64,
    (weights, weights_len): (*const f64, usize),
    (counts, rows, categories): (*mut u64, usize, usize),
    bad_index: *mut usize,
) -> invariate_status {
    let fits = |&len: &usize| categories > 0 && (weights_len == categories || weights_len == len);
    let len = rows.checked_mul(categories).filter(fits);
    let arrays = [
        (counts.cast_const(), len.unwrap_or(0)),
        words.array(len.map_or(0, |len| len - rows)),
        (n, rows),
        (weights.cast(), weights_len),
    ];
    let work = |[out, inputs @ ..]: [Array; 4]| {
        let len = len.ok_or(INVARIATE_BAD_LENGTH)?;
        if inputs.iter().any(|input| input.overlaps(out)) {
            return Err(INVARIATE_OVERLAP.into());
        }
        // SAFETY: the caller vouches for the arrays, and the output overlaps no input.
        let [given, n, weights] = inputs.map(|input| unsafe { input.read(0..input.len) });
        check_words(given)?;
        signed(n.iter().fold(0, |all, n| all | n))?;
        let (weights, mut given) = (bytemuck::cast_slice(weights), given.iter());
        let given = &mut words_from(|| *given.next().expect("there is a word for each split"));
        check_multinomial(n, weights, len)?;
        for group in parts(rows, PIECE.div_ceil(categories)) {
            let part = group.start * categories..group.end * categories;
            let weights = if weights_len == len { &weights[part.clone()] } else { weights };
            // SAFETY: likewise.
            let (n, out) = (&n[group], cleared(unsafe { out.write(part) }));
            match &mut words {
                Words::Array(_) => multinomial(given, n, weights, out)?,
                Words::Keyed(stream) => multinomial(stream, n, weights, out)?,
            }
        }
        Ok(())
    };
    // SAFETY: the caller vouches for it.
    unsafe { batch(arrays, bad_index, work) }
}
