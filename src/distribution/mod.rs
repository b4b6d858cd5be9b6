//! What every law has: `CountDistribution`, `Table`, and the traits of other crates.

pub(crate) mod count;
mod interop;
#[cfg(feature = "alloc")]
mod table;

pub use count::CountDistribution;
pub(crate) use count::{HasFamily, count_distribution};
#[cfg(feature = "alloc")]
pub use table::Table;
