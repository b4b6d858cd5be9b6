//! An iterator that works out many items at a time.

use crate::buffer::Buffer;
use crate::engine::BLOCK;
use crate::family::{Column, Family, LawColumns, Laws, each_field};
use crate::math::vector::{LANES, LaneSet};

/// A source that has at most so many items gets short buffers, which are quick to clear.
const SHORT: usize = 32;

/// The fields of laws that are on the stack together: 4 KiB.
const FIELDS_ON_STACK: usize = 512;

/// A mark for each slot, which a step may set.
pub(super) type Marks = [LaneSet; BLOCK / LANES];

/// An iterator that works out up to [`BLOCK`] slots together, and yields an item for each.
///
/// The fields keep this order. If the compiler placed `slots` among the ones that start as constants,
/// it would copy all its unused 2 KiB whenever the iterator is moved.
#[repr(C)]
pub(super) struct ReadAhead<I, State, Step, Finish> {
    slots: Buffer<SHORT, BLOCK>,
    source: Inputs<I>,
    /// The slots that are ready.
    next: usize,
    end: usize,
    /// The index of the first slot in the source.
    first: usize,
    marks: Marks,
    /// What both closures work on: the source of words, if there is one.
    state: State,
    /// Turns the next inputs into slots, as far as the slice goes, and returns their number.
    step: Step,
    /// Makes the item of a slot, given its index in the source if it is marked.
    finish: Finish,
}

impl<I: Iterator, T, State, Step, Finish> ReadAhead<I, State, Step, Finish>
where
    Step: FnMut(&mut State, &mut Inputs<I>, &mut [u64], &mut Marks) -> usize,
    Finish: Fn(&mut State, u64, Option<usize>) -> T,
{
    #[inline(always)]
    pub(super) fn new(
        source: impl IntoIterator<IntoIter = I>,
        state: State,
        finish: Finish,
        step: Step,
    ) -> Self {
        let source = Inputs(Some(source.into_iter()));
        Self {
            source,
            state,
            step,
            finish,
            slots: Buffer::Unused,
            marks: [0; _],
            first: 0,
            next: 0,
            end: 0,
        }
    }

    /// The step's slice is no longer than the source says it is, so a short source sets up little.
    #[inline(never)]
    fn refill(&mut self) {
        let len = self.source.size_hint().1.map_or(BLOCK, |most| most.clamp(1, BLOCK));
        self.first = self.first.saturating_add(self.end);
        let slots = &mut self.slots.reserve(len)[..len];
        self.end = (self.step)(&mut self.state, &mut self.source, slots, &mut self.marks);
    }
}

impl<I: Iterator, T, State, Step, Finish> Iterator for ReadAhead<I, State, Step, Finish>
where
    Step: FnMut(&mut State, &mut Inputs<I>, &mut [u64], &mut Marks) -> usize,
    Finish: Fn(&mut State, u64, Option<usize>) -> T,
{
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        let mut next = self.next;
        if next >= self.end {
            self.refill();
            (next, self.next) = (0, 0);
            if self.end == 0 {
                return None;
            }
        }
        self.next = next + 1;
        let index = index_if_marked(&self.marks, self.first, next);
        Some((self.finish)(&mut self.state, *self.slots.get(next)?, index))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let ((least, most), ready) = (self.source.size_hint(), self.end - self.next);
        (least.saturating_add(ready), most.and_then(|most| most.checked_add(ready)))
    }

    #[inline]
    fn fold<B, F: FnMut(B, T) -> B>(mut self, mut sum: B, mut add: F) -> B {
        loop {
            for (i, &slot) in (self.next..).zip(&self.slots[self.next..self.end]) {
                let index = index_if_marked(&self.marks, self.first, i);
                sum = add(sum, (self.finish)(&mut self.state, slot, index));
            }
            self.next = 0;
            self.refill();
            if self.end == 0 {
                return sum;
            }
        }
    }
}

#[inline(always)]
fn index_if_marked(marks: &Marks, first: usize, i: usize) -> Option<usize> {
    (marks[i % BLOCK / LANES] >> (i % LANES) & 1 == 1).then_some(first.saturating_add(i))
}

/// An iterator that is dropped once it has ended.
pub(super) struct Inputs<I>(Option<I>);

/// An iterator of up to this many bytes is worth moving into registers.
const SMALL_ITERATOR: usize = 128;

impl<I: Iterator> Inputs<I> {
    #[inline(always)]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.as_ref().map_or((0, Some(0)), I::size_hint)
    }

    /// Passes each slot with the next input while there are any, and returns their number.
    #[inline(always)]
    fn feed<S>(
        &mut self,
        slots: impl ExactSizeIterator<Item = S>,
        mut write: impl FnMut(S, I::Item),
    ) -> usize {
        // The iterator is moved to a local variable. Behind `self`, it would have to store its state
        // after every input, in case the next one panics.
        let mut moved = if size_of::<I>() <= SMALL_ITERATOR { self.0.take() } else { None };
        let most = slots.len();
        let Some(inputs) = moved.as_mut().or(self.0.as_mut()) else { return 0 };
        let len = slots.zip(inputs).fold(0, |len, (slot, input)| {
            write(slot, input);
            len + 1
        });
        if len < most {
            self.0 = None;
        } else if moved.is_some() {
            self.0 = moved;
        }
        len
    }

    /// Sets slots to what `convert` makes of the next inputs, and returns their number.
    #[inline(always)]
    pub(super) fn fill<T>(
        &mut self,
        slots: &mut [T],
        mut convert: impl FnMut(I::Item) -> T,
    ) -> usize {
        self.feed(
            slots.iter_mut(),
            #[inline(always)]
            |slot, input| *slot = convert(input),
        )
    }

    /// Reads up to `most` inputs, each of which gives a law and the value of its slot. It calls
    /// `work` with those, and returns their number.
    #[inline(always)]
    pub(super) fn with_laws<F: Family>(
        &mut self,
        (slots, most): (&mut [u64], usize),
        split: impl Fn(I::Item) -> (F, Option<u64>),
        work: impl FnOnce(Laws, &mut [u64]),
    ) -> usize {
        let most = slots.len().min(most).min(FIELDS_ON_STACK / F::FIELDS / LANES * LANES);
        let mut buffer = Buffer::<{ 2 * SHORT }, FIELDS_ON_STACK>::Unused;
        let mut space = buffer.reserve(most * F::FIELDS);
        let fields = each_field!(F, place => space.split_off_mut(..most).expect("there is room"));
        let slots = &mut slots[..most];
        let len = self.feed(
            0..most,
            #[inline(always)]
            |i, input| {
                let (law, value) = split(input);
                each_field!(F, place => fields[place][i] = law.field(place));
                value.inspect(|&value| slots[i] = value);
            },
        );
        let columns = each_field!(F, place => Column::of(fields[place]));
        work(LawColumns::on_stack(&columns[..F::FIELDS]).laws(), &mut slots[..len]);
        len
    }
}
