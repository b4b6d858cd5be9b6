//! The public types.

mod binomial;
mod count;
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

pub use binomial::Binomial;
pub use count::CountDistribution;
pub use hypergeometric::Hypergeometric;
#[cfg(feature = "alloc")]
pub use multinomial::Multinomial;
#[cfg(feature = "alloc")]
pub use multivariate_hypergeometric::MultivariateHypergeometric;
pub use negative_binomial::NegativeBinomial;
pub use poisson::Poisson;
#[cfg(feature = "alloc")]
pub use table::Table;
