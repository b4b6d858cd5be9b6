//! The gamma limit of the negative binomial, for a mean well above r.

mod fits;
mod geometric;
mod limit;

pub(crate) use fits::{LargeGamma, SmallGamma};
pub(crate) use geometric::Geometric;
pub(crate) use limit::GREATEST_F32_MEAN;
