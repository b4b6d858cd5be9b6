//! One law of any family, for the elements that no batch takes.

use invariate::prelude::*;
use invariate::{Hypergeometric, Unbounded, WordSource};

use crate::task::{Probability, Tail};

macro_rules! laws {
    ($($family:ident),*) => {
        /// One of the crate's laws.
        #[derive(Clone, Copy)]
        #[expect(missing_docs)]
        pub enum Law {
            $($family($family),)*
        }

        $(impl From<$family> for Law {
            #[inline(always)]
            fn from(law: $family) -> Self {
                Self::$family(law)
            }
        })*

        /// Evaluates an expression for whichever law this is.
        macro_rules! with_law {
            ($self:expr, $law:ident => $body:expr) => {
                match $self {
                    $(Law::$family($law) => $body,)*
                }
            };
        }
    };
}

laws!(Binomial, Poisson, NegativeBinomial, Hypergeometric);

impl Law {
    /// The draw for a word.
    #[inline(always)]
    pub fn variate(self, word: u64) -> u64 {
        with_law!(self, law => law.variate(word))
    }

    /// Many draws. The more there are in one call, the larger the table that pays for itself.
    #[inline]
    pub fn fill(self, words: &mut impl WordSource, out: &mut [u64]) {
        with_law!(self, law => law.fill(words, out))
    }

    fn at(self, function: Probability, k: u64) -> f64 {
        with_law!(self, law => match function {
            Probability::Mass { is_ln: false } => law.pmf(k),
            Probability::Mass { is_ln: true } => law.ln_pmf(k),
            Probability::Tail(Tail { is_upper: false, is_ln: false }) => law.cdf(k),
            Probability::Tail(Tail { is_upper: false, is_ln: true }) => law.ln_cdf(k),
            Probability::Tail(Tail { is_upper: true, is_ln: false }) => law.sf(k),
            Probability::Tail(Tail { is_upper: true, is_ln: true }) => law.ln_sf(k),
        })
    }

    fn inverse(self, tail: Tail, level: f64) -> Option<u64> {
        with_law!(self, law => match (tail.is_upper, tail.is_ln) {
            (false, false) => law.quantile(level),
            (false, true) => law.inverse_ln_cdf(level),
            (true, false) => law.inverse_sf(level),
            (true, true) => law.inverse_ln_sf(level),
        })
        .ok()
    }
}

/// A law that answers for any double. It uses the crate's own wherever that reaches.
#[derive(Clone, Copy)]
pub struct AnyLaw {
    law: Option<Law>,
    unbounded: Option<Unbounded>,
}

impl AnyLaw {
    pub(crate) fn new(law: Option<Law>, unbounded: Option<Unbounded>) -> Option<Self> {
        (law.is_some() || unbounded.is_some()).then_some(Self { law, unbounded })
    }

    /// The value at a count.
    pub fn at_count(self, function: Probability, k: u64) -> f64 {
        self.law.map_or_else(|| self.beyond_limits(function, k as f64), |law| law.at(function, k))
    }

    /// The value at any `x`. A fraction has no mass, and the tails of its floor.
    pub fn at(self, function: Probability, x: f64) -> f64 {
        let has_last = |law: Law| with_law!(law, law => law.quantile(1.0).is_ok());
        if let Some(value) = function.for_every_law(x) {
            value
        } else if x < u64::MAX as f64 {
            self.law.map_or_else(
                || self.beyond_limits(function, x.floor()),
                |law| law.at(function, x as u64),
            )
        } else if self.law.is_some_and(has_last) {
            function.outside_support(true)
        } else {
            self.beyond_limits(function, x)
        }
    }

    /// The count for a level strictly between the tail's ends.
    pub fn inverse(self, tail: Tail, level: f64) -> f64 {
        match (self.law.and_then(|law| law.inverse(tail, level)), self.unbounded) {
            (Some(count), _) => count as f64,
            (None, Some(law)) => law.inverse(level, tail.is_upper, tail.is_ln),
            (None, None) => f64::NAN,
        }
    }

    /// Whether it can give only 0.
    pub fn is_all_at_zero(self) -> bool {
        // A mean is quicker than a tail, but may have underflowed.
        let ln_sf = Probability::Tail(Tail { is_upper: true, is_ln: true });
        self.law.is_none_or(|law| with_law!(law, law => law.mean() == 0.0))
            && self.at_count(ln_sf, 0) == f64::NEG_INFINITY
    }

    /// The least and the greatest count, as SciPy and R reckon them: whatever p or the mean is.
    pub fn ends(self) -> (f64, f64) {
        match (self.law, self.unbounded) {
            (Some(Law::Hypergeometric(law)), _) => {
                (*law.support().start() as f64, *law.support().end() as f64)
            }
            (_, Some(Unbounded::Binomial { n, .. })) => (0.0, n),
            _ => (0.0, f64::INFINITY),
        }
    }

    fn beyond_limits(self, function: Probability, k: f64) -> f64 {
        let (value, ln) = match (self.unbounded, function) {
            (Some(law), Probability::Mass { .. }) => law.mass(k),
            (Some(law), Probability::Tail(tail)) => law.tail(k, tail.is_upper),
            (None, _) => (f64::NAN, f64::NAN),
        };
        if function.is_ln() { ln } else { value }
    }
}

impl Probability {
    /// Its value at `x`, if that does not depend on the law. Most of a sparse matrix less 1 is such.
    #[inline]
    pub fn for_every_law(self, x: f64) -> Option<f64> {
        let is_fraction = || matches!(self, Self::Mass { .. }) && x.fract() != 0.0;
        match x {
            _ if x.is_nan() => Some(x),
            _ if x < 0.0 || x.is_infinite() || is_fraction() => Some(self.outside_support(x > 0.0)),
            _ => None,
        }
    }

    /// Its value above every count of a law, or below.
    #[inline]
    pub fn outside_support(self, is_above: bool) -> f64 {
        let is_certain = matches!(self, Self::Tail(tail) if tail.is_upper != is_above);
        let (zero, one) = Tail { is_upper: false, is_ln: self.is_ln() }.ends();
        if is_certain { one } else { zero }
    }
}
