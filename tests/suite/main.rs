//! The tests of the public API, in one program so that what they share is built once.

mod support;

mod errors;
mod gamma;
mod goodness_of_fit;
mod hard_cases;
mod iterators;
mod memory;
mod moments;
#[cfg(feature = "alloc")]
mod multinomial;
#[cfg(feature = "alloc")]
mod multivariate_hypergeometric;
#[cfg(any(feature = "rand_08", feature = "rand_09"))]
mod older_rand;
mod paper;
mod pinned;
mod properties;
mod reference;
#[cfg(feature = "statrs")]
mod statrs_traits;
#[cfg(feature = "serde")]
mod stored_forms;
mod stream;
mod summation;
#[cfg(feature = "alloc")]
mod table;
#[cfg(feature = "alloc")]
mod typed;
mod zero_modified;
