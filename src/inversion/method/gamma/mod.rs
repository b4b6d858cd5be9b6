//! The gamma limit of the negative binomial, for a mean well above r.

mod fits;
mod geometric;
mod limit;
mod precise;

pub(crate) use fits::{LargeGamma, SmallGamma};
pub(crate) use geometric::Geometric;
pub(crate) use limit::GREATEST_F32_MEAN;
pub(crate) use precise::PreciseGamma;
