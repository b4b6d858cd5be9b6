//! Quantiles: propose, then certify.
//!
//! A fast method proposes a real root with an error band. If the band holds no step of the CDF,
//! the answer is certain. Otherwise the law's own tails decide, so no method can change an answer.

// What is asked and answered.
mod family;
mod level;
mod proposal;

// The methods, and the search that certifies.
mod asymptotic;
mod coefficients;
mod gamma;
mod guide;
mod search;
mod series;
mod walk;

// Their use, for one value and for many.
mod block;
mod kernel;
mod queries;
mod single;
mod slices;

#[cfg(test)]
mod audit;

pub(crate) use asymptotic::real_root;
pub(crate) use block::{Batched, VectorLevel};
pub(crate) use family::{Family, MeanAndSize, Rate, Successes, Trials};
#[cfg(feature = "alloc")]
pub(crate) use guide::{Extent, Guide};
pub(crate) use level::{Level, Target};
pub(crate) use single::{count_at, invert};
pub(crate) use slices::{Column, invert_changing, invert_fixed};
