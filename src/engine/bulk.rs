//! Masses and tails of many laws, on vectors and with the bits of the single calls.
//!
//! Each element has a *slot*, which holds its count until the bits of its value replace that. What
//! the vectors cannot serve, such as an extreme law, goes one by one.

use core::hint::select_unpredictable;

use fearless_simd::Simd;

use crate::family::{Classical, Column, Family, Fields, HasBetaTails, Kind, LawColumns, Laws};
use crate::inversion::Tail;
use crate::math::instruction_set::{InstructionSet, kernel, on_vectors};
use crate::math::lanes::{Doubles, Lanes};
use crate::math::vector::{F64s, Float, LANES, LaneSet, for_each_lane, list_lanes, write_lanes};
use crate::probability::{
    Beta, LaneTails, Scaled, Side, TAIL_BLOCK, TailBlock, Tails, ln_of_tail_or_complement,
    tail_or_complement,
};

/// Fewer elements than this are quicker one by one than in a vector.
const LEAST_ELEMENTS: usize = 8;

/// The elements that are sorted by their formulas together.
const PART: usize = 2 * TAIL_BLOCK;

/// The zeros in a block that repay taking its other masses apart.
const LEAST_GATHERED_ZEROS: usize = 2 * LANES;

/// A probability, as a function of a law and a count.
#[derive(Clone, Copy, Debug, PartialEq)]
#[expect(missing_docs, reason = "each is the method of its name")]
pub enum Function {
    Pmf,
    LnPmf,
    Tail(Tail),
    /// A tail that is not near 1, negated if it is the upper one; or NaN if it is near underflow.
    SignedTail,
}

impl Function {
    #[inline(never)]
    pub(crate) fn of(self, law: impl Family, k: u64) -> f64 {
        match self {
            Self::Pmf => law.pmf(k),
            Self::LnPmf => law.ln_pmf(k),
            _ => self.pick(law.tails(k)),
        }
    }

    /// The value of a function that is no mass.
    #[inline(always)]
    pub(crate) fn pick(self, tails: Tails) -> f64 {
        if let Self::Tail(tail) = self { tail.pick(tails) } else { tails.to_signed() }
    }
}

pub(crate) fn evaluate_singly<F: Family>(laws: Laws, function: Function, slots: &mut [u64]) {
    for (i, slot) in slots.iter_mut().enumerate() {
        *slot = function.of(laws.get::<F>(i), *slot).to_bits();
    }
}

/// Hands `by_vectors` all elements but a last few, which would leave most of a vector idle.
///
/// A build for size takes all of them singly. It keeps the operands of every long formula in memory,
/// which on AVX2 overflows the promised stack.
#[inline(always)]
pub(crate) fn evaluate<F: Family>(
    set: Option<InstructionSet>,
    laws: Laws,
    function: Function,
    slots: &mut [u64],
    by_vectors: impl FnOnce(InstructionSet, &mut [u64]),
) {
    let (rest, mut done) = (slots.len() % LANES, 0);
    if let Some(set) = set
        && !cfg!(optimised_for_size)
        && slots.len() >= LEAST_ELEMENTS
    {
        done = slots.len() - if rest < LEAST_ELEMENTS { rest } else { 0 };
        by_vectors(set, &mut slots[..done]);
    }
    evaluate_singly::<F>(laws.skip(done), function, &mut slots[done..]);
}

/// With replacement, a count of 0 has a short formula, which saves time only in a whole vector of them. So zeros are
/// taken apart where they are many, which gains a quarter on sparse counts (bench "in bulk").
#[inline(never)]
pub(crate) fn masses<F: Classical>(
    set: InstructionSet,
    laws: Laws,
    function: Function,
    slots: &mut [u64],
) {
    for (first, slots) in (0..).step_by(PART).zip(slots.chunks_mut(PART)) {
        let (laws, zeros) = (laws.skip(first), slots.iter().filter(|&&k| k == 0).count());
        if F::KIND == Kind::Hypergeometric || zeros < LEAST_GATHERED_ZEROS || zeros == slots.len() {
            masses_in_order::<F>(set, laws, function, slots);
            continue;
        }
        let (mut others, mut at_zero) = ([0; PART / LANES], [0; PART]);
        for (lanes, slots) in others.iter_mut().zip(slots.chunks(LANES)) {
            *lanes = slots.iter().rev().fold(0, |lanes, &k| lanes << 1 | LaneSet::from(k > 0));
        }
        gathered::<F>(set, (laws, function), &others, slots, masses_in_order::<F>);
        masses_in_order::<F>(set, laws, function, &mut at_zero[..slots.len()]);
        for (i, slot) in slots.iter_mut().enumerate() {
            *slot =
                select_unpredictable(others[i / LANES] >> (i % LANES) & 1 == 1, *slot, at_zero[i]);
        }
    }
}

#[inline(never)]
fn masses_in_order<F: Classical>(
    set: InstructionSet,
    laws: Laws,
    function: Function,
    slots: &mut [u64],
) {
    if function == Function::LnPmf {
        return on_vectors!(set, simd => by_vectors::<F, _>(simd, laws, Function::LnPmf, slots,
            #[inline(always)]
            |fields, k| (F::saddle_points(fields, k).ln(), 0)));
    }
    on_vectors!(set, simd => by_vectors::<F, _>(simd, laws, Function::Pmf, slots,
        #[inline(always)]
        |fields, k| (F::quick_pmfs(fields, k), f64::lanes_of(F::may_be_exact(fields, k)))));
}

/// Applies a `formula` to the fields and the counts of each vector. The lanes in which it gives NaN,
/// and those that it names, are left to the single call.
#[inline(always)]
pub(crate) fn by_vectors<F: Family, S: Simd>(
    simd: S,
    laws: Laws,
    function: Function,
    slots: &mut [u64],
    formula: impl Fn(Fields<F64s<S>>, F64s<S>) -> (F64s<S>, LaneSet),
) {
    for (vector, slots) in slots.chunks_mut(LANES).enumerate() {
        let laws = laws.skip(vector * LANES);
        let (values, left) = formula(laws.load::<F, S>(simd, slots.len()), counts(simd, slots));
        let values = Lanes::select(f64::mask_of(simd, left), values.splat(f64::NAN), values);
        for_each_lane(&[write_served(simd, values, slots)], |lane| {
            slots[lane] = function.of(laws.get::<F>(lane), slots[lane]).to_bits();
        });
    }
}

/// Writes the values that are not NaN, and returns the other lanes, whose slots keep their counts.
#[inline(always)]
pub(crate) fn write_served<S: Simd>(simd: S, values: F64s<S>, slots: &mut [u64]) -> LaneSet {
    let (is_served, kept) = (values.under(2.0), Column::of(slots).padded_lanes(0, slots.len()));
    write_lanes(f64::store(Lanes::select(is_served, values, f64::load(simd, &kept))), slots);
    present(slots) & !f64::lanes_of(is_served)
}

/// Turns the counts in some slots into the values of a function.
pub(crate) type Evaluate = fn(InstructionSet, Laws, Function, &mut [u64]);

/// Takes the short sums, and gathers what they leave into full vectors for the general methods.
#[inline(always)]
pub(crate) fn tails<F: Classical>(
    set: InstructionSet,
    (laws, function): (Laws, Function),
    slots: &mut [u64],
    long_tails: Evaluate,
) {
    for (first, slots) in (0..).step_by(PART).zip(slots.chunks_mut(PART)) {
        let laws = laws.skip(first);
        let open = short_tails::<F>(set, laws, function, slots);
        match open.iter().map(|lanes| lanes.count_ones() as usize).sum() {
            0 => {}
            len if len == slots.len() => long_tails(set, laws, function, slots),
            _ => gathered::<F>(set, (laws, function), &open, slots, long_tails),
        }
    }
}

/// Returns the elements that are left.
#[inline(never)]
fn short_tails<F: Classical>(
    set: InstructionSet,
    laws: Laws,
    function: Function,
    slots: &mut [u64],
) -> [LaneSet; PART / LANES] {
    let mut open = [0; _];
    on_vectors!(set, simd => for (i, slots) in slots.chunks_mut(LANES).enumerate() {
        let fields = laws.skip(i * LANES).load::<F, _>(simd, slots.len());
        let signed = F::short_tails(fields, counts(simd, slots));
        let values = match function {
            Function::Tail(tail) => {
                let is_own = if tail.is_upper() { signed.under(0.0) } else { signed.over(0.0) };
                let values = match tail.is_ln() {
                    true => ln_of_tail_or_complement(signed.lane_abs(), is_own),
                    false => tail_or_complement(signed.lane_abs(), is_own),
                };
                Lanes::select(signed.under(2.0), values, signed)
            }
            _ => signed,
        };
        open[i] = write_served(simd, values, slots);
    });
    open
}

/// Copies the `open` elements together, and evaluates them by `work`.
#[inline(never)]
fn gathered<F: Family>(
    set: InstructionSet,
    (laws, function): (Laws, Function),
    open: &[LaneSet],
    slots: &mut [u64],
    work: Evaluate,
) {
    let (list, [fields @ .., counts]) = (&mut [0; _], &mut [[0; TAIL_BLOCK]; 4]);
    let len = list_lanes(open, list);
    for places in list[..len].chunks(TAIL_BLOCK) {
        for (i, &place) in places.iter().enumerate() {
            let law = laws.get::<F>(place.into());
            (0..F::FIELDS).for_each(|field| fields[field][i] = law.field(field));
            counts[i] = slots[usize::from(place)];
        }
        let columns = &fields.each_ref().map(|field| Column::of(field));
        let (rows, counts) = (LawColumns::on_stack(columns), &mut counts[..places.len()]);
        evaluate::<F>(Some(set), rows.laws(), function, counts, |set, counts| {
            work(set, rows.laws(), function, counts);
        });
        places.iter().zip(counts).for_each(|(&place, value)| slots[usize::from(place)] = *value);
    }
}

#[inline(never)]
pub(crate) fn beta_tails<F: HasBetaTails>(
    set: InstructionSet,
    laws: Laws,
    function: Function,
    slots: &mut [u64],
) {
    let mut block = TailBlock::EMPTY;
    for (first, slots) in (0..).step_by(TAIL_BLOCK).zip(slots.chunks_mut(TAIL_BLOCK)) {
        on_vectors!(set, simd => start_tails::<F, _>(simd, function, &mut block, laws.skip(first), slots));
        finish_tails(set, function, &mut block, slots);
    }
}

/// Gives a block those laws that it can serve, and answers the others.
#[inline(always)]
fn start_tails<F: HasBetaTails, S: Simd>(
    simd: S,
    function: Function,
    block: &mut TailBlock,
    laws: Laws,
    slots: &mut [u64],
) {
    for (vector, slots) in slots.chunks_mut(LANES).enumerate() {
        let (laws, mut open) = (laws.skip(vector * LANES), present(slots));
        let (beta, ordinary) = &betas::<F, S>(simd, laws, slots);
        let taken = block.set(vector, beta, open & ordinary, &mut |lane| {
            let model = laws.get::<F>(lane).model();
            let Some(tails) = model.exact_tails(slots[lane]) else { return false };
            (slots[lane], open) = (function.pick(tails).to_bits(), open ^ 1 << lane);
            true
        });
        for_each_lane(&[open & !taken], |lane| {
            slots[lane] = function.of(laws.get::<F>(lane), slots[lane]).to_bits()
        });
    }
}

/// A vector of beta functions, and its ordinary lanes. Not inlined, so that its stack is free again.
#[inline(never)]
fn betas<F: HasBetaTails, S: Simd>(simd: S, laws: Laws, slots: &[u64]) -> (Beta<F64s<S>>, LaneSet) {
    kernel(
        simd,
        #[inline(always)]
        || {
            let fields = laws.load::<F, S>(simd, slots.len());
            let (beta, is_ordinary) = F::betas(fields, counts(simd, slots));
            (beta, f64::lanes_of(is_ordinary))
        },
    )
}

#[inline(never)]
fn finish_tails(set: InstructionSet, function: Function, block: &mut TailBlock, slots: &mut [u64]) {
    on_vectors!(set, simd => block.finish(simd, |i, tails| slots[i] = function.pick(tails).to_bits()));
}

/// The tails of a family whose formula has four cells. `start` works out most of them for the fields
/// and the counts of a vector, and `finish` completes one lane.
#[inline(always)]
pub(crate) fn four_cell_tails<F: Family, S: Simd>(
    simd: S,
    (laws, function, slots): (Laws, Function, &mut [u64]),
    start: impl Fn(Fields<F64s<S>>, F64s<S>) -> LaneTails,
    finish: impl Fn(F, u64, Side, Scaled, f64) -> Tails,
) {
    for (vector, slots) in slots.chunks_mut(LANES).enumerate() {
        let laws = laws.skip(vector * LANES);
        let started = start(laws.load::<F, S>(simd, slots.len()), counts(simd, slots));
        for (lane, slot) in slots.iter_mut().enumerate() {
            let (law, (side, prefactor, ratio)) = (laws.get::<F>(lane), started.get(lane));
            let value = match started.served >> lane & 1 {
                1 => function.pick(finish(law, *slot, side, prefactor, ratio)),
                _ => function.of(law, *slot),
            };
            *slot = value.to_bits();
        }
    }
}

/// The lanes of a vector that these slots fill.
#[inline(always)]
fn present(slots: &[u64]) -> LaneSet {
    !0 >> (LANES - slots.len())
}

/// The counts of up to a vector of slots, as doubles. A count from 2^63 on becomes negative.
#[inline(always)]
pub(crate) fn counts<S: Simd>(simd: S, slots: &[u64]) -> F64s<S> {
    F64s::from_signed(f64::load(simd, &Column::of(slots).padded_lanes(0, slots.len())).bits())
}
