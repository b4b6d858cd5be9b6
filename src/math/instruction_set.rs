//! The choice of vector instructions.
//!
//! A *kernel* is a loop that is compiled once for each instruction set: AVX2 and AVX-512 on x86,
//! NEON on ARM, and simd128 on WebAssembly. Where none of these is at hand, a batch takes its
//! elements one by one.

use core::hint::black_box;

pub(crate) use fearless_simd::Level as InstructionSet;
use fearless_simd::{dispatch, prelude::*};

use crate::buffer::Aligned;

/// Whether this build has kernels. Without `std`, x86 cannot detect its instructions, so the target
/// has to promise all of x86-64-v3.
pub(crate) const HAS_KERNELS: bool = cfg!(all(
    any(not(unoptimised), test),
    any(
        all(target_feature = "sse2", any(feature = "std", target_feature = "avx2", test)),
        all(target_arch = "aarch64", target_feature = "neon"),
        all(target_arch = "wasm32", target_feature = "simd128"),
    )
));

/// The best instruction set of this processor that has kernels, if any has.
#[inline]
pub(crate) fn best_instruction_set() -> Option<InstructionSet> {
    let detected = InstructionSet::try_detect().unwrap_or(InstructionSet::baseline());
    // Going through `dispatch!` leaves out the sets that the build has turned off.
    let set = dispatch!(detected, simd => simd.level());
    #[cfg(target_feature = "sse2")]
    set.as_avx2()?;
    HAS_KERNELS.then_some(set)
}

/// Runs `work` with the instructions of `simd`. Only code that is inlined into it gets them.
#[inline(always)]
pub(crate) fn kernel<S: Simd, T>(simd: S, work: impl FnOnce() -> T) -> T {
    simd.vectorize(
        #[inline(always)]
        || {
            align_stack();
            work()
        },
    )
}

/// Makes the compiler align the stack of the function that this is inlined into.
///
/// It does not do so for spilled registers alone. Whether those straddle cache lines would then
/// depend on the caller's stack, and make kernels in `f64` up to a third slower with AVX2 (bench "size").
#[inline(always)]
pub(crate) fn align_stack() {
    black_box(&mut Aligned(0u8));
}

/// Evaluates `$body` with the instructions of `$set` enabled, and `$simd` bound to their token.
///
/// It expands to a `match` with a [`kernel`] of `$body` for each instruction set that has kernels.
macro_rules! on_vectors {
    ($set:expr, $simd:ident => $body:expr) => {
        if const { $crate::math::instruction_set::HAS_KERNELS } {
            // `dispatch!` would add copies for SSE2 and SSE4.2, which double the build.
            #[cfg(target_feature = "sse2")]
            let result = match ($set.as_avx512(), $set.as_avx2()) {
                (Some($simd), _) => on_vectors!(@with $simd, $body),
                (_, Some($simd)) => on_vectors!(@with $simd, $body),
                _ => unreachable!("this instruction set has no kernels"),
            };
            #[cfg(not(target_feature = "sse2"))]
            let result = fearless_simd::dispatch!($set, $simd => $body);
            result
        } else {
            unreachable!("this build has no kernels")
        }
    };
    (@with $simd:ident, $body:expr) => {
        $crate::math::instruction_set::kernel($simd, #[inline(always)] || $body)
    };
}
pub(crate) use on_vectors;

/// Runs a plain loop that the compiler turns into vector code, with the widest vectors at hand.
#[inline(always)]
pub(crate) fn with_best_instructions<T>(work: impl FnOnce() -> T) -> T {
    match best_instruction_set() {
        Some(set) => on_vectors!(set, _simd => work()),
        None => work(),
    }
}

/// As `on_vectors!`, with the instructions of the build's target. It needs no detection, and so
/// can be inlined into a single draw.
macro_rules! on_baseline {
    ($simd:ident => $body:expr) => {{
        let set = fearless_simd::Level::baseline();
        #[cfg(all(target_feature = "sse2", not(target_feature = "avx2")))]
        let result = {
            let $simd = set.as_sse2().expect("the target has SSE2");
            fearless_simd::Simd::vectorize($simd, #[inline(always)] || $body)
        };
        #[cfg(not(all(target_feature = "sse2", not(target_feature = "avx2"))))]
        let result = fearless_simd::dispatch!(set, $simd => $body);
        result
    }};
}
pub(crate) use on_baseline;

#[inline(always)]
pub(crate) fn register_bits<S: Simd>(_simd: S) -> usize {
    64 * S::f64s::LEN
}

/// Every instruction set of this processor that has kernels, with its name. There is at least one.
#[cfg(test)]
pub(crate) fn instruction_sets() -> std::vec::Vec<(&'static str, InstructionSet)> {
    let best = best_instruction_set().expect("the tests of the kernels need AVX2, NEON or simd128");
    #[cfg(target_feature = "sse2")]
    let present = [
        ("AVX2", 256, best.as_avx2().map(InstructionSet::Avx2)),
        ("AVX-512", 512, best.as_avx512().map(InstructionSet::Avx512)),
    ];
    #[cfg(not(target_feature = "sse2"))]
    let present = [("native", 128, Some(best))];
    let checked = present.into_iter().filter_map(|(name, bits, set)| {
        let own_bits = on_vectors!(set?, simd => register_bits(simd));
        assert_eq!(own_bits, bits, "{name} runs another set's kernels");
        Some((name, set?))
    });
    checked.collect()
}
