//! Laws of several counts: multinomials, singly and in rows, and multivariate hypergeometrics.

mod binomials;
mod category;
#[cfg(feature = "alloc")]
mod masses;
#[cfg(feature = "alloc")]
pub(crate) mod multinomial;
#[cfg(feature = "alloc")]
pub(crate) mod multivariate_hypergeometric;
mod occupied;
pub(crate) mod rows;
mod single_rows;
pub(crate) mod splits;
