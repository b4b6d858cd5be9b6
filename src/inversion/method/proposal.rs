//! What a fast method is asked, and what it answers.

use crate::family::{Classical, Fields, Shape};
use crate::math::lanes::{Doubles, Integers, Lanes, two_to};
use crate::math::macros::branch;
use crate::math::normal::Normal;

/// Over this, the bands do not cover the rounding of a mean.
pub(crate) const GREATEST_ROUNDED_MEAN: f64 = two_to(30);

/// A folded law and a level in each lane.
#[derive(Clone, Copy)]
pub(crate) struct Query<L = f64> {
    pub shape: Shape<L>,
    /// The true mean less the rounded one of the shape.
    pub mean_low: L,
    /// The smaller tail, negated if that is the upper one. NaN at the ends of the support.
    pub signed_tail: L,
}

impl Query {
    /// A query that will do for any method unless its mean is over [`GREATEST_ROUNDED_MEAN`].
    #[inline(always)]
    pub(crate) fn rounded(law: impl Classical, signed_tail: f64) -> Self {
        let flip = u64::from(law.fold().is_mirrored) << f64::SIGN_BIT;
        let signed_tail = f64::from_bits(signed_tail.to_bits() ^ flip);
        Self { shape: law.shape(), mean_low: 0.0, signed_tail }
    }

    #[inline(always)]
    pub(crate) fn exact<F: Classical>(law: F, signed_tail: f64) -> Self {
        let query = Self::rounded(law, signed_tail);
        Self { mean_low: needed_mean_low::<F, _>(law.fields(), query.shape.mean), ..query }
    }
}

/// The low part of a mean, or 0 where the bands cover it.
#[inline(always)]
pub(crate) fn needed_mean_low<F: Classical, L: Doubles>(fields: Fields<L>, mean: L) -> L {
    branch!(L, mean.over(GREATEST_ROUNDED_MEAN), F::mean_low(fields, mean), mean.splat(0.0))
}

/// 1 in the lanes whose signed tail is an upper one, and 0 in the others.
#[inline(always)]
pub(crate) fn one_if_upper<L: Lanes>(signed_tail: L) -> L {
    let (bits, one) =
        (signed_tail.bits(), if L::IS_F32 { 1f32.to_bits().into() } else { 1f64.to_bits() });
    L::with_bits(bits.splat(0).minus(bits.shift_right(L::SIGN_BIT)).and(one))
}

/// The level of a signed tail as a probability of the lower tail, rounded.
#[inline(always)]
pub(crate) fn lower_level<L: Lanes>(signed_tail: L) -> L {
    signed_tail + one_if_upper(signed_tail)
}

/// The level of a signed tail as a probability of the upper tail, rounded.
#[inline(always)]
pub(crate) fn upper_level<L: Lanes>(signed_tail: L) -> L {
    lower_level(-signed_tail)
}

/// The answer is `base` plus the integer nearest to some point within `band` of `centre`.
///
/// So `base + centre` stands for y - 1/2, where y - 1 is the paper's real root. A NaN in either
/// number leaves the answer open.
#[derive(Clone, Copy)]
pub(crate) struct Proposal<L: Lanes = f64> {
    pub base: L::Integers,
    pub centre: L,
    pub band: L,
}

impl<L: Lanes> Proposal<L> {
    /// A proposal with a base of 0. A centre under 0 is raised to 0, as no count is negative. That
    /// can hide a NaN centre, so the caller has to make the band NaN too.
    #[inline(always)]
    pub(crate) fn from_zero(centre: L, band: L) -> Self {
        let centre = centre.splat(0.0).lane_max(centre);
        Self { base: centre.bits().splat(0), centre, band }
    }

    /// The count that has these bits, in the lanes in which it is certain.
    #[inline(always)]
    pub(crate) fn exactly(count: L, is_certain: L::Mask) -> Self {
        let (centre, nan) = (count.splat(0.0), count.splat(f64::NAN));
        Self { base: count.bits(), centre, band: L::select(is_certain, centre, nan) }
    }

    /// The count, and the lanes in which it is certain.
    #[inline(always)]
    pub(crate) fn decide(self) -> (L::Integers, L::Mask) {
        let (rounded, offset) = self.centre.nearest_integer();
        let (distance, margin) = (self.centre - rounded, self.band.splat(0.5) - self.band);
        (self.base.plus(offset), distance.lane_abs().less_than(margin))
    }
}

impl Proposal {
    /// The count that is `base` plus the floor of `centre`, if that and the next one are `u64`s.
    /// [`Self::decide`] wraps otherwise, which only a level beyond that of the last word can cause.
    pub(crate) fn floor(self) -> Option<u64> {
        let count = i128::from(self.base).saturating_add(libm::floor(self.centre) as i128);
        u64::try_from(count).ok().filter(|&k| k < u64::MAX)
    }

    /// The narrower of two proposals, leaving out one that is NaN.
    #[inline]
    pub(crate) fn or_narrower(self, other: Option<Self>) -> Option<Self> {
        let is_better = self.band < other.map_or(f64::INFINITY, |other| other.band);
        if is_better && self.centre.is_finite() { Some(self) } else { other }
    }
}

/// A fast way to a quantile.
pub(crate) trait Method {
    /// Whether packing has to move the depletions and the low parts of the means too.
    const READS_ALL_FIELDS: bool = false;

    /// The laws that are sent to this method.
    fn suits<L: Lanes>(shape: Shape<L>) -> L::Mask;

    /// The laws that it answers once they are in its vector. Its band must hold for all of them.
    #[inline(always)]
    fn admits<L: Lanes>(shape: Shape<L>) -> L::Mask {
        Self::suits(shape)
    }

    /// As [`Self::suits`], for one draw that a shortcut or a vector has left open.
    #[inline(always)]
    fn suits_open_draw(shape: Shape) -> bool {
        Self::suits(shape)
    }

    fn stages<R: Stages>(run: R) -> R::Outcome;

    #[inline(always)]
    fn propose<L: Normal>(query: Query<L>) -> Proposal<L> {
        Self::stages(AtOnce { query, carried: [query.signed_tail; CARRIED] })
    }
}

/// The most values that a stage hands on.
pub(crate) const CARRIED: usize = 3;

/// Runs a method that is cut into stages.
///
/// On a block, each stage is a short loop of its own, in which the processor overlaps many vectors.
/// In one long loop it would wait for the chain of dependent steps.
pub(crate) trait Stages {
    type Lanes: Normal;
    type Outcome;

    /// The results replace the first `N` of the carried values.
    fn stage<const N: usize>(
        &mut self,
        step: impl Fn(Query<Self::Lanes>, [Self::Lanes; CARRIED]) -> [Self::Lanes; N],
    );

    fn finish(
        self,
        step: impl Fn(Query<Self::Lanes>, [Self::Lanes; CARRIED]) -> Proposal<Self::Lanes>,
    ) -> Self::Outcome;
}

/// The stages of one query, with nothing between them.
struct AtOnce<L> {
    query: Query<L>,
    carried: [L; CARRIED],
}

impl<L: Normal> Stages for AtOnce<L> {
    type Lanes = L;
    type Outcome = Proposal<L>;

    #[inline(always)]
    fn stage<const N: usize>(&mut self, step: impl Fn(Query<L>, [L; CARRIED]) -> [L; N]) {
        let values = step(self.query, self.carried);
        self.carried[..N].copy_from_slice(&values);
    }

    #[inline(always)]
    fn finish(self, step: impl Fn(Query<L>, [L; CARRIED]) -> Proposal<L>) -> Proposal<L> {
        step(self.query, self.carried)
    }
}

/// `stage!(run.stage(closure))` makes that call with the closure always inlined.
macro_rules! stage {
    ($run:ident.$call:ident(|$query:pat_param, $carried:pat_param| $body:expr)) => {
        $run.$call(
            #[inline(always)]
            |$query, $carried| $body,
        )
    };
}
pub(crate) use stage;
