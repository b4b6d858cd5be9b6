//! The quantile z of Gamma(a, 1), from two polynomials that `tools/fit_gamma.py` fits to the last bits.
//!
//! ```text
//! a under 5:  z = start F(start, a),  start = -ln(1 - u^(1/a))
//! a from 5:   z = a G(w / sqrt(a), 1 / a),  w the normal quantile of u
//! ```
//!
//! The start has the gamma's power at 0 and its decay, which leaves a smooth ratio. Nothing iterates,
//! and one number has the bits of a vector. Each function gives NaN beyond its fit, which reaches all
//! tails of [`LEAST_TAIL`].

mod coefficients;

use coefficients::*;

use super::elementary::{LN_TERMS, ln, ln_of_sum};
use super::extended::{exp_of_minus_and_complement, times_exp_of_minus};
use super::instruction_set::align_stack;
use super::lanes::{Blend, Doubles, Lanes, two_to};
use super::macros::{branch, shared, unrolled};

pub(crate) const LEAST_TAIL: f64 = two_to(-13);

/// Past this -ln(u) / a, the start is e^-that, which nears underflow.
const GREATEST_PLAIN_EXPONENT: f64 = 600.0;

/// The quantile at a signed tail, for a positive `shape`.
#[inline(never)]
pub(crate) fn gamma_quantile<L: Doubles>(shape: L, signed_tail: L) -> L {
    shared!(shape => {
        align_stack();
        let (tail, none, one) = (signed_tail.lane_abs(), shape.splat(0.0), shape.splat(1.0));
        let z = branch!(L, is_small(shape), {
            let whole = L::select(signed_tail.under(0.0), one, none);
            of_small_shape(shape, ln_of_sum(whole, signed_tail, LN_TERMS))
        }, {
            let place = ln(tail * 4.0 * (one - tail), LN_TERMS) * (-2.0 / GREATEST_LN) - 1.0;
            of_large_shape(shape, (place.polynomial(&NORMAL) * (tail * 2.0 - 1.0)).times_sign_of(signed_tail))
        });
        branch!(L, tail.over(LEAST_TAIL), z, z.splat(f64::NAN))
    })
}

#[inline(always)]
pub(crate) fn is_small<L: Lanes>(shape: L) -> L::Mask {
    shape.under(SPLIT)
}

/// The quantile of a [small](is_small) shape, from the logarithm of the level. It reaches every lower tail.
#[inline(always)]
pub(crate) fn of_small_shape<L: Doubles>(shape: L, ln_level: L) -> L {
    let (exponent, none, one) = (-ln_level / shape, shape.splat(0.0), shape.splat(1.0));
    let plain = exponent.lane_min(one * GREATEST_PLAIN_EXPONENT);
    let [power, complement] = exp_of_minus_and_complement(plain);
    let [whole, part] = Blend::blend(power.under(0.5), [one, -power], [none, complement]);
    let start = -ln_of_sum(whole, part, LN_TERMS);
    let [x, y] = unrolled!(i in [0 1] => {
        let (value, [factor, pivot]) = [(start, START_MAP), (shape, SHAPE_MAP)][i];
        (value * factor - pivot) / (value + pivot)
    });
    let z = L::select(
        start.under(GREATEST_START),
        start * evaluate(&SMALL_SHAPE, x, y),
        one * f64::NAN,
    );
    branch!(L, plain.less_than(exponent), times_exp_of_minus(z, (exponent - plain).into()), z)
}

/// The quantile of any other shape, from the normal quantile `w`.
#[inline(always)]
pub(crate) fn of_large_shape<L: Doubles>(shape: L, w: L) -> L {
    let (x, y) = (shape.splat(2.0 * SPLIT) / shape - 1.0, w / (shape.lane_sqrt() * GREATEST_ETA));
    L::select(y.lane_abs().under(1.0), shape * evaluate(&LARGE_SHAPE, x, y), y.splat(f64::NAN))
}

/// A polynomial in two variables. Each row has four powers of `y`, for one power of `x` after another.
/// That makes four chains of Horner's rule in x^2, which overlap. As a loop it builds quickly.
#[inline(always)]
fn evaluate<L: Lanes>(rows: &[&[f64]], x: L, y: L) -> L {
    shared!(x => {
        let (x_squared, square, mut total) = (x * x, y * y, x.splat(0.0));
        for row in rows.iter().rev() {
            let (pairs, last) = row.as_chunks::<8>();
            let mut sums = unrolled!(j in [0 1 2 3] => x.splat(*last.get(j).unwrap_or(&0.0)));
            for terms in pairs.iter().rev() {
                unrolled!(j in [0 1 2 3] => sums[j] = sums[j] * x_squared + (x * terms[j + 4] + terms[j]));
            }
            total = total * (square * square) + ((sums[0] + sums[1] * y) + (sums[2] + sums[3] * y) * square);
        }
        total
    })
}
