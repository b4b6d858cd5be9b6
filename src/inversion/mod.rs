//! Quantiles: propose, then certify.
//!
//! A fast method proposes a real root with an error band. If the band holds no step of the CDF,
//! the answer is certain. Otherwise the law's own tails decide. So a method cannot change an
//! answer as long as its band holds, which `audit/` tests but nothing proves.
//!
//! A draw is *open* until it is certain. `method/order.rs` has the order of the methods for one
//! draw, and `engine/block.rs` for a batch.

mod asymptotic;
pub(crate) mod bracket;
pub(crate) mod guess;
mod guide;
mod level;
pub(crate) mod method;
pub(crate) mod search;

pub(crate) use asymptotic::asymptotic_quantile;
pub(crate) use guide::{Extent, Guide};
pub use level::Tail;
pub(crate) use level::{Level, Scale, Target};
