//! The laws: one file or folder for each.

pub(crate) mod beta_binomial;
pub(crate) mod binomial;
pub(crate) mod geometric;
pub(crate) mod hypergeometric;
pub(crate) mod negative_binomial;
pub(crate) mod poisson;
pub(crate) mod unbounded;
pub(crate) mod zero_modified;

pub use beta_binomial::BetaBinomial;
pub use binomial::Binomial;
pub use geometric::Geometric;
pub use hypergeometric::Hypergeometric;
pub use negative_binomial::NegativeBinomial;
pub use poisson::Poisson;
pub use zero_modified::ZeroModified;
