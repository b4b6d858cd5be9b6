//! The moments of the laws whose parameters no constructor takes.

use super::{Unbounded, UnboundedWithZeros};
use crate::family::Family;
use crate::law::binomial::family::binomial_moments;
use crate::law::negative_binomial::family::NegativeBinomialParameters;

impl UnboundedWithZeros {
    /// The mean, the variance, the skewness and the excess kurtosis.
    pub fn moments(self) -> [f64; 4] {
        let Self { law, change } = self;
        let plain = match law {
            Unbounded::Binomial { n, p } => binomial_moments(n, p),
            Unbounded::NegativeBinomial { r, p } => {
                NegativeBinomialParameters::by_p(r, p).moments()
            }
            Unbounded::WithMean { mean, r } => {
                NegativeBinomialParameters::by_mean(mean, r).moments()
            }
        };
        let ratio = &|k| law.mass(k as f64 + 1.0).over(law.mass(k as f64)).value();
        let rest = change.hurdle.map_or(plain, |at_zero| plain.given_positive(at_zero, ratio));
        rest.mixed_with_zero(change.zeros).into()
    }
}
