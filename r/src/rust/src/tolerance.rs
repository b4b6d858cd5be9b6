//! The tolerance that users of `stats` rely on in a quantile.
//!
//! Let q be the exact answer. If the tail at q is not the level itself, and the tail at q - 1 is
//! within [`TOLERANCE`] of the level, the answer is q - 1. A batch answers the levels that are clear of
//! every step by more than that, which is nearly all. The others come here, one by one.

use invariate_bindings::{AnyLaw, Function, Tail};

/// How far a tail may miss a level and still meet it, relatively. It is 2^-46.
const TOLERANCE: f64 = 64.0 * f64::EPSILON;

/// Nearer to 1, the tolerance is over the 2^-33 of the smaller tail that a batch keeps clear.
const GREATEST_BATCH_LEVEL: f64 = 1.0 - 1.0 / 8192.0;

/// The bits of a level, or of a NaN if it has to go to [`quantile`].
#[inline]
pub fn for_batch(level: f64) -> u64 {
    if level < GREATEST_BATCH_LEVEL { level } else { f64::NAN }.to_bits()
}

/// The count for a level strictly between the tail's ends.
pub fn quantile(law: AnyLaw, tail: Tail, level: f64) -> f64 {
    // Tails cost far more than quantiles, so first see whether a slightly easier level has another answer.
    let (exact, margin) = (law.inverse(tail, level), TOLERANCE * level.abs());
    let eased = if tail.is_upper() { level + 1.1 * margin } else { level - 1.1 * margin };
    if exact == 0.0 || (tail.is_inside(eased) && law.inverse(tail, eased) == exact) {
        return exact;
    }
    let tail_at = |tail, k| law.at(Function::Tail(tail), k);
    let is_lowered = (tail_at(tail, exact - 1.0) - level).abs() <= margin
        && tail_at(tail, exact) != level
        && tail_at(Tail::LnCdf, exact - 1.0) > f64::NEG_INFINITY;
    if is_lowered { exact - 1.0 } else { exact }
}
