//! The hypergeometric law, with a file for each way to its tails.

mod cells;
mod coefficients;
pub(super) mod exact;
pub(super) mod integral;
mod law;
mod sum;

pub(crate) use law::HypergeometricParameters;
