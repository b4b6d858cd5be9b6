//! Four ways to evaluate the series, from the quickest to the one that reaches furthest.

use super::terms::{LEAST_VARIANCE, first_term, has_band, offset_and_band, variance, widths};
use crate::family::Shape;
use crate::inversion::method::coefficients::ONE_TERM_BAND;
use crate::inversion::method::proposal::{Method, Proposal, Query, Stages, stage};
use crate::math::lanes::{Integers, Lanes, two_to};
use crate::math::macros::inlined;
use crate::math::normal::{Normal, deviate};

/// Above this variance the error of the quick w leaves more than one draw in twenty open.
pub(crate) const WIDE_VARIANCE: f64 = two_to(29);

/// Up to this mean the error of the quick w leaves the one-term series under one draw in twenty
/// open.
const ONE_TERM_MEAN: f64 = two_to(31);

/// From this variance it is the quick w that leaves a draw open, not the omitted terms.
const RETRY_VARIANCE: f64 = two_to(12);

/// The series with a quick w.
pub(crate) struct Series<const HYPERGEOMETRIC: bool = false>;

/// The series with a precise w.
pub(crate) struct WideSeries<const HYPERGEOMETRIC: bool = false>;

/// The series cut after its first correction, for single draws of any law but the negative
/// binomial.
///
/// The time of one draw is that of its chain of dependent steps, which this halves (bench "changing parameters"). The law need
/// not be folded, since a double holds the means that it takes to well within its band.
pub(crate) struct OneTermSeries;

impl OneTermSeries {
    #[inline(always)]
    pub(crate) fn suits(shape: Shape<f64>) -> bool {
        shape.depleted_variance() > LEAST_VARIANCE && shape.mean < ONE_TERM_MEAN
    }

    #[inline(always)]
    pub(crate) fn propose(shape: Shape<f64>, signed_tail: f64) -> Proposal<f64> {
        let sd = shape.depleted_variance().lane_sqrt();
        let s = shape.asymmetry() * (1.0 - 2.0 * shape.depletion);
        let w = signed_tail.quick_quantile(0.0);
        let w2 = w * w;
        let band =
            (w2 * w2).polynomial(&ONE_TERM_BAND) * (1.0 / sd) + sd * w2.polynomial(f64::QUICK_BAND);
        Proposal { base: 0, centre: (shape.mean + sd * w) + s * first_term(w2), band }
    }
}

impl<const HYPERGEOMETRIC: bool> Method for Series<HYPERGEOMETRIC> {
    const READS_ALL_FIELDS: bool = true;

    inlined! {
        fn suits<L: Lanes>(shape: Shape<L>) -> L::Mask =
            has_band::<_, HYPERGEOMETRIC>(shape) & shape.variance().under(WIDE_VARIANCE);
        fn suits_open_draw(shape: Shape) -> bool =
            has_band::<_, HYPERGEOMETRIC>(shape) && shape.variance() <= RETRY_VARIANCE;
    }

    #[inline(always)]
    fn stages<R: Stages>(mut run: R) -> R::Outcome {
        find_w_and_widths::<_, HYPERGEOMETRIC>(&mut run, false);
        stage!(run.stage(|query, carried| {
            offset_and_band::<_, HYPERGEOMETRIC>(query.shape, carried, R::Lanes::QUICK_BAND)
        }));
        stage!(run.finish(|query, [offset, band, _]| {
            match R::Lanes::IS_F32 {
                true => beside_mean(query, offset, band),
                false => Proposal::from_zero(query.shape.mean + offset, band),
            }
        }))
    }
}

impl<const HYPERGEOMETRIC: bool> Method for WideSeries<HYPERGEOMETRIC> {
    const READS_ALL_FIELDS: bool = true;

    inlined! {
        fn suits<L: Lanes>(shape: Shape<L>) -> L::Mask = has_band::<_, HYPERGEOMETRIC>(shape);
        fn suits_open_draw(shape: Shape) -> bool =
            shape.variance() > RETRY_VARIANCE && has_band::<_, HYPERGEOMETRIC>(shape);
    }

    #[inline(always)]
    fn stages<R: Stages>(mut run: R) -> R::Outcome {
        find_w_and_widths::<_, HYPERGEOMETRIC>(&mut run, true);
        stage!(run.finish(|query, carried| wide_proposal::<_, HYPERGEOMETRIC>(query, carried)))
    }
}

#[inline(always)]
fn find_w_and_widths<R: Stages, const HYPERGEOMETRIC: bool>(run: &mut R, is_precise: bool) {
    stage!(run.stage(|query, _| [query.signed_tail.normal_ln()]));
    stage!(run.stage(|Query { shape, signed_tail: tail, .. }, [ln, ..]| {
        let [sd, inverse_variance] = widths::<_, HYPERGEOMETRIC>(shape);
        let w = if is_precise { tail.precise_quantile(ln) } else { tail.quick_quantile(ln) };
        [w, sd, inverse_variance]
    }));
}

#[inline(always)]
fn wide_proposal<L: Normal, const HYPERGEOMETRIC: bool>(
    query: Query<L>,
    w_and_widths: [L; 3],
) -> Proposal<L> {
    let [offset, band] =
        offset_and_band::<_, HYPERGEOMETRIC>(query.shape, w_and_widths, L::PRECISE_BAND);
    beside_mean(query, offset, band)
}

/// The proposal of mean + `offset`, for a mean with more digits than the lanes hold. Its leading
/// bits go to the base, and only the rest and its low part to the centre.
#[inline(always)]
fn beside_mean<L: Lanes>(query: Query<L>, offset: L, band: L) -> Proposal<L> {
    // The rest is under 2^(places - 1), and goes through two sums. In `f32` each loses up to 2^-16,
    // beside a part of the offset that the band of w covers. In doubles each loses 2^-22, and a
    // mean under 2^30 has no low part. All count twice.
    let (places, rounding) = if L::IS_F32 { (9, two_to(-14)) } else { (32, two_to(-19)) };
    let mean = query.shape.mean;
    let (leading, integer) = (mean * two_to(-places)).nearest_integer();
    let minus_base = leading * -two_to(places);
    let centre = ((mean + minus_base) + query.mean_low) + offset;
    Proposal {
        base: integer.shift_left(places.cast_unsigned()),
        // No count is negative.
        centre: minus_base.lane_max(centre),
        band: band + rounding,
    }
}

/// The wide series for one level that is beyond the tables of w.
pub(crate) struct FarSeries<const HYPERGEOMETRIC: bool = false>;

impl<const HYPERGEOMETRIC: bool> FarSeries<HYPERGEOMETRIC> {
    /// `None` where the series does not converge fast enough for its band to hold.
    pub(crate) fn propose(query: Query) -> Option<Proposal> {
        let tail = query.signed_tail.abs();
        let (variance, stretch) =
            (variance::<_, HYPERGEOMETRIC>(query.shape), query.shape.asymmetry().max(1.0));
        let converges = |w: f64| (w * stretch) * (w * stretch) < variance;
        // Smaller tails lose digits to underflow. At the others, |w| is over 4.
        if !(1e-300..two_to(-17)).contains(&tail) || !converges(4.0) {
            return None;
        }
        let w = -deviate(tail).times_sign_of(query.signed_tail);
        let [sd, inverse_variance] = widths::<_, HYPERGEOMETRIC>(query.shape);
        converges(w).then(|| wide_proposal::<_, HYPERGEOMETRIC>(query, [w, sd, inverse_variance]))
    }
}
