//! One quantile: the stages of `method/order.rs`, and then the law's own tails.

use core::ops::ControlFlow;

use super::bracket::Searched;
use super::guess::by_masses;
use super::level::{Level, Target};
use super::method::order::{in_turn, last_resort, shortcut};
use super::method::proposal::{Proposal, Query};
use super::search;
use crate::family::{Family, Fold, Kind};

/// The quantile at `level`, or `None` if it is infinite or beyond `u64`.
///
/// The reference tells the compiler that the slow path cannot change the law. So in a loop over
/// one law, what depends on that alone is computed once.
#[inline(always)]
pub(super) fn invert<F: Family>(law: &F, level: impl Level) -> Option<u64> {
    // Converting by bits takes more steps, which pays only before the negative binomial's long
    // shortcut.
    let is_long = F::KIND == Kind::NegativeBinomial;
    let tail = if is_long { level.signed_tail_by_bits() } else { level.signed_tail() };
    let (count, certain) = shortcut(F::KIND, law.unfolded_shape(), tail);
    if certain { Some(count) } else { invert_by_methods(*law, level) }
}

/// The quantile at a level that is known to have one: a word, or a level that has been checked.
#[inline(always)]
pub(crate) fn count_at(law: &impl Family, level: impl Level) -> u64 {
    let count = invert(law, level);
    debug_assert!(count.is_some());
    count.unwrap_or(u64::MAX)
}

/// As [`invert`], for a level that may be out of range.
#[inline(always)]
pub(super) fn checked_count(law: &impl Family, level: impl Level) -> Option<u64> {
    if level.is_in_range() { invert(law, level) } else { None }
}

/// For the few elements that a block leaves open.
#[inline(never)]
pub(super) fn checked_count_out_of_line(law: impl Family, level: impl Level) -> Option<u64> {
    checked_count(&law, level)
}

/// As [`count_at`], for the few draws that a table leaves open.
#[inline(never)]
pub(crate) fn count_out_of_line(law: impl Family, level: impl Level) -> u64 {
    count_at(&law, level)
}

#[inline(never)]
fn invert_by_methods<F: Family>(law: F, level: impl Level) -> Option<u64> {
    let query = Query::exact(law, level.signed_tail_by_bits());
    // So far the shortcut has seen only the unfolded law.
    if law.fold() != Fold::default()
        && let (count, true) = shortcut(F::KIND, query.shape, query.signed_tail)
    {
        return Some(law.fold().undo(count));
    }
    match in_turn(F::KIND, query) {
        ControlFlow::Break(count) => Some(law.fold().undo(count)),
        ControlFlow::Continue(best) => settle(law, best, level),
    }
}

/// Settles a draw that the methods for its law left open; `best` is the narrowest proposal.
#[cold]
fn settle<F: Family>(law: F, best: Option<Proposal>, level: impl Level) -> Option<u64> {
    // A word's own signed tail is off by 2^-65, which matters in a far tail.
    let query = Query::exact(law, level.target().signed_tail());
    match last_resort(F::KIND, query, best) {
        ControlFlow::Break(count) => Some(law.fold().undo(count)),
        ControlFlow::Continue(best) => {
            let (model, quick_ln_pmf) = (&law.model(), &|k| law.quick_ln_pmf(k));
            let searched = Searched { model, shape: query.shape, quick_ln_pmf };
            by_tails(searched, (query.signed_tail, law.fold()), best, level.target())
        }
    }
}

fn by_tails(
    law: Searched,
    (signed_tail, fold): (f64, Fold),
    best: Option<Proposal>,
    target: Target,
) -> Option<u64> {
    let mut guess = None;
    if let Some(proposal) = best
        && let Some(below) = proposal.floor()
    {
        let lesser = fold.undo(below).min(fold.undo(below + 1));
        if proposal.band < 0.5 {
            // The band holds one step, and one tail tells which side of it the level is on.
            return lesser.checked_add(u64::from(!target.is_met_by(law.model.tails(lesser))));
        }
        guess = Some(lesser);
    }
    let guess = by_masses(law.shape, signed_tail).map(|count| fold.undo(count)).or(guess);
    search::least(law, target, guess)
}
