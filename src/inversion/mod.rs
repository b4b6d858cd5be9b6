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
mod block;
mod bracket;
mod checked;
mod fixed;
mod guess;
mod guide;
mod inputs;
mod level;
mod method;
mod pass;
mod search;
mod single;
mod sorter;

pub(crate) use asymptotic::asymptotic_quantile;
pub(crate) use block::{LEAST_VECTOR_LEN, Precision, invert_each, invert_levels, invert_words};
pub(crate) use checked::{check_levels, checked_quantile, refusal};
pub(crate) use fixed::invert_fixed;
pub(crate) use inputs::{CheckedLevels, Laws};
pub(crate) use level::{Scale, SliceLevel, Tail, Words};
pub(crate) use single::count_at;
pub(crate) use sorter::{BLOCK, Sorter, with_sorter};
// What `Table` needs.
#[cfg(feature = "alloc")]
pub(crate) use {guide::Extent, guide::Guide, single::count_out_of_line};
