//! Many quantiles at once. Each element has a *slot* of the output, which holds the bits of its
//! level until its count replaces them.
//!
//! ```text
//! until the batch ends:
//!     if nearly all laws of the next block are empty: write their zeros
//!     else:
//!         put the levels of up to eight blocks in their slots
//!         choose f32, or f64 if a poll finds wide laws
//!         for each of those blocks:
//!             read     the laws and the levels into columns
//!             settle   what the methods are sure of, one method at a time
//!             write    those counts to their slots
//!     invert what is still open, one by one
//! ```
//!
//! The levels come first, so that a generator's chain of steps overlaps the set-up. The last step
//! starts when the columns have left the stack.

use core::array;

use fearless_simd::Simd;

use super::inputs::{CheckedLevels, FEW, Laws, Levels, Stored};
use super::level::{Scale, Words};
use super::method::bounds::ZeroByMean;
use super::method::gamma::{GREATEST_F32_MEAN, Geometric, LargeGamma, SmallGamma};
use super::method::proposal::{GREATEST_ROUNDED_MEAN, Method, Query};
use super::method::sequential_search::SequentialSearch;
use super::method::series::{Series, WIDE_VARIANCE, WideSeries};
use super::pass::{MOST_LANES, Pass};
use super::single::{checked_count, checked_count_out_of_line, count_at};
use super::sorter::{BLOCK, Record, Sorter, with_sorter};
use crate::family::{Family, Kind, Shape, load_fields};
use crate::math::instruction_set::{InstructionSet, best_instruction_set, on_vectors};
use crate::math::lanes::{Doubles, Integers, Lanes};
use crate::math::macros::unrolled;
use crate::math::normal::Normal;
use crate::math::vector::{F64s, Float, LANES, LaneSet, for_each_lane, line, vector_starts};

/// Fewer elements are quicker one by one than padded to a vector.
pub(crate) const LEAST_VECTOR_LEN: usize = 12;

/// The most elements that share a precision, and the cost of clearing a sorter.
const SPAN: usize = 8 * BLOCK;

/// A span goes in `f64` if one polled law in this many is too wide for `f32`. A smaller share of
/// them is quicker one by one.
const WIDE_SHARE: usize = 4;

/// With so many tiny means in the first vector, it pays to settle the zeros first.
const SOME_LANES: u32 = 8;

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

/// Turns up to [`BLOCK`] words into draws, for a caller that keeps a sorter for many such calls.
#[inline(always)]
pub(crate) fn invert_words<F: Precision>(
    set: InstructionSet,
    sorter: &mut Sorter<F>,
    laws: &impl Laws,
    slots: &mut [u64],
) {
    let (run, open) = (Run { set, laws, first: 0 }, &mut [0; BLOCK / LANES]);
    let words = &mut Stored { refused: &mut [], scale: Words };
    if !run.skip_empty_laws(words, slots, open) {
        run.blocks(sorter, Words, slots, open);
    }
    run.singly(words, open, slots);
}

#[inline(never)]
pub(super) fn invert_spans<L: Laws + ?Sized>(
    set: InstructionSet,
    laws: &L,
    mut levels: impl Levels,
    out: &mut [u64],
) {
    let (levels, mut first) = (&mut levels, 0);
    while first < out.len() {
        let (run, open) = (Run { set, laws, first }, &mut [0; SPAN / LANES]);
        let (rest, slots) = (out.len() - first, &mut out[first..]);
        let mut len = rest.min(BLOCK);
        if !run.skip_empty_laws(levels, &mut slots[..len], open) {
            while len < rest.min(SPAN) && !run.at(len).looks_empty(BLOCK.min(rest - len)) {
                len = rest.min(len + BLOCK);
            }
            let (scale, slots) = (levels.scale(), &mut slots[..len]);
            levels.write(slots);
            if run.is_wide(len) {
                with_sorter::<f64>(len, L::ARE_ON_STACK, &mut |s| {
                    run.blocks(s, scale, slots, open)
                });
            } else {
                with_sorter::<f32>(len, L::ARE_ON_STACK, &mut |s| {
                    run.blocks(s, scale, slots, open)
                });
            }
        }
        run.singly(levels, &open[..len.div_ceil(LANES)], slots);
        first += len;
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
    fn at(&self, offset: usize) -> Self {
        Self { first: self.first + offset, ..*self }
    }

    #[inline(always)]
    fn law(&self, i: usize) -> L::Family {
        self.laws.law(self.first + i)
    }

    #[inline(always)]
    fn laws(&self, len: usize) -> impl Iterator<Item = L::Family> {
        self.laws.laws(self.first..self.first + len)
    }

    #[inline(always)]
    fn looks_empty(&self, len: usize) -> bool {
        self.law(0).is_empty() && self.law(len / 2).is_empty() & self.law(len - 1).is_empty()
    }

    /// If few laws can give anything but 0, writes the zeros, leaves the others `open`, and returns
    /// true. Only the words of those are computed.
    #[inline(always)]
    fn skip_empty_laws(
        &self,
        levels: &mut impl Levels,
        slots: &mut [u64],
        open: &mut [LaneSet],
    ) -> bool {
        let len = slots.len();
        self.looks_empty(len)
            && self.find_occupied(len, open) * (BLOCK / FEW) <= len
            && levels.write_only(&open[..len.div_ceil(LANES)], slots)
    }

    #[inline(never)]
    fn find_occupied(&self, len: usize, occupied: &mut [LaneSet]) -> usize {
        let mut total = 0;
        on_vectors!(self.set, _simd => {
            // The compiler makes vector code of this only for sets as wide as a parameter.
            for (at, sets) in (0..len).step_by(64).zip(occupied.chunks_mut(64 / LANES)) {
                let mut bits = 0;
                for (i, law) in self.at(at).laws(64.min(len - at)).enumerate() {
                    bits |= u64::from(!law.is_empty()) << i;
                }
                total += bits.count_ones() as usize;
                (0..).zip(sets).for_each(|(i, set)| *set = (bits >> (i * LANES)) as LaneSet);
            }
        });
        total
    }

    /// Polls about eight of `len` laws, or one for each vector of fewer.
    #[inline(always)]
    fn is_wide(&self, len: usize) -> bool {
        let (step, mut polled, mut wide) = ((len / 8).max(LANES + 1), 0, 0);
        while polled * step < len {
            let shape = self.law(polled * step).shape();
            wide += usize::from(match L::Family::KIND {
                // The gamma limit serves these whatever their variance.
                Kind::NegativeBinomial => {
                    shape.mean >= GREATEST_F32_MEAN / 2.0 && !Series::<false>::suits(shape)
                }
                Kind::BinomialOrPoisson | Kind::Hypergeometric => shape.variance() >= WIDE_VARIANCE,
            });
            polled += 1;
        }
        wide * WIDE_SHARE >= polled
    }

    /// Writes the counts that some method is sure of, and marks the other elements as `open`.
    #[inline(always)]
    fn blocks<F: Precision>(
        &self,
        sorter: &mut Sorter<F>,
        scale: impl Scale,
        slots: &mut [u64],
        open: &mut [LaneSet],
    ) {
        let capacity = sorter.block.len() * LANES;
        for (number, slots) in slots.chunks_mut(capacity).enumerate() {
            let (block, open) =
                (self.at(number * capacity), &mut open[number * capacity / LANES..]);
            match slots.len() {
                LANES.. => block.by_vectors(sorter, scale, slots, open),
                LEAST_VECTOR_LEN.. if F::IS_F32 => open[0] = block.padded(sorter, scale, slots),
                len => open[0] = (1 << len) - 1,
            }
        }
    }

    /// Fills up a vector with copies of the last element, and returns its open lanes.
    #[inline(never)]
    fn padded<F: Precision>(
        &self,
        sorter: &mut Sorter<F>,
        scale: impl Scale,
        slots: &mut [u64],
    ) -> LaneSet {
        let (len, open) = (slots.len(), &mut [0]);
        let laws = array::from_fn::<_, LANES, _>(|i| self.law(i.min(len - 1)));
        let whole = &mut array::from_fn::<_, LANES, _>(|i| slots[i.min(len - 1)]);
        Run { set: self.set, laws: &laws[..], first: 0 }.by_vectors(sorter, scale, whole, open);
        slots.copy_from_slice(&whole[..len]);
        open[0] & ((1 << len) - 1)
    }

    #[inline(always)]
    fn by_vectors<F: Precision>(
        &self,
        sorter: &mut Sorter<F>,
        scale: impl Scale,
        slots: &mut [u64],
        open: &mut [LaneSet],
    ) {
        let is_folded = on_vectors!(self.set, simd => self.read(simd, scale, slots, sorter.block));
        F::settle(self.set, L::Family::KIND, sorter, open, slots);
        if is_folded {
            self.unfold(open, slots);
        }
    }

    /// Fills the records, and tells whether any law is folded.
    #[inline(always)]
    fn read<F: Float, S: Simd>(
        &self,
        simd: S,
        scale: impl Scale,
        slots: &[u64],
        records: &mut [Record<F>],
    ) -> bool {
        let (laws, mut is_folded) =
            (self.laws.vectors(self.first..self.first + slots.len()), false);
        for (at, record) in vector_starts(slots.len()).zip(records) {
            let has_fold;
            (*record, has_fold) = read_vector(simd, &laws(at), scale, line(slots, at));
            is_folded |= has_fold;
            if !F::IS_F32
                && F::Vector::<S>::any(record.query(simd).shape.mean.over(GREATEST_ROUNDED_MEAN))
            {
                for (low, law) in record.fields[4].iter_mut().zip(self.at(at).laws(LANES)) {
                    *low = F::bits_of(Query::exact(law, 0.0).mean_low);
                }
            }
        }
        is_folded
    }

    /// Open levels are folded first, so that one loop without branches can unfold every slot.
    #[inline(never)]
    fn unfold(&self, open: &[LaneSet], slots: &mut [u64]) {
        let len = slots.len();
        for_each_lane(&open[..len.div_ceil(LANES)], |i| {
            slots[i] = self.law(i).fold().apply(slots[i])
        });
        on_vectors!(self.set, _simd => for (slot, law) in slots.iter_mut().zip(self.laws(len)) {
            *slot = law.fold().undo(*slot);
        });
    }

    #[inline(always)]
    fn singly(&self, levels: &mut impl Levels, open: &[LaneSet], slots: &mut [u64]) {
        for_each_lane(open, |i| {
            match checked_count_out_of_line(self.law(i), levels.scale().level(slots[i])) {
                Some(count) => slots[i] = count,
                None => levels.refuse(self.first + i),
            }
        });
    }
}

/// The queries of these laws, and whether any law is folded. In `f64` the means' low parts are left 0.
#[inline(always)]
pub(super) fn read_vector<F: Float, S: Simd, P: Family>(
    simd: S,
    laws: &[P; LANES],
    scale: impl Scale,
    levels: &[u64; LANES],
) -> (Record<F>, bool) {
    let fields = load_fields(simd, laws);
    let (Shape { mean, overdispersion, depletion }, is_mirrored) = P::shapes(fields);
    let (mean, mean_low) = if F::IS_F32 { split_for_f32(mean) } else { (mean, mean.splat(0.0)) };
    let (mut tail, any_is_mirrored) =
        (scale.signed_tails::<F, S>(f64::load(simd, levels)), F64s::any(is_mirrored));
    if any_is_mirrored {
        tail = Lanes::select(F::mask_of(simd, f64::lanes_of(is_mirrored)), -tail, tail);
    }
    let doubles = [mean, overdispersion, depletion, mean_low];
    let [mean, overdispersion, depletion, mean_low] =
        unrolled!(i in [0 1 2 3] => F::store(F::from_doubles(doubles[i])));
    let is_folded = any_is_mirrored || P::is_any_shifted(fields);
    (Record::open([mean, overdispersion, F::store(tail), depletion, mean_low]), is_folded)
}

/// The nearest number that an `f32` holds, and the rest.
#[inline(always)]
fn split_for_f32<L: Doubles>(x: L) -> (L, L) {
    const DROPPED: u32 = f64::MANTISSA_DIGITS - f32::MANTISSA_DIGITS;
    let rounded =
        L::with_bits(x.bits().plus(x.bits().splat(1 << (DROPPED - 1))).and(!0 << DROPPED));
    (rounded, x - rounded)
}

/// The methods see only shapes, so they are compiled once for each precision, and not for each
/// caller.
pub(crate) trait Precision: Float {
    /// Writes the counts of the folded laws that it is sure of, and marks the others as `open`.
    fn settle(
        set: InstructionSet,
        kind: Kind,
        sorter: &mut Sorter<Self>,
        open: &mut [LaneSet],
        slots: &mut [u64],
    );
}

macro_rules! precisions {
    ($($float:ty: $attempt_all:ident),*) => {$(
        impl Precision for $float {
            fn settle(
                set: InstructionSet,
                kind: Kind,
                sorter: &mut Sorter<Self>,
                open: &mut [LaneSet],
                slots: &mut [u64],
            ) {
                on_vectors!(set, simd => {
                    let mut pass = Pass::new(simd, sorter, slots.len());
                    $attempt_all(&mut pass, kind);
                    pass.write(slots, open);
                });
            }
        }
    )*};
}
precisions!(f32: attempt_narrow, f64: attempt_wide);

#[inline(always)]
fn attempt_narrow<S: Simd>(pass: &mut Pass<f32, S>, kind: Kind) {
    match kind {
        Kind::BinomialOrPoisson => search_and_series::<_, false>(pass),
        Kind::NegativeBinomial => {
            geometric(pass);
            search_and_series::<_, false>(pass);
            pass.attempt::<LargeGamma>();
            pass.attempt::<SmallGamma>();
        }
        Kind::Hypergeometric => search_and_series::<_, true>(pass),
    }
}

#[inline(always)]
fn attempt_wide<S: Simd>(pass: &mut Pass<f64, S>, kind: Kind) {
    match kind {
        Kind::BinomialOrPoisson => pass.attempt::<WideSeries>(),
        Kind::NegativeBinomial => {
            geometric(pass);
            pass.attempt::<WideSeries>();
            pass.attempt::<LargeGamma>();
            pass.attempt::<SmallGamma>();
        }
        Kind::Hypergeometric => pass.attempt::<WideSeries<true>>(),
    }
}

/// The other methods serve a few geometric laws well enough.
#[inline(always)]
fn geometric<F: Float<Vector<S>: Normal>, S: Simd>(pass: &mut Pass<F, S>) {
    if pass.poll::<Geometric>() >= MOST_LANES {
        pass.run_on_all::<Geometric>();
    }
}

/// In a block of small means the search is quicker than the series. In a mixed one it should get
/// only the laws that are too narrow for that.
#[inline(always)]
fn search_and_series<S: Simd, const HYPERGEOMETRIC: bool>(pass: &mut Pass<f32, S>) {
    let is_small = pass.poll::<SequentialSearch<HYPERGEOMETRIC>>() >= MOST_LANES;
    if pass.poll::<ZeroByMean>() >= if is_small { MOST_LANES } else { SOME_LANES } {
        pass.run_on_all::<ZeroByMean>();
    }
    if is_small {
        pass.attempt::<SequentialSearch<HYPERGEOMETRIC>>();
    }
    pass.attempt::<Series<HYPERGEOMETRIC>>();
    if !is_small {
        pass.attempt::<SequentialSearch<HYPERGEOMETRIC>>();
    }
}
