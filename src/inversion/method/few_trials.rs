//! One binomial draw of up to ten trials, from all the steps of its CDF at once.
//!
//! In units of pmf(0) the masses are C(n, k) (p / (1 - p))^k, and their total stands for 1. That
//! takes no exponential, no folding and no branch, and makes such a draw 1.6 times as quick (bench "grid").

use super::proposal::lower_level;
use super::sequential_search::Limits;
use crate::math::macros::unrolled;

pub(crate) const MOST_TRIALS: usize = 10;

/// C(n, k), by Pascal's rule.
static CHOICES: [[f64; MOST_TRIALS + 1]; MOST_TRIALS + 1] = {
    let mut table = [[0.0; _]; _];
    let mut n = 0;
    while n <= MOST_TRIALS {
        table[n][0] = 1.0;
        let mut k = 1;
        while k <= n {
            table[n][k] = table[n - 1][k - 1] + table[n - 1][k];
            k += 1;
        }
        n += 1;
    }
    table
};

/// The count, and whether it is certain. A step is within 30 roundings, far inside the band.
#[inline(always)]
pub(crate) fn few_trials(n: usize, p: f64, signed_tail: f64) -> (u64, bool) {
    let (choices, odds) = (&CHOICES[n], p / (1.0 - p));
    let (square, mut powers, mut sum) = (odds * odds, [1.0, odds], 0.0);
    let steps = unrolled!(k in [0 1 2 3 4 5 6 7 8 9 10] => {
        if k >= 2 {
            powers[k % 2] *= square;
        }
        sum += choices[k] * powers[k % 2];
        sum
    });
    let (level, band) = (sum * lower_level(signed_tail), sum * Limits::F64.band);
    let count = steps[..MOST_TRIALS].iter().map(|&step| usize::from(step < level)).sum::<usize>();
    // For a count of 0 the step below is its own, which the level is under. A NaN is never certain.
    let (above, below) = (steps[count] - level, level - steps[count.saturating_sub(1)]);
    (count as u64, (above > band) & (below.abs() > band))
}
