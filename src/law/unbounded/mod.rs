//! The laws with replacement for parameters and counts that no `u64` holds.
//!
//! The constructors refuse such laws, since their draws would not fit. But a likelihood can pass
//! through them, so Python and R need their probabilities. Two things go wrong with the usual
//! formulas out here. The gap between a count and the mean is lost in the rounding of products, so
//! it is summed exactly. And products leave the range of doubles, which `vast.rs` avoids.

mod moments;

use super::zero_modified::model::Change;
use crate::math::double_double::DoubleDouble;
use crate::math::lanes::two_to;
use crate::probability::chance::Chance;
use crate::probability::vast::AnyBeta;
use crate::probability::{Scaled, Side, Tails};

/// An r that is this many times the mean and the count gives the Poisson law.
const POISSON_RATIO: f64 = two_to(80);

/// A law whose counts are whole doubles. This is no part of the API, and may change in any release.
#[derive(Clone, Copy, Debug)]
#[expect(missing_docs, reason = "they are the constructors' parameters")]
pub enum Unbounded {
    Binomial { n: f64, p: f64 },
    NegativeBinomial { r: f64, p: f64 },
    WithMean { mean: f64, r: f64 },
}

/// An [`Unbounded`] law with a share of zeros, which may be 0. It is no part of the API either.
#[derive(Clone, Copy)]
pub struct UnboundedWithZeros {
    pub(crate) law: Unbounded,
    pub(crate) change: Change,
}

impl UnboundedWithZeros {
    /// P(X = `k`) and its logarithm, for a whole `k` >= 0.
    pub fn mass(self, k: f64) -> (f64, f64) {
        if k == 0.0 {
            return self.tail(0.0, false);
        }
        let mass = self.change.mass(self.law.mass(k));
        if mass.value() < 0.75 {
            return (mass.value(), mass.ln());
        }
        // Only the tails on either side have the digits of a logarithm so near 0.
        let below = if k - 1.0 < k { self.tail(k - 1.0, false).0 } else { 0.0 };
        (mass.value(), libm::log1p(-(below + self.tail(k, true).0)) + 0.0)
    }

    /// P(X <= `k`), or P(X > `k`), and its logarithm.
    pub fn tail(self, k: f64, is_upper: bool) -> (f64, f64) {
        let tails = self.change.tails(k == 0.0, || self.law.tails(k), || None);
        let side = if is_upper { Side::Upper } else { Side::Lower };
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
            if tail.is_nan() {
                return tail;
            }
            let is_met = if is_upper { tail <= level } else { tail >= level };
            (low, high) = if is_met { (low, middle) } else { (middle + 1, high) };
        }
        count(low)
    }
}

impl Unbounded {
    /// The law with a share of `zeros`, if all parameters are in range. An r of 0 is not.
    pub fn with_zeros(self, zeros: f64, is_hurdle: bool) -> Option<UnboundedWithZeros> {
        let is_amount = |x: f64| (0.0..f64::INFINITY).contains(&x);
        let holds = match self {
            Self::Binomial { n, p } => {
                is_amount(n) && n == libm::floor(n) && (0.0..=1.0).contains(&p)
            }
            Self::NegativeBinomial { r, p } => is_amount(r) && r > 0.0 && p > 0.0 && p <= 1.0,
            Self::WithMean { mean, r } => is_amount(mean) && r > 0.0,
        };
        if !(holds && (0.0..=1.0).contains(&zeros)) {
            return None;
        }
        let law = match self {
            Self::Binomial { n: 0.0, .. } if is_hurdle && zeros < 1.0 => return None,
            _ if is_hurdle && self.point() == Some(0.0) => Self::Binomial { n: 1.0, p: 1.0 },
            law => law,
        };
        Some(UnboundedWithZeros {
            law,
            change: Change { zeros, hurdle: is_hurdle.then(|| law.tails(0.0)) },
        })
    }

    /// The value of a law that has only one.
    fn point(self) -> Option<f64> {
        match self {
            Self::Binomial { n, p } if n == 0.0 || p == 0.0 || p == 1.0 => Some(n * p),
            Self::NegativeBinomial { p: 1.0, .. } | Self::WithMean { mean: 0.0, .. } => Some(0.0),
            _ => None,
        }
    }

    /// The beta function whose `a` is `k` + `step`: with a step of 1 it is the upper tail, and with 0
    /// its prefactor gives the mass.
    fn beta(self, k: f64, step: f64) -> AnyBeta {
        let (a, complement) = (DoubleDouble::sum(k, step), |p: f64| DoubleDouble::sum(1.0, -p));
        let product = |a: f64, b: f64| (a * b, libm::fma(a, b, -(a * b)));
        match self {
            Self::Binomial { n, p } => {
                let (mean, rest) = product(n, p);
                let gap = exact_sum([k, -mean, -rest, step, -step * p]);
                AnyBeta::new([a, DoubleDouble::sum(n, -k)], [p.into(), complement(p)], gap)
            }
            Self::NegativeBinomial { r, p } => {
                let ((rp, rp_rest), (kp, kp_rest)) = (product(r, p), product(k, p));
                let gap = exact_sum([rp, -r, kp, rp_rest, kp_rest, step * p]);
                AnyBeta::new([a, r.into()], [complement(p), p.into()], gap)
            }
            Self::WithMean { mean, r } => {
                let r = r.min(POISSON_RATIO * mean.max(k).max(POISSON_RATIO));
                let excess = exact_sum([k, -mean, step]);
                if r == f64::INFINITY {
                    return AnyBeta::of_vast_poisson(a, mean, excess);
                }
                // The gap is the excess times y, but y may have underflowed.
                let (x, y) = Chance::shares_of_any([mean.into(), r.into()]);
                let gap = if mean > r.max(1.0) {
                    excess / mean * (x.value * r)
                } else {
                    excess * y.value
                };
                AnyBeta::new([a, r.into()], [mean.into(), r.into()], gap)
            }
        }
    }

    /// At a positive count.
    pub(crate) fn mass(self, k: f64) -> Scaled {
        let mass = match (self, self.point()) {
            (_, Some(value)) => Scaled::exactly(f64::from(k == value)),
            (Self::Binomial { n, .. }, _) if k > n => Scaled::exactly(0.0),
            (Self::Binomial { n, p }, _) if k == n => Scaled::exp(DoubleDouble::from(p).ln() * n),
            (Self::Binomial { n, .. }, _) => {
                self.beta(k, 0.0).prefactor().times(1.0 / k + 1.0 / (n - k))
            }
            _ => self.beta(k, 0.0).prefactor().times(1.0 / k),
        };
        overflowed_to_zero(mass)
    }

    fn tails(self, k: f64) -> Tails {
        let tails = match (self, self.point()) {
            (_, Some(value)) => Tails::exactly(Side::Upper, f64::from(k < value)),
            (Self::Binomial { n, .. }, _) if k >= n => Tails::exactly(Side::Upper, 0.0),
            _ => self.beta(k, 1.0).tails(),
        };
        Tails { direct: overflowed_to_zero(tails.direct), ..tails }
    }
}

/// The sum to a double-double's precision, however much its terms cancel. Each pass moves what it
/// can into the last term, and leaves the exact remainders in the others.
fn exact_sum<const N: usize>(mut terms: [f64; N]) -> DoubleDouble {
    for i in (0..N).flat_map(|_| 1..N) {
        let sum = DoubleDouble::sum(terms[i - 1], terms[i]);
        (terms[i - 1], terms[i]) = (sum.low, sum.high);
    }
    DoubleDouble::sum(terms[N - 1], terms[..N - 1].iter().sum())
}

/// An exponent that overflows comes out of double-double arithmetic as NaN.
fn overflowed_to_zero(probability: Scaled) -> Scaled {
    if probability.exponent.high.is_finite() { probability } else { Scaled::exactly(0.0) }
}
