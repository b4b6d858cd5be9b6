//! The paper's expansion as a series in the normal quantile w: one series for all three laws.

use super::coefficients::{SERIES_BAND, SERIES_BAND_OFFSET, SKETCH_BAND};
use super::proposal::{Method, Proposal, Query};
use crate::family::Shape;
use crate::math::lanes::{Lanes, Words, two_to};
use crate::math::normal::{Normal, deviate};

/// Below this variance the band leaves more than a few draws in a hundred open.
const LEAST_VARIANCE: f64 = 4.0;

/// Above this variance the error of the quick w leaves more than one draw in twenty open.
const WIDE_VARIANCE: f64 = two_to(29);

/// Up to this mean the error of the quick w leaves under one sketch in twenty open.
const SKETCH_MEAN: f64 = two_to(31);

/// From this variance it is the quick w that leaves a draw open, not the omitted terms.
const RETRY_VARIANCE: f64 = two_to(12);

/// The band for a precise w: twice its own error, and that of `cdf` as a shift of w.
pub(crate) const PRECISE_DEVIATE_BAND: f64 = 2e-13;

/// Twice the rounding of a centre that is within 2^31 of its base, and of a mean up to 2^30.
const BASE_ROUNDING: f64 = two_to(-19);

/// The series with a quick w, and the mean as one double.
pub(crate) struct Series;

/// The series with a precise w, and the mean's leading bits kept apart in an integer.
pub(crate) struct WideSeries;

/// Whether s^4 < 8 sd^3. At that limit the band leaves about one draw in twenty open.
#[inline(always)]
fn is_symmetric_enough<L: Lanes>(shape: Shape<L>) -> L::Mask {
    let (s_squared, variance) = (shape.asymmetry() * shape.asymmetry(), shape.variance());
    let s_fourth = s_squared * s_squared;
    (s_fourth * s_fourth).below(variance * variance * (variance * 64.0))
}

/// Whether the band of the series holds. For a wide law it is then of no use, but still right.
#[inline(always)]
fn has_band<L: Lanes>(shape: Shape<L>) -> L::Mask {
    shape.variance().over(LEAST_VARIANCE) & is_symmetric_enough(shape)
}

/// The first correction to the normal law, over s.
#[inline(always)]
fn first_term<L: Lanes>(w_squared: L) -> L {
    w_squared.polynomial(&[-1.0 / 6.0, 1.0 / 6.0])
}

/// The series cut after its first correction, for single binomial and Poisson draws.
///
/// One draw waits on the length of its chain of steps, which this halves; a vector does not. It
/// needs no mirror, since it takes only means that a double holds to well within its band.
pub(crate) struct Sketch;

impl Sketch {
    #[inline(always)]
    pub(crate) fn suits(shape: Shape<f64>) -> bool {
        shape.variance() > LEAST_VARIANCE && shape.mean < SKETCH_MEAN
    }

    #[inline(always)]
    pub(crate) fn propose(shape: Shape<f64>, signed_tail: f64) -> Proposal<f64> {
        let (sd, s) = (shape.variance().root(), shape.asymmetry());
        let w = signed_tail.quick_quantile();
        let w2 = w * w;
        let band =
            (w2 * w2).polynomial(&SKETCH_BAND) * (1.0 / sd) + sd * w2.polynomial(f64::QUICK_BAND);
        Proposal { base: 0, centre: (shape.mean + sd * w) + s * first_term(w2), band }
    }
}

/// y - 1/2 - mean, and its band.
#[inline(always)]
fn offset_and_band<L: Lanes>(shape: Shape<L>, w: L, deviate_band: &[f64]) -> (L, L) {
    let (variance, s) = (shape.variance(), shape.asymmetry());
    let (sd, inverse_variance) = (variance.root(), w.splat(1.0) / variance);
    let (w2, s2, inverse_sd) = (w * w, s * s, sd * inverse_variance);

    let second = s2
        .polynomial(&[-3.0 / 144.0, 1.0 / 144.0])
        .times_plus(w2, s2.polynomial(&[3.0 / 144.0, -7.0 / 144.0]));
    let third = w2.polynomial(&[-16.0 / 6480.0, 7.0 / 6480.0, 3.0 / 6480.0]);
    let odd = second.times_plus(inverse_sd, sd);
    let even = third.times_plus((w.splat(9.0) - s2) * inverse_variance, first_term(w2));

    let omitted = s2.times_plus(s2, w.splat(SERIES_BAND_OFFSET)) * (inverse_sd * inverse_variance);
    let band = w2.polynomial(&SERIES_BAND).times_plus(omitted, sd * w2.polynomial(deviate_band));
    (w.times_plus(odd, s * even), band)
}

impl Method for Series {
    const LEADS: bool = true;
    const GAINS_BY_ONE_LAW: bool = true;

    #[inline(always)]
    fn suits<L: Lanes>(shape: Shape<L>) -> L::Mask {
        has_band(shape) & shape.variance().under(WIDE_VARIANCE)
    }

    #[inline(always)]
    fn suits_open_draw(shape: Shape) -> bool {
        has_band(shape) && shape.variance() <= RETRY_VARIANCE
    }

    #[inline(always)]
    fn propose<L: Normal>(query: Query<L>) -> Proposal<L> {
        let (shape, w) = (query.shape.to_quick(), query.signed_tail.quick_quantile());
        let (offset, band) = offset_and_band(shape, w, L::QUICK_BAND);
        // A block runs this on laws that it has not sorted. One number has been sorted already.
        let band = match L::Quick::IS_SINGLE {
            true => L::Quick::select(has_band(shape), band, band.splat(f64::NAN)),
            false => band,
        };
        Proposal::from_zero(query.shape.mean + L::from_quick(offset), band)
    }
}

impl Method for WideSeries {
    const READS_MEAN_REST: bool = true;

    #[inline(always)]
    fn suits<L: Lanes>(shape: Shape<L>) -> L::Mask {
        shape.variance().over(RETRY_VARIANCE) & is_symmetric_enough(shape)
    }

    #[inline(always)]
    fn propose<L: Normal>(query: Query<L>) -> Proposal<L> {
        wide_proposal(query, query.signed_tail.precise_quantile())
    }
}

#[inline(always)]
fn wide_proposal<L: Normal>(query: Query<L>, w: L) -> Proposal<L> {
    let (offset, band) = offset_and_band(query.shape, w, &[PRECISE_DEVIATE_BAND]);
    let mean = query.shape.mean;
    let (leading, integer) = (mean * two_to(-32)).nearest();
    let rest = leading.times_plus(w.splat(-two_to(32)), mean) + query.mean_rest;
    Proposal {
        base: integer.shift_left(32),
        centre: rest + offset,
        band: band.to_quick() + BASE_ROUNDING,
    }
}

/// The wide series for one level that is beyond the tables of w.
pub(crate) struct FarSeries;

impl FarSeries {
    /// `None` where the series does not converge fast enough for its band to hold.
    pub(crate) fn propose(query: Query) -> Option<Proposal> {
        let tail = query.signed_tail.abs();
        // Smaller tails lose digits to underflow.
        if !(1e-300..two_to(-17)).contains(&tail) {
            return None;
        }
        let w = -deviate(tail).times_sign_of(query.signed_tail);
        let stretched = w * query.shape.asymmetry().max(1.0);
        (stretched * stretched < query.shape.variance()).then(|| wide_proposal(query, w))
    }
}
