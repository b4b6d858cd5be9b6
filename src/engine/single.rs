//! One quantile of a classical law: the stages of `method/order.rs`, and then the law's own tails.

use core::ops::ControlFlow;

use super::fast_paths::{FastPaths, ROUGH_LEVEL_ERROR};
use crate::family::{Classical, Fold, Kind};
use crate::inversion::guess::by_masses;
use crate::inversion::method::few_trials::MOST_TRIALS;
use crate::inversion::method::gamma::Geometric;
use crate::inversion::method::matched_gamma::MatchedGamma;
use crate::inversion::method::order::{in_turn, last_resort, shortcut};
use crate::inversion::method::proposal::{Method, Proposal, Query};
use crate::inversion::{Level, Target};
use crate::math::lanes::Lanes;
use crate::probability::Model;

/// The quantile, if the one method that is quickest for this law is sure of it.
///
/// The reference tells the compiler that the slow path cannot change the law. So in a loop over
/// one law, what depends on that alone is computed once.
#[inline(always)]
pub(crate) fn by_shortcut<F: Classical>(law: &F, level: Level) -> Option<u64> {
    // Converting by bits takes more steps, which pays only before the negative binomial's long
    // shortcut.
    let is_long = F::KIND == Kind::NegativeBinomial;
    let tail = if is_long { level.signed_tail_by_bits() } else { level.signed_tail() };
    let (count, is_certain) = shortcut(F::KIND, law.unfolded_shape(), law.trials(), tail);
    is_certain.then_some(count)
}

/// The quantile that the shortcut has left open, or `None` if it is infinite or beyond `u64`.
#[inline(always)]
pub(crate) fn by_methods<F: Classical + FastPaths>(law: F, level: Level) -> Option<u64> {
    let query = Query::exact(law, level.signed_tail_by_bits());
    // `by_shortcut` took the parameters as given. A law with p near 1 has a small mean only once
    // it is folded, so it gets a second try.
    if law.fold() != Fold::default()
        && let (count, true) = shortcut(F::KIND, query.shape, law.trials(), query.signed_tail)
    {
        return Some(law.fold().undo(count));
    }
    if F::KIND == Kind::BinomialOrPoisson
        && law.trials() > MOST_TRIALS as u64
        && MatchedGamma::suits(query.shape)
        && let (count, true) = MatchedGamma::decide(query)
    {
        return Some(law.fold().undo(count));
    }
    match in_turn(F::KIND, query, 0.0) {
        ControlFlow::Break(count) => Some(law.fold().undo(count)),
        ControlFlow::Continue(best) => by_last_resort(law, best, level.target()),
    }
}

/// [`FastPaths::propose`] for a classical law.
#[inline(always)]
pub(crate) fn at_rough_level<F: Classical>(law: F, signed_tail: f64) -> Option<u64> {
    let query @ Query { shape, signed_tail, .. } = Query::exact(law, signed_tail);
    // The bands of the shortcut have room for the level's error, except that of the geometric law.
    if !(F::KIND == Kind::NegativeBinomial && Geometric::suits(shape))
        && let (count, true) = shortcut(F::KIND, shape, law.trials(), signed_tail)
    {
        return Some(law.fold().undo(count));
    }
    // The tails of a tiny mean under a hurdle are far under those bands. But by Bonferroni's
    // inequalities P(X > 1) is at most the mean number of pairs, and P(X > 0) at least the mean less that.
    let pairs = 0.5 * shape.mean * (shape.mean + shape.overdispersion.max(0.0));
    let gives_one = 1.001 * pairs..0.999 * (shape.mean - pairs);
    if F::KIND != Kind::Hypergeometric && gives_one.contains(&-signed_tail) {
        return Some(law.fold().undo(1));
    }
    let slack =
        2.0 * ROUGH_LEVEL_ERROR * (shape.variance().lane_sqrt() + shape.overdispersion.max(0.0));
    in_turn(F::KIND, query, slack).break_value().map(|count| law.fold().undo(count))
}

/// Settles a draw that the methods for its law left open; `best` is the narrowest proposal.
#[cold]
fn by_last_resort<F: Classical + FastPaths>(
    law: F,
    best: Option<Proposal>,
    target: Target,
) -> Option<u64> {
    // A word's own signed tail is off by 2^-65, which matters in a far tail.
    let (query, fold) = (Query::exact(law, target.signed_tail()), law.fold());
    let best = match last_resort(F::KIND, query, best) {
        ControlFlow::Break(count) => return Some(fold.undo(count)),
        ControlFlow::Continue(best) => best,
    };
    let mut guess = None;
    if let Some(proposal) = best
        && let Some(below) = proposal.floor()
    {
        let lesser = fold.undo(below).min(fold.undo(below + 1));
        if proposal.band < 0.5 {
            // The band holds one step, and one tail tells which side of it the level is on.
            return lesser.checked_add(u64::from(!target.is_met_by(law.model().tails(lesser))));
        }
        guess = Some(lesser);
    }
    let by_masses = by_masses(query.shape, query.signed_tail).map(|count| fold.undo(count));
    law.search(target, by_masses.or(guess))
}
