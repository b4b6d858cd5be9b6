//! The incomplete beta function I_x(a, b), with a file for each region of its arguments.

mod arguments;
mod bulk;
mod coefficients;
mod dyadic;
mod fraction;
mod regions;
mod small_shape;
mod uniform;

pub(crate) use arguments::Beta;
pub(crate) use bulk::{TAIL_BLOCK, TailBlock};
pub(super) use dyadic::term as dyadic_term;
pub(crate) use dyadic::{TOO_MANY_CHOSEN, is_short_power, is_whole};
pub(crate) use regions::tails;
pub(super) use regions::{exact_tails, tail_over_prefactor};
