//! The driver of every batch of quantiles. Each element has a *slot* of the output, which holds the
//! bits of its level until its count replaces them.
//!
//! ```text
//! until the batch ends:
//!     if nearly all laws of the next block are empty: write their zeros
//!     else:
//!         put the levels of a span, which is up to eight blocks, in their slots
//!         let the family's kernel settle those that it is sure of
//!     invert what is still open, one by one
//! ```
//!
//! The last step starts when the kernel has returned, so that the two do not need stack at once.

use super::workspace::BLOCK;
use crate::family::{Column, Family, LawColumns, Laws, each_field};
use crate::inversion::{Level, Scale, Tail};
use crate::math::instruction_set::{InstructionSet, on_vectors};
use crate::math::vector::{Float, LANES, LaneSet, for_each_lane, write_lanes};
use crate::words::Source;

/// Fewer elements are quicker one by one than padded to a vector.
pub(crate) const LEAST_VECTOR_LEN: usize = 12;

/// The most elements that a kernel gets at a time. They share the cost of clearing its workspace.
const SPAN: usize = 8 * BLOCK;

/// A block in which at most so many laws can give more than 0 is quicker without the kernel.
const FEW_OCCUPIED: usize = LANES;

/// Where the levels of a batch come from.
pub(crate) enum Levels<'a> {
    /// The next words of a generator or a stream.
    Words(&'a mut dyn Source),
    /// The levels are in their slots already. One that has no quantile stays there, and sets its bit of
    /// `refused`. That may be empty if there can be none.
    InSlots { scale: Scale, refused: &'a mut [LaneSet] },
}

/// What a kernel finds in the slots.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reading {
    Levels(Scale),
    /// Levels whose smaller tails may be off by an eighth of `ROUGH_LEVEL_ERROR`, so that they can still be mapped.
    RoughLevels(Tail),
    /// Signed tails that may be off by `ROUGH_LEVEL_ERROR`. A tail of 0 asks for no count.
    RoughTails,
}

/// A kernel: it replaces each level whose count it is sure of, and marks the other elements as open.
pub(crate) type Kernel = fn(InstructionSet, Laws, Reading, &mut [u64], open: &mut [LaneSet]);

/// A [`Kernel`] as a closure that may own a workspace.
pub(crate) trait KernelClosure:
    FnMut(InstructionSet, Laws, Reading, &mut [u64], &mut [LaneSet])
{
}

impl<K: FnMut(InstructionSet, Laws, Reading, &mut [u64], &mut [LaneSet])> KernelClosure for K {}

/// Fills `slots` with quantiles. `draw` is inlined, for short batches; `invert` is not.
#[inline(always)]
pub(crate) fn invert_spans<F: Family>(
    kernel: Option<(InstructionSet, impl KernelClosure)>,
    draw: impl Fn(&F, u64) -> u64,
    invert: fn(F, Level) -> Option<u64>,
    laws: Laws,
    mut levels: Levels,
    slots: &mut [u64],
) {
    let (scale, mut kernel) = (levels.scale(), kernel.filter(|_| slots.len() >= LEAST_VECTOR_LEN));
    if kernel.is_none() && scale == Scale::Word {
        levels.write(slots);
        return (0..slots.len()).for_each(|i| slots[i] = draw(&laws.get(i), slots[i]));
    }
    let mut first = 0;
    while first < slots.len() {
        let (laws, slots, open) = (laws.skip(first), &mut slots[first..], &mut [0; SPAN / LANES]);
        let len = invert_span::<F>(kernel.as_mut(), laws, &mut levels, slots, open);
        for_each_lane(&open[..len.div_ceil(LANES)], |i| {
            let level = Level { bits: slots[i], scale };
            match level.is_in_range().then(|| invert(laws.get(i), level)).flatten() {
                Some(count) => slots[i] = count,
                None => levels.refuse(first + i),
            }
        });
        first += len;
    }
}

/// Settles what it can of the first slots, marks the rest of those as `open`, and returns how many
/// it has taken.
#[inline(always)]
fn invert_span<F: Family>(
    kernel: Option<&mut (InstructionSet, impl KernelClosure)>,
    laws: Laws,
    levels: &mut Levels,
    slots: &mut [u64],
    open: &mut [LaneSet],
) -> usize {
    let (most, mut len) = (slots.len().min(SPAN), slots.len().min(BLOCK));
    let Some(&mut (set, ref mut kernel)) = kernel else {
        mark_all(most, open);
        return most;
    };
    // Skipping empty laws makes a lattice with 2% of its sites occupied 1.5 to 1.7 times as quick (bench "molecules that decay").
    if looks_empty::<F>(laws, len)
        && find_occupied::<F>(set, laws, len, open) * (BLOCK / FEW_OCCUPIED) <= len
        && levels.write_only(&open[..len.div_ceil(LANES)], &mut slots[..len])
    {
        return len;
    }
    while len < most && !looks_empty::<F>(laws.skip(len), BLOCK.min(most - len)) {
        len = most.min(len + BLOCK);
    }
    levels.write(&mut slots[..len]);
    let (reading, slots) = (Reading::Levels(levels.scale()), &mut slots[..len]);
    match len {
        LANES.. => kernel(set, laws, reading, slots, open),
        LEAST_VECTOR_LEN.. => open[0] = invert_padded::<F>((set, kernel), laws, reading, slots),
        _ => mark_all(len, open),
    }
    len
}

/// A guess, from three of the first `len` laws.
#[inline(always)]
fn looks_empty<F: Family>(laws: Laws, len: usize) -> bool {
    laws.get::<F>(0).is_empty()
        && laws.get::<F>(len / 2).is_empty() & laws.get::<F>(len - 1).is_empty()
}

/// Fills up a vector with copies of the last element, and returns its open lanes. For 14 small means
/// that is twice as quick as single draws (bench "batch length").
#[inline(never)]
fn invert_padded<F: Family>(
    (set, kernel): (InstructionSet, &mut dyn KernelClosure),
    laws: Laws,
    reading: Reading,
    slots: &mut [u64],
) -> LaneSet {
    let (len, open) = (slots.len(), &mut [0]);
    let padded =
        each_field!(F, place => Some(laws.rows.columns[place].padded_lanes(laws.first, len)));
    let columns = &each_field!(F, place => Column::of(padded[place].as_slice().as_flattened()));
    let mut whole = Column::of(slots).padded_lanes(0, len);
    kernel(set, LawColumns { columns, ..*laws.rows }.laws(), reading, &mut whole, open);
    write_lanes(whole, slots);
    open[0] & ((1 << len) - 1)
}

/// Copies checked probabilities to their slots, a span at a time so that they stay in the cache, and
/// lets `invert` do each span, given where it starts.
pub(crate) fn in_spans(u: &[f64], out: &mut [u64], invert: &dyn Fn(usize, Levels, &mut [u64])) {
    for (first, slots) in (0..).step_by(SPAN).zip(out.chunks_mut(SPAN)) {
        // Over 2 KiB, glibc copies by `rep movsb`. That adds a tenth to the whole batch if the two
        // arrays start at nearly the same place in a page, as large ones often do.
        for (slots, levels) in slots.chunks_mut(BLOCK).zip(u[first..].chunks(BLOCK)) {
            slots.iter_mut().zip(levels).for_each(|(slot, level)| *slot = level.to_bits());
        }
        invert(first, Levels::InSlots { scale: Scale::Tail(Tail::Cdf), refused: &mut [] }, slots);
    }
}

/// Marks the first `len` elements, and no others of their vectors.
#[inline]
pub(crate) fn mark_all(len: usize, marks: &mut [LaneSet]) {
    marks[..len / LANES].fill(!0);
    if let rest @ 1.. = len % LANES {
        marks[len / LANES] = (1 << rest) - 1;
    }
}

/// Marks those of the first `len` laws that may not be empty, and returns their number. A last
/// vector that is not whole counts as occupied.
#[inline(never)]
fn find_occupied<F: Family>(
    set: InstructionSet,
    laws: Laws,
    len: usize,
    occupied: &mut [LaneSet],
) -> usize {
    mark_all(len, occupied);
    on_vectors!(set, simd => {
        for (vector, lanes) in occupied[..len / LANES].iter_mut().enumerate() {
            let (law, mut flags) = (laws.vector::<F>(vector * LANES), [0; LANES]);
            for (lane, flag) in flags.iter_mut().enumerate() {
                *flag = u64::from(law(lane).is_empty()).wrapping_neg();
            }
            *lanes = !f64::lanes_of(f64::is_ones(simd, &flags));
        }
        occupied[..len.div_ceil(LANES)].iter().map(|lanes| lanes.count_ones() as usize).sum()
    })
}

impl Levels<'_> {
    #[inline(always)]
    fn scale(&self) -> Scale {
        if let Self::InSlots { scale, .. } = self { *scale } else { Scale::Word }
    }

    /// Puts the next levels in these slots.
    #[inline(always)]
    fn write(&mut self, slots: &mut [u64]) {
        if let Self::Words(source) = self {
            source.write_words(slots);
        }
    }

    /// Takes as many levels, but writes 0 in place of all but a few that are `needed`. If a level is
    /// out of range it does nothing, and returns false.
    fn write_only(&mut self, needed: &[LaneSet], slots: &mut [u64]) -> bool {
        let (mut kept, mut len) = ([(0, 0); FEW_OCCUPIED], 0);
        match self {
            Self::Words(source) => {
                slots.fill(0);
                for_each_lane(needed, |i| {
                    source.skip_words(i - len);
                    slots[i] = source.next_word();
                    len = i + 1;
                });
                source.skip_words(slots.len() - len);
            }
            &mut Self::InSlots { scale, .. } => {
                if !slots.iter().fold(true, |all, &bits| all & Level { bits, scale }.is_in_range())
                {
                    return false;
                }
                for_each_lane(needed, |i| (kept[len], len) = ((i, slots[i]), len + 1));
                slots.fill(0);
                kept[..len].iter().for_each(|&(i, bits)| slots[i] = bits);
            }
        }
        true
    }

    fn refuse(&mut self, i: usize) {
        let Self::InSlots { refused, .. } = self else { unreachable!("every word has a draw") };
        refused[i / LANES] |= 1 << (i % LANES);
    }
}
