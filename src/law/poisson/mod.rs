pub(crate) mod family;

use super::negative_binomial::ByMean;
use super::poisson::family::PoissonParameters;
use crate::distribution::shown_and_stored;
use crate::error::Error;
use crate::family::constructor;

/// The number of events in an interval in which `mean` of them are expected.
///
/// P(X = k) = e^-mean mean^k / k!, for k from 0.
///
/// ```
/// use invariate::prelude::*;
///
/// let law = Poisson::new(4.2)?;
/// let arrivals: u64 = law.sample(&mut rand::rng());
/// assert_eq!(law.median(), 4);
/// # Ok::<(), invariate::Error>(())
/// ```
///
/// # Numerical notes
///
/// Draws are integers, with the right low bits up to the largest mean, about 1.8e19.
#[derive(Clone, Copy, PartialEq)]
pub struct Poisson(pub(crate) PoissonParameters);

impl Poisson {
    /// The distribution with this mean. A mean of 0 gives the one value 0.
    ///
    /// # Errors
    ///
    /// If `mean` is NaN or negative, or so large that a draw might not fit in `u64`.
    #[inline]
    pub fn new(mean: f64) -> Result<Self, Error> {
        Self::family_of(mean).map(Self)
    }

    /// The mean, as it was given.
    pub fn mean(&self) -> f64 {
        self.0.mean
    }
}

constructor!(Poisson(; mean = 1.0) -> PoissonParameters {
    is_ordinary(limits): (0.0..=limits.mean).contains(&mean),
    check: ByMean::family_of(mean, f64::INFINITY),
    unchecked: PoissonParameters { mean },
});

shown_and_stored!(Poisson { mean: f64 });
