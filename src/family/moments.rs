//! The first four moments of a law, and how they change with its chance of 0.

use crate::math::lanes::Lanes;
use crate::probability::{Side, Tails};

/// Under this mean of the positive counts, so many are 1 that their moments would cancel.
const NEARLY_ONE: f64 = 1.25;

/// The mean, the variance and the next two standardised moments. Those two are infinite or NaN for
/// a law with one value.
#[derive(Clone, Copy)]
pub(crate) struct Moments {
    pub mean: f64,
    pub variance: f64,
    pub skewness: f64,
    /// The excess over the normal law's.
    pub kurtosis: f64,
}

impl Moments {
    pub(crate) fn of_one_value(value: f64) -> Self {
        Self::from_central(value, [0.0; 3])
    }

    fn from_central(mean: f64, [variance, third, fourth]: [f64; 3]) -> Self {
        let skewness = third / variance / variance.lane_sqrt();
        Self { mean, variance, skewness, kurtosis: fourth / variance / variance - 3.0 }
    }

    /// The moments of `origin` + `direction` Y, given E Y (Y - 1) ... (Y - j + 1) for j from 1 to 4.
    pub(crate) fn from_falling(origin: f64, direction: f64, [a, b, c, d]: [f64; 4]) -> Self {
        let [variance, third, fourth] =
            centred(a, [b + a, c + 3.0 * b + a, d + 6.0 * c + 7.0 * b + a]);
        Self::from_central(origin + direction * a, [variance, direction * third, fourth])
    }

    /// The moments of a law that is 0 with the chance `zeros`, and otherwise has these.
    #[inline]
    pub(crate) fn mixed_with_zero(self, zeros: f64) -> Self {
        let (Self { mean, variance, skewness, kurtosis }, others) = (self, 1.0 - zeros);
        if zeros == 0.0 {
            return self;
        } else if others == 0.0 {
            return Self::of_one_value(0.0);
        }
        // Higher moments could overflow, so their terms are in units of the new spread.
        let unit = libm::hypot(variance.lane_sqrt(), zeros.lane_sqrt() * mean);
        let (sd, step) = ((variance.lane_sqrt() / unit).min(1.0), mean / unit);
        let (second, up) = (sd * sd, zeros * step);
        let [third, fourth] = match variance > 0.0 {
            true => [skewness * sd * second, (kurtosis + 3.0) * second * second],
            false => [0.0; 2],
        };
        let cubes = zeros * zeros * zeros + others * others * others;
        let fourth =
            fourth + up * (4.0 * third + 6.0 * up * second) + up * step * step * step * cubes;
        Self {
            mean: others * mean,
            variance: others * (variance + zeros * mean * mean),
            skewness: (third + 3.0 * up * second + up * step * step * (zeros - others))
                / others.lane_sqrt(),
            kurtosis: fourth / others - 3.0,
        }
    }

    /// The moments of the same law given a positive count, from its tails at 0 and from
    /// pmf(k + 1) / pmf(k).
    pub(crate) fn given_positive(self, at_zero: Tails, mass_ratio: impl Fn(u64) -> f64) -> Self {
        let [zero, positive] = [Side::Lower, Side::Upper].map(|side| at_zero.value(side));
        let (Self { mean, variance, skewness, kurtosis }, raised) = (self, self.mean / positive);
        if zero == 0.0 {
            return self;
        } else if !raised.over(NEARLY_ONE) {
            return Self::of_few_counts(mass_ratio);
        }
        // Take the share of 0 out of each central moment, and then move to the new mean.
        let (spread, of_zero) = (variance / positive, zero * raised * mean);
        let third = skewness * variance.lane_sqrt() * spread + of_zero * mean;
        let fourth = (kurtosis + 3.0) * variance * spread - of_zero * mean * mean;
        Self::from_central(raised, centred(zero * raised, [spread - of_zero, third, fourth]))
    }

    /// The moments of positive counts whose masses fall quickly, as sums.
    fn of_few_counts(mass_ratio: impl Fn(u64) -> f64) -> Self {
        let (mut mass, mut sums) = (1.0, [1.0, 0.0, 0.0, 0.0, 0.0]);
        for k in 1.. {
            mass *= mass_ratio(k);
            let mut term = mass;
            for sum in &mut sums {
                (*sum, term) = (*sum + term, term * k as f64);
            }
            if !term.over(1e-17 * sums[4]) {
                break;
            }
        }
        let [_, shift, powers @ ..] = sums.map(|sum| sum / sums[0]);
        Self::from_central(1.0 + shift, centred(shift, powers))
    }
}

/// The second to fourth central moments, from those about a point that is `shift` under the mean.
fn centred(shift: f64, [second, third, fourth]: [f64; 3]) -> [f64; 3] {
    let variance = (second - shift * shift).max(0.0);
    let third = third - shift * (3.0 * variance + shift * shift);
    [variance, third, fourth - shift * (4.0 * third + shift * (6.0 * variance + shift * shift))]
}

impl From<Moments> for [f64; 4] {
    fn from(Moments { mean, variance, skewness, kurtosis }: Moments) -> Self {
        [mean, variance, skewness, kurtosis]
    }
}
