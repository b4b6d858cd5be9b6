//! The quickest rejection sampler of the binomial that we know of: BTRS, from W. Hörmann, *The
//! generation of binomial random variates*, J. Stat. Comput. Simul. 46 (1993), 101-110.

use rand::{Rng, RngExt};

/// For a `p` of up to 1/2 and a mean from 10. The symbols are the paper's.
#[inline]
pub fn btrs(rng: &mut impl Rng, n: u64, p: f64) -> u64 {
    let (n, q) = (n as f64, 1.0 - p);
    let sd = (n * p * q).sqrt();
    let b = 1.15 + 2.53 * sd;
    let (a, c, v_r) = (-0.0873 + 0.0248 * b + 0.01 * p, n * p + 0.5, 0.92 - 4.2 / b);
    loop {
        let (u, v) = (rng.random::<f64>() - 0.5, rng.random::<f64>());
        let u_s = 0.5 - u.abs();
        let x = (2.0 * a / u_s + b) * u + c;
        if !(0.0..n + 1.0).contains(&x) {
            continue;
        }
        let k = x as i64;
        let ln_height = || (v * (2.83 + 5.1 / b) * sd / (a / (u_s * u_s) + b)).ln();
        if (u_s >= 0.07 && v <= v_r) || ln_height() <= ln_over_mode(n, p, k as f64) {
            return k as u64;
        }
    }
}

/// ln(pmf(k) / pmf(mode)), by Stirling's formula.
fn ln_over_mode(n: f64, p: f64, k: f64) -> f64 {
    let m = ((n + 1.0) * p) as i64 as f64;
    let part = |mode: f64, count: f64| {
        (mode + 0.5) * ((mode + 1.0) / (count + 1.0)).ln() + correction(mode) - correction(count)
    };
    part(m, k) + part(n - m, n - k) + (k - m) * (p * (n - k + 1.0) / ((1.0 - p) * (k + 1.0))).ln()
}

/// What Stirling's formula at k + 1 leaves of ln k!.
fn correction(k: f64) -> f64 {
    let next = k + 1.0;
    if k < 10.0 {
        return correction(next) + (next + 0.5) * next.recip().ln_1p() - 1.0;
    }
    let inverse = next.recip();
    (1.0 / 12.0 - (1.0 / 360.0 - inverse * inverse / 1260.0) * inverse * inverse) * inverse
}
