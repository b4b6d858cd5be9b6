//! Masses and tails of many laws, on vectors and with the bits of the single calls.
//!
//! Each element has a *slot*, which holds its count until the bits of its value replace that. What
//! the vectors cannot serve, such as extreme laws and hypergeometric tails, goes one by one.

use core::hint::select_unpredictable;

use fearless_simd::Simd;

use crate::family::{Family, Fields, Kind, load_fields};
use crate::inversion::{Laws, Tail};
use crate::math::instruction_set::{InstructionSet, on_vectors};
use crate::math::lanes::{Doubles, Lanes};
use crate::math::vector::{F64s, Float, LANES, LaneSet, for_each_lane};
use crate::probability::{Beta, TAIL_BLOCK, TailBlock};

/// Fewer elements than this are quicker one by one than in a vector.
const LEAST_ELEMENTS: usize = 8;

/// The masses that are sorted together, and the zeros among them that repay that.
const MASS_BLOCK: usize = 128;
const LEAST_SORTED_ZEROS: usize = 2 * LANES;

/// A function of a law and a count.
pub(crate) trait Probability: Copy {
    const SERVES_HYPERGEOMETRIC: bool;

    fn of(self, law: impl Family, k: u64) -> f64;

    /// The work of [`Self::of_each`], for the laws that have a formula on vectors.
    fn on_vectors<F: Family>(self, set: InstructionSet, laws: &[F], slots: &mut [u64]);

    #[inline(always)]
    fn of_each<F: Family>(
        self,
        set: impl FnOnce() -> InstructionSet,
        laws: &[F],
        slots: &mut [u64],
    ) {
        let (rest, mut done) = (slots.len() % LANES, 0);
        if const { Self::SERVES_HYPERGEOMETRIC || !matches!(F::KIND, Kind::Hypergeometric) }
            && slots.len() >= LEAST_ELEMENTS
        {
            done = slots.len() - if rest < LEAST_ELEMENTS { rest } else { 0 };
            self.on_vectors(set(), laws, &mut slots[..done]);
        }
        for (i, slot) in slots.iter_mut().enumerate().skip(done) {
            *slot = singly(self, laws[i], *slot);
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Mass<const LN: bool>;

impl<const LN: bool> Probability for Mass<LN> {
    const SERVES_HYPERGEOMETRIC: bool = true;

    #[inline(always)]
    fn of(self, law: impl Family, k: u64) -> f64 {
        if LN { law.ln_pmf(k) } else { law.pmf(k) }
    }

    /// A count of 0 has a short formula, which saves time only in a whole vector of them.
    #[inline]
    fn on_vectors<F: Family>(self, set: InstructionSet, laws: &[F], slots: &mut [u64]) {
        for (laws, slots) in laws.chunks(MASS_BLOCK).zip(slots.chunks_mut(MASS_BLOCK)) {
            let zeros = slots.iter().filter(|&&k| k == 0).count();
            if zeros >= LEAST_SORTED_ZEROS && zeros < slots.len() {
                self.zeros_first(set, zeros, laws, slots);
            } else {
                self.in_order(set, laws, slots);
            }
        }
    }
}

impl<const LN: bool> Mass<LN> {
    #[inline(never)]
    fn zeros_first<F: Family>(
        self,
        set: InstructionSet,
        zeros: usize,
        laws: &[F],
        slots: &mut [u64],
    ) {
        let (mut sorted, mut counts) = ([laws[0]; MASS_BLOCK], [0; MASS_BLOCK]);
        let (mut zero, mut other) = (0, zeros);
        for (slot, &law) in slots.iter_mut().zip(laws) {
            let is_zero = *slot == 0;
            let place = select_unpredictable(is_zero, zero, other) % MASS_BLOCK;
            (sorted[place], counts[place], *slot) = (law, *slot, place as u64);
            (zero, other) = (zero + usize::from(is_zero), other + usize::from(!is_zero));
        }
        self.in_order(set, &sorted, &mut counts[..slots.len()]);
        slots.iter_mut().for_each(|slot| *slot = counts[*slot as usize % MASS_BLOCK]);
    }

    #[inline(never)]
    fn in_order<F: Family>(self, set: InstructionSet, laws: &[F], slots: &mut [u64]) {
        on_vectors!(set, simd => {
            for (first, slots) in (0..).step_by(LANES).zip(slots.chunks_mut(LANES)) {
                let (fields, k) = load(simd, laws, first, slots);
                let values = match LN {
                    true => F::saddle_points(fields, k).ln(),
                    false => F::quick_pmfs(fields, k),
                };
                let mut open = !f64::lanes_of(values.under(2.0));
                if !LN {
                    open |= f64::lanes_of(F::may_be_exact(fields, k));
                }
                let mut line = f64::store(values);
                for_each_lane(&[open & present(slots)], |lane| {
                    line[lane] = singly(self, laws[first + lane], slots[lane]);
                });
                match slots.first_chunk_mut() {
                    Some(whole) => *whole = line,
                    None => slots.copy_from_slice(&line[..slots.len()]),
                }
            }
        });
    }
}

impl Probability for Tail {
    const SERVES_HYPERGEOMETRIC: bool = false;

    #[inline(always)]
    fn of(self, law: impl Family, k: u64) -> f64 {
        self.pick(law.model().tails(k))
    }

    #[inline(never)]
    fn on_vectors<F: Family>(self, set: InstructionSet, laws: &[F], slots: &mut [u64]) {
        let mut block = TailBlock::EMPTY;
        for (first, slots) in (0..).step_by(TAIL_BLOCK).zip(slots.chunks_mut(TAIL_BLOCK)) {
            on_vectors!(set, simd => start_tails(simd, self, &mut block, (laws, first), slots));
            finish_tails(set, self, &mut block, slots);
        }
    }
}

/// Sets a block to those laws from `first` on that it can serve, and answers the others.
#[inline(always)]
fn start_tails<F: Family, S: Simd>(
    simd: S,
    tail: Tail,
    block: &mut TailBlock,
    (laws, first): (&[F], usize),
    slots: &mut [u64],
) {
    for (vector, slots) in slots.chunks_mut(LANES).enumerate() {
        let (first, mut open) = (first + vector * LANES, present(slots));
        let (beta, ordinary) = &betas(simd, laws, first, slots);
        let taken = block.set(vector, beta, open & ordinary, &mut |lane| {
            let model = laws[first + lane].model();
            let Some(tails) = model.exact_tails(slots[lane]) else { return false };
            (slots[lane], open) = (tail.pick(tails).to_bits(), open ^ 1 << lane);
            true
        });
        for_each_lane(&[open & !taken], |lane| {
            slots[lane] = singly(tail, laws[first + lane], slots[lane])
        });
    }
}

/// A vector of beta functions, and its ordinary lanes. Not inlined, so that its stack is free again.
#[inline(never)]
fn betas<F: Family, S: Simd>(
    simd: S,
    laws: &[F],
    first: usize,
    counts: &[u64],
) -> (Beta<F64s<S>>, LaneSet) {
    simd.vectorize(
        #[inline(always)]
        || {
            let (fields, k) = load(simd, laws, first, counts);
            let (beta, is_ordinary) = F::betas(fields, k).expect("a law with replacement");
            (beta, f64::lanes_of(is_ordinary))
        },
    )
}

/// As an `#[inline]` function, it is compiled only where it is used.
#[inline]
fn finish_tails(set: InstructionSet, tail: Tail, block: &mut TailBlock, slots: &mut [u64]) {
    on_vectors!(set, simd => block.finish(simd, |i, tails| slots[i] = tail.pick(tails).to_bits()));
}

#[inline(never)]
fn singly(function: impl Probability, law: impl Family, k: u64) -> u64 {
    function.of(law, k).to_bits()
}

#[inline(always)]
fn present(slots: &[u64]) -> LaneSet {
    !0 >> (LANES - slots.len())
}

/// The fields and the counts of up to a vector of laws from `first` on. The last stands in for
/// absent ones. A count from 2^63 on becomes negative.
#[inline(always)]
fn load<F: Family, S: Simd>(
    simd: S,
    laws: &[F],
    first: usize,
    counts: &[u64],
) -> (Fields<F64s<S>>, F64s<S>) {
    let (fields, counts) = match counts.first_chunk() {
        Some(counts) => {
            (load_fields(simd, &laws.vectors(first..first + LANES)(0)), f64::load(simd, counts))
        }
        None => {
            let own = |lane: usize| lane.min(counts.len() - 1);
            let padded: [_; LANES] = core::array::from_fn(|lane| laws[first + own(lane)]);
            (
                load_fields(simd, &padded),
                f64::load(simd, &core::array::from_fn(|lane| counts[own(lane)])),
            )
        }
    };
    (fields, F64s::from_signed(counts.bits()))
}
