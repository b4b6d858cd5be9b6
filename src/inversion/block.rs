//! Many quantiles at once. Each element has a *slot* of the output, which holds the bits of its
//! level until its count replaces them.
//!
//! ```text
//! for each span of 2048 elements:
//!     put the levels in their slots, except in blocks of nearly all empty laws
//!     choose f32, or f64 if a poll finds wide laws
//!     for each of the other blocks:
//!         read     the laws and the levels into columns
//!         settle   what the methods are sure of, one method at a time
//!         write    those counts to their slots
//!     invert what is still open, one by one
//! ```
//!
//! The levels come first, so that a generator's chain of steps overlaps the set-up. The last step
//! starts when the columns have left the stack.

use core::array;
use core::hint::select_unpredictable;

use fearless_simd::Simd;

use super::inputs::{CheckedLevels, FEW, Laws, Levels, Stored};
use super::level::{Scale, Words};
use super::method::gamma::{GREATEST_F32_MEAN, Geometric, LargeGamma, SmallGamma};
use super::method::proposal::{GREATEST_ROUNDED_MEAN, Method, Query};
use super::method::sequential_search::SequentialSearch;
use super::method::series::{Series, WIDE_VARIANCE, WideSeries};
use super::single::{checked_count, checked_count_out_of_line, count_at};
use super::sorter::{BLOCK, Columns, Pass, Sorter, with_sorter};
use crate::buffer::SHORT;
use crate::family::{Family, Fold, Kind, Shape, load_fields};
use crate::math::instruction_set::{InstructionSet, best_instruction_set, on_vectors};
use crate::math::lanes::{Doubles, Integers, Lanes};
use crate::math::macros::unrolled;
use crate::math::vector::{
    F64s, Float, LANES, LaneSet, Line, for_each_lane, line, line_mut, vector_starts,
};

/// Fewer elements are quicker one by one than padded to a vector.
pub(crate) const LEAST_VECTOR_LEN: usize = 12;

/// Elements that share a precision, and the cost of clearing a sorter.
const SPAN: usize = BlockSet::BITS as usize * BLOCK;

/// One bit for each [`BLOCK`] elements of a span.
type BlockSet = u8;

/// A span goes in `f64` if one polled law in this many is too wide for `f32`. A smaller share of
/// them is quicker one by one.
const WIDE_SHARE: usize = 4;

/// A block in which only one law in this many is not empty is quicker one by one.
const OCCUPIED_SHARE: usize = BLOCK / FEW;

/// With so many zeros in the first vector, it pays to pack the other elements for the search.
const MOSTLY_ZEROS: u32 = 15;

/// With so many it does in a block that has to be sorted anyway.
const SOME_ZEROS: u32 = 2;

/// Fills `out` with quantiles.
#[inline(always)]
pub(crate) fn invert_each(
    laws: &(impl Laws + ?Sized),
    levels: impl CheckedLevels,
    out: &mut [u64],
) {
    if out.len() >= LEAST_VECTOR_LEN {
        return invert_spans(best_instruction_set(), laws, levels, out);
    }
    levels.invert_singly(
        out,
        #[inline(always)]
        |i, level| count_at(&laws.law(i), level),
    );
}

#[inline(never)]
pub(super) fn invert_spans<L: Laws + ?Sized, V: Levels>(
    set: InstructionSet,
    laws: &L,
    mut levels: V,
    out: &mut [u64],
) {
    // A short batch gets a copy of the code without loops, whose set-up it would notice.
    if out.len() <= SHORT {
        return Run { set, laws, first: 0 }.span(&mut levels, out, &mut [0; SHORT / LANES]);
    }
    for (number, slots) in out.chunks_mut(SPAN).enumerate() {
        Run { set, laws, first: number * SPAN }.span(&mut levels, slots, &mut [0; SPAN / LANES]);
    }
}

/// Turns up to [`BLOCK`] words into draws, for a caller that keeps a sorter for many such calls.
#[inline(always)]
pub(crate) fn invert_words<F: Methods>(
    set: InstructionSet,
    sorter: &mut Sorter<F>,
    laws: &impl Laws,
    slots: &mut [u64],
) {
    let (span, open) = (Run { set, laws, first: 0 }, &mut [0; BLOCK / LANES]);
    let words = &mut Stored { refused: &mut [], scale: Words };
    let dense = span.write_levels(words, slots, open);
    span.blocks(sorter, dense, Words, slots, open);
    span.singly(words, open, slots);
}

/// Turns the bits of levels into their quantiles. A level that has none stays, and is marked as
/// `refused`.
#[inline(always)]
pub(crate) fn invert_levels(
    laws: &(impl Laws + ?Sized),
    scale: impl Scale,
    slots: &mut [u64],
    refused: &mut [LaneSet],
) {
    let mut levels = Stored { refused, scale };
    if slots.len() >= LEAST_VECTOR_LEN {
        return invert_spans(best_instruction_set(), laws, levels, slots);
    }
    for (i, slot) in slots.iter_mut().enumerate() {
        match checked_count(&laws.law(i), scale.level(*slot)) {
            Some(count) => *slot = count,
            None => levels.refuse(i),
        }
    }
}

/// The laws from `first` on: a span, or one of its blocks.
struct Run<'a, L: ?Sized> {
    set: InstructionSet,
    laws: &'a L,
    first: usize,
}

impl<L: Laws + ?Sized> Run<'_, L> {
    #[inline(always)]
    fn span(&self, levels: &mut impl Levels, slots: &mut [u64], open: &mut [LaneSet]) {
        let (kind, len) = (L::Family::KIND, slots.len());
        let open = &mut open[..len.div_ceil(LANES)];
        let (scale, dense) = (levels.scale(), self.write_levels(levels, slots, open));
        if dense != 0 && self.is_wide(len) {
            // These kernels need the most stack.
            let len = if L::ARE_ON_STACK { len.min(BLOCK / 4) } else { len };
            with_sorter::<f64>(kind, len, &mut |s| self.blocks(s, dense, scale, slots, open));
        } else if dense != 0 {
            with_sorter::<f32>(kind, len, &mut |s| self.blocks(s, dense, scale, slots, open));
        }
        self.singly(levels, open, slots);
    }

    /// Polls up to eight of `len` laws.
    #[inline(always)]
    fn is_wide(&self, len: usize) -> bool {
        let (step, mut polled, mut wide) = ((len / 8).max(2 * LANES + 1), 0, 0);
        while polled * step < len {
            let shape = self.laws.law(self.first + polled * step).shape();
            wide += usize::from(is_too_wide_for_f32(L::Family::KIND, shape));
            polled += 1;
        }
        wide * WIDE_SHARE >= polled
    }

    /// Returns the blocks that are worth a sorter. The others get their zeros, and their `open` marks.
    #[inline(always)]
    fn write_levels(
        &self,
        levels: &mut impl Levels,
        slots: &mut [u64],
        open: &mut [LaneSet],
    ) -> BlockSet {
        let mut dense = 0;
        for (number, slots) in slots.chunks_mut(BLOCK).enumerate() {
            let block = Self { first: self.first + number * BLOCK, ..*self };
            if !block.skip_empty_laws(levels, slots, &mut open[number * BLOCK / LANES..]) {
                levels.write(slots);
                dense |= 1 << number;
            }
        }
        dense
    }

    /// Writes the counts that some method is sure of, and marks the other elements as `open`.
    #[inline(always)]
    fn blocks<F: Methods>(
        &self,
        sorter: &mut Sorter<F>,
        dense: BlockSet,
        scale: impl Scale,
        slots: &mut [u64],
        open: &mut [LaneSet],
    ) {
        let len = sorter.capacity();
        for (number, slots) in slots.chunks_mut(len).enumerate() {
            let block = Self { first: self.first + number * len, ..*self };
            let open = &mut open[number * len / LANES..];
            match slots.len() {
                _ if dense >> (number * len / BLOCK) & 1 == 0 => {}
                LANES.. => block.by_vectors(sorter, scale, slots, open),
                LEAST_VECTOR_LEN.. if F::IS_F32 => block.padded(sorter, scale, slots, open),
                len => open[0] = (1 << len) - 1,
            }
        }
    }

    #[inline(always)]
    fn by_vectors<F: Methods>(
        &self,
        sorter: &mut Sorter<F>,
        scale: impl Scale,
        slots: &mut [u64],
        open: &mut [LaneSet],
    ) {
        let columns = &mut sorter.block;
        let is_folded = on_vectors!(self.set, simd => self.read(simd, (scale, slots), columns));
        F::settle(self.set, L::Family::KIND, sorter, open, slots);
        if is_folded {
            on_vectors!(self.set, _simd => self.unfold::<F>(sorter.counts(), slots));
        }
    }

    /// Fills up a vector with copies of the last element.
    #[inline(never)]
    fn padded<F: Methods>(
        &self,
        sorter: &mut Sorter<F>,
        scale: impl Scale,
        slots: &mut [u64],
        open: &mut [LaneSet],
    ) {
        let len = slots.len();
        let laws = array::from_fn::<_, LANES, _>(|i| self.laws.law(self.first + i.min(len - 1)));
        let whole = &mut array::from_fn::<_, LANES, _>(|i| slots[i.min(len - 1)]);
        Run { set: self.set, laws: &laws[..], first: 0 }.by_vectors(sorter, scale, whole, open);
        slots.copy_from_slice(&whole[..len]);
        open[0] &= (1 << len) - 1;
    }

    /// Fills the columns, and tells whether any law is folded.
    #[inline(always)]
    fn read<F: Float, S: Simd>(
        &self,
        simd: S,
        (scale, slots): (impl Scale, &[u64]),
        to: &mut Columns<F>,
    ) -> bool {
        let (len, is_hypergeometric) = (slots.len(), L::Family::KIND == Kind::Hypergeometric);
        let columns = to.parts(len, is_hypergeometric);
        let (part, mut is_folded) = (self.laws.vectors(self.first..self.first + len), false);
        for at in vector_starts(len) {
            let (lines, has_fold) =
                read_vector::<F, S, _>(simd, &part(at), (scale, line(slots, at)));
            unrolled!(i in [0 1 2 3] => *line_mut(columns[i], at) = lines[i]);
            if is_hypergeometric {
                *line_mut(columns[4], at) = lines[4];
            }
            is_folded |= has_fold;
        }
        let [means, mean_lows, ..] = columns;
        let limit = GREATEST_ROUNDED_MEAN.to_bits();
        if !F::IS_F32 && means.iter().fold(false, |any, &mean| any | (mean.into() > limit)) {
            for (low, law) in mean_lows.iter_mut().zip(self.laws(len)) {
                *low = F::bits_of(Query::exact(law, 0.0).mean_low);
            }
        }
        is_folded
    }

    #[inline(always)]
    fn unfold<F: Float>(&self, counts: &[F::Bits], slots: &mut [u64]) {
        let laws = self.laws(slots.len());
        for ((slot, &count), law) in slots.iter_mut().zip(counts).zip(laws) {
            let Fold { origin, is_mirrored } = law.fold();
            let is_settled = count != Sorter::<F>::OPEN;
            let origin = select_unpredictable(is_settled, origin, 0);
            *slot = Fold { origin, is_mirrored: is_mirrored & is_settled }.undo(*slot);
        }
    }

    #[inline(always)]
    fn singly<V: Levels>(&self, levels: &mut V, open: &[LaneSet], slots: &mut [u64]) {
        for_each_lane(open, |i| {
            let (law, level) = (self.laws.law(self.first + i), levels.scale().level(slots[i]));
            match checked_count_out_of_line(law, level) {
                Some(count) => slots[i] = count,
                None => levels.refuse(self.first + i),
            }
        });
    }

    #[inline(always)]
    fn laws(&self, len: usize) -> impl Iterator<Item = L::Family> {
        self.laws.laws(self.first..self.first + len)
    }

    /// If few laws can give anything but 0, writes the zeros, leaves the others `open`, and returns
    /// true. A stream then computes only their words.
    #[inline(always)]
    fn skip_empty_laws(
        &self,
        levels: &mut impl Levels,
        slots: &mut [u64],
        open: &mut [LaneSet],
    ) -> bool {
        let (len, is_empty) = (slots.len(), |i: usize| self.laws.law(self.first + i).is_empty());
        is_empty(0) && is_empty(len / 2) & is_empty(len - 1) && {
            let open = &mut open[..len.div_ceil(LANES)];
            self.find_occupied(len, open) * OCCUPIED_SHARE <= len && levels.write_only(open, slots)
        }
    }

    #[inline(never)]
    fn find_occupied(&self, len: usize, occupied: &mut [LaneSet]) -> usize {
        let (mut total, end) = (0, self.first + len);
        on_vectors!(self.set, _simd => {
            // The compiler makes vector code of this only for sets as wide as a parameter.
            for (first, sets) in (self.first..).step_by(64).zip(occupied.chunks_mut(64 / LANES)) {
                let mut bits = 0;
                for (i, law) in self.laws.laws(first..end.min(first + 64)).enumerate() {
                    bits |= u64::from(!law.is_empty()) << i;
                }
                total += bits.count_ones() as usize;
                (0..).zip(sets).for_each(|(i, set)| *set = (bits >> (i * LANES)) as LaneSet);
            }
        });
        total
    }
}

/// A line of each column, and whether any law is folded. In `f64` the means' low parts are left 0.
#[inline(always)]
pub(super) fn read_vector<F: Float, S: Simd, P: Family>(
    simd: S,
    laws: &[P; LANES],
    (scale, levels): (impl Scale, &[u64; LANES]),
) -> ([Line<F>; 5], bool) {
    let fields = load_fields(simd, laws);
    let (Shape { mean, overdispersion, depletion }, is_mirrored) = P::shapes(fields);
    let (mean, mean_low) = if F::IS_F32 { split_for_f32(mean) } else { (mean, mean.splat(0.0)) };
    let (mut tail, any_is_mirrored) =
        (scale.signed_tails::<F, S>(f64::load(simd, levels)), F64s::any(is_mirrored));
    if any_is_mirrored {
        tail = Lanes::select(F::mask_of(simd, f64::lanes_of(is_mirrored)), -tail, tail);
    }
    let doubles = [mean, mean_low, overdispersion, depletion];
    let [mean, mean_low, overdispersion, depletion] =
        unrolled!(i in [0 1 2 3] => F::store(F::from_doubles(doubles[i])));
    let is_folded = any_is_mirrored || P::is_any_shifted(fields);
    ([mean, mean_low, overdispersion, F::store(tail), depletion], is_folded)
}

/// The nearest number that an `f32` holds, and the rest.
#[inline(always)]
fn split_for_f32<L: Doubles>(x: L) -> (L, L) {
    const DROPPED: u32 = f64::MANTISSA_DIGITS - f32::MANTISSA_DIGITS;
    let rounded =
        L::with_bits(x.bits().plus(x.bits().splat(1 << (DROPPED - 1))).and(!0 << DROPPED));
    (rounded, x - rounded)
}

#[inline(always)]
fn is_too_wide_for_f32(kind: Kind, shape: Shape) -> bool {
    match kind {
        // The gamma limit serves these whatever their variance.
        Kind::NegativeBinomial => {
            shape.mean >= GREATEST_F32_MEAN / 2.0 && !Series::<false>::suits(shape)
        }
        Kind::BinomialOrPoisson | Kind::Hypergeometric => shape.variance() >= WIDE_VARIANCE,
    }
}

/// The methods of a precision, in their order. They see only shapes, so they are compiled once
/// for all laws.
pub(crate) trait Methods: Float + Sized {
    fn attempt_all<S: Simd>(pass: &mut Pass<Self, S>, kind: Kind);

    /// Writes the counts of the folded laws that it is sure of, and marks the others as `open`.
    fn settle(
        set: InstructionSet,
        kind: Kind,
        sorter: &mut Sorter<Self>,
        open: &mut [LaneSet],
        slots: &mut [u64],
    );
}

impl Methods for f32 {
    #[inline(always)]
    fn attempt_all<S: Simd>(pass: &mut Pass<f32, S>, kind: Kind) {
        match kind {
            Kind::BinomialOrPoisson => search_and_series::<_, false>(pass),
            Kind::NegativeBinomial => {
                pass.attempt_if_dominant::<Geometric>();
                search_and_series::<_, false>(pass);
                pass.attempt::<LargeGamma>();
                pass.attempt::<SmallGamma>();
            }
            Kind::Hypergeometric => search_and_series::<_, true>(pass),
        }
    }

    fn settle(
        set: InstructionSet,
        kind: Kind,
        sorter: &mut Sorter<f32>,
        open: &mut [LaneSet],
        slots: &mut [u64],
    ) {
        on_vectors!(set, simd => settle(simd, kind, sorter, open, slots));
    }
}

impl Methods for f64 {
    #[inline(always)]
    fn attempt_all<S: Simd>(pass: &mut Pass<f64, S>, kind: Kind) {
        match kind {
            Kind::BinomialOrPoisson => pass.attempt::<WideSeries>(),
            Kind::NegativeBinomial => {
                pass.attempt_if_dominant::<Geometric>();
                pass.attempt::<WideSeries>();
                pass.attempt::<LargeGamma>();
                pass.attempt::<SmallGamma>();
            }
            Kind::Hypergeometric => pass.attempt::<WideSeries<true>>(),
        }
    }

    fn settle(
        set: InstructionSet,
        kind: Kind,
        sorter: &mut Sorter<f64>,
        open: &mut [LaneSet],
        slots: &mut [u64],
    ) {
        on_vectors!(set, simd => settle(simd, kind, sorter, open, slots));
    }
}

#[inline(always)]
fn settle<F: Methods, S: Simd>(
    simd: S,
    kind: Kind,
    sorter: &mut Sorter<F>,
    open: &mut [LaneSet],
    slots: &mut [u64],
) {
    let mut pass = sorter.start(simd, slots.len(), open);
    F::attempt_all(&mut pass, kind);
    pass.write(slots);
}

/// In a block of small means the search is quicker than the series. In a mixed one it should get
/// only the laws that are too narrow for that.
#[inline(always)]
fn search_and_series<S: Simd, const HYPERGEOMETRIC: bool>(pass: &mut Pass<f32, S>) {
    if pass.skip_zeros(MOSTLY_ZEROS) {
        pass.attempt::<SequentialSearch<HYPERGEOMETRIC>>();
        return pass.attempt::<Series<HYPERGEOMETRIC>>();
    }
    let has_searched = pass.attempt_if_dominant::<SequentialSearch<HYPERGEOMETRIC>>();
    pass.skip_zeros(SOME_ZEROS);
    pass.attempt::<Series<HYPERGEOMETRIC>>();
    if !has_searched {
        pass.attempt::<SequentialSearch<HYPERGEOMETRIC>>();
    }
}
