//! Where a batch gets its laws and its levels.

use core::marker::PhantomData;
use core::ops::Range;

use super::level::SliceLevel;
use crate::family::Family;
use crate::math::vector::{LANES, LaneSet, for_each_lane, line};
use crate::words::Source;

/// The most elements of a block that are not worth a vector.
pub(super) const FEW: usize = LANES;

/// A valid law for each element of a slice. All functions have to be inlined.
pub(crate) trait Laws {
    type Family: Family;

    fn law(&self, i: usize) -> Self::Family;
    fn laws(&self, range: Range<usize>) -> impl Iterator<Item = Self::Family>;
    /// A function from a place in the range to the vector of laws that starts there.
    fn vectors(&self, range: Range<usize>) -> impl Fn(usize) -> [Self::Family; LANES];
}

impl<F: Family> Laws for [F] {
    type Family = F;

    #[inline(always)]
    fn law(&self, i: usize) -> F {
        self[i]
    }

    #[inline(always)]
    fn laws(&self, range: Range<usize>) -> impl Iterator<Item = F> {
        self[range].iter().copied()
    }

    #[inline(always)]
    fn vectors(&self, range: Range<usize>) -> impl Fn(usize) -> [F; LANES] {
        let part = &self[range];
        #[inline(always)]
        move |at| *line(part, at)
    }
}

/// A level that has a quantile for each element of a slice, in order.
pub(crate) trait Levels: Sized {
    type Level: SliceLevel;

    /// Writes the bits of the next levels.
    fn write(&mut self, slots: &mut [u64]);

    /// Takes as many levels, but writes 0 in place of those that are not `needed`.
    #[inline(always)]
    fn write_only(&mut self, needed: &[LaneSet], slots: &mut [u64]) {
        self.write(slots);
        clear_others(needed, slots);
    }

    /// Sets each slot to what `invert` makes of its index and its level.
    fn invert_singly(self, slots: &mut [u64], invert: impl FnMut(usize, Self::Level) -> u64);
}

/// At most [`FEW`] slots may be `needed`.
fn clear_others(needed: &[LaneSet], slots: &mut [u64]) {
    let (mut kept, mut len) = ([(0, 0); FEW], 0);
    for_each_lane(needed, |i| {
        kept[len] = (i, slots[i]);
        len += 1;
    });
    slots.fill(0);
    kept[..len].iter().for_each(|&(i, bits)| slots[i] = bits);
}

impl<W: Source + ?Sized> Levels for &mut W {
    type Level = u64;

    #[inline(always)]
    fn write(&mut self, slots: &mut [u64]) {
        W::write_words(self, slots);
    }

    #[inline(always)]
    fn write_only(&mut self, needed: &[LaneSet], slots: &mut [u64]) {
        if let Some(stream) = W::split_off(self, slots.len()) {
            slots.fill(0);
            let first = stream.position();
            for_each_lane(needed, |i| slots[i] = stream.word(first.wrapping_add(i as u64)));
        } else {
            self.write(slots);
            clear_others(needed, slots);
        }
    }

    #[inline(always)]
    fn invert_singly(self, slots: &mut [u64], mut invert: impl FnMut(usize, u64) -> u64) {
        W::for_each_word(
            self,
            slots,
            #[inline(always)]
            |i, slot, word| *slot = invert(i, word),
        );
    }
}

impl<V: SliceLevel> Levels for &[V] {
    type Level = V;

    #[inline(always)]
    fn write(&mut self, slots: &mut [u64]) {
        let next;
        (next, *self) = self.split_at(slots.len());
        slots.iter_mut().zip(next).for_each(|(slot, level)| *slot = level.bits());
    }

    #[inline(always)]
    fn invert_singly(self, slots: &mut [u64], mut invert: impl FnMut(usize, V) -> u64) {
        for (i, (slot, &level)) in slots.iter_mut().zip(self).enumerate() {
            *slot = invert(i, level);
        }
    }
}

/// Levels whose bits are in their slots already.
pub(crate) struct Stored<V>(PhantomData<V>);

impl<V> Stored<V> {
    pub(crate) const fn new() -> Self {
        Self(PhantomData)
    }
}

impl<V: SliceLevel> Levels for Stored<V> {
    type Level = V;

    #[inline(always)]
    fn write(&mut self, _slots: &mut [u64]) {}

    #[inline(always)]
    fn invert_singly(self, slots: &mut [u64], mut invert: impl FnMut(usize, V) -> u64) {
        for (i, slot) in slots.iter_mut().enumerate() {
            *slot = invert(i, V::with_bits(*slot));
        }
    }
}
