//! The beta-binomial.

use super::constructor::Limits;
use super::interface::{Family, Moments};
use crate::error::Error;
use crate::math::lanes::{Doubles, Lanes};
use crate::math::macros::inlined;
use crate::probability::BetaBinomialParameters;

/// Within this factor of 1, no product of a few shapes and counts leaves the range of doubles.
const GREATEST_SHAPE: f64 = 1e100;

/// Its tails can have a few times the error of the other laws', so the search is told of a width
/// that is greater by this.
const WIDTH_FACTOR: f64 = 8.0;

impl BetaBinomialParameters {
    #[inline(always)]
    pub(crate) fn is_shape(shape: f64) -> bool {
        (1.0 / GREATEST_SHAPE..=GREATEST_SHAPE).contains(&shape)
    }

    #[inline]
    pub(crate) fn checked(n: u64, alpha: f64, beta: f64) -> Result<Self, Error> {
        for (name, shape) in [("alpha", alpha), ("beta", beta)] {
            Error::unless(Self::is_shape(shape), name, shape, "from 1e-100 to 1e100")?;
        }
        Ok(Self { n, alpha, beta })
    }
}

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
    }

    fn moments(self) -> Moments {
        let (n, size) = (self.n as f64, self.alpha + self.beta);
        let mean = n * (self.alpha / size);
        let variance = mean * (self.beta / size) * ((size + n) / (size + 1.0));
        let asymmetry = (self.beta - self.alpha) / size * ((size + 2.0 * n) / (size + 2.0));
        let skewness = if self.n > 0 { asymmetry / variance.lane_sqrt() } else { f64::NAN };
        Moments { mean, variance, skewness }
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
