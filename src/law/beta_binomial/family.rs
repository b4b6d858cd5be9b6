//! The beta-binomial.

use super::model::BetaBinomialParameters;
use crate::family::{Family, Limits, Moments, positive_moments};
use crate::math::lanes::{Doubles, Lanes};
use crate::math::macros::inlined;
use crate::probability::Side;

/// This law's tails can have a few times the error of the other laws', so the search is told of a width
/// that is greater by this.
const WIDTH_FACTOR: f64 = 8.0;

impl Family for BetaBinomialParameters {
    type Model = Self;
    const FIELDS: usize = 3;

    inlined! {
        fn field(self, place: usize) -> u64 = [self.n, self.alpha.to_bits(), self.beta.to_bits()][place];
        fn from_fields(field: impl Fn(usize) -> u64) -> Self =
            Self { n: field(0), alpha: f64::from_bits(field(1)), beta: f64::from_bits(field(2)) };
        fn model(self) -> Self = self;
        fn is_empty(self) -> bool = self.n == 0;
        fn can_surely_be_truncated(self, _limits: Limits) -> bool = self.n > 0;
        // Given a positive count, a smaller alpha makes no difference.
        fn under_hurdle(self) -> Option<Self> =
            (self.n > 0).then_some(Self { alpha: self.alpha.max(1e-100), ..self });
    }

    fn moments(self) -> Moments {
        // In these ratios nothing overflows, and a larger size makes no difference.
        let (Self { alpha, beta, .. }, n) = (self, self.n as f64);
        let (p, q, size) =
            (1.0 / (1.0 + beta / alpha), 1.0 / (1.0 + alpha / beta), (alpha + beta).min(1e100));
        let lean = if (alpha + beta).is_finite() { (beta - alpha) / (alpha + beta) } else { q - p };
        let variance = n * p * q * ((size + n) / (size + 1.0));
        let [first, second] = [alpha, beta].map(f64::lane_sqrt);
        let sd = (n * ((size + n) / (size + 1.0))).lane_sqrt() / (first / second + second / first);
        let skewness = lean * ((size + 2.0 * n) / (size + 2.0)) / sd;
        let constant = size * (size + 6.0 * n - 1.0) + 6.0 * n * n;
        let slope = 6.0 * (size * size + n * (size + n) * (5.0 * size + 6.0) / (size + 1.0));
        let kurtosis = (constant - p * q * slope) / ((size + 2.0) * (size + 3.0)) / variance;
        Moments { mean: n * p, variance, skewness, kurtosis }
    }

    /// Where the law has a spike at each end, taking away the one at 0 would cancel. So count the
    /// failures Y: its j-th falling moment, on X > 0, is the plain one times P(X > 0) for n - j trials
    /// and a `beta` that is greater by j.
    fn positive_moments(self) -> Moments {
        let Self { n, alpha, beta } = self;
        if alpha.max(beta) >= 1.0 || beta == 0.0 {
            return positive_moments(self);
        }
        let positive = |j: u64| {
            Self { n: n.saturating_sub(j), alpha, beta: beta + j as f64 }
                .tails(0)
                .scaled(Side::Upper)
        };
        let mut plain = 1.0;
        let falling = [0, 1, 2, 3].map(|j| {
            plain *= n.saturating_sub(j) as f64 * ((beta + j as f64) / (alpha + beta + j as f64));
            plain * positive(j + 1).over(positive(0)).value()
        });
        Moments::from_falling(n as f64, -1.0, falling)
    }

    /// The second term covers a long tail, and the flat middle of a U-shaped law.
    fn width(self) -> f64 {
        WIDTH_FACTOR
            * (self.moments().variance.lane_sqrt() + self.n as f64 / (self.alpha + self.beta))
    }

    fn quick_ln_pmf(self, k: u64) -> f64 {
        Self::ln_masses([f64::from_signed(self.n), self.alpha, self.beta], f64::from_signed(k))
    }
}
