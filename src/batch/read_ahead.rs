//! An iterator that works out many items at a time.

use core::iter::Fuse;

/// It works out up to `AHEAD` items together.
pub(super) struct ReadAhead<I, T, Step, const AHEAD: usize> {
    source: Fuse<I>,
    /// Turns the next inputs into items, and returns their number.
    step: Step,
    items: [T; AHEAD],
    /// The items from here on are ready.
    next: usize,
}

impl<I: Iterator, T: Copy, Step, const AHEAD: usize> ReadAhead<I, T, Step, AHEAD>
where
    Step: FnMut(&mut Fuse<I>, &mut [T; AHEAD]) -> usize,
{
    #[inline]
    pub(super) fn new(source: impl IntoIterator<IntoIter = I>, blank: T, step: Step) -> Self {
        Self { source: source.into_iter().fuse(), step, items: [blank; AHEAD], next: AHEAD }
    }

    /// Returns the place of the first new item.
    #[inline(never)]
    fn refill(&mut self) -> usize {
        let len = (self.step)(&mut self.source, &mut self.items);
        if len < AHEAD {
            self.items.copy_within(..len, AHEAD - len);
        }
        AHEAD - len
    }
}

impl<I: Iterator, T: Copy, Step, const AHEAD: usize> Iterator for ReadAhead<I, T, Step, AHEAD>
where
    Step: FnMut(&mut Fuse<I>, &mut [T; AHEAD]) -> usize,
{
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        let next = if self.next < AHEAD { self.next } else { self.refill() };
        let item = *self.items.get(next)?;
        self.next = next + 1;
        Some(item)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let ((least, most), ready) = (self.source.size_hint(), AHEAD - self.next);
        (least.saturating_add(ready), most.and_then(|most| most.checked_add(ready)))
    }

    #[inline]
    fn fold<B, F: FnMut(B, T) -> B>(mut self, mut sum: B, mut add: F) -> B {
        loop {
            sum = self.items[self.next..].iter().copied().fold(sum, &mut add);
            self.next = self.refill();
            if self.next == AHEAD {
                return sum;
            }
        }
    }
}

/// Moves pairs into two columns until those are full, and returns their number.
#[inline(always)]
pub(super) fn unzip_into<A, B>(
    pairs: impl Iterator<Item = (A, B)>,
    firsts: &mut [A],
    seconds: &mut [B],
) -> usize {
    firsts.iter_mut().zip(seconds).zip(pairs).fold(0, |len, ((first, second), pair)| {
        (*first, *second) = pair;
        len + 1
    })
}
