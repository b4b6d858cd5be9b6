//! The batches of each law.

use invariate::Stream;
use invariate_bindings::forms::{BINOMIAL, HYPERGEOMETRIC, NEGATIVE_BINOMIAL, POISSON, WITH_MEAN};

use crate::batch::{Words, draw};
use crate::status::invariate_status;

/// Draws of a binomial law for each element, from an array of words.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn invariate_binomial_batch(
    words: *const u64,
    n: *const u64,
    n_len: usize,
    p: *const f64,
    p_len: usize,
    counts: *mut u64,
    len: usize,
    bad_index: *mut usize,
) -> invariate_status {
    // SAFETY: the caller's pointers are what the header asks for.
    unsafe {
        draw(
            &BINOMIAL,
            Words::Array(words),
            &[(n, n_len), (p.cast(), p_len)],
            (counts, len),
            bad_index,
        )
    }
}

/// Draws of a binomial law for each element, from a keyed stream.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn invariate_binomial_keyed(
    seed: u64,
    key: u64,
    position: u64,
    n: *const u64,
    n_len: usize,
    p: *const f64,
    p_len: usize,
    counts: *mut u64,
    len: usize,
    bad_index: *mut usize,
) -> invariate_status {
    // SAFETY: the caller's pointers are what the header asks for.
    unsafe {
        draw(
            &BINOMIAL,
            Words::Keyed(Stream::new(seed, key).at(position)),
            &[(n, n_len), (p.cast(), p_len)],
            (counts, len),
            bad_index,
        )
    }
}

/// Draws of a Poisson law for each element, from an array of words.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn invariate_poisson_batch(
    words: *const u64,
    mean: *const f64,
    mean_len: usize,
    counts: *mut u64,
    len: usize,
    bad_index: *mut usize,
) -> invariate_status {
    // SAFETY: the caller's pointers are what the header asks for.
    unsafe {
        draw(&POISSON, Words::Array(words), &[(mean.cast(), mean_len)], (counts, len), bad_index)
    }
}

/// Draws of a Poisson law for each element, from a keyed stream.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn invariate_poisson_keyed(
    seed: u64,
    key: u64,
    position: u64,
    mean: *const f64,
    mean_len: usize,
    counts: *mut u64,
    len: usize,
    bad_index: *mut usize,
) -> invariate_status {
    // SAFETY: the caller's pointers are what the header asks for.
    unsafe {
        draw(
            &POISSON,
            Words::Keyed(Stream::new(seed, key).at(position)),
            &[(mean.cast(), mean_len)],
            (counts, len),
            bad_index,
        )
    }
}

/// Draws of a negative binomial for each element, from an array of words.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn invariate_negative_binomial_batch(
    words: *const u64,
    r: *const f64,
    r_len: usize,
    p: *const f64,
    p_len: usize,
    counts: *mut u64,
    len: usize,
    bad_index: *mut usize,
) -> invariate_status {
    // SAFETY: the caller's pointers are what the header asks for.
    unsafe {
        draw(
            &NEGATIVE_BINOMIAL,
            Words::Array(words),
            &[(r.cast(), r_len), (p.cast(), p_len)],
            (counts, len),
            bad_index,
        )
    }
}

/// Draws of a negative binomial for each element, from a keyed stream.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn invariate_negative_binomial_keyed(
    seed: u64,
    key: u64,
    position: u64,
    r: *const f64,
    r_len: usize,
    p: *const f64,
    p_len: usize,
    counts: *mut u64,
    len: usize,
    bad_index: *mut usize,
) -> invariate_status {
    // SAFETY: the caller's pointers are what the header asks for.
    unsafe {
        draw(
            &NEGATIVE_BINOMIAL,
            Words::Keyed(Stream::new(seed, key).at(position)),
            &[(r.cast(), r_len), (p.cast(), p_len)],
            (counts, len),
            bad_index,
        )
    }
}

/// Draws of a negative binomial by its mean for each element, from an array of words.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn invariate_negative_binomial_with_mean_batch(
    words: *const u64,
    mean: *const f64,
    mean_len: usize,
    r: *const f64,
    r_len: usize,
    counts: *mut u64,
    len: usize,
    bad_index: *mut usize,
) -> invariate_status {
    // SAFETY: the caller's pointers are what the header asks for.
    unsafe {
        draw(
            &WITH_MEAN,
            Words::Array(words),
            &[(mean.cast(), mean_len), (r.cast(), r_len)],
            (counts, len),
            bad_index,
        )
    }
}

/// Draws of a negative binomial by its mean for each element, from a keyed stream.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn invariate_negative_binomial_with_mean_keyed(
    seed: u64,
    key: u64,
    position: u64,
    mean: *const f64,
    mean_len: usize,
    r: *const f64,
    r_len: usize,
    counts: *mut u64,
    len: usize,
    bad_index: *mut usize,
) -> invariate_status {
    // SAFETY: the caller's pointers are what the header asks for.
    unsafe {
        draw(
            &WITH_MEAN,
            Words::Keyed(Stream::new(seed, key).at(position)),
            &[(mean.cast(), mean_len), (r.cast(), r_len)],
            (counts, len),
            bad_index,
        )
    }
}

/// Draws of a hypergeometric law for each element, from an array of words.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn invariate_hypergeometric_batch(
    words: *const u64,
    population: *const u64,
    population_len: usize,
    marked: *const u64,
    marked_len: usize,
    drawn: *const u64,
    drawn_len: usize,
    counts: *mut u64,
    len: usize,
    bad_index: *mut usize,
) -> invariate_status {
    // SAFETY: the caller's pointers are what the header asks for.
    unsafe {
        draw(
            &HYPERGEOMETRIC,
            Words::Array(words),
            &[(population, population_len), (marked, marked_len), (drawn, drawn_len)],
            (counts, len),
            bad_index,
        )
    }
}

/// Draws of a hypergeometric law for each element, from a keyed stream.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn invariate_hypergeometric_keyed(
    seed: u64,
    key: u64,
    position: u64,
    population: *const u64,
    population_len: usize,
    marked: *const u64,
    marked_len: usize,
    drawn: *const u64,
    drawn_len: usize,
    counts: *mut u64,
    len: usize,
    bad_index: *mut usize,
) -> invariate_status {
    // SAFETY: the caller's pointers are what the header asks for.
    unsafe {
        draw(
            &HYPERGEOMETRIC,
            Words::Keyed(Stream::new(seed, key).at(position)),
            &[(population, population_len), (marked, marked_len), (drawn, drawn_len)],
            (counts, len),
            bad_index,
        )
    }
}
