//! All that is particular to a law: one file for each, with its checks, moments, shape and model.

mod interface;
mod rate;
mod shape;
mod successes;
mod trials;
mod urn;

pub(crate) use interface::{Constructor, Family, Kind};
pub(crate) use rate::Rate;
pub(crate) use shape::{Fold, Shape, UrnShape};
pub(crate) use successes::{ByMean, ByProbability, Given, Successes};
pub(crate) use trials::Trials;
