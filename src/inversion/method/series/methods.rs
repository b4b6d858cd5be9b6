//! Four ways to evaluate the series, from the quickest to the one that reaches furthest.

use super::terms::{LEAST_VARIANCE, first_term, has_band, offset_and_band, variance};
use crate::family::Shape;
use crate::inversion::method::coefficients::SKETCH_BAND;
use crate::inversion::method::proposal::{Method, Proposal, Query};
use crate::math::lanes::{Lanes, Words, two_to};
use crate::math::normal::{Normal, deviate};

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
pub(crate) struct Series<const URN: bool = false>;

/// The series with a precise w, and the mean's leading bits kept apart in an integer.
pub(crate) struct WideSeries<const URN: bool = false>;

/// The series cut after its first correction, for single draws of laws that are not overdispersed.
///
/// One draw waits on the length of its chain of steps, which this halves; a vector does not. It
/// needs no mirror, since it takes only means that a double holds to well within its band.
pub(crate) struct Sketch;

impl Sketch {
    #[inline(always)]
    pub(crate) fn suits(shape: Shape<f64>) -> bool {
        shape.depleted_variance() > LEAST_VARIANCE && shape.mean < SKETCH_MEAN
    }

    #[inline(always)]
    pub(crate) fn propose(shape: Shape<f64>, signed_tail: f64) -> Proposal<f64> {
        let sd = shape.depleted_variance().root();
        let s = shape.asymmetry() * (1.0 - 2.0 * shape.depletion);
        let w = signed_tail.quick_quantile();
        let w2 = w * w;
        let band =
            (w2 * w2).polynomial(&SKETCH_BAND) * (1.0 / sd) + sd * w2.polynomial(f64::QUICK_BAND);
        Proposal { base: 0, centre: (shape.mean + sd * w) + s * first_term(w2), band }
    }
}

impl<const URN: bool> Method for Series<URN> {
    const READS_DEPLETION: bool = URN;
    const LEADS: bool = true;
    const GAINS_BY_ONE_LAW: bool = !URN;

    #[inline(always)]
    fn suits<L: Lanes>(shape: Shape<L>) -> L::Mask {
        has_band::<_, URN>(shape) & shape.variance().under(WIDE_VARIANCE)
    }

    #[inline(always)]
    fn suits_open_draw(shape: Shape) -> bool {
        has_band::<_, URN>(shape) && shape.variance() <= RETRY_VARIANCE
    }

    #[inline(always)]
    fn propose<L: Normal>(query: Query<L>) -> Proposal<L> {
        let (shape, w) = (query.shape.to_quick(), query.signed_tail.quick_quantile());
        let (offset, band) = offset_and_band::<_, URN>(shape, w, L::QUICK_BAND);
        // A block runs this on laws that it has not sorted. One number has been sorted already.
        let band = match L::Quick::IS_SINGLE {
            true => L::Quick::select(has_band::<_, URN>(shape), band, band.splat(f64::NAN)),
            false => band,
        };
        Proposal::from_zero(query.shape.mean + L::from_quick(offset), band)
    }
}

impl<const URN: bool> Method for WideSeries<URN> {
    const READS_DEPLETION: bool = URN;
    const READS_MEAN_REST: bool = true;

    #[inline(always)]
    fn suits<L: Lanes>(shape: Shape<L>) -> L::Mask {
        shape.variance().over(RETRY_VARIANCE) & has_band::<_, URN>(shape)
    }

    #[inline(always)]
    fn propose<L: Normal>(query: Query<L>) -> Proposal<L> {
        wide_proposal::<_, URN>(query, query.signed_tail.precise_quantile())
    }
}

#[inline(always)]
fn wide_proposal<L: Normal, const URN: bool>(query: Query<L>, w: L) -> Proposal<L> {
    let (offset, band) = offset_and_band::<_, URN>(query.shape, w, &[PRECISE_DEVIATE_BAND]);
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
pub(crate) struct FarSeries<const URN: bool = false>;

impl<const URN: bool> FarSeries<URN> {
    /// `None` where the series does not converge fast enough for its band to hold.
    pub(crate) fn propose(query: Query) -> Option<Proposal> {
        let tail = query.signed_tail.abs();
        // Smaller tails lose digits to underflow.
        if !(1e-300..two_to(-17)).contains(&tail) {
            return None;
        }
        let w = -deviate(tail).times_sign_of(query.signed_tail);
        let stretched = w * query.shape.asymmetry().max(1.0);
        (stretched * stretched < variance::<_, URN>(query.shape))
            .then(|| wide_proposal::<_, URN>(query, w))
    }
}
