//! The choice of vector instructions.

pub(crate) use fearless_simd::Level as InstructionSet;
use fearless_simd::{dispatch, prelude::*};

/// The best instruction set of this processor, or of the build's target without `std`.
#[inline]
pub(crate) fn best_instruction_set() -> InstructionSet {
    // Going through `dispatch!` leaves out the sets that the build has turned off.
    dispatch!(InstructionSet::try_detect().unwrap_or(InstructionSet::baseline()), simd => simd.level())
}

/// Evaluates `$body` with the instructions of `$set` enabled, and `$simd` bound to their token.
///
/// Unlike `dispatch!`, this serves SSE4.2 with the code for SSE2, which saves a quarter of the
/// build, and it runs a lower set when asked to, even if the build's target has a higher one.
#[cfg(all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2"))]
macro_rules! on_vectors {
    ($set:expr, $simd:ident => $body:expr) => {
        match $set {
            fearless_simd::Level::Avx512($simd) => on_vectors!(@with $simd, $body),
            fearless_simd::Level::Avx2($simd) => on_vectors!(@with $simd, $body),
            #[cfg(test)]
            fearless_simd::Level::Fallback($simd) => on_vectors!(@with $simd, $body),
            other => {
                let $simd = other.as_sse2().expect("the target has SSE2");
                on_vectors!(@with $simd, $body)
            }
        }
    };
    (@with $simd:ident, $body:expr) => {
        fearless_simd::Simd::vectorize($simd, #[inline(always)] || $body)
    };
}

#[cfg(not(all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2")))]
macro_rules! on_vectors {
    ($set:expr, $simd:ident => $body:expr) => {
        fearless_simd::dispatch!($set, $simd => $body)
    };
}
pub(crate) use on_vectors;

#[inline(always)]
pub(crate) fn register_bits<S: Simd>(_simd: S) -> usize {
    64 * S::f64s::LEN
}
