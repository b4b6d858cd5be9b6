//! The Rust half of the R package: the functions of `../bridge.h`.
//!
//! All have one contract. Each pointer is to what the header says, and outlives the call; an output
//! overlaps nothing.

mod conventions;
mod draws;
mod functions;
mod vector;

use std::ffi::c_int;
use std::mem::MaybeUninit;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::slice::{from_raw_parts, from_raw_parts_mut};

use invariate_bindings::{Probability, Tail, Task, guarded};

use crate::conventions::{Law, Rows};
use crate::draws::Words;
use crate::functions::Warnings;
use crate::vector::Vector;

/// Runs `work` apart from R's floating-point state, and tells whether it finished.
fn contained(work: impl FnOnce() -> Option<()>) -> c_int {
    guarded(|| c_int::from(catch_unwind(AssertUnwindSafe(work)).is_ok_and(|done| done.is_some())))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn invariate_r_evaluate(
    law: c_int,
    function: c_int,
    is_upper: c_int,
    is_log: c_int,
    at: &Vector,
    parameters: &[Vector; 3],
    out: *mut MaybeUninit<u64>,
    len: usize,
    warnings: &mut Warnings,
) -> c_int {
    // SAFETY: the caller vouches for it.
    let out = unsafe { from_raw_parts_mut(out, len) };
    let tail = Tail { is_upper: is_upper != 0, is_ln: is_log != 0 };
    let mass = Task::Probability(Probability::Mass { is_ln: tail.is_ln });
    let tasks = [mass, Task::Probability(Probability::Tail(tail)), Task::Inverse(tail)];
    contained(|| {
        let rows = Rows { law: Law::of(law)?, task: *tasks.get(function as usize)?, parameters };
        functions::fill(rows, at, out, warnings);
        Some(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn invariate_r_draw(
    law: c_int,
    parameters: &[Vector; 3],
    words: &Words,
    out: *mut MaybeUninit<u64>,
    len: usize,
) -> c_int {
    // SAFETY: the caller vouches for it.
    let out = unsafe { from_raw_parts_mut(out, len) };
    contained(|| {
        draws::fill(Rows { law: Law::of(law)?, task: Task::Draw, parameters }, words, out);
        Some(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn invariate_r_multinomial(
    size: u64,
    weights: *const f64,
    categories: usize,
    words: &Words,
    out: *mut MaybeUninit<u64>,
    columns: usize,
) -> c_int {
    // SAFETY: the caller vouches for them.
    let (weights, out) = unsafe {
        (from_raw_parts(weights, categories), from_raw_parts_mut(out, categories * columns))
    };
    contained(|| draws::fill_multinomial(size, weights, words, out).ok())
}
