//! Words that a binding reads from its host, many at a time.

use super::source::{InlineSource, Source, WordSource};

/// The words of a call from some position on. Unlike [`words_from`](super::words_from) it writes them
/// straight to their places, which saves an eighth of a multinomial.
#[doc(hidden)]
pub struct WordRuns<'a> {
    /// The position of the next word.
    pub position: usize,
    /// Writes the words from a position on. It is asked for each once, in order.
    pub read: &'a mut dyn FnMut(usize, &mut [u64]),
}

impl Source for WordRuns<'_> {
    fn next_word(&mut self) -> u64 {
        let mut word = [0];
        self.write_words(&mut word);
        word[0]
    }

    fn write_words(&mut self, words: &mut [u64]) {
        (self.read)(self.position, words);
        self.position += words.len();
    }

    fn skip_words(&mut self, len: usize) {
        const RUN: usize = 32;
        let mut skipped = [0; RUN];
        (0..len).step_by(RUN).for_each(|at| self.write_words(&mut skipped[..RUN.min(len - at)]));
    }
}

impl InlineSource for WordRuns<'_> {}
impl WordSource for WordRuns<'_> {}
