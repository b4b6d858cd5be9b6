//! The mass and both tails of each law.
//!
//! The tails define every quantile and every draw, so they use only `libm` and unfused arithmetic
//! in a fixed order: the results are the same to the bit everywhere.

mod beta;
mod chance;
mod deviance;
mod hypergeometric;
#[cfg(feature = "alloc")]
pub(crate) mod joint;
mod model;
pub(crate) mod ordinary_beta;
pub(crate) mod quick_mass;
mod saddle_point;
mod scaled;
mod unbounded;
mod with_replacement;

pub(crate) use beta::{Beta, TAIL_BLOCK, TOO_MANY_CHOSEN, TailBlock, is_whole, may_fit};
pub(crate) use hypergeometric::HypergeometricParameters;
pub(crate) use model::Model;
pub(crate) use saddle_point::SaddlePoint;
pub(crate) use scaled::{Side, Tails};
pub use unbounded::Unbounded;
pub(crate) use with_replacement::{Size, WithReplacement};
