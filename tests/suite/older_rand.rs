//! Older versions of rand give the same draws for the same words.

use invariate::prelude::*;

use crate::support::{REGIONS, Script, with};

macro_rules! same_draws {
    ($name:ident, $distribution:path, $generator:path, $($more:tt)*) => {
        #[test]
        fn $name() {
            use $distribution as Older;

            struct Words(std::ops::RangeFrom<u64>);

            impl $generator for Words {
                fn next_u64(&mut self) -> u64 {
                    word(self.0.next().unwrap())
                }

                fn next_u32(&mut self) -> u32 {
                    unreachable!("a draw takes a whole word")
                }

                fn fill_bytes(&mut self, _: &mut [u8]) {
                    unreachable!("a draw takes a whole word")
                }

                $($more)*
            }

            fn check<T: PartialEq>(law: impl Older<T> + Distribution<T>) {
                let words: Vec<u64> = (0..100).map(word).collect();
                let newer = Distribution::sample_iter(&law, Script(&words)).take(30);
                assert!(newer.eq(Older::sample_iter(&law, Words(0..)).take(30)));
            }

            REGIONS.iter().for_each(|&law| with!(law, law => check(law)));
            #[cfg(feature = "alloc")]
            {
                check(invariate::Table::new(Poisson::new(30.0).unwrap()));
                check(invariate::Multinomial::new(99, &[1.0, 2.0, 3.0]).unwrap());
                check(invariate::MultivariateHypergeometric::new(&[10, 20, 30], 25).unwrap());
            }
        }
    };
}

fn word(i: u64) -> u64 {
    i.wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

#[cfg(feature = "rand_08")]
same_draws! {
    with_rand_08, rand_08::distributions::Distribution, rand_08::RngCore,
    fn try_fill_bytes(&mut self, _: &mut [u8]) -> Result<(), rand_08::Error> {
        unreachable!("a draw takes a whole word")
    }
}

#[cfg(feature = "rand_09")]
same_draws! { with_rand_09, rand_09::distr::Distribution, rand_09::RngCore, }
