//! Quantiles: propose, then certify.
//!
//! A fast method proposes a real root with an error band. If the band holds no step of the CDF,
//! the answer is certain. Otherwise the law's own tails decide. So a method cannot change an
//! answer as long as its band holds, which `audit/` tests but nothing proves.
//!
//! A draw is *open* until it is certain. `method/order.rs` has the order of the methods for one
//! draw, and `block.rs` for a batch.

mod asymptotic;
#[cfg(test)]
pub(crate) mod audit;
mod beta_binomial;
mod block;
mod bracket;
mod bulk;
mod checked;
mod classical;
mod fast_paths;
mod fixed;
mod guess;
mod guide;
mod level;
mod method;
mod pass;
mod search;
mod single;
mod spans;
mod workspace;
mod zero_modified;

pub(crate) use asymptotic::asymptotic_quantile;
pub use bulk::Function;
pub(crate) use checked::{check_levels, checked_quantile, refusal};
pub(crate) use classical::{DrawBinomials, with_binomials};
pub(crate) use fast_paths::FastPaths;
pub(crate) use fixed::{draw_fixed, quantiles_of_fixed, variates_of_fixed};
#[cfg(feature = "alloc")]
pub(crate) use guide::{Extent, Guide};
pub use level::Tail;
pub(crate) use level::{Level, Scale};
pub(crate) use spans::{LEAST_VECTOR_LEN, Levels, in_spans};
pub(crate) use workspace::BLOCK;
