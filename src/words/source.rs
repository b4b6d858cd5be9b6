//! The trait that generators and streams share.

use rand::Rng;

use super::stream::Stream;
use crate::buffer::Buffer;
use crate::math::macros::unrolled;

/// A source of random 64-bit words for the calls that fill a slice or an iterator: any [`Rng`], or
/// a [`Stream`].
///
/// The trait is sealed: only this crate implements it.
#[expect(private_bounds, reason = "the private supertrait is the seal")]
pub trait WordSource: Source {}

impl<R: Rng + ?Sized> WordSource for R {}
impl WordSource for Stream {}

pub(crate) trait Source {
    fn next_word(&mut self) -> u64;

    /// Writes the next words.
    fn write_words(&mut self, words: &mut [u64]);

    /// Passes over so many words.
    fn skip_words(&mut self, len: usize);

    /// Calls `visit` for each slot in turn, with its index and the next word.
    fn for_each_word(&mut self, slots: &mut [u64], visit: impl FnMut(usize, &mut u64, u64));

    /// Takes the next `len` words as a stream that starts at them, if they need not be computed
    /// in order. Otherwise it takes none.
    fn split_off(&mut self, len: usize) -> Option<Stream>;
}

impl<R: Rng + ?Sized> Source for R {
    #[inline(always)]
    fn next_word(&mut self) -> u64 {
        self.next_u64()
    }

    /// Only as arguments are the state and the words known not to overlap, which keeps the state in
    /// registers. In fours, a simple generator's steps wait less for each other.
    #[inline(never)]
    fn write_words(&mut self, words: &mut [u64]) {
        let (fours, rest) = words.as_chunks_mut();
        fours.fill_with(|| unrolled!(_i in [0 1 2 3] => self.next_u64()));
        rest.fill_with(|| self.next_u64());
    }

    /// The compiler drops the outputs, and joins the steps of a congruential generator.
    #[inline(never)]
    fn skip_words(&mut self, len: usize) {
        (0..len).for_each(|_| _ = self.next_u64());
    }

    #[inline(always)]
    fn for_each_word(&mut self, slots: &mut [u64], mut visit: impl FnMut(usize, &mut u64, u64)) {
        for (i, slot) in slots.iter_mut().enumerate() {
            visit(i, slot, self.next_u64());
        }
    }

    #[inline(always)]
    fn split_off(&mut self, _len: usize) -> Option<Stream> {
        None
    }
}

/// Enough words to repay choosing the instruction set and setting up the round keys.
const STREAM_BLOCK: usize = 128;

impl Source for Stream {
    #[inline(always)]
    fn next_word(&mut self) -> u64 {
        self.next_single()
    }

    #[inline]
    fn write_words(&mut self, words: &mut [u64]) {
        self.advance(words.len()).fill(words);
    }

    #[inline(always)]
    fn skip_words(&mut self, len: usize) {
        self.advance(len);
    }

    #[inline(always)]
    fn for_each_word(&mut self, slots: &mut [u64], mut visit: impl FnMut(usize, &mut u64, u64)) {
        let mut buffer = Buffer::<u64, STREAM_BLOCK>::Unused;
        for (block, slots) in slots.chunks_mut(STREAM_BLOCK).enumerate() {
            let words = &mut buffer.reserve(slots.len())[..slots.len()];
            self.write_words(words);
            for (i, (slot, &word)) in slots.iter_mut().zip(&*words).enumerate() {
                visit(block * STREAM_BLOCK + i, slot, word);
            }
        }
    }

    #[inline(always)]
    fn split_off(&mut self, len: usize) -> Option<Stream> {
        Some(self.advance(len))
    }
}
