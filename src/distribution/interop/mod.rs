//! The traits of other crates, each behind its feature.

#[cfg(any(feature = "rand_08", feature = "rand_09"))]
mod older_rand;
#[cfg(feature = "serde")]
mod serde_forms;
#[cfg(feature = "statrs")]
mod statrs_traits;
