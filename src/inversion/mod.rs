//! Quantiles: propose, then certify.
//!
//! A fast method proposes a real root with an error band. If the band holds no step of the CDF,
//! the answer is certain. Otherwise the law's own tails decide, so no method can change an answer.

mod asymptotic;
#[cfg(test)]
mod audit;
mod block;
mod coefficients;
mod family;
mod gamma;
mod guide;
mod level;
mod proposal;
mod search;
mod series;
mod slices;
mod walk;

pub(crate) use asymptotic::real_root;
pub(crate) use block::{Batched, VectorLevel};
pub(crate) use family::{Family, MeanAndSize, Rate, Successes, Trials};
use gamma::{LargeGamma, SmallGamma};
pub(crate) use guide::{Extent, Guide};
pub(crate) use level::{Level, Target};
use proposal::{Method, Proposal, Query};
use series::{Series, WideSeries};
pub(crate) use slices::{Column, invert_changing, invert_fixed};
use walk::Walk;

/// The quantile at `level`, or `None` if it is infinite or beyond `u64`.
#[inline(always)]
pub(crate) fn invert<F: Family>(law: F, level: impl Level) -> Option<u64> {
    let query = Query::single(law, level.signed_tail());
    if Series::suits::<F, f64>(query.shape) {
        if let (count, true) = query.decide(Series::propose(query)) {
            return Some(count);
        }
    } else if Walk::stays_at_zero(query) {
        return Some(query.unmirror(0));
    }
    invert_by_other_methods(law, level)
}

/// The quantile at a level that is known to have one: a word, or a level that has been checked.
#[inline(always)]
pub(crate) fn count_at<F: Family>(law: F, level: impl Level) -> u64 {
    let count = invert(law, level);
    debug_assert!(count.is_some());
    count.unwrap_or(u64::MAX)
}

#[inline(never)]
fn invert_by_other_methods<F: Family>(law: F, level: impl Level) -> Option<u64> {
    let query = Query::single(law, level.signed_tail());
    let shape = query.shape;
    let proposal = if Walk::suits::<F, f64>(shape) {
        Some(Walk::propose(query))
    } else if WideSeries::suits::<F, f64>(shape) {
        Some(WideSeries::propose(query))
    } else if F::OVERDISPERSED && LargeGamma::suits::<F, f64>(shape) {
        Some(LargeGamma::propose(query))
    } else if F::OVERDISPERSED && SmallGamma::suits::<F, f64>(shape) {
        Some(SmallGamma::propose(query))
    } else {
        None
    };
    match proposal.map(|proposal| query.decide(proposal)) {
        Some((count, true)) => Some(count),
        _ => settle(law, query, proposal, level.target()),
    }
}

/// Up to this count a walk is quicker than one evaluation of a tail.
const SHORT_WALK: f64 = 100.0;

/// Settles a draw that the method for its law left open.
#[cold]
fn settle<F: Family>(
    law: F,
    query: Query<F, f64>,
    proposal: Option<Proposal<f64>>,
    target: Target,
) -> Option<u64> {
    let proposal = proposal
        .or_else(|| Series::suits::<F, f64>(query.shape).then(|| Series::propose(query)))
        .filter(|proposal| proposal.band.is_finite() && proposal.centre.abs() < 1e15);
    let is_far = proposal.is_some_and(|near| near.base != 0 || near.centre > SHORT_WALK);
    if !is_far && let (count, true) = query.decide(Walk::propose(query)) {
        return Some(count);
    }

    let (model, mut guess) = (law.model(), None);
    if let Some(proposal) = proposal {
        let below = proposal.base.wrapping_add_signed(libm::floor(proposal.centre) as i64);
        let lesser = query.unmirror(below).min(query.unmirror(below.wrapping_add(1)));
        if proposal.band < 0.5 {
            // The band holds one step, and one tail tells which side of it the level is on.
            return lesser.checked_add(u64::from(!target.is_met_by(model.tails(lesser))));
        }
        guess = Some(lesser);
    }
    search::least(&model, query.shape, target, guess)
}
