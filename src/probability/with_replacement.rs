//! The binomial, negative binomial and Poisson laws, whose tails are one incomplete beta function:
//! the paper's (6) and (7).

use super::beta::{self, Beta};
use super::chance::Chance;
use super::model::{Model, Support};
use super::scaled::{Scaled, Side, Tails};
use super::small_counts::{binomial_tail, negative_binomial_tail};
use crate::math::double_double::DoubleDouble;
use crate::math::lanes::{Doubles, two_to};

/// A product of a few numbers over this is far from underflow.
const LEAST_PLAIN: f64 = two_to(-300);

/// A negative binomial of this size is the Poisson law to one part in 2^70 at every `u64` count.
pub(super) const POISSON_SIZE: f64 = two_to(200);

/// A law that counts events of chance `x`; `y` is 1 - `x`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct WithReplacement {
    pub size: Size,
    /// The least count. It is 0 unless the law has one value, and then the chances mean nothing.
    first: u64,
    x: Chance,
    y: Chance,
    /// The parameter beside the size, as the short sums take it: a binomial's p, or a negative
    /// binomial's mean or -p. It is NaN for a law that was given in another way.
    given: f64,
}

/// Which law it is. The Poisson law is a negative binomial with a huge r.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Size {
    /// The counting ends after n trials.
    Binomial(u64),
    /// The counting ends after r events of the other kind.
    NegativeBinomial(f64),
}

impl WithReplacement {
    fn new(size: Size, given: f64, (x, y): (Chance, Chance)) -> Self {
        Self { size, first: 0, x, y, given }
    }

    fn only(count: u64) -> Self {
        Self {
            first: count,
            ..Self::new(Size::Binomial(count), f64::NAN, Chance::and_complement(0.5))
        }
    }

    pub(crate) fn binomial(n: u64, p: f64) -> Self {
        if n == 0 || p == 0.0 || p == 1.0 {
            return Self::only(if p == 1.0 { n } else { 0 });
        }
        Self::new(Size::Binomial(n), p, Chance::and_complement(p))
    }

    /// The binomial whose p is the share of `own` in its sum with `others`.
    pub(crate) fn binomial_by_weights(n: u64, own: f64, others: DoubleDouble) -> Self {
        if n == 0 || own == 0.0 || others.high == 0.0 {
            return Self::only(if own == 0.0 { 0 } else { n });
        }
        Self::new(Size::Binomial(n), f64::NAN, Chance::shares(own.into(), others))
    }

    pub(crate) fn negative_binomial(r: f64, p: f64) -> Self {
        if r == 0.0 || p == 1.0 {
            return Self::only(0);
        }
        let (y, x) = Chance::and_complement(p);
        Self::new(Size::NegativeBinomial(r), -p, (x, y))
    }

    pub(crate) fn with_mean(mean: f64, r: f64) -> Self {
        if mean == 0.0 {
            return Self::only(0);
        }
        let r = r.min(POISSON_SIZE);
        Self::new(Size::NegativeBinomial(r), mean, Chance::shares(mean.into(), r.into()))
    }

    /// The tails at a count before the last, if they are short binary fractions.
    pub(crate) fn exact_tails(&self, k: u64) -> Option<Tails> {
        beta::exact_tails(&self.beta(DoubleDouble::from_count(k) + 1.0))
    }

    /// The beta function that is the upper tail at the count `a` - 1, which may be any real.
    pub(crate) fn beta(&self, a: DoubleDouble) -> Beta {
        let b = match self.size {
            Size::Binomial(n) => DoubleDouble::from_count(n) + 1.0 - a,
            Size::NegativeBinomial(r) => r.into(),
        };
        Beta::new(a, b, self.x, self.y)
    }

    /// The `a` at which the beta function's gap is zero.
    pub(crate) fn centre(&self) -> DoubleDouble {
        match self.size {
            Size::Binomial(n) => (DoubleDouble::from_count(n) + 1.0) * self.x.value,
            Size::NegativeBinomial(r) => self.x.value * r / self.y.value,
        }
    }

    /// The standard deviation and the asymmetry in the paper's series for xi, (17) and (42).
    pub(crate) fn deviation_and_asymmetry(&self) -> (f64, f64) {
        let (centre, x, y) = (self.centre().high, self.x.value.high, self.y.value.high);
        match self.size {
            Size::Binomial(_) => (libm::sqrt(centre * y), y - x),
            Size::NegativeBinomial(_) => (libm::sqrt(centre / y), (1.0 + x) / y),
        }
    }

    /// How far the `a` of `beta` can grow.
    pub(crate) fn greatest_increase(&self, beta: &Beta) -> f64 {
        if let Size::Binomial(_) = self.size { beta.b.high } else { f64::INFINITY }
    }

    /// The paper's nu eta^2 / 2 where `a` is at one end of its range: (16) and (41).
    pub(crate) fn exponent_at_end(&self, side: Side) -> f64 {
        match (self.size, side) {
            (Size::Binomial(n), Side::Lower) => -(n as f64 + 1.0) * self.y.ln().high,
            (Size::Binomial(n), Side::Upper) => -(n as f64 + 1.0) * self.x.ln().high,
            (Size::NegativeBinomial(r), Side::Lower) => -self.x.ln_power_of(self.y, r.into()).high,
            (Size::NegativeBinomial(_), Side::Upper) => f64::INFINITY,
        }
    }

    /// The power of y in the mass at `k`.
    fn others(&self, k: DoubleDouble) -> DoubleDouble {
        match self.size {
            Size::Binomial(n) => DoubleDouble::from_count(n) - k,
            Size::NegativeBinomial(r) => r.into(),
        }
    }
}

impl Model for WithReplacement {
    #[inline]
    fn support(&self) -> Support {
        let last = if let Size::Binomial(n) = self.size { Some(n) } else { None };
        Support { first: self.first, last }
    }

    /// The floor of the real k at which pmf(k) / pmf(k - 1) is 1.
    fn mode(&self) -> u64 {
        let turn = match self.size {
            Size::Binomial(n) if n == self.first => return n,
            Size::Binomial(_) => self.centre(),
            Size::NegativeBinomial(r) if r <= 1.0 => return 0,
            Size::NegativeBinomial(r) => self.x.value * DoubleDouble::sum(r, -1.0) / self.y.value,
        };
        // A whole number that rounding has put just below itself is still a tie.
        (turn + turn.high * two_to(-100)).floor_count()
    }

    fn inner_mass(&self, k: u64) -> Scaled {
        let k = DoubleDouble::from_count(k);
        let (others, Self { x, y, .. }) = (self.others(k), *self);
        if k.high == 0.0 {
            return Scaled::exp(x.ln_power_of(y, others));
        }
        if others.high == 0.0 {
            return Scaled::exp(y.ln_power_of(x, k));
        }
        let beta = Beta::new(k, others, x, y);
        // The event that stops a negative binomial has a fixed place.
        let divisor =
            if let Size::Binomial(_) = self.size { beta.effective_size() } else { k.high };
        beta.prefactor(beta.exponent()).times(1.0 / divisor)
    }

    fn inner_tails(&self, k: u64) -> Tails {
        let short = match self.size {
            Size::Binomial(n) => {
                binomial_tail(f64::from_signed(n), self.given, f64::from_signed(k))
            }
            Size::NegativeBinomial(r) => negative_binomial_tail(r, self.given, f64::from_signed(k)),
        };
        Tails::signed(short)
            .unwrap_or_else(|| beta::tails(&self.beta(DoubleDouble::from_count(k) + 1.0)))
    }

    fn inner_exact_mass(&self, k: u64) -> Option<f64> {
        let k = DoubleDouble::from_count(k);
        let others = self.others(k);
        // The event that stops a negative binomial has a fixed place.
        let slots = k + others - f64::from(matches!(self.size, Size::NegativeBinomial(_)));
        beta::dyadic_term(slots, (self.x, k), (self.y, others))
    }

    #[inline]
    fn mass_ratio(&self, k: u64) -> f64 {
        let (x, y) = (self.x.value.high, self.y.value.high);
        match self.size {
            Size::Binomial(n) => n.saturating_sub(k) as f64 * x / ((k as f64 + 1.0) * y),
            Size::NegativeBinomial(r) => (k as f64 + r) * x / (k as f64 + 1.0),
        }
    }

    /// The beta function's prefactor is pmf(k) x (n - k), or pmf(k) x (k + r).
    fn tail_over_mass(&self, k: u64, side: Side) -> Option<f64> {
        let factor = match self.size {
            Size::Binomial(n) => (n - k) as f64,
            Size::NegativeBinomial(r) => k as f64 + r,
        };
        let (x, beta) = (self.x.value.high, self.beta(DoubleDouble::from_count(k) + 1.0));
        let quotient = x * factor * beta::tail_over_prefactor(&beta, side)?;
        (x.min(factor) > LEAST_PLAIN && self.y.value.high > LEAST_PLAIN).then_some(quotient)
    }
}
