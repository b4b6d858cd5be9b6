//! The beta-binomial law, whose tails take a time that does not grow with n.
//!
//! With the four *cells* a = k + 1, b = n - k, c = alpha and d = beta, its lower tail at k is
//! P(Beta(a, b) > Beta(c, d)). The upper one swaps a with b, and c with d. `docs/method.md` says
//! which way to evaluate it serves where, and there is a file here for each.

mod cells;
mod fraction;
mod law;
mod limits;
mod near_one;

pub(crate) use law::BetaBinomialParameters;
