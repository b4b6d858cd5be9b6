//! What the tests share.

mod batches;
mod law;
mod randomness;
mod regions;
pub mod strategies;
mod textbook;

pub use batches::{Source, all_like, batch, by_iterators};
pub use law::Law;
pub(crate) use law::{try_with, with};
pub use randomness::{SIGNIFICANCE, Script, p_value, seeded};
pub use regions::{
    PINNED_DRAWS, PINNED_GAMMA_DIGEST, PINNED_KEYED_DIGEST, REGIONS, digest, digests, gamma_digest,
    keyed_digest,
};
pub use textbook::with_zeros;

pub fn relative_error(got: f64, expected: f64) -> f64 {
    if got == expected { 0.0 } else { (got / expected - 1.0).abs() }
}
