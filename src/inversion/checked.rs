//! Levels that a user gave, which may have no quantile.

use super::level::Level;
use super::single::checked_count;
use crate::error::Error;
use crate::family::Family;

#[inline(always)]
pub(crate) fn checked_quantile(law: &impl Family, level: impl Level) -> Result<u64, Error> {
    checked_count(law, level).ok_or_else(|| refusal(level))
}

/// Why a level has no quantile.
#[inline]
pub(crate) fn refusal(level: impl Level) -> Error {
    let (value, is_ln) = (level.target().level, level.target().is_ln);
    if level.is_in_range() {
        return Error::QuantileTooLarge { level: value, index: None };
    }
    let expected = if is_ln { "a logarithm, at most 0" } else { "in [0, 1]" };
    Error::OutOfRange { name: "level", value, expected, index: None }
}

/// Whether every law has a quantile at this level. A level under 1 leaves a larger tail than the
/// last word does, and the constructors make sure that the draw for that word fits.
#[inline(always)]
fn is_ordinary_level(level: f64) -> bool {
    (0.0..1.0).contains(&level)
}

/// Checks that there are `len` levels, and that each has a quantile under the law `law(i)`.
#[inline]
pub(crate) fn check_levels<F: Family>(
    u: &[f64],
    len: usize,
    law: impl Fn(usize) -> F,
) -> Result<(), Error> {
    Error::check_length("u", u.len(), len)?;
    if u.iter().fold(true, |all, &level| all & is_ordinary_level(level)) {
        return Ok(());
    }
    for (i, &level) in u.iter().enumerate().filter(|&(_, &level)| !is_ordinary_level(level)) {
        checked_quantile(&law(i), level).map_err(|error| error.at(i))?;
    }
    Ok(())
}
