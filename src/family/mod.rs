//! The traits that a law implements, and the forms in which batches and proposals see it.

pub(crate) mod classical;
mod columns;
mod constructors;
mod interface;
mod moments;
mod shape;

pub(crate) use classical::{Classical, Fields, HasBetaTails, Kind, classical_methods};
pub(crate) use columns::{Column, LawColumns, Laws, MOST_FIELDS, each_field};
pub(crate) use constructors::{Constructor, constructor, padded};
pub use constructors::{PARAMETERS, Values};
pub(crate) use interface::{Family, Limits, positive_moments};
pub(crate) use moments::Moments;
pub(crate) use shape::{Fold, HypergeometricRatio, Shape};
