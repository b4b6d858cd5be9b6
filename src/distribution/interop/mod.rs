//! The traits of other crates, each behind its feature.

#[cfg(feature = "serde")]
mod serde_forms;
#[cfg(feature = "statrs")]
mod statrs_traits;
