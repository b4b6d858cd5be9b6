//! The laws: one file or folder for each, and the list that gives them all that they share.

pub(crate) mod beta_binomial;
pub(crate) mod binomial;
pub(crate) mod gamma;
mod geometric;
pub(crate) mod hypergeometric;
pub(crate) mod negative_binomial;
pub(crate) mod poisson;
pub(crate) mod unbounded;
#[cfg(test)]
mod uniform_for_tests;
pub(crate) mod zero_modified;

pub use gamma::Gamma;
pub use zero_modified::ZeroModified;

use crate::distribution::{HasFamily, count_distribution};
use crate::family::Constructor;

/// Exports each law of counts, and gives it `CountDistribution`, the traits of rand and statrs, and the
/// shared tests. A law wraps the family of its [`Constructor`], and has to have a stored form.
macro_rules! laws {
    ($($(#[$only:meta])? $module:ident::$law:ident,)*) => {$(
        $(#[$only])?
        pub use $module::$law;

        $(#[$only])?
        const _: () = {
            impl HasFamily for $law {
                type Parameters = <Self as Constructor>::Family;

                #[inline(always)]
                fn family(&self) -> Self::Parameters {
                    self.0
                }
            }
            count_distribution!([] $law);

            #[cfg(feature = "serde")]
            const fn is_stored<T: serde::Serialize + serde::de::DeserializeOwned>() {}
            #[cfg(feature = "serde")]
            is_stored::<$law>();
        };

        #[test]
        fn $module() {
            crate::audit::every_law::check::<$law>();
        }
    )*};
}

laws! {
    beta_binomial::BetaBinomial,
    binomial::Binomial,
    geometric::Geometric,
    hypergeometric::Hypergeometric,
    negative_binomial::NegativeBinomial,
    poisson::Poisson,
    #[cfg(test)] uniform_for_tests::Uniform,
}
