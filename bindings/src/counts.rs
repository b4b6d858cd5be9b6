//! Counts that a host gives as doubles.

/// Among counts, it stands for an argument that is no count.
pub const NO_COUNT: u64 = u64::MAX;

/// The count that a double is, or else [`NO_COUNT`].
#[inline]
pub fn count_of(x: f64) -> u64 {
    // Under 2^52 a sum finds it, far sooner than a conversion to an unsigned integer.
    const TWO_TO_52: f64 = (1u64 << 52) as f64;
    let sum = x + TWO_TO_52;
    if (0.0..TWO_TO_52).contains(&x) & (sum - TWO_TO_52 == x) {
        sum.to_bits() - TWO_TO_52.to_bits()
    } else if x as u64 as f64 == x {
        x as u64
    } else {
        NO_COUNT
    }
}
