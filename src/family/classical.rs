//! What the four classical laws supply beyond [`Family`]: the formulas that the fast methods and the
//! vector kernels are built on.

use super::interface::Family;
use super::shape::{Fold, Shape};
use crate::math::lanes::{Doubles, Lanes, two_to};
use crate::math::macros::unrolled;
use crate::probability::{Beta, Model, SaddlePoint, Tails, WithReplacement};

/// Which laws' formulas the fast methods may use for a family.
///
/// The methods see only a [`Shape`], and take the law to be the one of this kind that has it. Any
/// other law would get wrong answers that pass as certain.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    BinomialOrPoisson,
    NegativeBinomial,
    Hypergeometric,
}

/// The fields of a law in each lane, each as the double that has its bits. A family that has fewer
/// than three ignores the rest.
pub(crate) type Fields<L = f64> = [L; super::PARAMETERS - 1];

/// The binomial, negative binomial, Poisson or hypergeometric family.
///
/// The functions of [`Fields`] serve one law and a vector of laws. A batch also calls `fold` in a
/// loop that the compiler turns into vector code. So all these are always inlined.
pub(crate) trait Classical: Family {
    const KIND: Kind;

    /// The shapes of the folded laws that have these fields, and which of them are mirrored.
    fn shapes<L: Doubles>(fields: Fields<L>) -> (Shape<L>, L::Mask);

    /// The quick form of the mass's logarithm. Here and in the next two, `k` is the count converted
    /// as a signed one.
    fn saddle_points<L: Doubles>(fields: Fields<L>, k: L) -> SaddlePoint<L>;

    /// The mass, or NaN if the law is too extreme for the quick form.
    fn quick_pmfs<L: Doubles>(fields: Fields<L>, k: L) -> L;

    /// The signed tail by a short sum, or NaN if none serves.
    fn short_tails<L: Doubles>(fields: Fields<L>, k: L) -> L;

    /// False if the mass is surely no short binary fraction, or if `quick_pmfs` gives it exactly.
    fn may_be_exact<L: Doubles>(fields: Fields<L>, k: L) -> L::Mask;

    #[inline(always)]
    fn fold(self) -> Fold {
        Fold::default()
    }

    /// The n of a binomial, and `u64::MAX` for the others.
    #[inline(always)]
    fn trials(self) -> u64 {
        u64::MAX
    }

    /// Whether any of these laws may be folded without being mirrored.
    #[inline(always)]
    fn is_any_shifted<L: Doubles>(_: Fields<L>) -> bool {
        false
    }

    /// The true mean less the rounded `mean` of [`Self::shapes`].
    #[inline(always)]
    fn mean_low<L: Doubles>(_: Fields<L>, mean: L) -> L {
        mean.splat(0.0)
    }

    /// The shape of the law as it is, which saves a single draw the time of folding. For extreme
    /// parameters its mean may be negative or infinite, and then no shortcut answers.
    #[inline(always)]
    fn unfolded_shape(self) -> Shape {
        self.shape()
    }

    #[inline(always)]
    fn fields(self) -> Fields {
        unrolled!(i in [0 1 2] => if i < Self::FIELDS { f64::from_bits(self.field(i)) } else { 0.0 })
    }

    #[inline(always)]
    fn shape(self) -> Shape {
        Self::shapes(self.fields()).0
    }
}

/// A classical family whose tails are an incomplete beta function: all but the hypergeometric.
pub(crate) trait HasBetaTails: Classical<Model = WithReplacement> {
    /// The beta function that is the upper tail, and the lanes that are not too extreme for it.
    fn betas<L: Doubles>(fields: Fields<L>, k: L) -> (Beta<L>, L::Mask);
}

/// The methods of [`Family`] that every classical law has from its [`Classical`] ones.
macro_rules! classical_methods {
    ($family:ty) => {
        fn width(self) -> f64 {
            $crate::family::classical::width(self.shape())
        }

        #[inline(always)]
        fn quick_ln_pmf(self, k: u64) -> f64 {
            Self::saddle_points(self.fields(), f64::from_signed(k)).ln()
        }

        #[inline(always)]
        fn tails(self, k: u64) -> $crate::probability::Tails {
            #[inline(never)]
            fn short_tail(law: $family, k: u64) -> f64 {
                <$family>::short_tails(law.fields(), f64::from_signed(k))
            }
            $crate::probability::Tails::signed(short_tail(self, k))
                .unwrap_or_else(|| $crate::family::classical::tails_of_model(self, k))
        }

        #[inline(always)]
        fn overdispersion_with_replacement(self) -> f64 {
            match Self::KIND {
                Kind::Hypergeometric => f64::NAN,
                _ => self.unfolded_shape().overdispersion,
            }
        }

        #[inline]
        fn pmf(self, k: u64) -> f64 {
            $crate::family::classical::pmf(self, k)
        }
    };
}
pub(crate) use classical_methods;

pub(crate) fn width(shape: Shape) -> f64 {
    (shape.variance().lane_sqrt() + shape.overdispersion).min(two_to(64))
}

#[inline(never)]
pub(crate) fn tails_of_model(law: impl Family, k: u64) -> Tails {
    law.model().tails(k)
}

#[inline(always)]
pub(crate) fn pmf<F: Classical>(law: F, k: u64) -> f64 {
    if F::may_be_exact(law.fields(), f64::from_signed(k))
        && let Some(mass) = law.model().exact_mass(k)
    {
        return mass;
    }
    let mass = F::quick_pmfs(law.fields(), f64::from_signed(k));
    if mass.is_nan() { law.model().pmf(k) } else { mass }
}
