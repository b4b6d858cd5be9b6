//! Draws and quantiles with new parameters for every element, on the processor's vector units.
//!
//! A [`Parameter`] is one value for all elements, or a slice with one for each. Element i is what
//! the law with those parameters gives for the i-th word or level, so a batch can replace a loop
//! without changing any result. Nothing is allocated.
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
//! A function returns an error if a slice is not as long as `out`, if the law's constructor would
//! refuse an element, or if [`quantile`](crate::CountDistribution::quantile) would refuse a level.
//! The error holds the lengths or the index. No word has been drawn then, and nothing written.

mod columns;
mod parameter;
mod slices;

pub use parameter::Parameter;
pub use slices::{
    binomial, binomial_quantiles, negative_binomial, negative_binomial_quantiles,
    negative_binomial_with_mean, negative_binomial_with_mean_quantiles, poisson, poisson_quantiles,
};
