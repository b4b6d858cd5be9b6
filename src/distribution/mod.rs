//! The public types.

mod binomial;
mod count;
mod law;
#[cfg(feature = "alloc")]
mod multinomial;
mod negative_binomial;
mod poisson;
#[cfg(feature = "serde")]
mod serde_forms;
#[cfg(feature = "statrs")]
mod statrs_traits;
#[cfg(feature = "alloc")]
mod table;

pub use binomial::Binomial;
pub use count::CountDistribution;
pub(crate) use law::check_levels;
#[cfg(feature = "alloc")]
pub use multinomial::Multinomial;
pub use negative_binomial::NegativeBinomial;
pub use poisson::Poisson;
#[cfg(feature = "alloc")]
pub use table::Table;
