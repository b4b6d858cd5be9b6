//! A tail from the masses at 0, 1, 2 and so on, each a simple multiple of the one before it.
//!
//! ```text
//! sum the masses from 1 to k
//! if the CDF is up to 1/2, that is the tail
//! else if little cancels, the upper tail is P(X > 0) less that sum
//! else if the masses fall quickly, go on summing them
//! ```

use super::{LEAST_PLAIN, only_where};
use crate::math::extended::exp_of_minus_and_complement;
use crate::math::lanes::{Doubles, Lanes, two_to};
use crate::math::macros::{branch, unrolled};

/// Up to this count a sum is quicker than the general methods. Each step adds about 1e-16 of error.
pub(super) const GREATEST_COUNT: f64 = 40.0;

/// The greatest -ln P(0) if that has been rounded, since its error multiplies P(0); and if it has not.
pub(crate) const GREATEST_ROUNDED_EXPONENT: f64 = 16.0;
const GREATEST_EXPONENT: f64 = 200.0;

/// The most roundings that a difference may be off by, after what has cancelled in it.
const MOST_ROUNDINGS: f64 = 48.0;

/// Masses that fall by this ratio are negligible after 90 steps. More would keep a whole vector
/// waiting for longer than the general methods take.
const GREATEST_RATIO: f64 = 0.65;

/// A law by pmf(0) = e^-`exponent` and pmf(j + 1) / pmf(j) = (`size` + `step` j) `chance` / (j + 1).
#[derive(Clone, Copy)]
pub(super) struct Masses<L: Lanes> {
    pub exponent: L,
    pub has_exact_exponent: L::Mask,
    pub size: L,
    pub step: f64,
    pub chance: L,
}

impl<L: Doubles> Masses<L> {
    #[inline(always)]
    fn ratio(self, j: f64) -> L {
        (self.size + self.step * j) * self.chance * (1.0 / (j + 1.0))
    }

    /// The signed tail at `k`.
    #[inline(always)]
    pub(super) fn tail(self, k: L, is_wanted: L::Mask) -> L {
        let (none, one) = (k.splat(0.0), k.splat(1.0));
        let rounded = branch!(L, self.has_exact_exponent, none, self.exponent);
        let is_served = is_wanted
            & rounded.under(GREATEST_ROUNDED_EXPONENT)
            & self.exponent.under(GREATEST_EXPONENT)
            & self.chance.over(1e-200);
        let k = branch!(L, is_served, k, none);
        let [zero, positive] = exp_of_minus_and_complement(self.exponent);

        // Masses are in units of pmf(0), so that they need not wait for it.
        let (mut mass, mut sum, mut j, mut least_k) = (one, none, 0.0, 0.0);
        while L::any(k.over(j)) {
            let goes_on = k.over(j);
            mass = mass * L::select(goes_on, self.ratio(j), one);
            sum = sum + L::select(goes_on, mass, none);
            j += 1.0;
            least_k = if L::any(!goes_on) { least_k } else { j };
        }
        let between = zero * sum;
        let (lower, upper) = (zero + between, positive - between);
        let cancels = (upper * MOST_ROUNDINGS).less_than((rounded + k + 4.0) * between);
        let tail = branch!(
            L,
            is_served & cancels & lower.over(0.5),
            {
                let falls = (self.chance * self.step).under(GREATEST_RATIO);
                let mass = L::select(is_served & cancels & falls, mass, none);
                -zero * self.sum_after(k, least_k, mass)
            },
            L::select(lower.over(0.5), -upper, lower)
        );
        only_where(is_served, tail)
    }

    /// The sum of the masses after the one at `k`. No lane has a k under `j`.
    ///
    /// A negligible mass leaves a sum as it is, so it does not matter how long a lane goes on.
    #[inline(always)]
    fn sum_after(self, k: L, mut j: f64, mut mass: L) -> L {
        let (none, one) = (k.splat(0.0), k.splat(1.0));
        let mut sum = none;
        loop {
            unrolled!(_step in [0 1 2 3] => {
                let is_after = !k.over(j);
                mass = mass * L::select(is_after, self.ratio(j), one);
                sum = sum + L::select(is_after, mass, none);
                j += 1.0;
            });
            let matters = (sum.lane_max(k.splat(LEAST_PLAIN)) * two_to(-55)).less_than(mass);
            if !L::any(matters) {
                return sum;
            }
            // Subnormal numbers would be slow.
            mass = L::select(matters, mass, none);
        }
    }
}
