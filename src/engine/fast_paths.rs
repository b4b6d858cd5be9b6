//! What a family may supply to be fast. With none of it, every call is exact by the search alone.

use super::bulk::{Function, evaluate_singly};
use super::spans::{Kernel, Levels, invert_spans};
use crate::family::{Family, Laws};
use crate::inversion::bracket::Searched;
use crate::inversion::guess::by_normal_law;
use crate::inversion::search::least;
use crate::inversion::{Level, Target};
use crate::math::instruction_set::InstructionSet;
use crate::math::lanes::two_to;
use crate::math::vector::LaneSet;
use crate::probability::Model;

/// The relative error that a signed tail may have if it is given to [`FastPaths::propose`].
pub(crate) const ROUGH_LEVEL_ERROR: f64 = two_to(-30);

/// A family's quantiles and batches. Every item has a default, so `impl FastPaths for X {}` will do.
///
/// A method that a concrete family defines is compiled once, in this crate. A default is generic,
/// and so is compiled by each program that uses it.
pub(crate) trait FastPaths: Family {
    /// The kernel that answers most elements of a batch, if there is one.
    const KERNEL: Option<Kernel> = None;

    /// Where the search starts. It affects only the time.
    fn first_guess(self, model: &Self::Model, target: Target) -> u64 {
        by_normal_law(model.mode(), self.moments().variance, target)
    }

    /// The count, if it is the same for every signed tail within [`ROUGH_LEVEL_ERROR`] of this one,
    /// and a fast method can tell so.
    fn propose(self, _signed_tail: f64) -> Option<u64> {
        None
    }

    /// Whether the series alone settles nearly all of this law's draws in a batch, which can then be
    /// quicker than a table.
    fn suits_series(self) -> bool {
        false
    }

    /// The quantile at a level that is in range, or `None` if it is infinite or beyond `u64`.
    #[inline]
    fn invert(&self, level: Level) -> Option<u64> {
        self.search(level.target(), None)
    }

    /// [`Self::invert`], for the few draws that a kernel or a table leaves open.
    #[inline(never)]
    fn invert_out_of_line(self, level: Level) -> Option<u64> {
        self.invert(level)
    }

    /// Fills `slots` with the quantile of each law.
    fn invert_batch(set: Option<InstructionSet>, laws: Laws, levels: Levels, slots: &mut [u64]) {
        invert_batch::<Self>(set, laws, levels, slots);
    }

    /// Turns the count in each slot into the bits of the function's value for its law.
    fn evaluate_batch(
        _: Option<InstructionSet>,
        laws: Laws,
        function: Function,
        slots: &mut [u64],
    ) {
        evaluate_singly::<Self>(laws, function, slots);
    }

    /// The quantile at a level that is known to have one: a word, or a level that has been checked.
    #[inline(always)]
    fn count_at(&self, level: Level) -> u64 {
        let count = self.invert(level);
        debug_assert!(count.is_some());
        count.unwrap_or(u64::MAX)
    }

    #[inline(always)]
    fn draw(&self, word: u64) -> u64 {
        self.count_at(Level::word(word))
    }

    /// The quantile by the law's own tails.
    fn search(self, target: Target, guess: Option<u64>) -> Option<u64> {
        let (model, quick_ln_pmf) = (&self.model(), &|k| self.quick_ln_pmf(k));
        let law = Searched { model, width: self.width(), quick_ln_pmf };
        least(law, target, &|| guess.unwrap_or_else(|| self.first_guess(model, target)))
    }
}

/// The one driver of batches, with the parts that a family supplies.
#[inline(always)]
pub(crate) fn invert_batch<F: FastPaths>(
    set: Option<InstructionSet>,
    laws: Laws,
    levels: Levels,
    slots: &mut [u64],
) {
    // The kernel is wrapped in a closure so that it is inlined. A call through its pointer would
    // add a twentieth to a batch of 24 (bench "batch length").
    let kernel = {
        #[inline(always)]
        |set, laws: Laws, reading, slots: &mut [u64], open: &mut [LaneSet]| {
            if let Some(kernel) = F::KERNEL {
                kernel(set, laws, reading, slots, open)
            }
        }
    };
    invert_spans(
        set.zip(F::KERNEL.map(|_| kernel)),
        F::draw,
        F::invert_out_of_line,
        laws,
        levels,
        slots,
    );
}
