//! What a fast method is asked, and what it answers.

use core::marker::PhantomData;

use super::family::{Family, Shape};
use crate::math::double_double::DoubleDouble;
use crate::math::lanes::{Lanes, Words};
use crate::math::normal::Normal;
use crate::math::vector::Element;

/// A law and a level in each lane, mirrored where the family mirrors.
#[derive(Clone, Copy)]
pub(crate) struct Query<F, L: Lanes> {
    first: L::Words,
    second: L,
    pub shape: Shape<L>,
    /// See [`Level`](super::Level).
    pub signed_tail: L,
    family: PhantomData<F>,
}

impl<F: Family> Query<F, f64> {
    #[inline(always)]
    pub(super) fn single(law: F, signed_tail: f64) -> Self {
        let (first, second) = law.parameters();
        Self::new(first.to_word(), second, signed_tail)
    }
}

impl<F: Family, L: Lanes> Query<F, L> {
    #[inline(always)]
    pub(crate) fn new(first: L::Words, second: L, mut signed_tail: L) -> Self {
        if let Some(mirrored) = F::mirrored(second) {
            let flipped = signed_tail.bits().xor(first.splat(1 << 63));
            signed_tail = L::with_bits(L::select_words(mirrored, flipped, signed_tail.bits()));
        }
        Self { first, second, shape: F::shape(first, second), signed_tail, family: PhantomData }
    }

    #[inline(always)]
    pub(super) fn exact_mean(self) -> DoubleDouble<L> {
        F::exact_mean(self.first, self.second)
    }

    /// The level as a probability of the lower tail, rounded.
    #[inline(always)]
    pub(super) fn lower_level(self) -> L {
        let bits = self.signed_tail.bits();
        let one_if_upper = bits.splat(0).minus(bits.shift_right(63)).and(1f64.to_bits());
        self.signed_tail + L::with_bits(one_if_upper)
    }

    /// A proposed count, as a count of the law that the caller gave.
    #[inline(always)]
    pub(super) fn unmirror(self, count: L::Words) -> L::Words {
        match F::mirrored(self.second) {
            Some(mirrored) => L::select_words(mirrored, self.first.minus(count), count),
            None => count,
        }
    }

    /// [`Proposal::decide`], for the law that the caller gave.
    #[inline(always)]
    pub(crate) fn decide(self, proposal: Proposal<L>) -> (L::Words, L::Mask) {
        let (count, certain) = proposal.decide();
        (self.unmirror(count), certain)
    }
}

/// The answer is `base` plus the integer nearest to some point within `band` of `centre`.
///
/// So `base + centre` stands for y - 1/2, where y - 1 is the paper's real root. A NaN in either
/// number leaves the answer open.
#[derive(Clone, Copy)]
pub(crate) struct Proposal<L: Lanes> {
    pub base: L::Words,
    pub centre: L,
    pub band: L,
}

impl<L: Lanes> Proposal<L> {
    /// The count, and the lanes in which it is certain.
    #[inline(always)]
    pub(super) fn decide(self) -> (L::Words, L::Mask) {
        let (rounded, offset) = self.centre.nearest();
        let room = self.band.splat(0.5) - self.band;
        (self.base.plus(offset), (self.centre - rounded).magnitude().below(room))
    }

    /// A proposal with a base of 0. An expansion can dip below that; a count cannot.
    #[inline(always)]
    pub(super) fn from_zero(centre: L, band: L) -> Self {
        let centre = L::select(centre.under(0.0), centre.splat(0.0), centre);
        Self { base: centre.bits().splat(0), centre, band }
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
pub(crate) trait Method {
    /// The laws that are sent to this method. Its band must hold for all of them.
    fn suits<F: Family, L: Lanes>(shape: Shape<L>) -> L::Mask;

    /// The first half of the work. A block does it for all its vectors before the second half,
    /// because the processor overlaps short chains of dependent steps better than long ones.
    fn prepare<F: Family, L: Normal>(query: Query<F, L>) -> L;

    fn finish<F: Family, L: Normal>(query: Query<F, L>, prepared: L) -> Proposal<L>;

    #[inline(always)]
    fn propose<F: Family, L: Normal>(query: Query<F, L>) -> Proposal<L> {
        Self::finish(query, Self::prepare(query))
    }
}
