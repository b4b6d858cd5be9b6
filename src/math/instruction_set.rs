//! The choice of vector instructions.

pub(crate) use fearless_simd::Level as InstructionSet;
use fearless_simd::{dispatch, prelude::*};

/// The best instruction set of this processor, or of the build's target without `std`.
#[inline]
pub(crate) fn best_instruction_set() -> InstructionSet {
    // Going through `dispatch!` leaves out the sets that the build has turned off.
    let detected = InstructionSet::try_detect().unwrap_or(InstructionSet::baseline());
    dispatch!(detected, simd => simd.level())
}

/// Evaluates `$body` with the instructions of `$set` enabled, and `$simd` bound to their token.
///
/// It expands to a `match` with a copy of `$body` for each instruction set. Only code that is
/// inlined into `$body` gets those instructions. Unlike fearless_simd's `dispatch!`, it serves
/// SSE4.2 with the copy for SSE2, which saves a quarter of the build; and it runs a lower set when
/// a test asks for that, even if the build's target has a higher one.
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
                $crate::math::instruction_set::out_of_line(#[inline(always)] || on_vectors!(@with $simd, $body))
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

/// The target's own copy of a body could be inlined, and would then take stack beside every other.
#[cfg(all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2"))]
#[inline(never)]
pub(crate) fn out_of_line<T>(work: impl FnOnce() -> T) -> T {
    work()
}

/// As `on_vectors!`, with the instructions of the build's target. Where those are known to be SSE2,
/// no other copy of `$body` is compiled.
macro_rules! on_baseline {
    ($simd:ident => $body:expr) => {{
        let set = fearless_simd::Level::baseline();
        #[cfg(all(target_feature = "sse2", not(target_feature = "avx2")))]
        let result = {
            let $simd = set.as_sse2().expect("the target has SSE2");
            on_vectors!(@with $simd, $body)
        };
        #[cfg(not(all(target_feature = "sse2", not(target_feature = "avx2"))))]
        let result = on_vectors!(set, $simd => $body);
        result
    }};
}
pub(crate) use on_baseline;

#[inline(always)]
pub(crate) fn register_bits<S: Simd>(_simd: S) -> usize {
    64 * S::f64s::LEN
}

/// Every instruction set of this processor that has kernels of its own.
#[cfg(test)]
pub(crate) fn instruction_sets() -> std::vec::Vec<(&'static str, InstructionSet)> {
    let best = best_instruction_set();
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    let present = [
        ("SSE2", 128, best.as_sse2().map(InstructionSet::Sse2)),
        ("AVX2", 256, best.as_avx2().map(InstructionSet::Avx2)),
        ("AVX-512", 512, best.as_avx512().map(InstructionSet::Avx512)),
    ];
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    let present = [("native", 128, Some(best))];
    let checked = present.into_iter().filter_map(|(name, bits, set)| {
        assert_eq!(
            on_vectors!(set?, simd => register_bits(simd)),
            bits,
            "{name} runs another set's kernels"
        );
        Some((name, set?))
    });
    checked.chain([("portable", InstructionSet::fallback())]).collect()
}
