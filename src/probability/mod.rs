//! The mass and both tails of each law.
//!
//! These define every quantile and every draw, so they use only `libm` and unfused arithmetic in
//! a fixed order: the results are the same to the bit everywhere.

mod beta;
mod chance;
mod coefficients;
mod dyadic;
mod fraction;
mod scaled;
mod small_shape;
mod uniform;

pub(crate) use beta::Beta;
use chance::Chance;
pub(crate) use scaled::{Scaled, Side, Tails};

use crate::math::double_double::DoubleDouble;
use crate::math::lanes::two_to;

/// A negative binomial of this size is the Poisson law to one part in 2^70 at every `u64` count.
pub(crate) const POISSON_SIZE: f64 = two_to(200);

/// A law, in the form that its probabilities are computed from.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Model {
    /// A single value.
    Point(u64),
    Spread(Spread),
}

/// A law with more than one value, which counts events of chance `x`; `y` is 1 - `x`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spread {
    pub stop: Stop,
    x: Chance,
    y: Chance,
}

/// When the counting ends.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Stop {
    /// After n trials: the binomial.
    Trials(u64),
    /// After r events of the other kind: the negative binomial.
    Successes(f64),
}

impl Model {
    pub(crate) fn binomial(n: u64, p: f64) -> Self {
        if n == 0 || p == 0.0 || p == 1.0 {
            return Self::Point(if p == 1.0 { n } else { 0 });
        }
        let (x, y) = Chance::and_complement(p);
        Self::Spread(Spread { stop: Stop::Trials(n), x, y })
    }

    pub(crate) fn negative_binomial(r: f64, p: f64) -> Self {
        if r == 0.0 || p == 1.0 {
            return Self::Point(0);
        }
        let (y, x) = Chance::and_complement(p);
        Self::Spread(Spread { stop: Stop::Successes(r), x, y })
    }

    pub(crate) fn with_mean(mean: f64, r: f64) -> Self {
        if mean == 0.0 {
            return Self::Point(0);
        }
        let r = r.min(POISSON_SIZE);
        let (x, y) = Chance::shares(mean, r);
        Self::Spread(Spread { stop: Stop::Successes(r), x, y })
    }

    /// The least value.
    pub(crate) fn first(&self) -> u64 {
        if let Self::Point(value) = *self { value } else { 0 }
    }

    /// The greatest value, if there is one.
    pub(crate) fn last(&self) -> Option<u64> {
        match *self {
            Self::Point(last) | Self::Spread(Spread { stop: Stop::Trials(last), .. }) => Some(last),
            Self::Spread(_) => None,
        }
    }

    pub(crate) fn pmf(&self, k: u64) -> f64 {
        let exact = match self {
            Self::Spread(spread) if self.last().is_none_or(|last| k <= last) => {
                spread.dyadic_mass(DoubleDouble::from_count(k))
            }
            _ => None,
        };
        exact.unwrap_or_else(|| self.mass(k).value())
    }

    pub(crate) fn mass(&self, k: u64) -> Scaled {
        match self {
            Self::Point(value) => Scaled::exactly(f64::from(k == *value)),
            Self::Spread(_) if self.last().is_some_and(|last| k > last) => Scaled::exactly(0.0),
            Self::Spread(spread) => spread.mass(DoubleDouble::from_count(k)),
        }
    }

    pub(crate) fn tails(&self, k: u64) -> Tails {
        match self {
            _ if self.last().is_some_and(|last| k >= last) => Tails::exactly(Side::Upper, 0.0),
            Self::Point(_) => Tails::exactly(Side::Lower, 0.0),
            Self::Spread(spread) => spread.beta(DoubleDouble::from_count(k) + 1.0).tails(),
        }
    }

    /// The greatest k with pmf(k) >= pmf(k - 1).
    pub(crate) fn mode(&self) -> u64 {
        match *self {
            Self::Point(value) => value,
            Self::Spread(Spread { stop: Stop::Successes(r), .. }) if r <= 1.0 => 0,
            Self::Spread(spread) => {
                let turn = spread.turning_point();
                // A whole number that rounding has put just below itself is still a tie.
                (turn + turn.high * two_to(-100)).floor_count()
            }
        }
    }
}

impl Spread {
    /// The beta function that is the upper tail at the count `a` - 1, which may be any real.
    pub(crate) fn beta(&self, a: DoubleDouble) -> Beta {
        let b = match self.stop {
            Stop::Trials(n) => DoubleDouble::from_count(n) + 1.0 - a,
            Stop::Successes(r) => r.into(),
        };
        Beta::new(a, b, self.x, self.y)
    }

    /// The `a` at which the beta function's gap is zero.
    pub(crate) fn centre(&self) -> DoubleDouble {
        match self.stop {
            Stop::Trials(n) => (DoubleDouble::from_count(n) + 1.0) * self.x.value,
            Stop::Successes(r) => self.x.value * r / self.y.value,
        }
    }

    /// The standard deviation and the asymmetry that the paper's series for xi starts from.
    pub(crate) fn spread_at_centre(&self) -> (f64, f64) {
        let (centre, x, y) = (self.centre().high, self.x.value.high, self.y.value.high);
        match self.stop {
            Stop::Trials(_) => (libm::sqrt(centre * y), y - x),
            Stop::Successes(_) => (libm::sqrt(centre / y), (1.0 + x) / y),
        }
    }

    /// How far the `a` of `beta` can grow.
    pub(crate) fn room_above(&self, beta: &Beta) -> f64 {
        if let Stop::Trials(_) = self.stop { beta.b.high } else { f64::INFINITY }
    }

    /// pmf(k + 1) / pmf(k), or 0 beyond the support.
    #[inline]
    pub(crate) fn mass_ratio(&self, k: u64) -> f64 {
        let (x, y) = (self.x.value.high, self.y.value.high);
        match self.stop {
            Stop::Trials(n) => n.saturating_sub(k) as f64 * x / ((k as f64 + 1.0) * y),
            Stop::Successes(r) => (k as f64 + r) * x / (k as f64 + 1.0),
        }
    }

    /// The paper's nu eta^2 / 2 in the limit where `a` is at one end of its range.
    pub(crate) fn exponent_at_end(&self, side: Side) -> f64 {
        match (self.stop, side) {
            (Stop::Trials(n), Side::Lower) => -(n as f64 + 1.0) * self.y.ln().high,
            (Stop::Trials(n), Side::Upper) => -(n as f64 + 1.0) * self.x.ln().high,
            (Stop::Successes(r), Side::Lower) => -self.x.ln_power_of(self.y, r.into()).high,
            (Stop::Successes(_), Side::Upper) => f64::INFINITY,
        }
    }

    /// The real k at which pmf(k) / pmf(k - 1) is 1.
    fn turning_point(&self) -> DoubleDouble {
        match self.stop {
            Stop::Trials(_) => self.centre(),
            Stop::Successes(r) => self.x.value * DoubleDouble::sum(r, -1.0) / self.y.value,
        }
    }

    /// The power of y in the mass at `k`.
    fn others(&self, k: DoubleDouble) -> DoubleDouble {
        match self.stop {
            Stop::Trials(n) => DoubleDouble::from_count(n) - k,
            Stop::Successes(r) => r.into(),
        }
    }

    fn dyadic_mass(&self, k: DoubleDouble) -> Option<f64> {
        let others = self.others(k);
        // The event that stops a negative binomial has a fixed place.
        let slots = k + others - f64::from(matches!(self.stop, Stop::Successes(_)));
        dyadic::term(slots, (self.x, k), (self.y, others))
    }

    /// The mass at a `k` in the support.
    fn mass(&self, k: DoubleDouble) -> Scaled {
        let (Self { stop, x, y }, others) = (*self, self.others(k));
        if k.high == 0.0 {
            return Scaled::exp(x.ln_power_of(y, others));
        }
        if others.high == 0.0 {
            return Scaled::exp(y.ln_power_of(x, k));
        }
        let beta = Beta::new(k, others, x, y);
        let divisor = if let Stop::Trials(_) = stop { beta.size() } else { k.high };
        beta.kernel(beta.exponent()).times(1.0 / divisor)
    }
}
