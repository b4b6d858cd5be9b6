//! The binomial, negative binomial and Poisson laws, whose tails are one incomplete beta function:
//! the paper's (6) and (7).

use super::beta::{self, Beta};
use super::chance::Chance;
use super::scaled::{Scaled, Side, Tails};
use crate::math::double_double::DoubleDouble;
use crate::math::lanes::two_to;

/// A product of a few numbers over this is far from underflow.
const LEAST_PLAIN: f64 = two_to(-300);

/// A law with more than one value, which counts events of chance `x`; `y` is 1 - `x`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct WithReplacement {
    pub size: Size,
    x: Chance,
    y: Chance,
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
    pub(super) fn new(size: Size, (x, y): (Chance, Chance)) -> Self {
        Self { size, x, y }
    }

    pub(super) fn last(&self) -> Option<u64> {
        if let Size::Binomial(n) = self.size { Some(n) } else { None }
    }

    /// The tails at any `k` in the support except the last.
    pub(super) fn tails(&self, k: u64) -> Tails {
        beta::tails(&self.beta(DoubleDouble::from_count(k) + 1.0))
    }

    /// [`Self::tails`], if they are short binary fractions.
    #[inline]
    pub(super) fn exact_tails(&self, k: u64) -> Option<Tails> {
        beta::exact_tails(&self.beta(DoubleDouble::from_count(k) + 1.0))
    }

    /// The beta function's prefactor is pmf(k) x (n - k), or pmf(k) x (k + r).
    pub(super) fn tail_over_mass(&self, k: u64, side: Side) -> Option<f64> {
        let factor = match self.size {
            Size::Binomial(n) => (n - k) as f64,
            Size::NegativeBinomial(r) => k as f64 + r,
        };
        let (x, beta) = (self.x.value.high, self.beta(DoubleDouble::from_count(k) + 1.0));
        let quotient = x * factor * beta::tail_over_prefactor(&beta, side)?;
        (x.min(factor) > LEAST_PLAIN && self.y.value.high > LEAST_PLAIN).then_some(quotient)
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

    /// pmf(k + 1) / pmf(k), or 0 beyond the support.
    #[inline]
    pub(super) fn mass_ratio(&self, k: u64) -> f64 {
        let (x, y) = (self.x.value.high, self.y.value.high);
        match self.size {
            Size::Binomial(n) => n.saturating_sub(k) as f64 * x / ((k as f64 + 1.0) * y),
            Size::NegativeBinomial(r) => (k as f64 + r) * x / (k as f64 + 1.0),
        }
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

    /// The floor of the real k at which pmf(k) / pmf(k - 1) is 1.
    pub(super) fn mode(&self) -> u64 {
        let turn = match self.size {
            Size::Binomial(_) => self.centre(),
            Size::NegativeBinomial(r) if r <= 1.0 => return 0,
            Size::NegativeBinomial(r) => self.x.value * DoubleDouble::sum(r, -1.0) / self.y.value,
        };
        // A whole number that rounding has put just below itself is still a tie.
        (turn + turn.high * two_to(-100)).floor_count()
    }

    /// The power of y in the mass at `k`.
    fn others(&self, k: DoubleDouble) -> DoubleDouble {
        match self.size {
            Size::Binomial(n) => DoubleDouble::from_count(n) - k,
            Size::NegativeBinomial(r) => r.into(),
        }
    }

    /// The mass at a `k` in the support, if it is a short binary fraction.
    pub(super) fn exact_mass(&self, k: u64) -> Option<f64> {
        let k = DoubleDouble::from_count(k);
        let others = self.others(k);
        // The event that stops a negative binomial has a fixed place.
        let slots = k + others - f64::from(matches!(self.size, Size::NegativeBinomial(_)));
        beta::dyadic_term(slots, (self.x, k), (self.y, others))
    }

    /// The mass at a `k` in the support.
    pub(super) fn mass(&self, k: u64) -> Scaled {
        let k = DoubleDouble::from_count(k);
        mass(k, self.others(k), matches!(self.size, Size::Binomial(_)), (self.x, self.y))
    }
}

/// The mass of `k` events of chance x and of the `others`, the last of which has a fixed place
/// unless the law `is_binomial`.
#[inline]
pub(super) fn mass(
    k: DoubleDouble,
    others: DoubleDouble,
    is_binomial: bool,
    (x, y): (Chance, Chance),
) -> Scaled {
    if k.high == 0.0 {
        return Scaled::exp(x.ln_power_of(y, others));
    }
    if others.high == 0.0 {
        return Scaled::exp(y.ln_power_of(x, k));
    }
    let beta = Beta::new(k, others, x, y);
    beta.prefactor(beta.exponent())
        .times(1.0 / if is_binomial { beta.effective_size() } else { k.high })
}
