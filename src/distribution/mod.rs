//! The public types.

mod beta_binomial;
mod binomial;
mod count;
mod geometric;
mod hypergeometric;
mod interop;
#[cfg(feature = "alloc")]
mod multinomial;
#[cfg(feature = "alloc")]
mod multivariate_hypergeometric;
mod negative_binomial;
mod poisson;
pub(crate) mod splits;
#[cfg(feature = "alloc")]
mod table;
mod zero_modified;

pub use beta_binomial::BetaBinomial;
pub use binomial::Binomial;
pub use count::CountDistribution;
pub use geometric::Geometric;
pub use hypergeometric::Hypergeometric;
#[cfg(feature = "alloc")]
pub use multinomial::Multinomial;
#[cfg(feature = "alloc")]
pub use multivariate_hypergeometric::MultivariateHypergeometric;
#[cfg(feature = "alloc")]
pub(crate) use multivariate_hypergeometric::draw_without_replacement;
pub use negative_binomial::NegativeBinomial;
pub use poisson::Poisson;
#[cfg(feature = "alloc")]
pub use table::Table;
pub use zero_modified::ZeroModified;
