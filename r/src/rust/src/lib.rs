//! The Rust half of the R package: the functions of `../bridge.h`.
//!
//! All have one contract. Each pointer is to what the header says, and outlives the call; an output
//! overlaps nothing.

mod conventions;
mod draws;
mod functions;
mod tolerance;
mod vector;

use std::ffi::{CStr, c_char, c_int};
use std::mem::MaybeUninit;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::slice::{from_raw_parts, from_raw_parts_mut};

use invariate_bindings::{Function, PARAMETERS, Tail, Task, cleared, guarded};

use crate::conventions::{Law, Rows};
use crate::draws::Words;
use crate::functions::Warnings;
use crate::vector::Vector;

/// Runs `work` apart from R's floating-point state, and tells whether it finished.
fn contained(work: impl FnOnce() -> Option<()>) -> c_int {
    guarded(|| c_int::from(catch_unwind(AssertUnwindSafe(work)).is_ok_and(|done| done.is_some())))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn invariate_r_law(
    name: *const c_char,
    zeros: c_int,
    fuzz: f64,
    law: &mut MaybeUninit<Law>,
) -> c_int {
    // SAFETY: the caller vouches for it.
    let (name, is_hurdle) = (unsafe { CStr::from_ptr(name) }, (zeros > 0).then_some(zeros > 1));
    Law::named(name, is_hurdle, fuzz).map(|found| law.write(found)).is_some().into()
}

#[unsafe(no_mangle)]
unsafe extern "C" fn invariate_r_evaluate(
    law: &Law,
    function: c_int,
    is_upper: c_int,
    is_log: c_int,
    at: &Vector,
    parameters: &[Vector; PARAMETERS],
    out: *mut MaybeUninit<u64>,
    len: usize,
    warnings: &mut Warnings,
) -> c_int {
    // SAFETY: the caller vouches for it.
    let out = unsafe { from_raw_parts_mut(out, len) };
    let tail = Tail::new(is_upper != 0, is_log != 0);
    let mass = Task::Probability(if tail.is_ln() { Function::LnPmf } else { Function::Pmf });
    let tasks = [mass, Task::Probability(Function::Tail(tail)), Task::Inverse(tail)];
    contained(|| {
        let rows = Rows { law: *law, task: *tasks.get(function as usize)?, parameters };
        functions::fill(rows, at, out, warnings);
        Some(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn invariate_r_draw(
    law: &Law,
    parameters: &[Vector; PARAMETERS],
    words: &Words,
    out: *mut MaybeUninit<u64>,
    len: usize,
) -> c_int {
    // SAFETY: the caller vouches for it.
    let out = unsafe { from_raw_parts_mut(out, len) };
    contained(|| {
        draws::fill(Rows { law: *law, task: Task::Draw, parameters }, words, out);
        Some(())
    })
}

#[unsafe(no_mangle)]
unsafe extern "C" fn invariate_r_repeats_a_name(
    words: &Words,
    columns: usize,
    height: usize,
    space: *mut MaybeUninit<u64>,
) -> c_int {
    // SAFETY: the caller vouches for it.
    let (names, _) = cleared(unsafe { from_raw_parts_mut(space, 3 * height) }).as_chunks_mut();
    contained(|| words.repeats_a_name(columns, names).then_some(()))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn invariate_r_multinomial(
    sizes: *const u64,
    columns: usize,
    weights: *const f64,
    weights_len: usize,
    words: &Words,
    out: *mut MaybeUninit<u64>,
    len: usize,
) -> c_int {
    // SAFETY: the caller vouches for them.
    let (sizes, weights, out) = unsafe {
        (
            from_raw_parts(sizes, columns),
            from_raw_parts(weights, weights_len),
            from_raw_parts_mut(out, len),
        )
    };
    contained(|| draws::fill_multinomial(sizes, weights, words, out).ok())
}
