//! The ways to give a law by two numbers, and their checks.

use bytemuck::Pod;

use super::classical::Classical;
use crate::error::Error;

/// The greatest mean and overdispersion that pass the quick test, for draws up to some count.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    pub mean: f64,
    pub overdispersion: f64,
}

impl Limits {
    pub(crate) const U64: Self = Self::of_draws_up_to(u64::MAX);

    /// By Chernoff's bound, under 2^-65 of a Poisson or negative binomial law lies beyond
    /// 2 mean + 112 (1 + overdispersion). Each term gets half of the range.
    #[inline(always)]
    pub(crate) const fn of_draws_up_to(greatest: u64) -> Self {
        Self { mean: greatest as f64 / 4.0, overdispersion: greatest as f64 / 224.0 - 1.0 }
    }
}

/// A way to give a law by two numbers, each of which a batch can take from a slice.
pub(crate) trait Constructor {
    type First: Pod;
    type Family: Classical;
    const NAMES: [&str; 2];
    /// Whether the first is a number of trials, which no draw exceeds.
    const FIRST_IS_COUNT: bool = false;
    /// Whether the family's fields are the two parameters in the other order.
    const SWAPS_FIELDS: bool = false;
    /// See `LawColumns::negates_second`.
    const NEGATES_SECOND: bool = false;
    /// Stand-ins for checking one parameter alone. Neither can make the other one out of range.
    const PLACEHOLDERS: (Self::First, f64);

    /// A test without branches, which passes no bad parameters. Those that it passes are
    /// *ordinary*: nearly all that occur, and only such whose draws are within the `limits`.
    fn is_ordinary(first: Self::First, second: f64, limits: Limits) -> bool;
    /// The whole test, for draws in `u64`.
    fn check(first: Self::First, second: f64) -> Result<(), Error>;
    fn unchecked(first: Self::First, second: f64) -> Self::Family;

    /// The size r that an error reports, which is infinite for the Poisson law.
    fn size(_law: Self::Family) -> f64 {
        f64::INFINITY
    }

    #[inline]
    fn checked(first: Self::First, second: f64) -> Result<Self::Family, Error> {
        if !Self::is_ordinary(first, second, Limits::U64) {
            Self::check(first, second)?;
        }
        Ok(Self::unchecked(first, second))
    }
}
