//! Batches over slices of `u64` and `f64`, or scalars.

use bytemuck::cast_slice_mut;

use super::arguments::{
    Argument, BINOMIAL, BY_MEAN, BY_PROBABILITY, Entry, Inversion, POISSON, Sliced, draw_gammas,
    row,
};
use super::parameter::Parameter;
use crate::engine::numbers::Output;
use crate::engine::{FastPaths, LEAST_VECTOR_LEN, check_levels, draw_fixed, quantiles_of_fixed};
use crate::error::Error;
use crate::family::Limits;
use crate::law::negative_binomial::ByMean;
use crate::law::{Binomial, NegativeBinomial, Poisson};
use crate::words::WordSource;

/// For each constructor, defines its batch of draws and its batch of quantiles. Each parameter comes
/// with its element type, and a name for the type of its container.
macro_rules! batches {
    ($(
        $draws:ident, $quantiles:ident: $link:literal by $constructor:ident, $entry:ident
        ($($name:ident: $element:ident in $container:ident),*);
    )*) => {$(
        #[doc = concat!("Draws from ", $link, " for each element, one word each.")]
        ///
        /// # Errors
        ///
        /// For a bad element or length; see the [module](super#errors).
        #[inline]
        pub fn $draws<R: WordSource + ?Sized>(
            rng: &mut R,
            $($name: impl Parameter<$element>,)*
            out: &mut [u64],
        ) -> Result<(), Error> {
            // With the containers named, a caller compiles only the way that it takes.
            #[inline(always)]
            fn named<$($container: Parameter<$element>),*>(
                rng: &mut (impl WordSource + ?Sized),
                $($name: $container,)*
                out: &mut [u64],
            ) -> Result<(), Error> {
                if const { $($container::IS_SCALAR)&&* } {
                    draw_fixed($constructor::family_of($($name.as_elements()[0]),*)?, rng, out);
                    return Ok(());
                }
                draw::<$constructor, _>($entry, rng, [$(Argument::of(&$name)),*], out)
            }
            named(rng, $($name,)* out)
        }

        #[doc = concat!("The quantile of ", $link, " at `u`, for each element.")]
        ///
        /// # Errors
        ///
        /// For a bad element, level or length; see the [module](super#errors).
        #[inline]
        pub fn $quantiles(u: &[f64], $($name: impl Parameter<$element>,)* out: &mut [u64]) -> Result<(), Error> {
            quantiles::<$constructor>($entry, u, &[$(Argument::of(&$name)),*], out)
        }
    )*};
}

batches! {
    binomial, binomial_quantiles: "[`Binomial::new(n, p)`](Binomial::new)"
        by Binomial, BINOMIAL(n: u64 in A, p: f64 in B);
    negative_binomial, negative_binomial_quantiles: "[`NegativeBinomial::new(r, p)`](NegativeBinomial::new)"
        by NegativeBinomial, BY_PROBABILITY(r: f64 in A, p: f64 in B);
    negative_binomial_with_mean, negative_binomial_with_mean_quantiles:
        "[`NegativeBinomial::with_mean(mean, r)`](NegativeBinomial::with_mean)"
        by ByMean, BY_MEAN(mean: f64 in A, r: f64 in B);
    poisson, poisson_quantiles: "[`Poisson::new(mean)`](Poisson::new)"
        by Poisson, POISSON(mean: f64 in A);
}

#[inline(always)]
fn draw<C: Sliced, const N: usize>(
    entry: Entry,
    rng: &mut (impl WordSource + ?Sized),
    arguments: [Argument; N],
    out: &mut [u64],
) -> Result<(), Error> {
    // A few elements are drawn right here. For two of them, setting up the core would double the time
    // (bench "batch length").
    let (len, none) = (out.len(), &Output::of::<u64>(&mut []));
    let mut is_short = (1..LEAST_VECTOR_LEN).contains(&len);
    // These are plain loops, since `all` may not be inlined.
    for argument in arguments {
        is_short &= argument.len().unwrap_or(len) == len;
    }
    for i in 0..if is_short { len } else { 0 } {
        is_short &= C::is_ordinary(row(&arguments, i, none), Limits::U64);
    }
    if is_short {
        rng.for_each_word(
            out,
            #[inline(always)]
            |i, slot, word| *slot = C::unchecked(row(&arguments, i, none)).draw(word),
        );
        return Ok(());
    }
    // Only a copy escapes, so that the loop above knows which kind each argument is.
    entry(Inversion::Draws(&mut rng.erased()), &{ arguments }, &mut Output::of(out))
}

#[inline(always)]
fn quantiles<C: Sliced>(
    entry: Entry,
    u: &[f64],
    arguments: &[Argument],
    out: &mut [u64],
) -> Result<(), Error> {
    if arguments.iter().any(|argument| argument.len().is_some()) {
        return entry(Inversion::Quantiles(u), arguments, &mut Output::of(out));
    }
    let law = C::checked(row(arguments, 0, &Output::of(out)))?;
    check_levels(u, out.len(), &|_, level| law.invert_out_of_line(level))?;
    quantiles_of_fixed(law, u, out);
    Ok(())
}

/// Draws from [`Gamma::new(shape, scale)`](crate::Gamma::new) for each element, one word each.
///
/// # Errors
///
/// For a bad element or length; see the [module](super#errors).
#[inline]
pub fn gamma<R: WordSource + ?Sized>(
    rng: &mut R,
    shape: impl Parameter<f64>,
    scale: impl Parameter<f64>,
    out: &mut [f64],
) -> Result<(), Error> {
    draw_gammas(
        &mut rng.erased(),
        &[Argument::of(&shape), Argument::of(&scale)],
        cast_slice_mut(out),
    )
}
