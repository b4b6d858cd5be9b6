//! What the public laws have in common, out of users' sight.

use crate::Error;
use crate::inversion::{
    Family, Level, MeanAndSize, Rate, Successes, Target, Trials, invert, real_root,
};
use crate::probability::Model;

/// The parameters of any law. Once inlined, a match on it costs nothing where the type is known.
#[derive(Clone, Copy)]
pub(crate) enum Parameters {
    Trials(Trials),
    Successes(Successes),
    MeanAndSize(MeanAndSize),
    Rate(Rate),
}

/// Evaluates `$body` with `$family` bound to the parameters of `$law`, whichever type they have.
macro_rules! with_family {
    ($law:expr, $family:ident => $body:expr) => {{
        use $crate::distribution::law::Parameters;
        match $law.parameters() {
            Parameters::Trials($family) => $body,
            Parameters::Successes($family) => $body,
            Parameters::MeanAndSize($family) => $body,
            Parameters::Rate($family) => $body,
        }
    }};
}
pub(super) use with_family;

/// The seal of [`CountDistribution`](super::CountDistribution).
pub(crate) trait Law {
    fn parameters(&self) -> Parameters;

    /// The mean, the variance, and the third cumulant over the variance.
    fn moments(&self) -> [f64; 3];

    fn model(&self) -> Model {
        with_family!(self, family => family.model())
    }

    /// The paper's real x at the level `u`.
    fn asymptotic_root(&self, u: f64) -> Option<f64> {
        match self.model() {
            Model::Spread(law) if u > 0.0 && u < 1.0 => {
                Some((real_root(&law, u.target())? - 1.0).high)
            }
            _ => None,
        }
    }
}

/// The quantile for a probability that a user gave.
#[inline(always)]
pub(super) fn checked_quantile(law: impl Family, target: Target) -> Result<u64, Error> {
    Error::check_probability("level", target.probability)?;
    invert(law, target).ok_or(Error::QuantileTooLarge { level: target.probability, index: None })
}

/// Checks that there are `len` levels, and that each has a quantile under the law `law(i)`.
#[inline]
pub(crate) fn check_levels<F: Family>(
    u: &[f64],
    len: usize,
    law: impl Fn(usize) -> F,
) -> Result<(), Error> {
    Error::check_length("u", u.len(), len)?;
    // A level under 1 leaves a larger tail than the last word does, whose draw is known to fit.
    let is_plain = |level: f64| (0.0..1.0).contains(&level);
    if u.iter().fold(true, |all, &level| all & is_plain(level)) {
        return Ok(());
    }
    for (i, &level) in u.iter().enumerate().filter(|&(_, &level)| !is_plain(level)) {
        checked_quantile(law(i), level.target()).map_err(|error| error.at(i))?;
    }
    Ok(())
}

/// Implements the traits that every law has.
macro_rules! count_distribution {
    ($law:ty) => {
        impl $crate::CountDistribution for $law {}

        impl rand::distr::Distribution<u64> for $law {
            #[inline]
            fn sample<R: rand::Rng + ?Sized>(&self, rng: &mut R) -> u64 {
                $crate::CountDistribution::variate(self, rng.next_u64())
            }
        }
    };
}
pub(super) use count_distribution;
