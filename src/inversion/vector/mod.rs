//! The methods on vectors. They see only shapes, so they are compiled once for all laws.

mod kernel;
mod lane_set;
mod packing;
mod queries;
mod sorter;

pub(crate) use lane_set::BLOCK;
pub(super) use lane_set::for_each_lane;
pub(super) use queries::{Counts, Queries};
pub(super) use sorter::Sorter;
