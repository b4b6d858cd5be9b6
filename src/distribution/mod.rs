//! The public types.

mod beta_binomial;
mod binomial;
mod count;
mod geometric;
mod hypergeometric;
mod interop;
mod negative_binomial;
mod poisson;
#[cfg(feature = "alloc")]
mod table;
mod zero_modified;

pub use beta_binomial::BetaBinomial;
pub use binomial::Binomial;
pub use count::CountDistribution;
pub use geometric::Geometric;
pub use hypergeometric::Hypergeometric;
pub use negative_binomial::NegativeBinomial;
pub use poisson::Poisson;
#[cfg(feature = "alloc")]
pub use table::Table;
pub use zero_modified::ZeroModified;
