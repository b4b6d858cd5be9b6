pub(crate) mod family;

use core::fmt;

use super::poisson::family::PoissonParameters;
use crate::distribution::count_distribution;
use crate::error::Error;
use crate::family::Constructor;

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
        PoissonParameters::checked(mean, 0.0).map(Self)
    }

    /// The mean, as it was given.
    pub fn mean(&self) -> f64 {
        self.0.mean
    }
}

count_distribution!(Poisson, PoissonParameters);

impl fmt::Debug for Poisson {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Poisson").field("mean", &self.0.mean).finish()
    }
}
