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
#[diagnostic::on_unimplemented(
    message = "`{Self}` is neither a generator of rand 0.10 nor a `Stream`",
    note = "for a generator of rand 0.8 or 0.9, or of another crate, pass `&mut invariate::words_from(|| rng.next_u64())`"
)]
pub trait WordSource: InlineSource {}

#[diagnostic::do_not_recommend]
impl<R: Rng + ?Sized> WordSource for R {}
impl WordSource for Stream {}

/// What the batch core needs of a source. It takes many words in each call, so it can go through
/// `dyn`, and is not compiled again for each generator.
pub(crate) trait Source {
    fn next_word(&mut self) -> u64;

    /// Writes the next words.
    fn write_words(&mut self, words: &mut [u64]);

    /// Passes over so many words.
    fn skip_words(&mut self, len: usize);

    /// Takes the next `len` words as a stream that starts at them, if they need not be computed
    /// in order. Otherwise it takes none.
    #[inline(always)]
    fn split_off(&mut self, _len: usize) -> Option<Stream> {
        None
    }
}

/// Enough words to repay choosing the instruction set and setting up a stream's round keys.
const BUFFERED_WORDS: usize = 128;

/// What loops of single draws need of a source.
pub(crate) trait InlineSource: Source {
    /// Calls `visit` for each slot in turn, with its index and the next word.
    #[inline(always)]
    fn for_each_word(&mut self, slots: &mut [u64], mut visit: impl FnMut(usize, &mut u64, u64)) {
        let mut buffer = Buffer::<32, BUFFERED_WORDS>::Unused;
        for (block, slots) in slots.chunks_mut(BUFFERED_WORDS).enumerate() {
            let words = &mut buffer.reserve(slots.len())[..slots.len()];
            self.write_words(words);
            for (i, (slot, &word)) in slots.iter_mut().zip(&*words).enumerate() {
                visit(block * BUFFERED_WORDS + i, slot, word);
            }
        }
    }

    /// Moves a stream by so many words, forward or back. A generator stays where it is.
    #[inline(always)]
    fn shift(&mut self, _words: isize) {}

    /// This source as a sized type, which can become a `dyn Source`.
    #[inline(always)]
    fn erased(&mut self) -> Borrowed<'_, Self> {
        Borrowed(self)
    }
}

impl InlineSource for dyn Source + '_ {}

impl<R: Rng + ?Sized> Source for R {
    #[inline(always)]
    fn next_word(&mut self) -> u64 {
        self.next_u64()
    }

    /// As arguments of a call, the generator's state and the words are known not to overlap, so the
    /// state stays in registers. In fours, a simple generator's steps wait less for each other.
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
}

impl<R: Rng + ?Sized> InlineSource for R {
    #[inline(always)]
    fn for_each_word(&mut self, slots: &mut [u64], mut visit: impl FnMut(usize, &mut u64, u64)) {
        for (i, slot) in slots.iter_mut().enumerate() {
            visit(i, slot, self.next_u64());
        }
    }
}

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
    fn split_off(&mut self, len: usize) -> Option<Stream> {
        Some(self.advance(len))
    }
}

impl InlineSource for Stream {
    #[inline(always)]
    fn shift(&mut self, words: isize) {
        *self = self.at(self.position().wrapping_add_signed(words as i64));
    }
}

pub(crate) struct Borrowed<'a, W: ?Sized>(&'a mut W);

impl<W: Source + ?Sized> Source for Borrowed<'_, W> {
    fn next_word(&mut self) -> u64 {
        self.0.next_word()
    }

    fn write_words(&mut self, words: &mut [u64]) {
        self.0.write_words(words);
    }

    fn skip_words(&mut self, len: usize) {
        self.0.skip_words(len);
    }

    fn split_off(&mut self, len: usize) -> Option<Stream> {
        self.0.split_off(len)
    }
}

/// The number in (0, 1) that a word stands for: (floor(`word` / 2^12) + 1/2) / 2^52.
///
/// It is never 0 or 1, and it rises with the word. Use it for a coin or a waiting time that has to
/// stay in step with the draws.
#[inline]
pub fn uniform(word: u64) -> f64 {
    ((word >> 12).cast_signed() as f64 + 0.5) * f64::EPSILON
}
