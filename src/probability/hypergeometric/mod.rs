//! Tables of two rows and two columns, which give the hypergeometric and beta-binomial laws.

pub(crate) mod cells;
mod coefficients;
pub(crate) mod exact;
pub(crate) mod integral;
