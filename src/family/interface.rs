//! What a law has to supply.

use fearless_simd::Simd;

use super::shape::{Fold, Shape};
use crate::error::Error;
use crate::math::lanes::{Doubles, Integers};
use crate::math::macros::{each_lane, unrolled};
use crate::math::vector::{F64s, Float, LANES};
use crate::probability::{Beta, Model, SaddlePoint, may_fit};

/// Which laws' formulas the fast methods may use for a family.
///
/// The methods see only a [`Shape`], and take the law to be the one of this kind that has it. Any
/// other law would get wrong answers that pass as certain. So a new law needs a new kind.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    BinomialOrPoisson,
    NegativeBinomial,
    Hypergeometric,
}

/// The parameters of a law in each lane. A family that has fewer than three ignores the rest.
pub(crate) type Fields<L = f64> = [L; 3];

#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn load_fields<S: Simd>(simd: S, laws: &[impl Family; LANES]) -> Fields<F64s<S>> {
    unrolled!(field in [0 1 2] => f64::load(simd, &each_lane!(i => laws[i].fields()[field].to_bits())))
}

pub(crate) struct Moments {
    pub mean: f64,
    pub variance: f64,
    /// NaN for a law with one value.
    pub skewness: f64,
}

/// A family of laws, implemented by the type that holds the parameters of a valid one.
///
/// The functions of [`Fields`] serve one law and a vector of laws. A batch also calls `fold` and
/// `mean_low` in loops that the compiler turns into vector code. So all these are always inlined.
pub(crate) trait Family: Copy + Default {
    const KIND: Kind;

    fn moments(self) -> Moments;
    fn model(self) -> Model;

    /// True for the usual laws that can only give 0, such as that of an empty voxel.
    fn is_empty(self) -> bool;

    #[inline(always)]
    fn fold(self) -> Fold {
        Fold::default()
    }

    /// The parameters, with each count as the double that has its bits.
    fn fields(self) -> Fields;

    /// The shapes of the folded laws that have these fields, and which of them are mirrored.
    fn shapes<L: Doubles>(fields: Fields<L>) -> (Shape<L>, L::Mask);

    /// Whether any of these laws may be folded without being mirrored.
    #[inline(always)]
    fn is_any_shifted<L: Doubles>(_: Fields<L>) -> bool {
        false
    }

    #[inline(always)]
    fn shape(self) -> Shape {
        Self::shapes(self.fields()).0
    }

    /// The low part of the mean: the true one less the rounded one of [`Self::shape`].
    #[inline(always)]
    fn mean_low(self) -> f64 {
        0.0
    }

    /// The shape of the law as it is, which saves a shortcut the time of folding. For extreme
    /// parameters its mean may be negative or infinite, and then no shortcut answers.
    #[inline(always)]
    fn unfolded_shape(self) -> Shape {
        self.shape()
    }

    /// The quick form of the mass's logarithm. Here and in the next two, `k` is the count converted
    /// as a signed one.
    fn saddle_points<L: Doubles>(fields: Fields<L>, k: L) -> SaddlePoint<L>;

    /// The mass, or NaN if the law is too extreme for the quick form.
    fn quick_pmfs<L: Doubles>(fields: Fields<L>, k: L) -> L;

    /// The beta function that is the upper tail, and the lanes that are not too extreme for it.
    fn betas<L: Doubles>(fields: Fields<L>, k: L) -> Option<(Beta<L>, L::Mask)>;

    /// False if the mass is surely no short binary fraction, or if `quick_pmfs` gives it exactly.
    fn may_be_exact<L: Doubles>(fields: Fields<L>, k: L) -> L::Mask;

    #[inline]
    fn pmf(self, k: u64) -> f64 {
        if Self::may_be_exact(self.fields(), f64::from_signed(k))
            && let Some(mass) = self.model().exact_mass(k)
        {
            return mass;
        }
        let mass = Self::quick_pmfs(self.fields(), f64::from_signed(k));
        if mass.is_nan() { self.model().pmf(k) } else { mass }
    }

    /// NaN if the law is too extreme for the quick form.
    #[inline(always)]
    fn quick_ln_pmf(self, k: u64) -> f64 {
        Self::saddle_points(self.fields(), f64::from_signed(k)).ln()
    }

    #[inline]
    fn ln_pmf(self, k: u64) -> f64 {
        let ln = self.quick_ln_pmf(k);
        if ln.is_nan() { self.model().mass(k).ln() } else { ln }
    }
}

/// A way to give a law by two numbers, each of which a batch can take from a slice.
pub(crate) trait Constructor {
    type First: Copy;
    type Family: Family;
    const NAMES: [&str; 2];
    /// Stand-ins for checking one parameter alone. Neither can make the other one out of range.
    const PLACEHOLDERS: (Self::First, f64);

    /// A test without branches that passes all ordinary parameters, and no bad ones.
    fn is_ordinary(first: Self::First, second: f64) -> bool;
    /// The whole test.
    fn check(first: Self::First, second: f64) -> Result<(), Error>;
    fn unchecked(first: Self::First, second: f64) -> Self::Family;

    #[inline]
    fn checked(first: Self::First, second: f64) -> Result<Self::Family, Error> {
        if !Self::is_ordinary(first, second) {
            Self::check(first, second)?;
        }
        Ok(Self::unchecked(first, second))
    }
}

/// Whether a double may hold a product of this many `factors`, each of them `p` or 1 - `p`.
#[inline(always)]
pub(super) fn is_short_power<L: Doubles>(p: L, factors: L) -> L::Mask {
    // The square of the rarer chance has to fit in a mantissa, and no double has more places.
    let rarer = p.lane_min(p.splat(1.0) - p);
    let last_bits = rarer.bits().and((1 << 26) - 1);
    !L::differ(last_bits, last_bits.splat(0))
        & factors.lane_abs().under(1074.5)
        & may_fit(rarer, factors)
}
