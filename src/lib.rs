//! Exact random draws, probabilities and quantiles of the binomial, negative binomial, Poisson,
//! hypergeometric and beta-binomial distributions, for [`rand`].
//!
//! A draw is the quantile of one random 64-bit number, which these pages call a *word*. So common
//! random numbers, quasi-random points and parallel runs all work; and it is mostly faster than
//! rejection sampling, above all when the parameters change at every draw. In code, `law` is short
//! for a distribution with its parameters, and a *level* is a probability whose quantile is wanted.
//!
//! ```
//! use invariate::{batch, prelude::*};
//!
//! let mut rng = rand::rng();
//! let infected = Binomial::new(10_000, 0.02)?.sample(&mut rng);
//!
//! // The quantile at a probability of your own, such as a Sobol point.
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
//! | draw one value | [`Binomial`], [`NegativeBinomial`], [`Poisson`], [`Geometric`], [`Hypergeometric`] or [`BetaBinomial`], and `sample` |
//! | draw a rate or a share, and keep common random numbers | [`Gamma`] and [`batch::gamma`]; [`uniform`] for any other quantile function |
//! | add zeros, set a hurdle, or leave out 0 | [`ZeroModified`] |
//! | get probabilities, quantiles or moments | [`CountDistribution`] |
//! | fill a slice from one distribution | [`CountDistribution::fill`] |
//! | draw from many distributions, or take their tails and quantiles | [`batch`], and [`batch::typed`] for `u32` or `f32` |
//! | draw one at a time from one distribution, very often | [`Table`] |
//! | split a count among categories | [`Multinomial`], [`MultivariateHypergeometric`] or [`batch::multinomial`] |
//! | give each agent, voxel or thread its own words | [`Stream`] |
//! | use a generator of another crate or version | [`words_from`] |
//!
//! # The contract
//!
//! 1. Quantiles are exact for the crate's own `cdf` and `sf`.
//! 2. Probabilities keep their digits in both tails and for every `u64` count: the largest relative
//!    error that has been measured is 2e-14.
//! 3. A draw takes one `next_u64`, and rises with that word.
//! 4. Every path gives the same answer: scalar, vector or table, on any processor.
//! 5. Nothing panics, hangs or wraps. Bad input gets an [`Error`].
//!
//! Point 1 rests on error bounds that are fitted and audited, not proved: see below.
//!
//! # Method
//!
//! A fast approximation proposes each count: a sum of probabilities for a small mean, a Cornish-Fisher
//! series for a large one, or a gamma quantile for a long tail. If a step of the CDF lies within its
//! error bound, the CDF decides. The series is the central form of the asymptotic inversion of A. Gil,
//! J. Segura and N. M. Temme (ETNA 52 (2020), 270-280). Their full procedure gives only the first
//! guess in the far tails, and `asymptotic_quantile`.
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
//! | `statrs` | the traits of statrs 0.19 for discrete distributions |
//!
//! With no features the crate is `no_std`, and gives the same draws. On x86 its batches then have
//! vector code only if the target has all of x86-64-v3, as with `-C target-cpu=x86-64-v3`.

#![no_std]
#![cfg_attr(not(feature = "alloc"), allow(rustdoc::broken_intra_doc_links))]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

#[cfg(test)]
mod audit;
pub mod batch;
mod buffer;
mod distribution;
mod engine;
mod error;
mod family;
mod inversion;
mod joint;
mod law;
mod math;
mod probability;
mod words;

pub use distribution::CountDistribution;
pub use error::Error;
#[doc(hidden)]
pub use law::unbounded::{Unbounded, UnboundedWithZeros};
pub use law::*;
pub use words::{Stream, StreamRng, WordSource, uniform, words_from};
#[cfg(feature = "alloc")]
pub use {
    distribution::Table, joint::multinomial::Multinomial,
    joint::multivariate_hypergeometric::MultivariateHypergeometric,
};

/// The three common distributions, and the two traits that give each its methods.
///
/// Import the others by name. Here some would clash with a glob import of rand_distr.
///
/// Its `Distribution` is that of rand 0.10. With rand 0.8 or 0.9, `sample` then fails with an error
/// about `DerefMut`: import `rand::prelude::*` and `invariate::{Binomial, CountDistribution}` instead.
pub mod prelude {
    pub use rand::distr::Distribution;

    pub use crate::{Binomial, CountDistribution, NegativeBinomial, Poisson};
}

#[cfg(doc)]
pub mod manual;
