//! All that is particular to a law: one file for each, with its checks, moments and model.

mod beta_binomial;
mod binomial;
mod classical;
mod columns;
mod constructor;
mod hypergeometric;
mod interface;
mod moments;
mod negative_binomial;
mod poisson;
mod shape;
mod unbounded;
mod zero_modified;

pub(crate) use binomial::BinomialParameters;
pub(crate) use classical::{Classical, Fields, HasBetaTails, Kind};
pub(crate) use columns::{Column, LawColumns, Laws, MOST_FIELDS, each_field};
pub(crate) use constructor::{Constructor, Limits};
pub(crate) use interface::Family;
pub(crate) use negative_binomial::{ByMean, ByProbability, Given, NegativeBinomialParameters};
pub(crate) use poisson::PoissonParameters;
pub(crate) use shape::{Fold, HypergeometricRatio, Shape};
pub(crate) use zero_modified::ZeroModifiedParameters;
