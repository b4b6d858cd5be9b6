//! The `Distribution` of rand 0.8 and 0.9. A draw takes one `next_u64` there too.

use crate::distribution::CountDistribution;
use crate::law::beta_binomial::BetaBinomial;
use crate::law::binomial::Binomial;
use crate::law::geometric::Geometric;
use crate::law::hypergeometric::Hypergeometric;
use crate::law::negative_binomial::NegativeBinomial;
use crate::law::poisson::Poisson;
use crate::law::zero_modified::ZeroModified;
#[cfg(feature = "alloc")]
use crate::{Multinomial, MultivariateHypergeometric, Table};

/// Implements both versions, where `$draw` makes `$output` of `$law` and a closure for words.
macro_rules! distribution {
    ([$($generics:tt)*] $type:ty => $output:ty, |$law:ident, $word:ident| $draw:expr) => {
        #[cfg(feature = "rand_08")]
        distribution!(rand_08::distributions, [$($generics)*] $type => $output, |$law, $word| $draw);
        #[cfg(feature = "rand_09")]
        distribution!(rand_09::distr, [$($generics)*] $type => $output, |$law, $word| $draw);
    };
    (
        $rand:ident::$module:ident, [$($generics:tt)*] $type:ty => $output:ty,
        |$law:ident, $word:ident| $draw:expr
    ) => {
        impl<$($generics)*> $rand::$module::Distribution<$output> for $type {
            #[inline(always)]
            fn sample<R: $rand::Rng + ?Sized>(&self, rng: &mut R) -> $output {
                let ($law, $word) = (self, &mut || rng.next_u64());
                $draw
            }
        }
    };
}

distribution!([] BetaBinomial => u64, |law, word| law.variate(word()));
distribution!([] Binomial => u64, |law, word| law.variate(word()));
distribution!([] Geometric => u64, |law, word| law.variate(word()));
distribution!([] Hypergeometric => u64, |law, word| law.variate(word()));
distribution!([] NegativeBinomial => u64, |law, word| law.variate(word()));
distribution!([] Poisson => u64, |law, word| law.variate(word()));
distribution!([D: CountDistribution] ZeroModified<D> => u64, |law, word| law.variate(word()));
#[cfg(feature = "alloc")]
distribution!([D: CountDistribution] Table<D> => u64, |table, word| table.variate(word()));
#[cfg(feature = "alloc")]
distribution!([] Multinomial => alloc::vec::Vec<u64>, |law, word| joint(law, word));
#[cfg(feature = "alloc")]
distribution!([] MultivariateHypergeometric => alloc::vec::Vec<u64>, |law, word| joint(law, word));

#[cfg(feature = "alloc")]
fn joint<T>(law: &impl rand::distr::Distribution<T>, next_word: impl FnMut() -> u64) -> T {
    law.sample(&mut crate::words::words_from(next_word))
}
