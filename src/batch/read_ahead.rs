//! An iterator that works out many items at a time.

use core::iter::Fuse;
use core::ops::Range;

/// Items that are worked out together: two blocks, to share the cost of setting one up.
pub(super) const AHEAD: usize = 256;

pub(super) struct ReadAhead<I, T, Step> {
    source: Fuse<I>,
    /// Turns the next inputs into items, and returns their number.
    step: Step,
    items: [T; AHEAD],
    ready: Range<usize>,
}

impl<I: Iterator, T: Copy, Step> ReadAhead<I, T, Step>
where
    Step: FnMut(&mut Fuse<I>, &mut [T; AHEAD]) -> usize,
{
    #[inline]
    pub(super) fn new(source: impl IntoIterator<IntoIter = I>, blank: T, step: Step) -> Self {
        Self { source: source.into_iter().fuse(), step, items: [blank; AHEAD], ready: 0..0 }
    }

    #[inline(never)]
    fn refill(&mut self) -> usize {
        (self.step)(&mut self.source, &mut self.items)
    }
}

impl<I: Iterator, T: Copy, Step> Iterator for ReadAhead<I, T, Step>
where
    Step: FnMut(&mut Fuse<I>, &mut [T; AHEAD]) -> usize,
{
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        if self.ready.is_empty() {
            self.ready = 0..self.refill();
        }
        self.ready.next().map(|i| self.items[i % AHEAD])
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let ((least, most), ready) = (self.source.size_hint(), self.ready.len());
        (least.saturating_add(ready), most.and_then(|most| most.checked_add(ready)))
    }

    #[inline]
    fn fold<B, F: FnMut(B, T) -> B>(mut self, mut sum: B, mut add: F) -> B {
        loop {
            sum = self.items[self.ready.clone()].iter().copied().fold(sum, &mut add);
            self.ready = 0..self.refill();
            if self.ready.is_empty() {
                return sum;
            }
        }
    }
}

/// Moves pairs into two columns until those are full, and returns their number.
#[inline(always)]
pub(super) fn unzip_into<A, B>(
    pairs: impl Iterator<Item = (A, B)>,
    firsts: &mut [A; AHEAD],
    seconds: &mut [B; AHEAD],
) -> usize {
    firsts.iter_mut().zip(seconds).zip(pairs).fold(0, |len, ((first, second), pair)| {
        (*first, *second) = pair;
        len + 1
    })
}
