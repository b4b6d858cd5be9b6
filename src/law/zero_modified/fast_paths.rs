//! The fast paths of a law with extra zeros or a hurdle.
//!
//! Above 0 its upper tail is a multiple of the inner law's. So a level is mapped to one of the inner
//! law, whose methods answer. What they leave open goes to the search on this law's own tails.

use core::hint::select_unpredictable;

use super::family::ZeroModifiedParameters;
use super::masses::ChangedMass;
use crate::engine::FastPaths;
use crate::engine::bulk::{Function, counts, evaluate, write_served};
use crate::engine::fast_paths::ROUGH_LEVEL_ERROR;
use crate::engine::spans::{Kernel, Reading, mark_all};
use crate::family::{Column, LawColumns, Laws};
use crate::inversion::method::proposal::upper_level;
use crate::inversion::{Level, Scale, Tail, Target};
use crate::math::elementary::exp_parts;
use crate::math::instruction_set::{InstructionSet, on_vectors};
use crate::math::lanes::{Lanes, two_to};
use crate::math::macros::{branch, unrolled};
use crate::math::vector::{Float, LANES, LaneSet, for_each_lane, write_lanes};
use crate::probability::{Model, Side, Tails};

/// The elements whose mapped levels are on the stack together.
const PART: usize = 128;

/// A mapped lower tail is 1 less an upper one, which is within 5e-14. From here on, that is within
/// `ROUGH_LEVEL_ERROR` of itself.
const LEAST_LOWER_TAIL: f64 = two_to(-13);

/// A word's signed tail is off by 2^-65. From here on, that is within those 5e-14.
const LEAST_WORD_TAIL: f64 = two_to(-20);

/// Under this share of zeros, it is quicker to draw from the inner law in vain than to mispredict.
const PREDICTABLE_ZEROS: f64 = 0.6;

/// The inner law's signed tail for one of this law; 0 if the count is surely 0, and NaN if the mapped
/// level would have too few digits. `ln_at_zero` is the inner law's, or -inf without a hurdle.
#[inline(always)]
fn mapped<L: Lanes>(signed_tail: L, zeros: L, ln_at_zero: L) -> L {
    let (one, upper) = (zeros.splat(1.0), upper_level(signed_tail));
    let positive = branch!(
        L,
        ln_at_zero.over(-40.0),
        {
            let (power, rest) = exp_parts(ln_at_zero.lane_max(one * -40.0), 13);
            (one - power) - power * rest
        },
        one
    );
    // The level as an upper tail of the law without its share of zeros.
    let of_rest = upper / (one - zeros);
    let (inner, nan) = (of_rest * positive, one.splat(f64::NAN));
    let lower = L::select(inner.under(1.0 - LEAST_LOWER_TAIL), one - inner, nan);
    let tail = L::select(inner.under(0.5), -inner, lower);
    // A level at the step of a hurdle's 0 has to be left to the search, and so has one that underflows.
    let is_clear = of_rest.under(1.0 - ROUGH_LEVEL_ERROR) & inner.over(1e-300);
    L::select(of_rest.over(1.0 + ROUGH_LEVEL_ERROR), one.splat(0.0), L::select(is_clear, tail, nan))
}

impl<F: FastPaths> FastPaths for ZeroModifiedParameters<F> {
    const KERNEL: Option<Kernel> =
        if F::KERNEL.is_some() { Some(mapping_kernel::<F>) } else { None };

    /// The inner law's quantile at about the mapped level.
    fn first_guess(self, model: &Self::Model, target: Target) -> u64 {
        let (smaller, change) = (target.smaller_tail(), model.change);
        let ln_mapped = smaller.ln_threshold() - model.weight().ln();
        let ln_at_zero = change.hurdle.map_or(f64::NEG_INFINITY, |tails| tails.ln(Side::Lower));
        let level = match smaller.side {
            Side::Upper if ln_mapped < -0.01 => Tail::LnSf.at(ln_mapped),
            // With no zeros, the level may be too small for a double.
            Side::Lower if self.zeros() == 0.0 && ln_mapped > ln_at_zero + 5.0 => {
                Tail::LnCdf.at(ln_mapped)
            }
            _ if target.is_met_by(model.tails(0)) => return 0,
            // Just past the step at 0, rounding leaves this law's tails flat over many counts. So
            // find the inner tail at which they move, by bisection on its bits.
            _ => {
                let (mut low, mut high) = (libm::exp(ln_at_zero).to_bits(), 1f64.to_bits());
                while high - low > 4 {
                    let (middle, inner) = (low.midpoint(high), |bits| {
                        Tails::exactly(Side::Lower, f64::from_bits(bits))
                    });
                    let is_met = target.is_met_by(change.tails(false, || inner(middle), || None));
                    (low, high) = if is_met { (low, middle) } else { (middle, high) };
                }
                Tail::Cdf.at(f64::from_bits(high))
            }
        };
        self.source().invert_out_of_line(level).unwrap_or(u64::MAX)
    }

    #[inline]
    fn invert(&self, level: Level) -> Option<u64> {
        let ln_at_zero = if self.is_hurdle() { self.inner.ln_pmf(0) } else { f64::NEG_INFINITY };
        let tail = mapped(level.signed_tail(), self.zeros(), ln_at_zero);
        let is_zero = tail == 0.0;
        if level.scale == Scale::Word && level.signed_tail().abs() < LEAST_WORD_TAIL {
            return self.search(level.target(), None);
        } else if (self.zeros() > PREDICTABLE_ZEROS) & is_zero {
            return Some(0);
        }
        match self.inner.propose(f64::select(is_zero, 0.25, tail)) {
            Some(count) => Some(select_unpredictable(is_zero, 0, count)),
            None if is_zero => Some(0),
            None => self.search(level.target(), None),
        }
    }

    /// The inner law's batch, and then a few steps for the change.
    fn evaluate_batch(
        set: Option<InstructionSet>,
        laws: Laws,
        function: Function,
        slots: &mut [u64],
    ) {
        evaluate::<Self>(set, laws, function, slots, |set, slots| {
            for (first, slots) in (0..).step_by(PART).zip(slots.chunks_mut(PART)) {
                match function {
                    Function::Pmf | Function::LnPmf => {
                        masses::<F>(set, laws.skip(first), function, slots)
                    }
                    _ => tails::<F>(set, laws.skip(first), function, slots),
                }
            }
        });
    }
}

fn masses<F: FastPaths>(set: InstructionSet, laws: Laws, function: Function, slots: &mut [u64]) {
    let (len, parts) = (slots.len(), &mut [[0; PART]; 3]);
    let [inner, ln_at_zero, overdispersions] = parts;
    inner[..len].copy_from_slice(slots);
    F::evaluate_batch(Some(set), laws, function, &mut inner[..len]);
    if write_at_zero::<F>(set, laws, Function::LnPmf, &mut ln_at_zero[..len]) {
        for (i, bits) in overdispersions[..len].iter_mut().enumerate() {
            *bits = laws.get::<F>(i).overdispersion_with_replacement().to_bits();
        }
    }
    let shares = (laws.rows.columns[F::FIELDS], laws.first);
    let open = change_masses(set, function == Function::LnPmf, shares, parts, slots);
    for_each_lane(&open, |i| {
        slots[i] = function.of(laws.get::<ZeroModifiedParameters<F>>(i), slots[i]).to_bits();
    });
}

/// Turns counts into masses or their logarithms, and returns the elements that it has left.
#[inline(never)]
fn change_masses(
    set: InstructionSet,
    is_ln: bool,
    (shares, first): (Column, usize),
    parts: &[[u64; PART]; 3],
    slots: &mut [u64],
) -> [LaneSet; PART / LANES] {
    let mut open = [0; _];
    on_vectors!(set, simd => for (i, slots) in slots.chunks_mut(LANES).enumerate() {
        let shares = f64::load(simd, &shares.padded_lanes(first + i * LANES, slots.len()));
        let [inner, ln_at_zero, overdispersion] =
            unrolled!(part in [0 1 2] => f64::load(simd, &parts[part].as_chunks().0[i]));
        let (zeros, is_hurdle, k) = (shares.lane_abs(), are_hurdles(shares), counts(simd, slots));
        let mass = ChangedMass { zeros, is_hurdle, k, ln_at_zero, overdispersion };
        let values = if is_ln { mass.ln(#[inline(always)] || inner) } else { mass.value(inner) };
        open[i] = write_served(simd, values, slots);
    });
    open
}

fn tails<F: FastPaths>(set: InstructionSet, laws: Laws, function: Function, slots: &mut [u64]) {
    let (len, [inner, at_zero]) = (slots.len(), &mut [[0; PART]; 2]);
    inner[..len].copy_from_slice(slots);
    F::evaluate_batch(Some(set), laws, Function::SignedTail, &mut inner[..len]);
    write_at_zero::<F>(set, laws, Function::SignedTail, &mut at_zero[..len]);
    for (i, slot) in slots.iter_mut().enumerate() {
        let law = laws.get::<ZeroModifiedParameters<F>>(i);
        let [inner, at_zero] =
            [inner[i], at_zero[i]].map(|bits| Tails::signed(f64::from_bits(bits)));
        let value = match inner.zip(at_zero).filter(|_| law.is_own_source()) {
            Some((inner, at_zero)) => function.pick(law.tails_from(*slot, || inner, || at_zero)),
            None => function.of(law, *slot),
        };
        *slot = value.to_bits();
    }
}

/// Turns zeros into the bits of a function of the inner laws at 0, if any of the laws is a hurdle.
fn write_at_zero<F: FastPaths>(
    set: InstructionSet,
    laws: Laws,
    function: Function,
    zeros: &mut [u64],
) -> bool {
    let has_hurdle = has_sign(laws.rows.columns[F::FIELDS], laws.first, zeros.len());
    if has_hurdle {
        F::evaluate_batch(Some(set), laws, function, zeros);
    }
    has_hurdle
}

/// The lanes whose shares of zeros have their sign bits set.
#[inline(always)]
fn are_hurdles<L: Lanes>(shares: L) -> L::Mask {
    shares.splat(1.0).times_sign_of(shares).under(0.0)
}

/// Whether any of `len` values from `first` on has its sign bit set.
fn has_sign(column: Column, first: usize, len: usize) -> bool {
    let vectors = (0..len).step_by(LANES).map(|at| column.padded_lanes(first + at, len - at));
    vectors.fold(0, |all, lanes| lanes.into_iter().fold(all, |all, bits| all | bits)) >> 63 == 1
}

fn mapping_kernel<F: FastPaths>(
    set: InstructionSet,
    laws: Laws,
    reading: Reading,
    slots: &mut [u64],
    open: &mut [LaneSet],
) {
    let (scale, inner_kernel) = match (reading, F::KERNEL) {
        (Reading::Levels(scale), Some(kernel)) => (scale, kernel),
        (Reading::RoughLevels(tail), Some(kernel)) => (Scale::Tail(tail), kernel),
        // An error that has been mapped once could grow past its bound in a second mapping.
        _ => return mark_all(slots.len(), open),
    };
    for (first, slots) in (0..).step_by(PART).zip(slots.chunks_mut(PART)) {
        let rows = &LawColumns { are_on_stack: true, ..*laws.rows };
        let laws = Laws { rows, ..laws.skip(first) };
        let (len, open, inner) = (slots.len(), &mut open[first / LANES..], &mut [0; PART]);
        write_at_zero::<F>(set, laws, Function::LnPmf, &mut inner[..len]);
        let zeros =
            map_levels(set, (laws.rows.columns[F::FIELDS], laws.first), scale, slots, inner);
        inner_kernel(set, laws, Reading::RoughTails, &mut inner[..len], open);
        merge(set, inner, &zeros, open, slots);
    }
}

/// Turns the inner laws' ln P(0) into their signed tails. It returns the elements that are surely 0.
#[inline(never)]
fn map_levels(
    set: InstructionSet,
    (shares, first): (Column, usize),
    scale: Scale,
    levels: &[u64],
    inner: &mut [u64; PART],
) -> [LaneSet; PART / LANES] {
    let (len, mut zeros) = (levels.len(), [0; _]);
    on_vectors!(set, simd => for (at, inner) in (0..len).step_by(LANES).zip(inner.as_chunks_mut().0) {
        let bits = f64::load(simd, &Column::of(levels).padded_lanes(at, len - at));
        let tails = match scale {
            Scale::Word => {
                let tails = f64::from_words(bits.bits());
                Lanes::select(tails.lane_abs().over(LEAST_WORD_TAIL), tails, tails.splat(f64::NAN))
            }
            Scale::Tail(tail) => tail.signed_tail(bits),
        };
        let shares = f64::load(simd, &shares.padded_lanes(first + at, len - at));
        let ln_at_zero = Lanes::select(are_hurdles(shares), f64::load(simd, inner), bits.splat(f64::NEG_INFINITY));
        let tails = mapped(tails, shares.lane_abs(), ln_at_zero);
        zeros[at / LANES] = f64::lanes_of(tails.lane_abs().under(f64::MIN_POSITIVE));
        *inner = f64::store(tails);
    });
    zeros
}

/// Writes the `zeros`, and the inner laws' counts of the other elements that are not `open`.
#[inline(never)]
fn merge(
    set: InstructionSet,
    inner: &[u64; PART],
    zeros: &[LaneSet],
    open: &mut [LaneSet],
    slots: &mut [u64],
) {
    on_vectors!(set, simd => for (i, slots) in slots.chunks_mut(LANES).enumerate() {
        open[i] &= !zeros[i];
        let levels = f64::load(simd, &Column::of(slots).padded_lanes(0, slots.len()));
        let counts = f64::load(simd, &inner.as_chunks().0[i]);
        let counts = Lanes::select(f64::mask_of(simd, zeros[i]), counts.splat(0.0), counts);
        write_lanes(f64::store(Lanes::select(f64::mask_of(simd, open[i]), levels, counts)), slots);
    });
}
