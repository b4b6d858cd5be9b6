//! Levels that a user gave, which may have no quantile.

use super::fast_paths::FastPaths;
use crate::error::Error;
use crate::inversion::{Level, Tail, Target};

#[inline(always)]
pub(crate) fn checked_quantile(law: &impl FastPaths, level: Level) -> Result<u64, Error> {
    if level.is_in_range() { law.invert(level) } else { None }.ok_or_else(|| refusal(level))
}

/// Why a level has no quantile.
#[inline]
pub(crate) fn refusal(level: Level) -> Error {
    let Target { level: value, is_ln, .. } = level.target();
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

/// Checks that there are `len` levels, and that each has a quantile. `invert` gives that of one
/// element.
pub(crate) fn check_levels(
    u: &[f64],
    len: usize,
    invert: &dyn Fn(usize, Level) -> Option<u64>,
) -> Result<(), Error> {
    Error::check_length("u", u.len(), len)?;
    if u.iter().fold(true, |all, &level| all & is_ordinary_level(level)) {
        return Ok(());
    }
    for (i, &level) in u.iter().enumerate().filter(|&(_, &level)| !is_ordinary_level(level)) {
        let level = Tail::Cdf.at(level);
        if !level.is_in_range() || invert(i, level).is_none() {
            return Err(refusal(level).at(i));
        }
    }
    Ok(())
}
