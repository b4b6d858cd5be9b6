//! The order in which methods are tried on one draw. Each stage takes what those before it leave
//! open.
//!
//! | Stage | Tries |
//! | --- | --- |
//! | 1. [`shortcut`] | the one method that is quickest for its law |
//! | 2. [`in_turn`] | each method that suits |
//! | 3. [`last_resort`] | the series of the far tails, or a long sequential search |
//!
//! After that, `single.rs` asks the law's own tails. `block.rs` has the order for a block, and what
//! that leaves open starts here at 1.

use core::ops::ControlFlow;

use super::bounds::{at_most_two, is_zero_by_mean, is_zero_by_size};
use super::few_trials::{MOST_TRIALS, few_trials};
use super::first_steps::{BAND, FirstSteps};
use super::gamma::{Geometric, LargeGamma, PreciseGamma, SmallGamma};
use super::matched_gamma::MatchedGamma;
use super::proposal::{Method, Proposal, Query};
use super::sequential_search::SequentialSearch;
use super::series::{FarSeries, OneTermSeries, Series, WideSeries};
use crate::family::{Kind, Shape};
use crate::math::lanes::{Lanes, two_to};

/// Under this mean, so many draws are 0 that nothing is set up for the others. A higher limit
/// would be mispredicted too often among laws that change.
const RARE_MEAN: f64 = 1.0 / 64.0;

/// Under this mean the first steps end in subnormal numbers, which are slow.
const SUBNORMAL_STEPS_MEAN: f64 = 0.33;

/// Over this mean, a test for a hypergeometric draw of 0 is mispredicted too often.
const RARE_HYPERGEOMETRIC_MEAN: f64 = 0.25;

/// Up to this count a sequential search is quicker than one evaluation of a tail.
const SHORT_SEARCH: f64 = 60.0;

/// A smaller tail is too near the band of the sequential search for that to find its step.
const LEAST_SEARCHED_TAIL: f64 = 1e-6;

/// The count, and whether it is certain. `trials` is the n of a binomial, and `u64::MAX` for any
/// other law.
///
/// This is inlined where the draw is made, so that a loop over one law sets its method up once.
#[inline(always)]
pub(crate) fn shortcut(kind: Kind, shape: Shape, trials: u64, signed_tail: f64) -> (u64, bool) {
    let (Shape { mean, overdispersion, .. }, query) =
        (shape, Query { shape, mean_low: 0.0, signed_tail });
    // As integers, the bits of a negative mean are greater than those of any positive one.
    let is_under = |x: f64, most: f64| x.to_bits() <= most.to_bits();
    let is_small = match kind {
        Kind::BinomialOrPoisson => is_under(mean, 1.0),
        // The inequalities are too loose for a long tail.
        Kind::NegativeBinomial => is_under(overdispersion.lane_max(mean * shape.asymmetry()), 1.0),
        Kind::Hypergeometric => false,
    };
    // These two tests make draws with means under 1 three times as quick (bench "changing parameters").
    if kind != Kind::Hypergeometric && is_under(mean, RARE_MEAN) {
        return (0, is_zero_by_mean(mean, signed_tail));
    } else if is_small && let (count, true) = at_most_two(shape, signed_tail) {
        return (count, true);
    }
    match kind {
        // Without this arm, a short loop over a small mean would set up the methods below.
        Kind::BinomialOrPoisson if is_small => (0, false),
        Kind::BinomialOrPoisson if trials <= MOST_TRIALS as u64 => {
            few_trials(trials as usize, -overdispersion, signed_tail)
        }
        Kind::BinomialOrPoisson | Kind::Hypergeometric if OneTermSeries::suits(shape) => {
            OneTermSeries::propose(shape, signed_tail).decide()
        }
        // In a loop over one law, this is 2.4 times as quick as the matched gamma law (bench "fixed parameters").
        Kind::BinomialOrPoisson if FirstSteps::<false>::suits(shape) => {
            // The compiler may compute the steps ahead of a loop, even for a law that never comes
            // here. For a tiny mean they would be subnormal, which tripled the time of a rare event (bench "a loop of one draw").
            // So they are computed for a mean that has been raised to a safe one. That it needed no
            // raising is tested only afterwards: an earlier test would let the compiler omit the
            // `max`.
            let shape = Shape { mean: mean.lane_max(SUBNORMAL_STEPS_MEAN), ..shape };
            let (count, is_certain) = FirstSteps::<false>::decide(Query { shape, ..query }, BAND);
            (count, is_certain & (shape.mean == mean))
        }

        Kind::NegativeBinomial if Geometric::suits(shape) => Geometric::propose(query).decide(),
        Kind::NegativeBinomial if MatchedGamma::suits(shape) => MatchedGamma::decide(query),

        Kind::Hypergeometric
            if mean < RARE_HYPERGEOMETRIC_MEAN && is_zero_by_mean(mean, signed_tail) =>
        {
            (0, true)
        }
        Kind::Hypergeometric if FirstSteps::<true>::suits(shape) => {
            FirstSteps::<true>::decide(query, BAND)
        }
        _ => (0, false),
    }
}

/// Breaks with the count of one draw, or continues with the narrowest proposal for it. Each band is
/// widened by `slack`, for a level that is not exact.
#[inline(always)]
pub(crate) fn in_turn(kind: Kind, query: Query, slack: f64) -> ControlFlow<u64, Option<Proposal>> {
    let mut draw = OpenDraw { query, slack, best: None };
    match kind {
        Kind::BinomialOrPoisson => draw.attempt_common::<false>()?,
        Kind::NegativeBinomial if is_zero_by_size(query) => return ControlFlow::Break(0),
        Kind::NegativeBinomial => {
            draw.attempt_common::<false>()?;
            if !draw.is_far() {
                draw.attempt::<LargeGamma>()?;
                draw.attempt::<SmallGamma>()?;
                draw.attempt::<PreciseGamma<true>>()?;
                draw.attempt::<PreciseGamma<false>>()?;
            }
        }
        Kind::Hypergeometric => draw.attempt_common::<true>()?,
    }
    ControlFlow::Continue(draw.best)
}

/// A query, and the narrowest proposal for it so far.
struct OpenDraw {
    query: Query,
    slack: f64,
    best: Option<Proposal>,
}

impl OpenDraw {
    #[inline(always)]
    fn attempt_common<const HYPERGEOMETRIC: bool>(&mut self) -> ControlFlow<u64> {
        self.attempt::<SequentialSearch<HYPERGEOMETRIC>>()?;
        if self.is_far() {
            return ControlFlow::Continue(());
        }
        self.attempt::<Series<HYPERGEOMETRIC>>()?;
        self.attempt::<WideSeries<HYPERGEOMETRIC>>()
    }

    /// Whether the level is beyond the fits of the normal and gamma quantiles.
    #[inline(always)]
    fn is_far(&self) -> bool {
        !self.query.signed_tail.abs().over(two_to(-18))
    }

    /// Tries a method if it suits.
    #[inline(always)]
    fn attempt<M: Method>(&mut self) -> ControlFlow<u64> {
        if M::suits_open_draw(self.query.shape) {
            let mut proposal = M::propose(self.query);
            proposal.band += self.slack;
            if let (count, true) = proposal.decide() {
                return ControlFlow::Break(count);
            }
            self.best = proposal.or_narrower(self.best);
        }
        ControlFlow::Continue(())
    }
}

/// As [`in_turn`], for a draw that it has left open with the proposal `best`.
pub(crate) fn last_resort(
    kind: Kind,
    query: Query,
    best: Option<Proposal>,
) -> ControlFlow<u64, Option<Proposal>> {
    let (far, search): (_, fn(Query) -> Proposal) = match kind {
        Kind::BinomialOrPoisson | Kind::NegativeBinomial => {
            (FarSeries::<false>::propose(query), SequentialSearch::<false>::propose)
        }
        Kind::Hypergeometric => {
            (FarSeries::<true>::propose(query), SequentialSearch::<true>::propose)
        }
    };
    let best = far.map_or(best, |far| far.or_narrower(best)).filter(|best| best.floor().is_some());
    let large = best.filter(|near| near.base != 0 || near.centre > SHORT_SEARCH);
    match large.unwrap_or_else(|| search(query)).decide() {
        (count, true) => ControlFlow::Break(count),
        // The level lies on the step at which the search has stopped, so that is the best guess.
        (count, false) if large.is_none() && is_in_reach_of_search(query) => ControlFlow::Continue(
            Proposal { base: count, centre: 0.0, band: 1.0 }.or_narrower(best),
        ),
        _ => ControlFlow::Continue(best),
    }
}

fn is_in_reach_of_search(Query { shape, signed_tail, .. }: Query) -> bool {
    SequentialSearch::<false>::suits(shape) && signed_tail.abs() > LEAST_SEARCHED_TAIL
}
