//! Both tails, and the logarithm of the mass.

use invariate::{Hypergeometric, prelude::*};

use crate::boundary::answer;
use crate::status::invariate_status;

/// P(X <= k) for a binomial law. Every probability is within 2e-14, relatively, down to 1e-300.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn invariate_binomial_cdf(
    k: u64,
    n: u64,
    p: f64,
    value: *mut f64,
) -> invariate_status {
    // SAFETY: the pointer is what the header asks for.
    unsafe { answer(value, move || Ok(Binomial::new(n, p)?.cdf(k))) }
}

/// P(X <= k) for a Poisson law.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn invariate_poisson_cdf(
    k: u64,
    mean: f64,
    value: *mut f64,
) -> invariate_status {
    // SAFETY: the pointer is what the header asks for.
    unsafe { answer(value, move || Ok(Poisson::new(mean)?.cdf(k))) }
}

/// P(X <= k) for a negative binomial.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn invariate_negative_binomial_cdf(
    k: u64,
    r: f64,
    p: f64,
    value: *mut f64,
) -> invariate_status {
    // SAFETY: the pointer is what the header asks for.
    unsafe { answer(value, move || Ok(NegativeBinomial::new(r, p)?.cdf(k))) }
}

/// P(X <= k) for a negative binomial by its mean.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn invariate_negative_binomial_with_mean_cdf(
    k: u64,
    mean: f64,
    r: f64,
    value: *mut f64,
) -> invariate_status {
    // SAFETY: the pointer is what the header asks for.
    unsafe { answer(value, move || Ok(NegativeBinomial::with_mean(mean, r)?.cdf(k))) }
}

/// P(X <= k) for a hypergeometric law.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn invariate_hypergeometric_cdf(
    k: u64,
    population: u64,
    marked: u64,
    drawn: u64,
    value: *mut f64,
) -> invariate_status {
    // SAFETY: the pointer is what the header asks for.
    unsafe { answer(value, move || Ok(Hypergeometric::new(population, marked, drawn)?.cdf(k))) }
}

/// P(X > k) for a binomial law, which stays accurate where 1 - cdf would be 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn invariate_binomial_sf(
    k: u64,
    n: u64,
    p: f64,
    value: *mut f64,
) -> invariate_status {
    // SAFETY: the pointer is what the header asks for.
    unsafe { answer(value, move || Ok(Binomial::new(n, p)?.sf(k))) }
}

/// P(X > k) for a Poisson law.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn invariate_poisson_sf(
    k: u64,
    mean: f64,
    value: *mut f64,
) -> invariate_status {
    // SAFETY: the pointer is what the header asks for.
    unsafe { answer(value, move || Ok(Poisson::new(mean)?.sf(k))) }
}

/// P(X > k) for a negative binomial.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn invariate_negative_binomial_sf(
    k: u64,
    r: f64,
    p: f64,
    value: *mut f64,
) -> invariate_status {
    // SAFETY: the pointer is what the header asks for.
    unsafe { answer(value, move || Ok(NegativeBinomial::new(r, p)?.sf(k))) }
}

/// P(X > k) for a negative binomial by its mean.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn invariate_negative_binomial_with_mean_sf(
    k: u64,
    mean: f64,
    r: f64,
    value: *mut f64,
) -> invariate_status {
    // SAFETY: the pointer is what the header asks for.
    unsafe { answer(value, move || Ok(NegativeBinomial::with_mean(mean, r)?.sf(k))) }
}

/// P(X > k) for a hypergeometric law.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn invariate_hypergeometric_sf(
    k: u64,
    population: u64,
    marked: u64,
    drawn: u64,
    value: *mut f64,
) -> invariate_status {
    // SAFETY: the pointer is what the header asks for.
    unsafe { answer(value, move || Ok(Hypergeometric::new(population, marked, drawn)?.sf(k))) }
}

/// ln P(X = k) for a binomial law. It is finite in the support, and minus infinity outside.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn invariate_binomial_ln_pmf(
    k: u64,
    n: u64,
    p: f64,
    value: *mut f64,
) -> invariate_status {
    // SAFETY: the pointer is what the header asks for.
    unsafe { answer(value, move || Ok(Binomial::new(n, p)?.ln_pmf(k))) }
}

/// ln P(X = k) for a Poisson law.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn invariate_poisson_ln_pmf(
    k: u64,
    mean: f64,
    value: *mut f64,
) -> invariate_status {
    // SAFETY: the pointer is what the header asks for.
    unsafe { answer(value, move || Ok(Poisson::new(mean)?.ln_pmf(k))) }
}

/// ln P(X = k) for a negative binomial.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn invariate_negative_binomial_ln_pmf(
    k: u64,
    r: f64,
    p: f64,
    value: *mut f64,
) -> invariate_status {
    // SAFETY: the pointer is what the header asks for.
    unsafe { answer(value, move || Ok(NegativeBinomial::new(r, p)?.ln_pmf(k))) }
}

/// ln P(X = k) for a negative binomial by its mean.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn invariate_negative_binomial_with_mean_ln_pmf(
    k: u64,
    mean: f64,
    r: f64,
    value: *mut f64,
) -> invariate_status {
    // SAFETY: the pointer is what the header asks for.
    unsafe { answer(value, move || Ok(NegativeBinomial::with_mean(mean, r)?.ln_pmf(k))) }
}

/// ln P(X = k) for a hypergeometric law.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn invariate_hypergeometric_ln_pmf(
    k: u64,
    population: u64,
    marked: u64,
    drawn: u64,
    value: *mut f64,
) -> invariate_status {
    // SAFETY: the pointer is what the header asks for.
    unsafe { answer(value, move || Ok(Hypergeometric::new(population, marked, drawn)?.ln_pmf(k))) }
}
