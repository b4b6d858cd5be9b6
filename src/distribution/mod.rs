//! What every law has: `CountDistribution`, `Table`, and the traits of other crates.

pub(crate) mod count;
mod older_rand;
mod serde_forms;
mod statrs_interop;
#[cfg(feature = "alloc")]
mod table;

pub use count::CountDistribution;
pub(crate) use count::{HasFamily, count_distribution};
pub(crate) use older_rand::older_rands;
pub(crate) use serde_forms::{shown_and_stored, stored_as};
pub(crate) use statrs_interop::statrs_traits;
#[cfg(feature = "alloc")]
pub use table::Table;
