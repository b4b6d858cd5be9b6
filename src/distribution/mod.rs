//! The public types.

mod binomial;
mod count;
mod interop;
#[cfg(feature = "alloc")]
mod multinomial;
mod negative_binomial;
mod poisson;
pub(crate) mod splits;
#[cfg(feature = "alloc")]
mod table;

pub use binomial::Binomial;
pub use count::CountDistribution;
#[cfg(feature = "alloc")]
pub use multinomial::Multinomial;
pub use negative_binomial::NegativeBinomial;
pub use poisson::Poisson;
#[cfg(feature = "alloc")]
pub use table::Table;
