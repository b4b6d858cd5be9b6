//! The traits that a law implements, and the forms in which batches and proposals see it.

pub(crate) mod classical;
mod columns;
mod constructor;
mod interface;
mod moments;
mod shape;

pub(crate) use classical::{Classical, Fields, HasBetaTails, Kind, classical_methods};
pub(crate) use columns::{Column, LawColumns, Laws, MOST_FIELDS, each_field};
pub(crate) use constructor::{Constructor, Limits};
pub(crate) use interface::{Family, positive_moments};
pub(crate) use moments::Moments;
pub(crate) use shape::{Fold, HypergeometricRatio, Shape};
