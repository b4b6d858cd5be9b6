//! The mass and both tails of each law.
//!
//! The tails define every quantile and every draw, so they use only `libm` and unfused arithmetic
//! in a fixed order: the results are the same to the bit everywhere.

mod beta;
mod beta_binomial;
mod chance;
pub(crate) mod changed_mass;
mod deviance;
mod hypergeometric;
mod model;
pub(crate) mod ordinary_beta;
pub(crate) mod quick_mass;
mod saddle_point;
mod scaled;
pub(crate) mod small_counts;
mod unbounded;
mod vast;
mod with_replacement;
mod zero_modified;

pub(crate) use beta::{Beta, TAIL_BLOCK, TOO_MANY_CHOSEN, TailBlock, is_short_power, is_whole};
pub(crate) use beta_binomial::BetaBinomialParameters;
pub(crate) use hypergeometric::HypergeometricParameters;
pub(crate) use model::{Model, Support};
pub(crate) use saddle_point::SaddlePoint;
pub(crate) use scaled::{LaneTails, Scaled, Side, Tails, tail_or_complement};
pub use unbounded::{Unbounded, UnboundedWithZeros};
pub(crate) use with_replacement::{Size, WithReplacement};
pub(crate) use zero_modified::{Change, ZeroModifiedModel};
