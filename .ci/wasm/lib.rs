//! The suite's pinned digests, for a target that has no test runner. `check.mjs` compares them.

#![no_std]
#![expect(dead_code)]

#[path = "../../tests/suite/support"]
mod support {
    mod law;
    pub mod regions;

    pub(crate) use law::{Law, try_with, with};
}

use support::regions::{
    PINNED_GAMMA_DIGEST, PINNED_KEYED_DIGEST, REGIONS, digests, gamma_digest, keyed_digest,
};

#[unsafe(no_mangle)]
extern "C" fn regions() -> usize {
    REGIONS.len()
}

#[unsafe(no_mangle)]
extern "C" fn digest(region: usize, which: usize) -> u64 {
    digests(REGIONS[region])[which]
}

#[unsafe(no_mangle)]
extern "C" fn keyed_draws_are_as_pinned() -> bool {
    keyed_digest() == PINNED_KEYED_DIGEST && gamma_digest() == PINNED_GAMMA_DIGEST
}

#[panic_handler]
fn trap(_: &core::panic::PanicInfo) -> ! {
    core::arch::wasm32::unreachable()
}
