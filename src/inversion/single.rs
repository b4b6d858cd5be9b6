//! One quantile: a shortcut, then the methods in order, and then the law's own tails.

use core::ops::ControlFlow;

use super::level::{Level, Target};
use super::method::order::Attempt;
use super::method::proposal::{Method, Proposal, Query};
use super::method::series::{Series, Sketch};
use super::method::walk::Walk;
use super::search;
use crate::error::Error;
use crate::family::{Family, Fold, Kind};
use crate::probability::Model;

/// Up to this count a walk is quicker than one evaluation of a tail.
const SHORT_WALK: f64 = 60.0;

/// The quantile at `level`, or `None` if it is infinite or beyond `u64`.
#[inline(always)]
pub(super) fn invert<F: Family>(law: F, level: impl Level) -> Option<u64> {
    let (shape, is_narrow) = (law.plain_shape(), F::KIND == Kind::Narrow);
    // The extra steps repay only ahead of the series, which is far longer than the sketch.
    let signed_tail = if is_narrow { level.signed_tail() } else { level.unchained_tail() };
    let (count, certain) = if is_narrow && Sketch::suits(shape) {
        Sketch::propose(shape, signed_tail).decide()
    } else if !is_narrow && Series::suits(shape) {
        Series::propose(Query::rounded(law, signed_tail)).decide()
    } else if shape.mean.to_bits() < 1f64.to_bits() {
        // Comparing bits leaves out a negative mean as well.
        Walk::zero_or_one(shape, signed_tail)
    } else {
        (0, false)
    };
    if certain { Some(count) } else { invert_by_methods(law, level) }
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
    Error::check_probability("level", target.probability)?;
    invert(law, target).ok_or(Error::QuantileTooLarge { level: target.probability, index: None })
}

/// Checks that there are `len` levels, and that each has a quantile under the law `law(i)`.
#[inline]
pub(crate) fn check_levels<F: Family>(
    u: &[f64],
    len: usize,
    law: impl Fn(usize) -> F,
) -> Result<(), Error> {
    Error::check_length("u", u.len(), len)?;
    // A level under 1 leaves a larger tail than the last word does, whose draw is known to fit.
    let is_plain = |level: f64| (0.0..1.0).contains(&level);
    if u.iter().fold(true, |all, &level| all & is_plain(level)) {
        return Ok(());
    }
    for (i, &level) in u.iter().enumerate().filter(|&(_, &level)| !is_plain(level)) {
        checked_quantile(law(i), level.target()).map_err(|error| error.at(i))?;
    }
    Ok(())
}

#[inline(never)]
fn invert_by_methods<F: Family>(law: F, level: impl Level) -> Option<u64> {
    let mut draw = OpenDraw { query: Query::exact(law, level.signed_tail()), best: None };
    match draw.by_methods(F::KIND) {
        Some(count) => Some(law.fold().undo(count)),
        None => draw.settle(&law.model(), law.fold(), level.target()),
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
        if M::suits(self.query.shape) {
            let proposal = M::propose(self.query);
            if let (count, true) = proposal.decide() {
                return ControlFlow::Break(count);
            }
            self.best = proposal.or_narrower(self.best);
        }
        ControlFlow::Continue(())
    }
}

impl OpenDraw {
    fn by_methods(&mut self, kind: Kind) -> Option<u64> {
        if kind == Kind::Overdispersed && Walk::is_surely_zero(self.query) {
            return Some(0);
        }
        self.attempt_all(kind).break_value()
    }

    /// Settles a draw that the methods for its law left open.
    #[cold]
    fn settle(&self, model: &Model, fold: Fold, target: Target) -> Option<u64> {
        let is_far = self.best.is_some_and(|near| near.base != 0 || near.centre > SHORT_WALK);
        if !is_far && let (count, true) = Walk::propose(self.query).decide() {
            return Some(fold.undo(count));
        }

        let mut guess = None;
        if let Some(proposal) = self.best {
            let below = proposal.base.wrapping_add_signed(libm::floor(proposal.centre) as i64);
            let lesser = fold.undo(below).min(fold.undo(below.wrapping_add(1)));
            if proposal.band < 0.5 {
                // The band holds one step, and one tail tells which side of it the level is on.
                return lesser.checked_add(u64::from(!target.is_met_by(model.tails(lesser))));
            }
            guess = Some(lesser);
        }
        search::least(model, self.query.shape, target, guess)
    }
}
