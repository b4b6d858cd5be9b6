//! What a fast method is asked, and what it answers.

use super::family::{Family, Shape};
use crate::math::lanes::{Doubles, Lanes, Words, two_to};
use crate::math::normal::Normal;

/// A law and a level in each lane, mirrored where the law's family mirrors it.
#[derive(Clone, Copy)]
pub(super) struct Query<L> {
    pub shape: Shape<L>,
    /// What rounding took from the mean.
    pub mean_rest: L,
    /// See [`Level`](super::Level).
    pub signed_tail: L,
}

/// Up to this mean, the bands cover its rounding.
const ROUNDED_MEAN_REACH: f64 = two_to(30);

impl<L: Doubles> Query<L> {
    /// A query for any method but the wide series.
    #[inline(always)]
    pub(super) fn rounded<F: Family>(first: L::Words, second: L, mut signed_tail: L) -> Self {
        if let Some(mirrored) = F::mirrored(second) {
            let flipped = signed_tail.bits().xor(first.splat(1 << 63));
            signed_tail = L::with_bits(L::select_words(mirrored, flipped, signed_tail.bits()));
        }
        Self { shape: F::shape(first, second), mean_rest: second.splat(0.0), signed_tail }
    }

    #[inline(always)]
    pub(super) fn exact<F: Family>(first: L::Words, second: L, signed_tail: L) -> Self {
        let mut query = Self::rounded::<F>(first, second, signed_tail);
        if L::any(query.shape.mean.over(ROUNDED_MEAN_REACH)) {
            query.mean_rest = F::mean_rest(first, second);
        }
        query
    }
}

/// The level of a signed tail as a probability of the lower tail, rounded.
#[inline(always)]
pub(super) fn lower_level<L: Lanes>(signed_tail: L) -> L {
    let (bits, one) =
        (signed_tail.bits(), if L::IS_SINGLE { 1f32.to_bits().into() } else { 1f64.to_bits() });
    let all_if_upper = bits.splat(0).minus(bits.shift_right(L::SIGN_BIT));
    signed_tail + L::with_bits(all_if_upper.and(one))
}

/// The answer is `base` plus the integer nearest to some point within `band` of `centre`.
///
/// So `base + centre` stands for y - 1/2, where y - 1 is the paper's real root. A NaN in either
/// number leaves the answer open.
#[derive(Clone, Copy)]
pub(super) struct Proposal<L: Doubles> {
    pub base: L::Words,
    pub centre: L,
    pub band: L::Quick,
}

impl<L: Doubles> Proposal<L> {
    /// A proposal with a base of 0. An expansion can dip below that; a count cannot.
    #[inline(always)]
    pub(super) fn from_zero(centre: L, band: L::Quick) -> Self {
        let centre = L::select(centre.under(0.0), centre.splat(0.0), centre);
        Self { base: centre.bits().splat(0), centre, band }
    }

    /// The count, and the lanes in which it is certain.
    #[inline(always)]
    pub(super) fn decide(self) -> (L::Words, <L::Quick as Lanes>::Mask) {
        let (rounded, offset) = self.centre.nearest();
        // Rounding keeps order, so single precision can only leave more draws open.
        let (distance, room) =
            ((self.centre - rounded).to_quick(), self.band.splat(0.5) - self.band);
        (self.base.plus(offset), distance.magnitude().below(room))
    }
}

impl Proposal<f64> {
    /// The narrower of two proposals, of those that say anything.
    #[inline]
    pub(super) fn or_narrower(self, other: Option<Self>) -> Option<Self> {
        let is_better = self.band < other.map_or(f64::INFINITY, |other| other.band);
        if is_better && self.centre.is_finite() { Some(self) } else { other }
    }
}

/// A fast way to a quantile.
pub(super) trait Method {
    /// The laws that are sent to this method. Its band must hold for all of them.
    fn suits<L: Lanes>(shape: Shape<L>) -> L::Mask;

    fn propose<L: Normal>(query: Query<L>) -> Proposal<L>;
}
