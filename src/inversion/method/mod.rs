//! The fast ways to a quantile. Those that implement `Method` serve one number and vectors from one
//! source; the others serve single draws.
//!
//! The parameter `HYPERGEOMETRIC` of a method picks its form for that law.

pub(crate) mod bounds;
mod coefficients;
pub(crate) mod few_trials;
pub(crate) mod first_steps;
pub(crate) mod gamma;
pub(crate) mod matched_gamma;
pub(crate) mod order;
pub(crate) mod proposal;
pub(crate) mod sequential_search;
pub(crate) mod series;
