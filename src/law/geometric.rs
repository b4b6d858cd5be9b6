use super::negative_binomial::NegativeBinomial;
use super::negative_binomial::family::NegativeBinomialParameters;
use crate::distribution::shown_and_stored;
use crate::error::Error;
use crate::family::{Constructor, constructor, padded};

/// The number of *failures* before the first success, where a trial succeeds with probability `p`.
///
/// P(X = k) = p (1 - p)^k, for k from 0. Its draws and probabilities are those of
/// [`NegativeBinomial::new(1.0, p)`](crate::NegativeBinomial::new).
///
/// ```
/// use invariate::{Geometric, prelude::*};
///
/// let rolls_before_a_six = Geometric::new(1.0 / 6.0)?;
/// assert_eq!(rolls_before_a_six.median(), 3);
/// # Ok::<(), invariate::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq)]
pub struct Geometric(pub(crate) NegativeBinomialParameters);

impl Geometric {
    /// The distribution with this probability of success. It has the one value 0 if `p` is 1.
    ///
    /// # Errors
    ///
    /// If `p` is NaN or outside (0, 1], or so small that a draw might not fit in `u64`: under
    /// about 2.4e-18.
    #[inline]
    pub fn new(p: f64) -> Result<Self, Error> {
        Self::family_of(p).map(Self).map_err(|error| match error {
            Error::DrawsTooLarge { .. } => {
                let expected = "at least about 2.4e-18, so that its draws fit in u64";
                Error::OutOfRange { name: "p", value: p, expected, index: None }
            }
            other => other,
        })
    }

    /// The probability of a success.
    pub fn p(&self) -> f64 {
        self.0.p()
    }
}

constructor!(Geometric(; p = 0.5) -> NegativeBinomialParameters {
    is_ordinary(limits): NegativeBinomial::is_ordinary(padded([1f64.to_bits(), p.to_bits()], 0), limits),
    check: NegativeBinomial::new(1.0, p),
    unchecked: NegativeBinomialParameters::by_p(1.0, p),
});

shown_and_stored!(Geometric { p: f64 });
