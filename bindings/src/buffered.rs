//! Words that a host reads in runs, as a source that the crate takes one at a time.

use std::ops::Range;

/// The words at these `positions`, in order. `read` writes those from a position on.
#[inline]
pub fn buffered(
    mut positions: Range<usize>,
    mut read: impl FnMut(usize, &mut [u64]),
) -> impl FnMut() -> u64 {
    let (mut words, mut unused) = ([0; 64], 0..0);
    move || {
        if unused.is_empty() {
            unused = 0..positions.len().min(words.len());
            read(positions.start, &mut words[unused.clone()]);
            positions.start += unused.end;
        }
        words[unused.next().expect("there is a word for each draw")]
    }
}
