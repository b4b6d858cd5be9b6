//! The terms of the series, and where their band holds.

use crate::family::Shape;
use crate::inversion::method::coefficients::{
    HYPERGEOMETRIC_BAND, SERIES_BAND, SERIES_BAND_OFFSET,
};
use crate::math::lanes::Lanes;

/// Below this variance the band leaves more than a few draws in a hundred open.
pub(super) const LEAST_VARIANCE: f64 = 4.0;

#[inline(always)]
pub(super) fn variance<L: Lanes, const HYPERGEOMETRIC: bool>(shape: Shape<L>) -> L {
    if HYPERGEOMETRIC { shape.depleted_variance() } else { shape.variance() }
}

/// Whether the band holds, however wide it is.
#[inline(always)]
pub(super) fn has_band<L: Lanes, const HYPERGEOMETRIC: bool>(shape: Shape<L>) -> L::Mask {
    let variance = variance::<L, HYPERGEOMETRIC>(shape);
    if HYPERGEOMETRIC {
        return variance.over(LEAST_VARIANCE);
    }
    // Where s^4 is 8 sd^3, the band leaves about one draw in twenty open.
    let s_squared = shape.asymmetry() * shape.asymmetry();
    let s_fourth = s_squared * s_squared;
    variance.over(LEAST_VARIANCE)
        & (s_fourth * s_fourth).less_than(variance * variance * (variance * 64.0))
}

/// The first correction to the normal law, over s.
#[inline(always)]
pub(super) fn first_term<L: Lanes>(w_squared: L) -> L {
    w_squared.polynomial(&[-1.0 / 6.0, 1.0 / 6.0])
}

/// The standard deviation, and the inverse of the variance.
#[inline(always)]
pub(super) fn widths<L: Lanes, const HYPERGEOMETRIC: bool>(shape: Shape<L>) -> [L; 2] {
    let mut variance = variance::<L, HYPERGEOMETRIC>(shape);
    if HYPERGEOMETRIC {
        // The quotient is N / (N - 1).
        variance = variance * (shape.mean / (shape.mean + shape.overdispersion * shape.depletion));
    }
    [variance.lane_sqrt(), variance.splat(1.0) / variance]
}

/// y - 1/2 - mean, and its band, from w and the [`widths`]. `deviate_band` is that of w, in w^2.
#[inline(always)]
pub(super) fn offset_and_band<L: Lanes, const HYPERGEOMETRIC: bool>(
    shape: Shape<L>,
    w_and_widths: [L; 3],
    deviate_band: &[f64],
) -> [L; 2] {
    if HYPERGEOMETRIC {
        two_corrections(shape, w_and_widths, deviate_band)
    } else {
        three_corrections(shape, w_and_widths, deviate_band)
    }
}

/// Three corrections, which are the same for the binomial, negative binomial and Poisson laws.
#[inline(always)]
fn three_corrections<L: Lanes>(
    shape: Shape<L>,
    [w, sd, inverse_variance]: [L; 3],
    deviate_band: &[f64],
) -> [L; 2] {
    let s = shape.asymmetry();
    let (w2, s2, inverse_sd) = (w * w, s * s, sd * inverse_variance);

    // ((s^2 - 3) w^2 - (7 s^2 - 3)) / 144, and (3 w^4 + 7 w^2 - 16) / 6480.
    let second = s2
        .polynomial(&[-3.0 / 144.0, 1.0 / 144.0])
        .lane_mul_add(w2, s2.polynomial(&[3.0 / 144.0, -7.0 / 144.0]));
    let third = w2.polynomial(&[-16.0 / 6480.0, 7.0 / 6480.0, 3.0 / 6480.0]);
    let odd = second.lane_mul_add(inverse_sd, sd);
    let even = third.lane_mul_add((w.splat(9.0) - s2) * inverse_variance, first_term(w2));

    let omitted =
        s2.lane_mul_add(s2, w.splat(SERIES_BAND_OFFSET)) * (inverse_sd * inverse_variance);
    let band = w2.polynomial(&SERIES_BAND).lane_mul_add(omitted, sd * w2.polynomial(deviate_band));
    [w.lane_mul_add(odd, s * even), band]
}

/// Two corrections, from the third and fourth cumulants over the variance: s and t. The terms in
/// 1 / N that these leave out are smaller than the band.
#[inline(always)]
fn two_corrections<L: Lanes>(
    shape: Shape<L>,
    [w, sd, inverse_variance]: [L; 3],
    deviate_band: &[f64],
) -> [L; 2] {
    let (marked, drawn, one) = (-shape.overdispersion, shape.depletion, w.splat(1.0));
    let (first, second) = (marked * (one - marked), drawn * (one - drawn));
    let inverse_population = first * second * inverse_variance;

    // s = (1 - 2 marked) (1 - 2 drawn) N / (N - 2), and t = 1 - 6 (first + second) + 30 first
    // second.
    let leans = shape.asymmetry() * drawn.polynomial(&[1.0, -2.0]);
    let s = leans * inverse_population.polynomial(&[1.0, 2.0]);
    let t = (first * second).lane_mul_add(w.splat(30.0), (first + second).polynomial(&[1.0, -6.0]));
    let w2 = w * w;
    let skew =
        (s * s).lane_mul_add(w2.polynomial(&[5.0 / 36.0, -2.0 / 36.0]), w.splat(-1.0 / 24.0));
    let correction = t.lane_mul_add(w2.polynomial(&[-3.0 / 24.0, 1.0 / 24.0]), skew);
    let odd = correction.lane_mul_add(sd * inverse_variance, sd);

    let band = w2
        .polynomial(&HYPERGEOMETRIC_BAND)
        .lane_mul_add(inverse_variance, sd * w2.polynomial(deviate_band));
    [w.lane_mul_add(odd, s * first_term(w2)), band]
}
