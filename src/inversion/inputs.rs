//! Where a batch gets its laws and its levels.

use core::ops::Range;

use super::level::{Level, Scale, SliceLevel, Words};
use super::sorter::BLOCK;
use crate::family::Family;
use crate::math::macros::inlined;
use crate::math::vector::{LANES, LaneSet, for_each_lane, line};
use crate::words::Source;

/// The most elements of a block that are not worth a vector.
pub(super) const FEW: usize = LANES;

/// A valid law for each element of a slice. All functions have to be inlined.
pub(crate) trait Laws {
    type Family: Family;
    /// Whether the caller has copied a block of them to the stack.
    const ARE_ON_STACK: bool = false;

    fn law(&self, i: usize) -> Self::Family;
    fn laws(&self, range: Range<usize>) -> impl Iterator<Item = Self::Family>;
    /// A function from a place in the range to the vector of laws that starts there.
    fn vectors(&self, range: Range<usize>) -> impl Fn(usize) -> [Self::Family; LANES];
}

impl<F: Family> Laws for [F] {
    type Family = F;
    const ARE_ON_STACK: bool = true;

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

/// A level for each element of a slice, in order.
pub(crate) trait Levels: Sized {
    type Scale: Scale;

    fn scale(&self) -> Self::Scale;

    /// Writes the bits of the next levels.
    fn write(&mut self, slots: &mut [u64]);

    /// Takes as many levels, but writes 0 in place of those that are not `needed`, of which there
    /// are at most [`FEW`]. It may decline, and then returns false.
    #[inline(always)]
    fn write_only(&mut self, needed: &[LaneSet], slots: &mut [u64]) -> bool {
        self.write(slots);
        clear_others(needed, slots);
        true
    }

    /// Notes that a level has no quantile. That cannot happen to words, or after a check.
    #[inline(always)]
    fn refuse(&mut self, _i: usize) {
        debug_assert!(false, "the levels have been checked");
    }
}

/// Levels that all have a quantile.
pub(crate) trait CheckedLevels: Levels {
    type Level: SliceLevel;

    /// Sets each slot to what `invert` makes of its index and its level.
    fn invert_singly(self, slots: &mut [u64], invert: impl FnMut(usize, Self::Level) -> u64);
}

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
    type Scale = Words;

    inlined! { fn scale(&self) -> Words = Words; }

    #[inline(always)]
    fn write(&mut self, slots: &mut [u64]) {
        W::write_words(self, slots);
    }

    #[inline(always)]
    fn write_only(&mut self, needed: &[LaneSet], slots: &mut [u64]) -> bool {
        let mut taken = 0;
        slots.fill(0);
        for_each_lane(needed, |i| {
            W::skip_words(self, i - taken);
            (slots[i], taken) = (W::next_word(self), i + 1);
        });
        W::skip_words(self, slots.len() - taken);
        true
    }
}

impl<W: Source + ?Sized> CheckedLevels for &mut W {
    type Level = u64;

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
    type Scale = V::Scale;

    inlined! { fn scale(&self) -> V::Scale = V::SCALE; }

    #[inline(always)]
    fn write(&mut self, slots: &mut [u64]) {
        let next;
        (next, *self) = self.split_at(slots.len());
        // Over 2 KiB, glibc copies by `rep movsb`. On a Zen 3 that takes a fifth of the whole batch
        // if the two arrays start at nearly the same place in a page, as large ones often do.
        for (slots, levels) in slots.chunks_mut(BLOCK).zip(next.chunks(BLOCK)) {
            slots.iter_mut().zip(levels).for_each(|(slot, level)| *slot = level.bits());
        }
    }
}

impl<V: SliceLevel> CheckedLevels for &[V] {
    type Level = V;

    #[inline(always)]
    fn invert_singly(self, slots: &mut [u64], mut invert: impl FnMut(usize, V) -> u64) {
        for (i, (slot, &level)) in slots.iter_mut().zip(self).enumerate() {
            *slot = invert(i, level);
        }
    }
}

/// Levels whose bits are in their slots already. Those that are `refused` stay there.
pub(super) struct Stored<'a, V> {
    pub refused: &'a mut [LaneSet],
    pub scale: V,
}

impl<V: Scale> Levels for Stored<'_, V> {
    type Scale = V;

    inlined! { fn scale(&self) -> V = self.scale; }

    #[inline(always)]
    fn write(&mut self, _slots: &mut [u64]) {}

    #[inline(always)]
    fn write_only(&mut self, needed: &[LaneSet], slots: &mut [u64]) -> bool {
        let are_in_range =
            slots.iter().fold(true, |all, &bits| all & self.scale.level(bits).is_in_range());
        if are_in_range {
            clear_others(needed, slots);
        }
        are_in_range
    }

    #[inline(always)]
    fn refuse(&mut self, i: usize) {
        self.refused[i / LANES] |= 1 << (i % LANES);
    }
}
