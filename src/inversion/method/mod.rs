//! The fast ways to a quantile. Those that implement `Method` serve one number and vectors from one
//! source; the others serve single draws.
//!
//! The parameter `HYPERGEOMETRIC` of a method picks its form for that law.

pub(super) mod bounds;
mod coefficients;
pub(super) mod few_trials;
pub(super) mod first_steps;
pub(super) mod gamma;
pub(super) mod matched_gamma;
pub(super) mod order;
pub(super) mod proposal;
pub(super) mod sequential_search;
pub(super) mod series;
