//! One quantile: a shortcut, then the methods in order, and then the law's own tails.

use core::ops::ControlFlow;

use super::level::{Level, Target};
use super::method::bounds::{is_surely_zero, zero_or_one};
use super::method::first_steps::FirstSteps;
use super::method::order::Attempt;
use super::method::proposal::{Method, Proposal, Query};
use super::method::series::{FarSeries, Series, Sketch};
use super::method::walk::Walk;
use super::search;
use crate::error::Error;
use crate::family::{Family, Fold, Kind, Shape};
use crate::probability::Model;

/// Under this mean, most draws are settled as 0 or 1.
const RARE_MEAN: f64 = 1.0;

/// Up to this count a walk is quicker than one evaluation of a tail.
const SHORT_WALK: f64 = 60.0;

/// The quantile at `level`, or `None` if it is infinite or beyond `u64`.
#[inline(always)]
pub(super) fn invert<F: Family>(law: F, level: impl Level) -> Option<u64> {
    // The extra steps repay only ahead of the series, which is far longer than the sketch.
    let tail = if F::KIND == Kind::Narrow { level.signed_tail() } else { level.unchained_tail() };
    match shortcut(F::KIND, law.plain_shape(), tail) {
        (count, true) => Some(count),
        _ => invert_by_methods(law, level),
    }
}

/// The count, and whether it is certain, by the one method that is quickest for a shape.
#[inline(always)]
fn shortcut(kind: Kind, shape: Shape, signed_tail: f64) -> (u64, bool) {
    if FirstSteps::suits(shape) {
        if shape.mean < RARE_MEAN
            && let (count, true) = zero_or_one(shape, signed_tail)
        {
            return (count, true);
        }
        FirstSteps::decide(shape, signed_tail, FirstSteps::BAND)
    } else if kind == Kind::Narrow && Sketch::suits(shape) {
        Sketch::propose(shape, signed_tail).decide()
    } else if kind == Kind::Overdispersed && Series::suits(shape) {
        Series::propose(Query { shape, mean_rest: 0.0, signed_tail }).decide()
    } else {
        (0, false)
    }
}

/// The quantile at a level that is known to have one: a word, or a level that has been checked.
#[inline(always)]
pub(crate) fn count_at(law: impl Family, level: impl Level) -> u64 {
    known_to_exist(invert(law, level))
}

/// As [`count_at`], for a draw that the quickest methods are known to leave open.
pub(super) fn count_by_methods(law: impl Family, level: impl Level) -> u64 {
    known_to_exist(invert_by_methods(law, level))
}

#[inline(always)]
fn known_to_exist(count: Option<u64>) -> u64 {
    debug_assert!(count.is_some());
    count.unwrap_or(u64::MAX)
}

/// The quantile for a probability that a user gave.
#[inline(always)]
pub(crate) fn checked_quantile(law: impl Family, target: Target) -> Result<u64, Error> {
    let level = target.probability;
    let count = if (0.0..=1.0).contains(&level) { invert(law, target) } else { None };
    count.ok_or_else(|| Error::of_level(level))
}

/// Whether every law has a quantile at this level. One under 1 leaves a larger tail than the last
/// word does, whose draw is known to fit.
#[inline(always)]
pub(crate) fn is_plain_level(level: f64) -> bool {
    (0.0..1.0).contains(&level)
}

/// Checks that there are `len` levels, and that each has a quantile under the law `law(i)`.
#[inline]
pub(crate) fn check_levels<F: Family>(
    u: &[f64],
    len: usize,
    law: impl Fn(usize) -> F,
) -> Result<(), Error> {
    Error::check_length("u", u.len(), len)?;
    if u.iter().fold(true, |all, &level| all & is_plain_level(level)) {
        return Ok(());
    }
    for (i, &level) in u.iter().enumerate().filter(|&(_, &level)| !is_plain_level(level)) {
        checked_quantile(law(i), level.target()).map_err(|error| error.at(i))?;
    }
    Ok(())
}

#[inline(never)]
fn invert_by_methods<F: Family>(law: F, level: impl Level) -> Option<u64> {
    let query = Query::exact(law, level.unchained_tail());
    if law.fold().is_mirrored && FirstSteps::suits(query.shape) {
        // The shortcut has seen only the law itself.
        if let (count, true) = shortcut(F::KIND, query.shape, query.signed_tail) {
            return Some(law.fold().undo(count));
        }
    }
    if F::KIND == Kind::Overdispersed && is_surely_zero(query) {
        return Some(0);
    }
    let mut draw = OpenDraw { query, best: None };
    match draw.attempt_all(F::KIND) {
        ControlFlow::Break(count) => Some(law.fold().undo(count)),
        ControlFlow::Continue(()) => settle(law, draw.best, level),
    }
}

/// A query, and the narrowest proposal for it so far.
struct OpenDraw {
    query: Query,
    best: Option<Proposal>,
}

impl Attempt for OpenDraw {
    type Outcome = u64;

    #[inline(always)]
    fn attempt<M: Method>(&mut self) -> ControlFlow<u64> {
        if M::suits_open_draw(self.query.shape) {
            let proposal = M::propose(self.query);
            if let (count, true) = proposal.decide() {
                return ControlFlow::Break(count);
            }
            self.best = proposal.or_narrower(self.best);
        }
        ControlFlow::Continue(())
    }
}

/// Settles a draw that the methods for its law left open; `best` is the narrowest proposal.
#[cold]
fn settle(law: impl Family, best: Option<Proposal>, level: impl Level) -> Option<u64> {
    // A word's own signed tail is off by 2^-65, which matters in a far tail.
    let query = Query::exact(law, level.target().signed_tail());
    let best = FarSeries::propose(query).map_or(best, |far| far.or_narrower(best));
    let is_far = best.is_some_and(|near| near.base != 0 || near.centre > SHORT_WALK);
    let last_try = if is_far { best } else { Some(walk(query)) };
    match last_try.map(Proposal::decide) {
        Some((count, true)) => Some(law.fold().undo(count)),
        _ => by_tails(&law.model(), (query.shape, law.fold()), best, level.target()),
    }
}

fn walk(query: Query) -> Proposal {
    Walk::propose(query)
}

fn by_tails(
    model: &Model,
    (shape, fold): (Shape, Fold),
    best: Option<Proposal>,
    target: Target,
) -> Option<u64> {
    let mut guess = None;
    if let Some(proposal) = best {
        let below = proposal.base.wrapping_add_signed(libm::floor(proposal.centre) as i64);
        let lesser = fold.undo(below).min(fold.undo(below.wrapping_add(1)));
        if proposal.band < 0.5 {
            // The band holds one step, and one tail tells which side of it the level is on.
            return lesser.checked_add(u64::from(!target.is_met_by(model.tails(lesser))));
        }
        guess = Some(lesser);
    }
    search::least(model, shape, target, guess)
}
