//! Audits the error bands on every instruction set of this processor.
//!
//! A band that is too narrow gives wrong draws that are too rare for any statistical test. So
//! each method is given levels on the steps of the CDF, where its error is known, and beside them.

mod bands;
mod blocks;
mod cases;
mod estimates;
pub(crate) mod every_law;
mod every_set;
mod probes;
mod verdict;
