//! The kernel of the classical laws: it settles most quantiles of a span on vectors.
//!
//! ```text
//! choose f32, or f64 if a sample of the laws finds wide ones
//! for each block:
//!     read     the levels and the shapes of the folded laws into records
//!     settle   what the methods are sure of, one method at a time
//!     write    those counts to their slots, and unfold them
//! ```

use fearless_simd::Simd;

use super::pass::{MOST_LANES, Pass};
use super::spans::{Reading, mark_all};
use super::workspace::{
    DEPLETION, MEAN, MEAN_LOW, OVERDISPERSION, Record, SIGNED_TAIL, Workspace, with_workspace,
};
use crate::family::{Classical, Kind, LawColumns, Laws, Shape};
use crate::inversion::Scale;
use crate::inversion::method::bounds::ZeroByMean;
use crate::inversion::method::gamma::{
    GREATEST_F32_MEAN, Geometric, LargeGamma, PreciseGamma, SmallGamma,
};
use crate::inversion::method::proposal::{Method, needed_mean_low};
use crate::inversion::method::sequential_search::SequentialSearch;
use crate::inversion::method::series::{Series, WIDE_VARIANCE, WideSeries};
use crate::math::instruction_set::{InstructionSet, on_vectors};
use crate::math::lanes::{Doubles, Integers, Lanes};
use crate::math::macros::each_lane;
use crate::math::normal::Normal;
use crate::math::vector::{F64s, Float, LANES, LaneSet, for_each_lane, lanes_at, vector_starts};

/// A span goes in `f64` if one sampled law in this many is too wide for `f32`. A smaller share of
/// them is quicker one by one.
const WIDE_SHARE: i32 = 4;

/// With so many tiny means in the first vector, it pays to settle the zeros first.
const SOME_LANES: u32 = 8;

/// Replaces each level whose count some method is sure of, and marks the others as `open`.
#[inline(always)]
pub(crate) fn run_kernel<P: Classical>(
    set: InstructionSet,
    laws: Laws,
    reading: Reading,
    slots: &mut [u64],
    open: &mut [LaneSet],
) {
    // Only the bands in `f32` have room for the error of a rough tail.
    if matches!(reading, Reading::Levels(_)) && is_wide::<P>(laws, slots.len()) {
        run_in_new_workspace::<P, f64>(set, laws, reading, slots, open);
    } else {
        run_in_new_workspace::<P, f32>(set, laws, reading, slots, open);
    }
}

/// Whether a span needs `f64`, judged by about eight of its `len` laws, or one for each vector of fewer.
#[inline(always)]
fn is_wide<P: Classical>(laws: Laws, len: usize) -> bool {
    let (step, mut at, mut balance) = ((len / 8).max(LANES + 1), 0, 0);
    while at < len {
        let shape = laws.get::<P>(at).unfolded_shape();
        let is_wide = match P::KIND {
            // The gamma limit serves these whatever their variance.
            Kind::NegativeBinomial => {
                shape.mean >= GREATEST_F32_MEAN / 2.0 && !Series::<false>::suits(shape)
            }
            // A count from 2^63 on makes this shape negative or NaN.
            Kind::BinomialOrPoisson | Kind::Hypergeometric => {
                !(0.0..WIDE_VARIANCE).contains(&shape.variance())
            }
        };
        (at, balance) = (at + step, balance + i32::from(is_wide) * WIDE_SHARE - 1);
    }
    balance >= 0
}

#[inline(always)]
fn run_in_new_workspace<P: Classical, F: Precision>(
    set: InstructionSet,
    laws: Laws,
    reading: Reading,
    slots: &mut [u64],
    open: &mut [LaneSet],
) {
    with_workspace::<F>(slots.len(), laws.rows.are_on_stack, &mut |space| {
        run_in_workspace::<P, F>(set, space, laws, reading, slots, open)
    });
}

#[inline(always)]
pub(crate) fn run_in_workspace<P: Classical, F: Precision>(
    set: InstructionSet,
    space: &mut Workspace<F>,
    laws: Laws,
    reading: Reading,
    slots: &mut [u64],
    open: &mut [LaneSet],
) {
    let (capacity, mut first, mut has_shapes) = (space.block.len() * LANES, 0, false);
    while first < slots.len() {
        let len = capacity.min(slots.len() - first);
        let (laws, slots, open) =
            (laws.skip(first), &mut slots[first..][..len], &mut open[first / LANES..]);
        if len < LANES {
            return mark_all(len, open);
        }
        // Words are read along with the laws, which saves a pass over the block.
        let are_words = reading == Reading::Levels(Scale::Word);
        if !are_words || has_shapes {
            read_levels(set, reading, slots, space.block);
        }
        let is_folded = !has_shapes
            && on_vectors!(set, simd => read_laws::<P, F, _>(simd, laws, (slots, are_words), space));
        // One law leaves its shapes in the records for the next block. That saves `fill` a tenth (bench "fixed parameters").
        has_shapes = !is_folded && laws.are_all_one::<P>();
        F::run_methods(set, P::KIND, space, slots, open);
        if is_folded {
            unfold::<P>(set, laws, open, slots);
        }
        first += len;
    }
}

/// Gives the records the signed tails of the levels, and opens their counts.
#[inline(never)]
fn read_levels<F: Float>(
    set: InstructionSet,
    reading: Reading,
    slots: &[u64],
    records: &mut [Record<F>],
) {
    on_vectors!(set, simd => for (at, record) in vector_starts(slots.len()).zip(records) {
        let bits = f64::load(simd, lanes_at(slots, at));
        record.counts = [F::ONES; LANES];
        let tails = match reading {
            Reading::Levels(Scale::Word) => F::from_words(bits.bits()),
            Reading::Levels(Scale::Tail(tail)) | Reading::RoughLevels(tail) => {
                F::from_doubles(tail.signed_tail(bits))
            }
            Reading::RoughTails => {
                let asks = |i: usize| lanes_at(slots, at)[i] != 0;
                record.counts = each_lane!(i => if asks(i) { F::ONES } else { F::ZERO });
                F::from_doubles(Lanes::select(bits.lane_abs().over(0.0), bits, bits.splat(f64::NAN)))
            }
        };
        record.parts[SIGNED_TAIL] = F::store(tails);
    });
}

/// Gives the records the shapes of the folded laws, and the signed tails of the slots if those hold
/// words. It mirrors the tails to match the shapes, and tells whether any law is folded.
#[inline(always)]
pub(crate) fn read_laws<P: Classical, F: Float, S: Simd>(
    simd: S,
    laws: Laws,
    (slots, are_words): (&[u64], bool),
    space: &mut Workspace<F>,
) -> bool {
    // Without this copy, the compiler would load each column's address again after every store.
    let columns = &[0, 1, 2].map(|place| laws.rows.columns[place.min(P::FIELDS - 1)]);
    let rows = &LawColumns { columns, ..*laws.rows };
    let (laws, mut is_folded) = (Laws { rows, ..laws }, false);
    for (at, Record { parts, counts }) in vector_starts(slots.len()).zip(&mut *space.block) {
        if are_words {
            let words = f64::load(simd, lanes_at(slots, at)).bits();
            (parts[SIGNED_TAIL], *counts) = (F::store(F::from_words(words)), [F::ONES; LANES]);
        }
        let fields = laws.skip(at).load::<P, S>(simd, LANES);
        let (Shape { mean, overdispersion, depletion }, is_mirrored) = P::shapes(fields);
        let (high, low) = if F::IS_F32 {
            split_for_f32(mean)
        } else {
            (mean, needed_mean_low::<P, _>(fields, mean))
        };
        parts[MEAN] = F::store(F::from_doubles(high));
        parts[MEAN_LOW] = F::store(F::from_doubles(low));
        parts[OVERDISPERSION] = F::store(F::from_doubles(overdispersion));
        if P::KIND == Kind::Hypergeometric {
            parts[DEPLETION] = F::store(F::from_doubles(depletion));
        }
        if F64s::any(is_mirrored) {
            let (tails, mask) =
                (F::load(simd, &parts[SIGNED_TAIL]), F::mask_of(simd, f64::lanes_of(is_mirrored)));
            (parts[SIGNED_TAIL], is_folded) = (F::store(Lanes::select(mask, -tails, tails)), true);
        }
        is_folded |= P::is_any_shifted(fields);
    }
    is_folded
}

/// Turns counts of the folded laws into those of the laws themselves. The levels of open slots are
/// folded first, so that one loop without branches can unfold every slot.
#[inline(never)]
fn unfold<P: Classical>(set: InstructionSet, laws: Laws, open: &[LaneSet], slots: &mut [u64]) {
    let (fold, len) = (|i| laws.get::<P>(i).fold(), slots.len());
    for_each_lane(&open[..len.div_ceil(LANES)], |i| slots[i] = fold(i).apply(slots[i]));
    let (vectors, rest) = slots.as_chunks_mut::<LANES>();
    on_vectors!(set, _simd => for (vector, slots) in vectors.iter_mut().enumerate() {
        let law = laws.vector::<P>(vector * LANES);
        for (lane, slot) in slots.iter_mut().enumerate() {
            *slot = law(lane).fold().undo(*slot);
        }
    });
    (len - rest.len()..).zip(rest).for_each(|(i, slot)| *slot = fold(i).undo(*slot));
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
/// family.
pub(crate) trait Precision: Float {
    /// Writes the counts of the folded laws that it is sure of, and marks the others as `open`.
    fn run_methods(
        set: InstructionSet,
        kind: Kind,
        space: &mut Workspace<Self>,
        slots: &mut [u64],
        open: &mut [LaneSet],
    );
}

macro_rules! precisions {
    ($($float:ty: $attempt_all:ident),*) => {$(
        impl Precision for $float {
            #[inline(never)]
            fn run_methods(
                set: InstructionSet,
                kind: Kind,
                space: &mut Workspace<Self>,
                slots: &mut [u64],
                open: &mut [LaneSet],
            ) {
                on_vectors!(set, simd => {
                    let mut pass = Pass::new(simd, space, slots.len());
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
            pass.attempt::<PreciseGamma<true>>();
            pass.attempt::<PreciseGamma<false>>();
        }
        Kind::Hypergeometric => pass.attempt::<WideSeries<true>>(),
    }
}

/// The other methods serve a few geometric laws well enough.
#[inline(always)]
fn geometric<F: Float<Vector<S>: Normal>, S: Simd>(pass: &mut Pass<F, S>) {
    if pass.suited_in_sample::<Geometric>() >= MOST_LANES {
        pass.run_on_all::<Geometric>();
    }
}

/// In a block of small means the search is quicker than the series. In a mixed one it should get
/// only the laws that are too narrow for that.
#[inline(always)]
fn search_and_series<S: Simd, const HYPERGEOMETRIC: bool>(pass: &mut Pass<f32, S>) {
    let is_small = pass.suited_in_sample::<SequentialSearch<HYPERGEOMETRIC>>() >= MOST_LANES;
    if pass.suited_in_sample::<ZeroByMean>() >= if is_small { MOST_LANES } else { SOME_LANES } {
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
