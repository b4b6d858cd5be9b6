//! The symbols that compiled code calls by name. They have the generator's own checks.
//!
//! Numba keeps compiled code on disk, so a symbol never changes its signature or its meaning.

#![expect(unsafe_code)]

use std::ffi::{c_int, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::slice;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use invariate::{Stream, batch, words_from};
use invariate_bindings::{PARAMETERS, Values, cleared, guarded};
use pyo3::exceptions::PyValueError;
use pyo3::{ffi, prelude::*};

use crate::forms::Form;
use crate::pvals::{complete, rounding};
use crate::reader::Element;
use crate::words::Next;

#[unsafe(no_mangle)]
extern "C" fn invariate_numba_word(seed: u64, key: u64, index: u64) -> u64 {
    Stream::new(seed, key).word(index)
}

/// Who has refused something since the main thread last looked.
static REFUSERS: AtomicU8 = AtomicU8::new(0);
const WORKER: u8 = 1;
const PYTHON_THREAD: u8 = 2;

/// Whether an exception that this thread raises can reach Python. It is asked only for a refusal.
///
/// A worker of `prange` has no Python state, so its exception would be lost. Nor can it wait for the
/// GIL, which the caller may hold. So it has the main thread raise, as soon as the call returns.
#[unsafe(no_mangle)]
extern "C" fn invariate_numba_can_raise() -> u64 {
    // SAFETY: any thread may call it, with or without the GIL.
    let can_raise = !unsafe { ffi::PyGILState_GetThisThreadState() }.is_null();
    if REFUSERS.fetch_or(if can_raise { PYTHON_THREAD } else { WORKER }, Relaxed) == 0 {
        have_main_thread_look();
    }
    u64::from(can_raise)
}

fn have_main_thread_look() {
    // SAFETY: any thread may call it, with or without the GIL.
    if unsafe { ffi::Py_AddPendingCall(Some(raise_for_workers), std::ptr::null_mut()) } != 0 {
        REFUSERS.store(0, Relaxed);
    }
}

/// Raises, unless the calling thread has raised already for its own share of the loop.
extern "C" fn raise_for_workers(_: *mut c_void) -> c_int {
    Python::attach(|py| {
        // Numba runs Python code to make that thread's exception, while the workers still go on,
        // and more of it to box the result, with the exception set.
        let raised = PyErr::take(py);
        let module = || {
            py.import("sys")?.call_method0("_getframe")?.getattr("f_globals")?.get_item("__name__")
        };
        if module().and_then(|name| name.eq("numba.core.serialize")).unwrap_or(false) {
            have_main_thread_look();
        } else if REFUSERS.swap(0, Relaxed) == WORKER {
            PyValueError::new_err(
                "invariate refused a parameter, seed, key or index in a parallel loop",
            )
            .restore(py);
            return -1;
        }
        if let Some(exception) = raised {
            exception.restore(py);
        }
        0
    })
}

/// Runs `work` apart from the caller's floating-point state. A panic becomes a `refusal`.
#[inline(always)]
fn contained(refusal: u64, work: impl FnOnce() -> u64) -> u64 {
    guarded(
        #[inline(always)]
        move || catch_unwind(AssertUnwindSafe(work)).unwrap_or(refusal),
    )
}

/// The draw, or -1.
macro_rules! draw_if_valid {
    ($form:expr, $values:expr, $word:expr) => {
        contained(
            u64::MAX,
            #[inline(always)]
            move || match $form.drawable($values, GREATEST) {
                Ok(law) => law.variate($word) + $form.offset(),
                Err(_) => u64::MAX,
            },
        )
    };
}

/// Each law has a test of its parameters, and draws that are -1 if they fail it: one from a word,
/// and one from a bit generator. The parameters are counts and the bits of doubles.
macro_rules! laws {
    ($($name:literal: $form:expr,)*) => {$(
        const _: () = {
            #[unsafe(export_name = concat!("invariate_numba_accepts_", $name))]
            extern "C" fn accepts(a: u64, b: u64, c: u64) -> u64 {
                contained(0, || u64::from($form.drawable([a, b, c, 0], GREATEST).is_ok()))
            }

            #[unsafe(export_name = concat!("invariate_numba_", $name))]
            extern "C" fn variate(word: u64, a: u64, b: u64, c: u64) -> u64 {
                draw_if_valid!($form, [a, b, c, 0], word)
            }

            #[unsafe(export_name = concat!("invariate_numba_draw_", $name))]
            unsafe extern "C" fn draw(
                state: *mut c_void, next: Next, a: u64, b: u64, c: u64,
            ) -> u64 {
                // SAFETY: the caller passes the state and the function of one live bit generator.
                draw_if_valid!($form, [a, b, c, 0], unsafe { next(state) })
            }
        };
    )*};
}

/// The caller has checked the counts.
const GREATEST: Values = [u64::MAX; PARAMETERS];

laws! {
    "binomial": Form::BINOMIAL,
    "gamma": Form::GAMMA,
    "geometric": Form::GEOMETRIC,
    "hypergeometric": Form::NUMPY_HYPERGEOMETRIC,
    "negative_binomial": Form::NEGATIVE_BINOMIAL,
    "negative_binomial_with_mean": Form::WITH_MEAN,
    "poisson": Form::NUMPY_POISSON,
    "uniform": Form::UNIFORM,
}

/// Turns probabilities into weights in place, and tells whether they are valid. Their elements had
/// `size` bytes before they were made doubles.
///
/// # Safety
///
/// `pvals` points to `width` doubles, of which there are some, and nothing else uses them.
#[unsafe(no_mangle)]
unsafe extern "C" fn invariate_numba_complete(pvals: *mut f64, width: u64, size: u64) -> u64 {
    // SAFETY: the caller vouches for it.
    let pvals = unsafe { slice::from_raw_parts_mut(pvals, width as usize) };
    let element = Element::Float(size as usize);
    contained(0, || u64::from(complete(pvals, rounding(element, pvals.len())).is_ok()))
}

/// Draws one row, and tells whether it has.
///
/// # Safety
///
/// `weights` and `counts` point to `width` elements, of which there are some, and `words` to one
/// fewer. `counts` overlaps neither.
#[unsafe(no_mangle)]
unsafe extern "C" fn invariate_numba_multinomial(
    words: *const u64,
    n: u64,
    weights: *const f64,
    width: u64,
    counts: *mut u64,
) -> u64 {
    let width = width as usize;
    // SAFETY: the caller vouches for them.
    let (mut words, weights, counts) = unsafe {
        (
            slice::from_raw_parts(words, width - 1).iter(),
            slice::from_raw_parts(weights, width),
            cleared(slice::from_raw_parts_mut(counts.cast(), width)),
        )
    };
    let source = &mut words_from(|| words.next().copied().unwrap_or(0));
    contained(0, || u64::from(batch::multinomial(source, &[n], weights, counts).is_ok()))
}
