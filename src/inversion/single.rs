//! One quantile: the methods in order of speed, and then the law's own tails.

use super::family::Family;
use super::gamma::{LargeGamma, SmallGamma};
use super::level::{Level, Target};
use super::proposal::{Method, Proposal, Query};
use super::search;
use super::series::{Series, Sketch, WideSeries};
use super::walk::Walk;

/// Up to this count a walk is quicker than one evaluation of a tail.
const SHORT_WALK: f64 = 60.0;

/// The quantile at `level`, or `None` if it is infinite or beyond `u64`.
#[inline(always)]
pub(crate) fn invert<F: Family>(law: F, level: impl Level) -> Option<u64> {
    let shape = law.plain_shape();
    // The extra steps repay only ahead of the series, which is far longer than the sketch.
    let signed_tail = if F::OVERDISPERSED { level.unchained_tail() } else { level.signed_tail() };
    let (count, certain) = if !F::OVERDISPERSED && Sketch::suits(shape) {
        Sketch::propose(shape, signed_tail).decide()
    } else if F::OVERDISPERSED && Series::suits(shape) {
        Series::propose(Query::rounded::<F>(law.lane().0, law.lane().1, signed_tail)).decide()
    } else if shape.mean.to_bits() < 1f64.to_bits() {
        // Comparing bits leaves out the negative mean of a huge n as well.
        Walk::zero_or_one(shape, signed_tail)
    } else {
        (0, false)
    };
    if certain { Some(count) } else { invert_by_methods(law, level) }
}

/// The quantile at a level that is known to have one: a word, or a level that has been checked.
#[inline(always)]
pub(crate) fn count_at<F: Family>(law: F, level: impl Level) -> u64 {
    known_to_exist(invert(law, level))
}

/// As [`count_at`], for a draw that the quickest methods are known to leave open.
pub(super) fn count_by_methods<F: Family>(law: F, level: impl Level) -> u64 {
    known_to_exist(invert_by_methods(law, level))
}

#[inline(always)]
fn known_to_exist(count: Option<u64>) -> u64 {
    debug_assert!(count.is_some());
    count.unwrap_or(u64::MAX)
}

#[inline(always)]
fn unmirror<F: Family>(law: F, count: u64) -> u64 {
    F::unmirror(law.lane().0, law.lane().1, count)
}

#[inline(never)]
fn invert_by_methods<F: Family>(law: F, level: impl Level) -> Option<u64> {
    let query = Query::exact::<F>(law.lane().0, law.lane().1, level.signed_tail());
    // `invert` has tried this on all other laws.
    if law.is_mirrored()
        && query.shape.mean < 1.0
        && let (count, true) = Walk::zero_or_one(query.shape, query.signed_tail)
    {
        return Some(unmirror(law, count));
    }

    let mut best = None;
    macro_rules! attempt {
        ($($method:ty),*) => {$(
            if <$method>::suits(query.shape) {
                let proposal = <$method>::propose(query);
                if let (count, true) = proposal.decide() {
                    return Some(unmirror(law, count));
                }
                best = proposal.or_narrower(best);
            }
        )*};
    }
    attempt!(WideSeries);
    if best.is_none() {
        attempt!(Series, Walk);
    }
    if F::OVERDISPERSED {
        if Walk::is_surely_zero(query) {
            return Some(0);
        }
        attempt!(LargeGamma, SmallGamma);
    }
    settle(law, query, best, level.target())
}

/// Settles a draw that the methods for its law left open; `best` is the narrowest proposal.
#[cold]
fn settle(
    law: impl Family,
    query: Query<f64>,
    best: Option<Proposal<f64>>,
    target: Target,
) -> Option<u64> {
    let is_far = best.is_some_and(|near| near.base != 0 || near.centre > SHORT_WALK);
    if !is_far && let (count, true) = Walk::propose(query).decide() {
        return Some(unmirror(law, count));
    }

    let (model, mut guess) = (law.model(), None);
    if let Some(proposal) = best {
        let below = proposal.base.wrapping_add_signed(libm::floor(proposal.centre) as i64);
        let lesser = unmirror(law, below).min(unmirror(law, below.wrapping_add(1)));
        if proposal.band < 0.5 {
            // The band holds one step, and one tail tells which side of it the level is on.
            return lesser.checked_add(u64::from(!target.is_met_by(model.tails(lesser))));
        }
        guess = Some(lesser);
    }
    search::least(&model, query.shape, target, guess)
}
