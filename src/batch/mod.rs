//! Draws, quantiles and probabilities with new parameters for every element, on the processor's vector units.
//!
//! Element i is what its distribution gives for the i-th word or level, so a batch can replace a
//! loop without changing any result. Nothing is allocated, and a build that is optimised and has no
//! debug assertions needs under 32 KiB of stack. Only a long batch in which every parameter is a
//! scalar needs more: it is a [`fill`](crate::CountDistribution::fill).
//!
//! | You have | Use |
//! | --- | --- |
//! | slices of `u64` and `f64`, or scalars: see [`Parameter`] | [`binomial`], [`poisson`], [`gamma`] and the like |
//! | slices of `u8`, `u16`, `u32`, `usize` or `f32` | [`typed`] |
//! | any other container or distribution, or parameters that you compute | [`draws`], [`variates`], [`quantiles`] |
//! | counts, whose probabilities you want | [`pmfs`], [`cdfs`], [`sfs`], [`ln_pmfs`], [`ln_cdfs`], [`ln_sfs`] |
//! | upper tails or logarithms, whose counts you want | [`inverse_sfs`], [`inverse_ln_cdfs`], [`inverse_ln_sfs`] |
//! | counts to split among categories | [`multinomial`] |
//!
//! `rng` may be any generator, or a [`Stream`](crate::Stream). A batch is quicker than a loop from
//! about 16 elements of slices, or 32 of an iterator. The functions on iterators are lazy, and
//! read up to 256 elements ahead.
//!
//! ```
//! use invariate::batch;
//!
//! // Each molecule of each voxel decays with probability 0.01.
//! let molecules = [0, 12, 3_000, 5_000_000];
//! let mut decayed = [0; 4];
//! batch::binomial(&mut rand::rng(), &molecules, 0.01, &mut decayed)?;
//! assert!(decayed.iter().zip(&molecules).all(|(lost, had)| lost <= had));
//!
//! // The medians of three Poisson laws.
//! let mut medians = [0; 3];
//! batch::poisson_quantiles(&[0.5; 3], &[0.1, 10.0, 1e6], &mut medians)?;
//! assert_eq!(medians, [0, 10, 1_000_000]);
//! # Ok::<(), invariate::Error>(())
//! ```
//!
//! # Errors
//!
//! A function on slices returns an error if a slice is not as long as `out`, if the distribution's
//! constructor would refuse an element, or if [`quantile`](crate::CountDistribution::quantile)
//! would refuse a level. The error holds the lengths or the index, which is `None` for a bad
//! scalar. No word has been drawn then, and nothing written.

mod arguments;
#[doc(hidden)]
pub mod hidden;
mod iterators;
mod parameter;
mod read_ahead;
mod slices;
pub mod typed;

pub use iterators::{
    cdfs, draws, inverse_ln_cdfs, inverse_ln_sfs, inverse_sfs, ln_cdfs, ln_pmfs, ln_sfs, pmfs,
    quantiles, sfs, variates,
};
pub use parameter::Parameter;
pub use slices::{
    binomial, binomial_quantiles, gamma, negative_binomial, negative_binomial_quantiles,
    negative_binomial_with_mean, negative_binomial_with_mean_quantiles, poisson, poisson_quantiles,
};

pub use crate::joint::rows::multinomial;
