//! The quantiles of Gamma(a, 1) that no vector serves: those of tails under 2^-13.

use crate::math::gamma_quantile::{gamma_quantile, is_small, of_large_shape, of_small_shape};
use crate::math::lanes::Lanes;
use crate::math::normal::deviate;
use crate::probability::{Side, WithReplacement, beta_tails};

/// Newton's method has converged once a step in ln z is under this, since the next is about its square.
const LAST_STEP: f64 = 1e-10;

/// Three times the steps that the farthest tail takes.
const MOST_STEPS: usize = 24;

/// The quantile at any signed tail but 0, for a positive `shape`.
#[cold]
pub(super) fn any_quantile(shape: f64, signed_tail: f64) -> f64 {
    let (tail, is_lower) = (signed_tail.abs(), signed_tail > 0.0);
    let fitted = match gamma_quantile(shape, signed_tail) {
        z if !z.is_nan() => z,
        _ if !is_small(shape) => of_large_shape(shape, -deviate(tail).times_sign_of(signed_tail)),
        _ if is_lower => of_small_shape(shape, libm::log(tail)),
        _ => of_small_shape(shape, libm::log1p(-tail).min(-1e-300)),
    };
    if fitted.is_nan() { by_newton(shape, is_lower, libm::log(tail)) } else { fitted }
}

/// The tail's logarithm is concave in ln z. So from Chernoff's bound, which lies further out, no step
/// overshoots.
fn by_newton(shape: f64, is_lower: bool, ln_tail: f64) -> f64 {
    let depth = libm::log(shape.min(1.0)) - ln_tail;
    let spread = (2.0 * shape * depth).lane_sqrt() + depth;
    let mut z = if is_lower { shape * libm::exp(-spread / shape) } else { shape + spread };
    // The lower tail of the gamma law is the upper one of a Poisson law, at a real count.
    let (side, direction) = if is_lower { (Side::Upper, 1.0) } else { (Side::Lower, -1.0) };
    for _ in 0..MOST_STEPS {
        let beta = WithReplacement::with_mean(z, f64::INFINITY).beta(shape.into());
        let tail = beta_tails(&beta).scaled(side);
        let step = (ln_tail - tail.ln()) * tail.over(beta.prefactor(beta.exponent())).value();
        z *= libm::exp(direction * step);
        if step.abs() < LAST_STEP {
            break;
        }
    }
    z
}
