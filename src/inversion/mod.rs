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
use series::{Series, Sketch, WideSeries};
pub(crate) use slices::{Column, invert_changing, invert_fixed};
use walk::Walk;

/// The quantile at `level`, or `None` if it is infinite or beyond `u64`.
#[inline(always)]
pub(crate) fn invert<F: Family>(law: F, level: impl Level) -> Option<u64> {
    let (shape, signed_tail) = (law.plain_shape(), level.signed_tail());
    let query = Query::single(law, signed_tail);
    let (count, certain) = if !F::OVERDISPERSED && Sketch::suits(shape) {
        Sketch::propose(shape, signed_tail).decide()
    } else if F::OVERDISPERSED && Series::suits::<F, f64>(shape) {
        Series::propose(query).decide()
    } else if query.shape.mean < 1.0 {
        Walk::zero_or_one(query)
    } else {
        (0, false)
    };
    if certain { Some(count) } else { invert_by_methods(law, level) }
}

/// The quantile at a level that is known to have one: a word, or a level that has been checked.
#[inline(always)]
pub(crate) fn count_at<F: Family>(law: F, level: impl Level) -> u64 {
    let count = invert(law, level);
    debug_assert!(count.is_some());
    count.unwrap_or(u64::MAX)
}

/// Tries the methods that suit the law, the quickest first, and then the law's own tails.
#[inline(never)]
fn invert_by_methods<F: Family>(law: F, level: impl Level) -> Option<u64> {
    let query = Query::single(law, level.signed_tail());
    let mut best = None;
    macro_rules! attempt {
        ($method:ty, $condition:expr) => {
            if $condition && <$method>::suits::<F, f64>(query.shape) {
                let proposal = <$method>::propose(query);
                if let (count, true) = query.decide(proposal) {
                    return Some(count);
                }
                best = proposal.or_narrower(best);
            }
        };
    }
    attempt!(Series, true);
    attempt!(Walk, true);
    attempt!(WideSeries, true);
    attempt!(LargeGamma, F::OVERDISPERSED);
    attempt!(SmallGamma, F::OVERDISPERSED);
    settle(law, query, best, level.target())
}

/// Up to this count a walk is quicker than one evaluation of a tail.
const SHORT_WALK: f64 = 60.0;

/// Settles a draw that the methods for its law left open.
#[cold]
fn settle<F: Family>(
    law: F,
    query: Query<F, f64>,
    best: Option<Proposal<f64>>,
    target: Target,
) -> Option<u64> {
    let is_far = best.is_some_and(|near| near.base != 0 || near.centre > SHORT_WALK);
    if !is_far && let (count, true) = query.decide(Walk::propose(query)) {
        return Some(count);
    }

    let (model, mut guess) = (law.model(), None);
    if let Some(proposal) = best {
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
