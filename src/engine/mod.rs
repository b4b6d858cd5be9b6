//! Runs the methods of `inversion/` on laws: one draw, a batch of them, or probabilities in bulk.
//!
//! [`FastPaths`] is what a law may supply to be quick. A batch goes in *spans* of *blocks*, over each of
//! which a method makes a *pass*.

pub(crate) mod block;
pub(crate) mod bulk;
mod checked;
mod classical;
pub(crate) mod fast_paths;
mod fixed;
pub(crate) mod numbers;
mod pass;
pub(crate) mod single;
pub(crate) mod spans;
pub(crate) mod workspace;

pub use bulk::Function;
pub(crate) use checked::{check_levels, checked_quantile, refusal};
pub(crate) use classical::classical_fast_paths;
pub(crate) use fast_paths::FastPaths;
pub(crate) use fixed::{draw_fixed, quantiles_of_fixed, variates_of_fixed};
pub(crate) use spans::{LEAST_VECTOR_LEN, Levels, in_spans};
pub(crate) use workspace::BLOCK;
