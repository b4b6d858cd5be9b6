//! The traits of statrs, so that code that is generic over them can take these laws.

macro_rules! statrs_traits {
    ([$($generics:tt)*] $law:ty) => {
        #[cfg(feature = "statrs")]
        const _: () = {
            use statrs::distribution::{Discrete, DiscreteCDF};
            use statrs::statistics::{DiscreteDistribution, Distribution, Max, Median, Min, Mode};
            use $crate::{CountDistribution as Own, math::macros::inlined};

            impl<$($generics)*> Discrete<u64, f64> for $law {
                inlined! {
                    fn pmf(&self, k: u64) -> f64 = Own::pmf(self, k);
                    fn ln_pmf(&self, k: u64) -> f64 = Own::ln_pmf(self, k);
                }
            }

            impl<$($generics)*> DiscreteCDF<u64, f64> for $law {
                inlined! {
                    fn cdf(&self, k: u64) -> f64 = Own::cdf(self, k);
                    fn sf(&self, k: u64) -> f64 = Own::sf(self, k);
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
                inlined! { fn min(&self) -> u64 = *self.support().start(); }
            }

            impl<$($generics)*> Max<u64> for $law {
                inlined! { fn max(&self) -> u64 = *self.support().end(); }
            }

            impl<$($generics)*> Median<f64> for $law {
                inlined! { fn median(&self) -> f64 = Own::median(self) as f64; }
            }

            impl<$($generics)*> Mode<Option<u64>> for $law {
                inlined! { fn mode(&self) -> Option<u64> = Some(Own::mode(self)); }
            }

            // statrs has two traits of moments, and gives each of its own distributions only one. Ours
            // get both.
            $crate::distribution::statrs_traits!(Distribution for [$($generics)*] $law);
            $crate::distribution::statrs_traits!(DiscreteDistribution for [$($generics)*] $law);
        };
    };
    ($moments:ident for [$($generics:tt)*] $law:ty) => {
        impl<$($generics)*> $moments<f64> for $law {
            inlined! {
                fn mean(&self) -> Option<f64> = Some(Own::mean(self));
                fn variance(&self) -> Option<f64> = Some(Own::variance(self));
                fn skewness(&self) -> Option<f64> = Some(Own::skewness(self)).filter(|x| !x.is_nan());
            }
        }
    };
}
pub(crate) use statrs_traits;
