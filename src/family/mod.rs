//! All that is particular to a law: one file for each, with its checks, moments, shape and model.

mod binomial;
mod hypergeometric;
mod interface;
mod negative_binomial;
mod poisson;
mod shape;

pub(crate) use binomial::BinomialParameters;
pub(crate) use interface::{Constructor, Family, Fields, Kind, load_fields};
pub(crate) use negative_binomial::{ByMean, ByProbability, Given, NegativeBinomialParameters};
pub(crate) use poisson::PoissonParameters;
pub(crate) use shape::{Fold, HypergeometricRatio, Shape};
