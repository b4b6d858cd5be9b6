//! One draw.

use invariate::{Gamma, Hypergeometric, Stream, prelude::*};

use crate::boundary::answer;
use crate::status::{invariate_status, signed};

/// The word at `index` of the stream with this seed and key, by Philox4x32-10. The key is yours to
/// choose: a time step, a replicate or a species.
#[unsafe(no_mangle)]
pub extern "C" fn invariate_word(seed: u64, key: u64, index: u64) -> u64 {
    Stream::new(seed, key).word(index)
}

/// The draw of a binomial law for a random word. `~word` gives the antithetic draw.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn invariate_binomial(
    word: u64,
    n: u64,
    p: f64,
    count: *mut u64,
) -> invariate_status {
    // SAFETY: the pointer is what the header asks for.
    unsafe { answer(count, move || Ok(Binomial::new(signed(n)?, p)?.variate(word))) }
}

/// The draw of a Poisson law for a random word.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn invariate_poisson(
    word: u64,
    mean: f64,
    count: *mut u64,
) -> invariate_status {
    // SAFETY: the pointer is what the header asks for.
    unsafe { answer(count, move || Ok(Poisson::new(mean)?.variate(word))) }
}

/// The draw of a negative binomial for a random word.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn invariate_negative_binomial(
    word: u64,
    r: f64,
    p: f64,
    count: *mut u64,
) -> invariate_status {
    // SAFETY: the pointer is what the header asks for.
    unsafe { answer(count, move || Ok(NegativeBinomial::new(r, p)?.variate(word))) }
}

/// The draw of a negative binomial by its mean for a random word.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn invariate_negative_binomial_with_mean(
    word: u64,
    mean: f64,
    r: f64,
    count: *mut u64,
) -> invariate_status {
    // SAFETY: the pointer is what the header asks for.
    unsafe { answer(count, move || Ok(NegativeBinomial::with_mean(mean, r)?.variate(word))) }
}

/// The draw of a hypergeometric law for a random word.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn invariate_hypergeometric(
    word: u64,
    population: u64,
    marked: u64,
    drawn: u64,
    count: *mut u64,
) -> invariate_status {
    // SAFETY: the pointer is what the header asks for.
    unsafe {
        answer(count, move || {
            Ok(Hypergeometric::new(signed(population)?, marked, drawn)?.variate(word))
        })
    }
}

/// The draw of a gamma law for a random word: the quantile at its level, times the scale.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn invariate_gamma(
    word: u64,
    shape: f64,
    scale: f64,
    x: *mut f64,
) -> invariate_status {
    // SAFETY: the pointer is what the header asks for.
    unsafe { answer(x, move || Ok(Gamma::new(shape, scale)?.variate(word))) }
}
