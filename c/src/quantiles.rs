//! The inverses of both tails.

use invariate::{Hypergeometric, prelude::*};

use crate::boundary::answer;
use crate::status::invariate_status;

/// The least k with P(X <= k) >= u, for a binomial law. The levels 0 and 1 give the ends of the
/// support, and 1 is refused for a law with no last value.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn invariate_binomial_quantile(
    u: f64,
    n: u64,
    p: f64,
    count: *mut u64,
) -> invariate_status {
    // SAFETY: the pointer is what the header asks for.
    unsafe { answer(count, move || Ok(Binomial::new(n, p)?.quantile(u)?)) }
}

/// The least k with P(X <= k) >= u, for a Poisson law.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn invariate_poisson_quantile(
    u: f64,
    mean: f64,
    count: *mut u64,
) -> invariate_status {
    // SAFETY: the pointer is what the header asks for.
    unsafe { answer(count, move || Ok(Poisson::new(mean)?.quantile(u)?)) }
}

/// The least k with P(X <= k) >= u, for a negative binomial.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn invariate_negative_binomial_quantile(
    u: f64,
    r: f64,
    p: f64,
    count: *mut u64,
) -> invariate_status {
    // SAFETY: the pointer is what the header asks for.
    unsafe { answer(count, move || Ok(NegativeBinomial::new(r, p)?.quantile(u)?)) }
}

/// The least k with P(X <= k) >= u, for a negative binomial by its mean.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn invariate_negative_binomial_with_mean_quantile(
    u: f64,
    mean: f64,
    r: f64,
    count: *mut u64,
) -> invariate_status {
    // SAFETY: the pointer is what the header asks for.
    unsafe { answer(count, move || Ok(NegativeBinomial::with_mean(mean, r)?.quantile(u)?)) }
}

/// The least k with P(X <= k) >= u, for a hypergeometric law.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn invariate_hypergeometric_quantile(
    u: f64,
    population: u64,
    marked: u64,
    drawn: u64,
    count: *mut u64,
) -> invariate_status {
    // SAFETY: the pointer is what the header asks for.
    unsafe {
        answer(count, move || Ok(Hypergeometric::new(population, marked, drawn)?.quantile(u)?))
    }
}

/// The least k with P(X > k) <= v, for a binomial law. It reaches tails that are too small for
/// the quantile at 1 - v.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn invariate_binomial_inverse_sf(
    v: f64,
    n: u64,
    p: f64,
    count: *mut u64,
) -> invariate_status {
    // SAFETY: the pointer is what the header asks for.
    unsafe { answer(count, move || Ok(Binomial::new(n, p)?.inverse_sf(v)?)) }
}

/// The least k with P(X > k) <= v, for a Poisson law.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn invariate_poisson_inverse_sf(
    v: f64,
    mean: f64,
    count: *mut u64,
) -> invariate_status {
    // SAFETY: the pointer is what the header asks for.
    unsafe { answer(count, move || Ok(Poisson::new(mean)?.inverse_sf(v)?)) }
}

/// The least k with P(X > k) <= v, for a negative binomial.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn invariate_negative_binomial_inverse_sf(
    v: f64,
    r: f64,
    p: f64,
    count: *mut u64,
) -> invariate_status {
    // SAFETY: the pointer is what the header asks for.
    unsafe { answer(count, move || Ok(NegativeBinomial::new(r, p)?.inverse_sf(v)?)) }
}

/// The least k with P(X > k) <= v, for a negative binomial by its mean.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn invariate_negative_binomial_with_mean_inverse_sf(
    v: f64,
    mean: f64,
    r: f64,
    count: *mut u64,
) -> invariate_status {
    // SAFETY: the pointer is what the header asks for.
    unsafe { answer(count, move || Ok(NegativeBinomial::with_mean(mean, r)?.inverse_sf(v)?)) }
}

/// The least k with P(X > k) <= v, for a hypergeometric law.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn invariate_hypergeometric_inverse_sf(
    v: f64,
    population: u64,
    marked: u64,
    drawn: u64,
    count: *mut u64,
) -> invariate_status {
    // SAFETY: the pointer is what the header asks for.
    unsafe {
        answer(count, move || Ok(Hypergeometric::new(population, marked, drawn)?.inverse_sf(v)?))
    }
}
