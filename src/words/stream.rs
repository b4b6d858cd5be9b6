//! Words by their index.

use core::convert::Infallible;
use core::fmt;

use rand::TryRng;

use super::closure::words_from;
use super::philox::Philox;
use crate::math::instruction_set::{InstructionSet, best_instruction_set};

/// A keyed stream of random 64-bit words, any of which can be had without those before it.
///
/// Pass `&mut stream` to a [`batch`](crate::batch), or to any other call that fills a slice from
/// `rng`. That gives the draws that the same words would give from a generator, and moves the
/// position on by as many. A call that is refused leaves it where it was. Words that cannot matter,
/// such as those of an empty voxel, are mostly not computed.
///
/// ```
/// use invariate::{Stream, batch, prelude::*};
///
/// let (seed, step, means) = (42, 7, [0.5, 30.0, 2e6, 9.0]);
/// let mut whole = [0; 4];
/// batch::poisson(&mut Stream::new(seed, step), &means, &mut whole)?;
///
/// // Another thread, or machine, needs only to know where its part starts.
/// let mut part = [0; 2];
/// batch::poisson(&mut Stream::new(seed, step).at(2), &means[2..], &mut part)?;
/// assert_eq!(part, whole[2..]);
/// assert_eq!(Poisson::new(means[1])?.variate(Stream::new(seed, step).word(1)), whole[1]);
/// # Ok::<(), invariate::Error>(())
/// ```
///
/// # The words
///
/// They are those of Philox4x32-10 (Salmon, Moraes, Dror and Shaw, 2011), and never change. Its key
/// is the seed, and its counter is `index / 2` and then the `key`, each low half first. Outputs 0
/// and 1 are the even word, low half first, and outputs 2 and 3 the odd one. They are not for
/// cryptography.
///
/// A stream is `Clone` but not `Copy`, so that no word is used twice by accident.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Stream {
    philox: Philox,
    position: u64,
}

impl Stream {
    /// The stream of this seed and key, at position 0. The key is yours to choose: a time step,
    /// a replicate or a species. Streams that differ in either are independent.
    #[inline]
    pub const fn new(seed: u64, key: u64) -> Self {
        Self { philox: Philox { seed, key }, position: 0 }
    }

    /// The word at `index`, whatever the position is.
    #[inline(always)]
    pub fn word(&self, index: u64) -> u64 {
        self.philox.word_and_other(index)[0]
    }

    /// This stream, with the word at `position` as its next one.
    #[inline]
    #[must_use = "this returns another stream, and does not move this one"]
    pub const fn at(&self, position: u64) -> Self {
        Self { philox: self.philox, position }
    }

    /// The index of the next word. It counts modulo 2^64.
    #[inline]
    pub const fn position(&self) -> u64 {
        self.position
    }

    /// A generator of the words from the position on, for `sample` and for other distributions.
    ///
    /// ```
    /// use rand::{Rng, RngExt};
    ///
    /// let stream = invariate::Stream::new(42, 0);
    /// let mut rng = stream.at(5).into_rng();
    /// assert_eq!(rng.next_u64(), stream.word(5));
    /// let angle = rng.random_range(0.0..360.0);
    /// ```
    #[inline]
    pub fn into_rng(self) -> StreamRng {
        StreamRng { stream: self, words: [0; AHEAD], next: AHEAD, singles: FIRST_SINGLES }
    }

    /// Moves on by `len` words, and returns the stream as it was.
    #[inline(always)]
    pub(super) fn advance(&mut self, len: usize) -> Self {
        core::mem::replace(self, self.at(self.position.wrapping_add(len as u64)))
    }

    #[inline]
    pub(super) fn next_single(&mut self) -> u64 {
        let position = self.advance(1).position;
        self.word(position)
    }

    /// Writes the words from the position on.
    pub(crate) fn fill(&self, words: &mut [u64]) {
        self.philox.fill(best_instruction_set(), self.position, words);
    }

    /// Writes the word that starts each of the first `len` of these `rows`, in rows of `width` from
    /// the position on. Words come in pairs, and the second output gets the other of each. All
    /// slices have to reach a multiple of 16.
    pub(crate) fn look_up(
        &self,
        set: InstructionSet,
        (rows, len): (&[u32], usize),
        width: u64,
        outputs: [&mut [u64]; 2],
    ) {
        self.philox.look_up(set, [self.position, width], (rows, len), outputs);
    }
}

/// The words that a [`StreamRng`] computes at a time.
const AHEAD: usize = 64;

/// An agent often needs only a word or two, so this many come singly before the first [`AHEAD`].
const FIRST_SINGLES: u8 = 4;

/// The words of a [`Stream`] as a generator of rand: see [`Stream::into_rng`].
///
/// Its `next_u32` is the upper half of a word, and its bytes are those of whole words, low byte
/// first. A clone gives the same words again.
#[derive(Clone)]
pub struct StreamRng {
    /// At the first word that has not been computed.
    stream: Stream,
    words: [u64; AHEAD],
    /// The place of the next word in `words`.
    next: usize,
    singles: u8,
}

impl StreamRng {
    #[inline(always)]
    fn next_word(&mut self) -> u64 {
        if self.next >= AHEAD {
            if self.singles > 0 {
                self.singles -= 1;
                return self.stream.next_single();
            }
            self.stream.advance(AHEAD).fill(&mut self.words);
            self.next = 0;
        }
        self.next += 1;
        self.words[self.next - 1]
    }
}

impl TryRng for StreamRng {
    type Error = Infallible;

    #[inline(always)]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(self.next_word())
    }

    #[inline]
    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        words_from(|| self.next_word()).try_next_u32()
    }

    #[inline]
    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        words_from(|| self.next_word()).try_fill_bytes(bytes)
    }
}

impl fmt::Debug for StreamRng {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let position = self.stream.position.wrapping_sub((AHEAD - self.next) as u64);
        f.debug_tuple("StreamRng").field(&self.stream.at(position)).finish()
    }
}
