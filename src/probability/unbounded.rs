//! The laws with replacement for parameters and counts that no `u64` holds.
//!
//! The constructors refuse such laws, since their draws would not fit. But a likelihood can pass
//! through them, so Python and R need their probabilities.

use core::f64::consts::TAU;

use super::beta::{self, Beta};
use super::chance::Chance;
use super::deviance::deviance;
use super::scaled::{Scaled, Side, Tails};
use super::with_replacement;
use crate::math::double_double::DoubleDouble;
use crate::math::lanes::two_to;
use crate::math::stirling::stirling_error;

/// An r that is this many times the mean and the count gives the Poisson law.
const POISSON_RATIO: f64 = two_to(80);

/// From here such an r would overflow. Neighbouring doubles are then 1e100 widths apart.
const VAST: f64 = two_to(900);

/// A law whose counts are whole doubles. This is no part of the API, and may change in any release.
#[derive(Clone, Copy, Debug)]
#[expect(missing_docs, reason = "they are the constructors' parameters")]
pub enum Unbounded {
    Binomial { n: f64, p: f64 },
    NegativeBinomial { r: f64, p: f64 },
    WithMean { mean: f64, r: f64 },
}

impl Unbounded {
    /// The law, if its parameters are in range. An r of 0 is not.
    pub fn checked(self) -> Option<Self> {
        let is_amount = |x: f64| (0.0..f64::INFINITY).contains(&x);
        let holds = match self {
            Self::Binomial { n, p } => {
                is_amount(n) && n == libm::floor(n) && (0.0..=1.0).contains(&p)
            }
            Self::NegativeBinomial { r, p } => is_amount(r) && r > 0.0 && p > 0.0 && p <= 1.0,
            Self::WithMean { mean, r } => is_amount(mean) && r > 0.0,
        };
        holds.then_some(self)
    }

    /// P(X = `k`) and its logarithm, for a whole `k` >= 0.
    pub fn mass(self, k: f64) -> (f64, f64) {
        let mass = self.scaled_mass(k);
        (mass.value(), mass.ln())
    }

    /// P(X <= `k`), or P(X > `k`), and its logarithm.
    pub fn tail(self, k: f64, is_upper: bool) -> (f64, f64) {
        let (tails, side) = (self.tails(k), if is_upper { Side::Upper } else { Side::Lower });
        (tails.value(side), tails.ln(side))
    }

    /// The least whole double whose tail or its logarithm reaches a `level` inside its range, or
    /// infinity.
    pub fn inverse(self, level: f64, is_upper: bool, is_ln: bool) -> f64 {
        let count = |bits: u64| libm::floor(f64::from_bits(bits));
        let (mut low, mut high) = (0.5f64.to_bits(), f64::INFINITY.to_bits());
        while low < high {
            let middle = low.midpoint(high);
            let (value, ln) = self.tail(count(middle), is_upper);
            let tail = if is_ln { ln } else { value };
            let is_met = if is_upper { tail <= level } else { tail >= level };
            (low, high) = if is_met { (low, middle) } else { (middle + 1, high) };
        }
        count(low)
    }

    /// The value of a law that has only one.
    fn point(self) -> Option<f64> {
        match self {
            Self::Binomial { n, p } if n == 0.0 || p == 0.0 || p == 1.0 => Some(n * p),
            Self::NegativeBinomial { p: 1.0, .. } | Self::WithMean { mean: 0.0, .. } => Some(0.0),
            _ => None,
        }
    }

    /// The mean of a Poisson law that is too large for a beta function at `k`.
    fn vast_mean(self, k: f64) -> Option<f64> {
        match self {
            Self::WithMean { mean, r } if r == f64::INFINITY && mean.max(k) > VAST => Some(mean),
            _ => None,
        }
    }

    /// As in `WithReplacement`: the power of y in the mass at `k`, and the chances x and y.
    fn others_and_chances(self, k: f64) -> (DoubleDouble, (Chance, Chance)) {
        match self {
            Self::Binomial { n, p } => (DoubleDouble::sum(n, -k), Chance::and_complement(p)),
            Self::NegativeBinomial { r, p } => {
                let (y, x) = Chance::and_complement(p);
                (r.into(), (x, y))
            }
            Self::WithMean { mean, r } => {
                let r = r.min(POISSON_RATIO * mean.max(k).max(POISSON_RATIO));
                (r.into(), Chance::shares(mean.into(), r.into()))
            }
        }
    }

    fn scaled_mass(self, k: f64) -> Scaled {
        match (self, self.point(), self.vast_mean(k)) {
            (_, Some(value), _) => Scaled::exactly(f64::from(k == value)),
            (Self::Binomial { n, .. }, ..) if k > n => Scaled::exactly(0.0),
            (_, _, Some(mean)) => vast_poisson_mass(mean, k),
            _ => {
                let (others, chances) = self.others_and_chances(k);
                let is_binomial = matches!(self, Self::Binomial { .. });
                overflowed_to_zero(with_replacement::mass(k.into(), others, is_binomial, chances))
            }
        }
    }

    fn tails(self, k: f64) -> Tails {
        match (self, self.point(), self.vast_mean(k)) {
            (_, Some(value), _) => Tails::exactly(Side::Upper, f64::from(k < value)),
            (Self::Binomial { n, .. }, ..) if k >= n => Tails::exactly(Side::Upper, 0.0),
            (_, _, Some(mean)) if k == mean => Tails::exactly(Side::Upper, 0.5),
            // The tail underflows, and its logarithm is that of its first mass to all digits.
            (_, _, Some(mean)) => Tails {
                side: if k < mean { Side::Lower } else { Side::Upper },
                direct: vast_poisson_mass(mean, k),
            },
            _ => {
                let (a, (b, (x, y))) = (DoubleDouble::sum(k, 1.0), self.others_and_chances(k));
                let mut beta = Beta::new(a, b, x, y);
                if let Self::WithMean { mean, .. } = self {
                    // In this form the rounding of the chances cannot move the centre.
                    beta.gap = (DoubleDouble::sum(k, -mean) + 1.0) * y.value;
                }
                let tails = beta::tails(&beta);
                Tails { direct: overflowed_to_zero(tails.direct), ..tails }
            }
        }
    }
}

fn vast_poisson_mass(mean: f64, k: f64) -> Scaled {
    if k == 0.0 {
        return Scaled::exp((-mean).into());
    }
    // A quarter of each, so that no sum overflows.
    let (count, gap) = (DoubleDouble::from(k), DoubleDouble::sum(k, -mean));
    let ln_ratio = || count.ln() - DoubleDouble::from(mean).ln();
    let exponent = deviance(count.scaled(0.25), gap.scaled(0.25), ln_ratio).scaled(4.0);
    let factor = 1.0 / (libm::sqrt(TAU) * libm::sqrt(k));
    overflowed_to_zero(Scaled { factor, exponent: exponent + stirling_error(k) })
}

/// An exponent that overflows comes out of double-double arithmetic as NaN.
fn overflowed_to_zero(probability: Scaled) -> Scaled {
    if probability.exponent.high.is_finite() { probability } else { Scaled::exactly(0.0) }
}
