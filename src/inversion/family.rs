//! The four ways to give a law, and the one shape that proposals see in all of them.

use crate::Error;
use crate::math::double_double::DoubleDouble;
use crate::math::lanes::{Doubles, Lanes, Words, inlined, two_to};
use crate::math::vector::Element;
use crate::probability::{Model, POISSON_SIZE, Side};

/// A law by its mean and by `excess` = variance / mean - 1, which is -p for the binomial, 0 for
/// the Poisson law and mean / r for the negative binomial.
#[derive(Clone, Copy)]
pub(crate) struct Shape<L> {
    pub mean: L,
    pub excess: L,
}

impl<L: Lanes> Shape<L> {
    #[inline(always)]
    pub(crate) fn variance(self) -> L {
        self.mean * (self.excess + 1.0)
    }

    /// The third cumulant over the second: the s of the series.
    #[inline(always)]
    pub(crate) fn asymmetry(self) -> L {
        self.excess.times_plus(self.excess.splat(2.0), self.excess.splat(1.0))
    }
}

impl<L: Doubles> Shape<L> {
    #[inline(always)]
    pub(crate) fn to_quick(self) -> Shape<L::Quick> {
        Shape { mean: self.mean.to_quick(), excess: self.excess.to_quick() }
    }
}

/// A pair of parameters. The functions on lanes take the first one as its bits.
pub(crate) trait Family: Copy {
    type First: Element;
    const NAMES: [&str; 2];
    /// Whether the variance can exceed the mean.
    const OVERDISPERSED: bool;

    fn unchecked(first: Self::First, second: f64) -> Self;
    fn parameters(self) -> (Self::First, f64);
    /// A test without branches that passes all ordinary parameters, and no bad ones.
    fn is_ordinary(self) -> bool;
    /// The whole test.
    fn check(self) -> Result<(), Error>;
    fn model(self) -> Model;

    /// The shape of the law, or of its mirror image where [`Self::mirrored`].
    fn shape<L: Doubles>(first: L::Words, second: L) -> Shape<L>;

    /// The parameters, as the functions on lanes take them.
    #[inline(always)]
    fn lane(self) -> (u64, f64) {
        let (first, second) = self.parameters();
        (first.to_word(), second)
    }

    /// [`Self::shape`] for this one law.
    #[inline(always)]
    fn lane_shape(self) -> Shape<f64> {
        let (first, second) = self.lane();
        Self::shape(first, second)
    }

    /// The shape of the law itself. Its mean is negative for n >= 2^63.
    #[inline(always)]
    fn plain_shape(self) -> Shape<f64> {
        self.lane_shape()
    }

    /// What rounding took from the mean of [`Self::shape`].
    #[inline(always)]
    fn mean_rest<L: Doubles>(_first: L::Words, second: L) -> L {
        second.splat(0.0)
    }

    /// The lanes in which proposals count down from the first parameter, if there can be any.
    #[inline(always)]
    fn mirrored<L: Lanes>(_second: L) -> Option<L::Mask> {
        None
    }

    #[inline(always)]
    fn is_mirrored(self) -> bool {
        Self::mirrored(self.lane().1) == Some(true)
    }

    /// A count of [`Self::shape`], as a count of the law itself.
    #[inline(always)]
    fn unmirror<L: Doubles>(first: L::Words, second: L, count: L::Words) -> L::Words {
        match Self::mirrored(second) {
            Some(mirrored) => L::select_words(mirrored, first.minus(count), count),
            None => count,
        }
    }

    #[inline]
    fn new(first: Self::First, second: f64) -> Result<Self, Error> {
        let law = Self::unchecked(first, second);
        if !law.is_ordinary() {
            law.check()?;
        }
        Ok(law)
    }
}

/// With a mean under this, and an excess under `ORDINARY_EXCESS`, the last draw is under 5e18.
const ORDINARY_MEAN: f64 = 2e18;
const ORDINARY_EXCESS: f64 = 1e16;

/// Refuses a law whose draw for the last word would not be a `u64`.
fn check_last_draw(law: impl Family, mean: f64, r: f64) -> Result<(), Error> {
    // These need no tail, and the tail could not be computed for them.
    let hopeless = r >= 1.0 && mean > two_to(65);
    if hopeless || law.model().tails(u64::MAX).value(Side::Upper) > two_to(-65) {
        return Err(Error::DrawsTooLarge { mean, r, index: None });
    }
    Ok(())
}

/// The binomial.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Trials {
    pub n: u64,
    pub p: f64,
}

impl Trials {
    /// The smaller of p and 1 - p, which is exact.
    #[inline(always)]
    fn rarer<L: Lanes>(p: L) -> L {
        p.lesser(p.splat(1.0) - p)
    }
}

impl Family for Trials {
    type First = u64;
    const NAMES: [&str; 2] = ["n", "p"];
    const OVERDISPERSED: bool = false;

    inlined! {
        fn unchecked(n: u64, p: f64) -> Self = Self { n, p };
        fn parameters(self) -> (u64, f64) = (self.n, self.p);
        fn is_ordinary(self) -> bool = (self.p >= 0.0) & (self.p <= 1.0);
        fn check(self) -> Result<(), Error> = Error::check_probability("p", self.p);
        fn model(self) -> Model = Model::binomial(self.n, self.p);
    }

    #[inline(always)]
    fn shape<L: Doubles>(n: L::Words, p: L) -> Shape<L> {
        Shape { mean: L::from_unsigned(n) * Self::rarer(p), excess: -Self::rarer(p) }
    }

    #[inline(always)]
    fn plain_shape(self) -> Shape<f64> {
        // A signed conversion is one instruction; an unsigned one is five.
        Shape { mean: f64::from_signed(self.n) * self.p, excess: -self.p }
    }

    #[inline(always)]
    fn mean_rest<L: Doubles>(n: L::Words, p: L) -> L {
        // The three parts are small, so they need no double-double sum, which is a long chain.
        let count = DoubleDouble::<L>::from_count(n);
        let product = DoubleDouble::product(count.high, Self::rarer(p));
        (product.high - Self::shape(n, p).mean) + count.low * Self::rarer(p) + product.low
    }

    #[inline(always)]
    fn mirrored<L: Lanes>(p: L) -> Option<L::Mask> {
        Some(p.over(0.5))
    }
}

/// The negative binomial by r and p.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Successes {
    pub r: f64,
    pub p: f64,
}

impl Successes {
    /// Finite wherever the true mean is, which the product with the excess is not.
    pub(crate) fn mean(self) -> f64 {
        self.r * (1.0 - self.p) / self.p
    }
}

impl Family for Successes {
    type First = f64;
    const NAMES: [&str; 2] = ["r", "p"];
    const OVERDISPERSED: bool = true;

    inlined! {
        fn unchecked(r: f64, p: f64) -> Self = Self { r, p };
        fn parameters(self) -> (f64, f64) = (self.r, self.p);
        fn is_ordinary(self) -> bool = (self.r >= 0.0)
            & (self.p >= 1.0 / ORDINARY_EXCESS)
            & (self.p <= 1.0)
            & (self.r <= ORDINARY_MEAN * self.p);
        fn model(self) -> Model = Model::negative_binomial(self.r, self.p);
    }

    fn check(self) -> Result<(), Error> {
        Error::check_amount("r", self.r)?;
        Error::unless(self.p > 0.0 && self.p <= 1.0, "p", self.p, "in (0, 1]")?;
        check_last_draw(self, self.mean(), self.r)
    }

    #[inline(always)]
    fn shape<L: Doubles>(r: L::Words, p: L) -> Shape<L> {
        let excess = (p.splat(1.0) - p) / p;
        Shape { mean: L::with_bits(r) * excess, excess }
    }

    #[inline(always)]
    fn mean_rest<L: Doubles>(r: L::Words, p: L) -> L {
        let mean = DoubleDouble::sum(p.splat(1.0), -p) * L::with_bits(r) / p;
        (mean - Self::shape(r, p).mean).high
    }
}

/// The negative binomial by its mean and r.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct MeanAndSize {
    pub mean: f64,
    pub r: f64,
}

impl Family for MeanAndSize {
    type First = f64;
    const NAMES: [&str; 2] = ["mean", "r"];
    const OVERDISPERSED: bool = true;

    inlined! {
        fn unchecked(mean: f64, r: f64) -> Self = Self { mean, r };
        fn parameters(self) -> (f64, f64) = (self.mean, self.r);
        fn is_ordinary(self) -> bool = (self.mean >= 0.0)
            & (self.mean <= ORDINARY_MEAN)
            & (self.mean <= ORDINARY_EXCESS * self.r);
        fn model(self) -> Model = Model::with_mean(self.mean, self.r);
    }

    fn check(self) -> Result<(), Error> {
        Error::check_amount("mean", self.mean)?;
        let holds = self.r > 0.0 || (self.r == 0.0 && self.mean == 0.0);
        Error::unless(holds, "r", self.r, "positive, or 0 with a mean of 0")?;
        check_last_draw(self, self.mean, self.r)
    }

    #[inline(always)]
    fn shape<L: Doubles>(mean: L::Words, r: L) -> Shape<L> {
        Shape { mean: L::with_bits(mean), excess: L::with_bits(mean) / r }
    }
}

/// The Poisson law, which ignores its second parameter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rate {
    pub mean: f64,
}

impl Family for Rate {
    type First = f64;
    const NAMES: [&str; 2] = ["mean", ""];
    const OVERDISPERSED: bool = false;

    inlined! {
        fn unchecked(mean: f64, _unused: f64) -> Self = Self { mean };
        fn parameters(self) -> (f64, f64) = (self.mean, 0.0);
        fn is_ordinary(self) -> bool = (self.mean >= 0.0) & (self.mean <= ORDINARY_MEAN);
        fn check(self) -> Result<(), Error> =
            MeanAndSize { mean: self.mean, r: f64::INFINITY }.check();
        fn model(self) -> Model = Model::with_mean(self.mean, POISSON_SIZE);
    }

    #[inline(always)]
    fn shape<L: Doubles>(mean: L::Words, unused: L) -> Shape<L> {
        Shape { mean: L::with_bits(mean), excess: unused.splat(0.0) }
    }
}
