//! Exact binomial, negative binomial, Poisson and hypergeometric variates by inversion, for
//! [`rand`].
//!
//! A draw is the quantile of one *word* of 64 random bits. So common random numbers, quasi-random
//! points and parallel runs all work; and it is faster than rejection sampling, above all when the
//! parameters change at every draw. A distribution with its parameters is called a *law* here.
//!
//! ```
//! use invariate::{batch, prelude::*};
//!
//! let mut rng = rand::rng();
//! let infected = Binomial::new(10_000, 0.02)?.sample(&mut rng);
//!
//! // The quantile at a level (a probability) of your own, such as a Sobol point.
//! let reads = NegativeBinomial::with_mean(500.0, 4.0)?.quantile(0.875)?;
//!
//! // New parameters for every element, on the vector units.
//! let mut arrivals = [0; 3];
//! batch::poisson(&mut rng, &[0.1, 25.0, 3e9], &mut arrivals)?;
//! # Ok::<(), invariate::Error>(())
//! ```
//!
//! | To | Use |
//! | --- | --- |
//! | draw one value | [`Binomial`], [`NegativeBinomial`], [`Poisson`] or [`Hypergeometric`], and `sample` |
//! | get probabilities, quantiles or moments | [`CountDistribution`] |
//! | fill a slice from one law | [`CountDistribution::fill`] |
//! | draw from many laws, or take their tails and quantiles | [`batch`] |
//! | draw one at a time from one law, very often | `Table` |
//! | split a count among categories | `Multinomial`, `MultivariateHypergeometric` or [`batch::multinomial`] |
//! | give each agent, voxel or thread its own words | [`Stream`] |
//! | use a generator of another crate or version | [`words_from`] |
//!
//! # The contract
//!
//! 1. Quantiles are exact for the crate's own `cdf` and `sf`.
//! 2. Probabilities are within 2e-14, relatively, in both tails and for every `u64` count.
//! 3. A draw takes one `next_u64`, and rises with that word.
//! 4. Every path gives the same answer: scalar, vector or table, on any processor.
//! 5. Nothing panics, hangs or wraps. Bad input gets an [`Error`].
//!
//! Point 1 rests on error bands that are fitted and audited, not proved: see below.
//!
//! # Method
//!
//! Small laws are inverted by search, and large ones by a Cornish-Fisher series. That is the central
//! form of the expansion of A. Gil, J. Segura and N. M. Temme, *Asymptotic inversion of the binomial
//! and negative binomial cumulative distribution functions*, ETNA 52 (2020), 270-280, which itself
//! serves the far tails. Such a fast approximation is a *proposal*, and the bound on its error is its
//! *band*. If a step of the CDF lies in the band, the CDF decides.
//!
//! The [`manual`] has the rest.
//!
//! # Cargo features
//!
//! | Feature | Adds |
//! | --- | --- |
//! | `std` (default) | `alloc`, and the choice of vector instructions at run time |
//! | `alloc` | `Table`, `Multinomial`, `MultivariateHypergeometric`, and `&Vec` as a batch parameter |
//! | `rand_08`, `rand_09` | the `Distribution` trait of those versions of rand, beside that of 0.10 |
//! | `serde` | `Serialize` and `Deserialize`, which loads through the constructors |
//! | `statrs` | the traits of statrs 0.19 for discrete laws |
//!
//! With no features the crate is `no_std`, and gives the same draws.

#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

pub mod batch;
mod buffer;
mod distribution;
mod error;
mod family;
mod inversion;
mod math;
mod probability;
mod words;

pub use distribution::{
    BetaBinomial, Binomial, CountDistribution, Geometric, Hypergeometric, NegativeBinomial,
    Poisson, ZeroModified,
};
#[cfg(feature = "alloc")]
pub use distribution::{Multinomial, MultivariateHypergeometric, Table};
pub use error::Error;
#[doc(hidden)]
pub use probability::{Unbounded, UnboundedWithZeros};
pub use words::{Stream, StreamRng, WordSource, words_from};

/// The three common laws, and the two traits that give every law its methods.
///
/// Import [`Hypergeometric`] by name. Here it would clash with a glob import of rand_distr.
pub mod prelude {
    pub use rand::distr::Distribution;

    pub use crate::{Binomial, CountDistribution, NegativeBinomial, Poisson};
}

#[cfg(doc)]
pub mod manual;
