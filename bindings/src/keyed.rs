//! The words that rows of a seed, a key and an index name.

use invariate::Stream;
use invariate::batch::hidden::write_words;

/// Whether `len` words are surely not of 64 random bits: there are four or more, and all are under
/// 2^32. Random ones do that with a chance of 2^-128.
#[inline]
pub fn are_narrow(len: usize, word: impl Fn(usize) -> u64) -> bool {
    len >= 4 && (0..len).all(|i| word(i) >> 32 == 0)
}

/// Writes the word of each row.
pub fn keyed_words([seeds, keys, indices]: [&[u64]; 3], words: &mut [u64]) {
    let rows = || seeds.iter().zip(keys).zip(indices);
    let Some(((&seed, &key), &start)) = rows().next() else { return };
    let differences = rows().zip(0..).fold(0, |all, (((a, b), c), i)| {
        all | (a ^ seed) | (b ^ key) | (c ^ start.wrapping_add(i))
    });
    if differences == 0 && words.len() > 1 {
        // A run of one stream, whose words come two at a time and on vectors.
        return write_words(&Stream::new(seed, key).at(start), words);
    }
    for (word, ((&seed, &key), &index)) in words.iter_mut().zip(rows()) {
        *word = Stream::new(seed, key).word(index);
    }
}
