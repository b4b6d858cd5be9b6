//! The trait that the distributions of one count share.

use core::ops::RangeInclusive;

use rand::distr::Distribution;

use crate::engine::{FastPaths, check_levels, checked_quantile, draw_fixed, quantiles_of_fixed};
use crate::error::Error;
use crate::family::Family;
use crate::inversion::Tail;
use crate::probability::{Model, Side, Support};
use crate::words::WordSource;

/// A distribution on the counts 0, 1, 2, ..., with its probabilities, quantiles and draws.
///
/// The largest relative error that has been measured in a probability or its logarithm is 2e-14,
/// down to 1e-300; the logarithms go on where the values underflow. Quantiles are exact for its own
/// [`cdf`](Self::cdf) and [`sf`](Self::sf). The time of a call is bounded, whatever the parameters.
///
/// The trait is sealed: only this crate implements it.
///
/// ```
/// use invariate::prelude::*;
///
/// let law = Binomial::new(1_000_000, 0.3)?;
/// let k = law.quantile(0.975)?;
/// assert!(law.cdf(k - 1) < 0.975 && 0.975 <= law.cdf(k));
/// assert_eq!(law.quantile(law.cdf(k))?, k);
/// # Ok::<(), invariate::Error>(())
/// ```
#[expect(private_bounds, reason = "the private supertrait is the seal")]
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not one of invariate's distributions",
    note = "a constructor returns a `Result`, so it needs a `?` or an `unwrap()`",
    note = "rand_distr and statrs have types of the same names: import those of `invariate`"
)]
pub trait CountDistribution: Distribution<u64> + HasFamily {
    /// P(X = `k`).
    #[doc(alias("dbinom", "dnbinom", "dpois"))]
    #[inline]
    fn pmf(&self, k: u64) -> f64 {
        self.family().pmf(k)
    }

    /// ln P(X = `k`), which is finite everywhere in the support.
    #[doc(alias = "logpmf")]
    #[inline]
    fn ln_pmf(&self, k: u64) -> f64 {
        self.family().ln_pmf(k)
    }

    /// P(X <= `k`).
    #[doc(alias("pbinom", "pnbinom", "ppois"))]
    #[inline]
    fn cdf(&self, k: u64) -> f64 {
        self.family().tails(k).value(Side::Lower)
    }

    /// P(X > `k`), which stays accurate where `1.0 - cdf(k)` would be 0.
    ///
    /// ```
    /// # use invariate::prelude::*;
    /// let law = Poisson::new(1.0)?;
    /// assert_eq!(law.cdf(30), 1.0);
    /// assert!((law.sf(30) / 4.618047461027e-35 - 1.0).abs() < 1e-12);
    /// # Ok::<(), invariate::Error>(())
    /// ```
    #[doc(alias("ccdf", "survival"))]
    #[inline]
    fn sf(&self, k: u64) -> f64 {
        self.family().tails(k).value(Side::Upper)
    }

    /// ln P(X <= `k`).
    #[doc(alias = "logcdf")]
    fn ln_cdf(&self, k: u64) -> f64 {
        self.family().tails(k).ln(Side::Lower)
    }

    /// ln P(X > `k`).
    #[doc(alias = "logsf")]
    fn ln_sf(&self, k: u64) -> f64 {
        self.family().tails(k).ln(Side::Upper)
    }

    /// The least k with `cdf(k) >= u`, where `u` is called the *level*. The levels 0 and 1 give the
    /// ends of the support.
    ///
    /// # Errors
    ///
    /// If `u` is NaN or outside [0, 1], or is 1 for a distribution with no last value.
    #[doc(alias("inverse_cdf", "ppf", "qbinom", "qnbinom", "qpois"))]
    #[inline]
    fn quantile(&self, u: f64) -> Result<u64, Error> {
        checked_quantile(&self.family(), Tail::Cdf.at(u))
    }

    /// The least k with `sf(k) <= v`. The levels 1 and 0 give the ends of the support.
    ///
    /// Use this for upper tails that are too small for `quantile(1.0 - v)`.
    ///
    /// # Errors
    ///
    /// If `v` is NaN or outside [0, 1], or the answer is infinite or does not fit in `u64`.
    #[doc(alias = "isf")]
    #[inline]
    fn inverse_sf(&self, v: f64) -> Result<u64, Error> {
        checked_quantile(&self.family(), Tail::Sf.at(v))
    }

    /// A k with `ln_cdf(k) >= ln_u` that is 0 or has `ln_cdf(k - 1) < ln_u`. Minus infinity and 0
    /// are the levels 0 and 1 of [`quantile`](Self::quantile).
    ///
    /// Only where the logarithm is not monotone to its last bit is there more than one such k.
    ///
    /// # Errors
    ///
    /// If `ln_u` is NaN or positive, or the answer is infinite or does not fit in `u64`.
    #[doc(alias("ilogcdf", "log.p"))]
    #[inline]
    fn inverse_ln_cdf(&self, ln_u: f64) -> Result<u64, Error> {
        checked_quantile(&self.family(), Tail::LnCdf.at(ln_u))
    }

    /// A k with `ln_sf(k) <= ln_v` that is 0 or has `ln_sf(k - 1) > ln_v`; otherwise as
    /// [`inverse_ln_cdf`](Self::inverse_ln_cdf).
    ///
    /// ```
    /// # use invariate::prelude::*;
    /// let law = Poisson::new(1.0)?;
    /// assert_eq!(law.sf(5000), 0.0);
    /// assert_eq!(law.inverse_ln_sf(law.ln_sf(5000))?, 5000);
    /// # Ok::<(), invariate::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `ln_v` is NaN or positive, or the answer is infinite or does not fit in `u64`.
    #[doc(alias = "ilogccdf")]
    #[inline]
    fn inverse_ln_sf(&self, ln_v: f64) -> Result<u64, Error> {
        checked_quantile(&self.family(), Tail::LnSf.at(ln_v))
    }

    /// The draw for a *word*, which is 64 random bits: `sample` returns `variate(rng.next_u64())`.
    ///
    /// With `level(w) = (2w + 1) as f64 / 2^65`, this is `quantile(level(word))` for a word under
    /// 2^63 and `inverse_sf(level(!word))` for the rest. So draws rise with the word, `!word`
    /// gives the antithetic draw, and both tails reach 2^-65.
    ///
    /// ```
    /// # use invariate::prelude::*;
    /// let law = Binomial::new(1000, 0.5)?;
    /// let word = 0x1234_5678_9abc_def0;
    /// assert_eq!(law.variate(word) + law.variate(!word), 1000);
    /// # Ok::<(), invariate::Error>(())
    /// ```
    #[inline(always)]
    fn variate(&self, word: u64) -> u64 {
        self.family().draw(word)
    }

    /// Fills `out` with the draws that repeated `sample` would give, but faster.
    ///
    /// A long slice is served from a table that takes 48 KiB of stack (3 KiB without `std`).
    ///
    /// ```
    /// # use invariate::prelude::*;
    /// let mut counts = [0; 1000];
    /// Poisson::new(30.0)?.fill(&mut rand::rng(), &mut counts);
    /// # Ok::<(), invariate::Error>(())
    /// ```
    #[inline]
    fn fill<R: WordSource + ?Sized>(&self, rng: &mut R, out: &mut [u64]) {
        draw_fixed(self.family(), rng, out);
    }

    /// Writes `quantile(u[i])` to `out[i]`, by the means of [`fill`](Self::fill).
    ///
    /// # Errors
    ///
    /// If the lengths differ, or `quantile` refuses a level. Nothing is written then.
    fn quantiles(&self, u: &[f64], out: &mut [u64]) -> Result<(), Error> {
        check_levels(u, out.len(), &|_, level| self.family().invert_out_of_line(level))?;
        quantiles_of_fixed(self.family(), u, out);
        Ok(())
    }

    /// The mean.
    fn mean(&self) -> f64 {
        self.family().moments().mean
    }

    /// The variance.
    fn variance(&self) -> f64 {
        self.family().moments().variance
    }

    /// The third standardised moment; NaN for a distribution with one value.
    fn skewness(&self) -> f64 {
        let has_one_value = self.family().model().support().is_one_count();
        if has_one_value { f64::NAN } else { self.family().moments().skewness }
    }

    /// The most probable count; the greater one, if two tie.
    ///
    /// Masses that agree to about 30 digits count as a tie. So a negative binomial with a mean of
    /// 100 and an r over 1e30 gives 100, as the Poisson distribution does, though 99 is more
    /// probable.
    fn mode(&self) -> u64 {
        self.family().model().mode()
    }

    /// The least k with `cdf(k) >= 0.5`.
    fn median(&self) -> u64 {
        self.family().count_at(Tail::Cdf.at(0.5))
    }

    /// The counts of positive probability. For a distribution with no last value it ends at
    /// `u64::MAX`.
    fn support(&self) -> RangeInclusive<u64> {
        let Support { first, last } = self.family().model().support();
        first..=last.unwrap_or(u64::MAX)
    }
}

/// The seal of [`CountDistribution`].
pub(crate) trait HasFamily {
    type Parameters: FastPaths;

    fn family(&self) -> Self::Parameters;
}

impl<D: HasFamily + ?Sized> HasFamily for &D {
    type Parameters = D::Parameters;

    #[inline(always)]
    fn family(&self) -> D::Parameters {
        D::family(self)
    }
}

/// A reference is a distribution too, so that a batch can borrow its distributions.
impl<D: CountDistribution> CountDistribution for &D {}

/// Gives a type that [has a family](HasFamily) this trait, and those of rand and statrs.
macro_rules! count_distribution {
    ([$($generics:tt)*] $law:ty) => {
        impl<$($generics)*> $crate::CountDistribution for $law {}

        impl<$($generics)*> rand::distr::Distribution<u64> for $law {
            #[inline(always)]
            fn sample<R: rand::Rng + ?Sized>(&self, rng: &mut R) -> u64 {
                $crate::CountDistribution::variate(self, rng.next_u64())
            }
        }

        $crate::distribution::older_rands!([$($generics)*] $law => u64);
        $crate::distribution::statrs_traits!([$($generics)*] $law);
    };
}
pub(crate) use count_distribution;
