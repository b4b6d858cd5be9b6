//! The `Distribution` of rand 0.8 and 0.9. A draw takes one `next_u64` there too.

/// Implements both versions by way of the current one.
macro_rules! older_rands {
    ([$($generics:tt)*] $type:ty => $output:ty) => {
        #[cfg(feature = "rand_08")]
        $crate::distribution::older_rands!(rand_08::distributions, [$($generics)*] $type => $output);
        #[cfg(feature = "rand_09")]
        $crate::distribution::older_rands!(rand_09::distr, [$($generics)*] $type => $output);
    };
    ($rand:ident::$module:ident, [$($generics:tt)*] $type:ty => $output:ty) => {
        impl<$($generics)*> $rand::$module::Distribution<$output> for $type {
            #[inline(always)]
            fn sample<R: $rand::Rng + ?Sized>(&self, rng: &mut R) -> $output {
                rand::distr::Distribution::sample(self, &mut $crate::words_from(|| rng.next_u64()))
            }
        }
    };
}
pub(crate) use older_rands;
