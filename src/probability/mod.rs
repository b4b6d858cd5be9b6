//! The special functions that the masses and tails of several laws share.
//!
//! The tails define every quantile and every draw, so they use only `libm` and unfused arithmetic
//! in a fixed order: the results are the same to the bit everywhere.

mod beta;
pub(crate) mod chance;
pub(crate) mod deviance;
pub(crate) mod hypergeometric;
mod model;
pub(crate) mod ordinary_beta;
pub(crate) mod quick_mass;
pub(crate) mod saddle_point;
mod scaled;
pub(crate) mod small_counts;
pub(crate) mod vast;
mod with_replacement;

pub(crate) use beta::{
    Beta, TAIL_BLOCK, TOO_MANY_CHOSEN, TailBlock, is_short_power, is_whole, tails as beta_tails,
};
pub(crate) use model::{Model, Support};
pub(crate) use saddle_point::SaddlePoint;
pub(crate) use scaled::{
    LaneTails, Scaled, Side, Tails, ln_of_tail_or_complement, tail_or_complement,
};
pub(crate) use with_replacement::{Size, WithReplacement};
