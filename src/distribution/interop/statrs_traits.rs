//! The traits of statrs, so that code that is generic over them can take these laws.

use statrs::distribution::{Discrete, DiscreteCDF};
use statrs::statistics::{DiscreteDistribution, Distribution, Max, Median, Min, Mode};

use crate::distribution::CountDistribution;
use crate::law::beta_binomial::BetaBinomial;
use crate::law::binomial::Binomial;
use crate::law::geometric::Geometric;
use crate::law::hypergeometric::Hypergeometric;
use crate::law::negative_binomial::NegativeBinomial;
use crate::law::poisson::Poisson;
use crate::law::zero_modified::ZeroModified;

macro_rules! moments {
    ([$($generics:tt)*] $law:ty, $statrs:ident) => {
        impl<$($generics)*> $statrs<f64> for $law {
            fn mean(&self) -> Option<f64> {
                Some(CountDistribution::mean(self))
            }

            fn variance(&self) -> Option<f64> {
                Some(CountDistribution::variance(self))
            }

            fn skewness(&self) -> Option<f64> {
                Some(CountDistribution::skewness(self)).filter(|skewness| !skewness.is_nan())
            }
        }
    };
}

macro_rules! statrs_traits {
    ($([$($generics:tt)*] $law:ty),*) => {$(
        impl<$($generics)*> Discrete<u64, f64> for $law {
            fn pmf(&self, k: u64) -> f64 {
                CountDistribution::pmf(self, k)
            }

            fn ln_pmf(&self, k: u64) -> f64 {
                CountDistribution::ln_pmf(self, k)
            }
        }

        impl<$($generics)*> DiscreteCDF<u64, f64> for $law {
            fn cdf(&self, k: u64) -> f64 {
                CountDistribution::cdf(self, k)
            }

            fn sf(&self, k: u64) -> f64 {
                CountDistribution::sf(self, k)
            }

            /// A level of 1 gives `max()`.
            ///
            /// # Panics
            ///
            /// As the trait says: if the level is not in [0, 1]. `quantile` returns an error instead.
            fn inverse_cdf(&self, u: f64) -> u64 {
                assert!((0.0..=1.0).contains(&u), "level = {u:?}, but it must be in [0, 1]");
                self.quantile(u).unwrap_or(u64::MAX)
            }
        }

        impl<$($generics)*> Min<u64> for $law {
            fn min(&self) -> u64 {
                *self.support().start()
            }
        }

        impl<$($generics)*> Max<u64> for $law {
            fn max(&self) -> u64 {
                *self.support().end()
            }
        }

        impl<$($generics)*> Median<f64> for $law {
            fn median(&self) -> f64 {
                CountDistribution::median(self) as f64
            }
        }

        impl<$($generics)*> Mode<Option<u64>> for $law {
            fn mode(&self) -> Option<u64> {
                Some(CountDistribution::mode(self))
            }
        }

        // statrs has two traits of moments, and gives each of its own distributions only one. Ours
        // get both.
        moments!([$($generics)*] $law, Distribution);
        moments!([$($generics)*] $law, DiscreteDistribution);
    )*};
}

statrs_traits!(
    [] BetaBinomial,
    [] Binomial,
    [] Geometric,
    [] Hypergeometric,
    [] NegativeBinomial,
    [] Poisson,
    [D: CountDistribution] ZeroModified<D>
);
