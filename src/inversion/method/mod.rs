//! The fast ways to a quantile. Each is written once, for one number and for vectors alike.

mod coefficients;
pub(super) mod gamma;
pub(super) mod order;
pub(super) mod proposal;
pub(super) mod series;
pub(super) mod walk;
