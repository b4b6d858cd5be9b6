//! Arithmetic and special functions that know nothing of the laws.

mod coefficients;
pub(crate) mod double_double;
pub(crate) mod elementary;
pub(crate) mod extended;
pub(crate) mod gamma_quantile;
pub(crate) mod gamma_start;
pub(crate) mod instruction_set;
pub(crate) mod lanes;
mod logarithms;
pub(crate) mod macros;
pub(crate) mod normal;
pub(crate) mod stirling;
#[cfg(test)]
mod sweeps;
pub(crate) mod vector;
