//! A law whose chance of 0 has been changed: 0 with the chance `zeros`, and otherwise a draw of the
//! *rest*. The rest is the inner law; or, under a hurdle, that law given a positive count.

use crate::probability::{Model, Scaled, Side, Support, Tails};

/// Masses whose logarithms are this close count as a tie.
const TIE: f64 = 1e-13;

/// The change, which turns the inner law's probabilities into the new ones.
#[derive(Clone, Copy)]
pub(crate) struct Change {
    pub zeros: f64,
    /// Under a hurdle, the tails at 0 of the law that it conditions.
    pub hurdle: Option<Tails>,
}

impl Change {
    /// The mass at a positive count.
    pub(crate) fn mass(self, inner: Scaled) -> Scaled {
        let rest = self.hurdle.map_or(inner, |at_zero| inner.over(at_zero.scaled(Side::Upper)));
        if self.zeros == 1.0 { Scaled::exactly(0.0) } else { rest.times(1.0 - self.zeros) }
    }

    /// The closures give the inner law's tails, and its [`Model::positive_lower_tail`].
    #[inline(always)]
    pub(crate) fn tails(
        self,
        is_at_zero: bool,
        inner: impl FnOnce() -> Tails,
        between: impl FnOnce() -> Option<Scaled>,
    ) -> Tails {
        let rest = match self.hurdle {
            Some(_) if is_at_zero => Tails::exactly(Side::Lower, 0.0),
            Some(at_zero) => given_positive(plain(inner()), plain(at_zero), between),
            None => plain(inner()),
        };
        with_zeros(rest, self.zeros)
    }
}

pub(crate) struct ZeroModifiedModel<M> {
    /// `None` for a hurdle over a law that has only 0. Its positive counts are all 1.
    inner: Option<M>,
    pub change: Change,
}

impl<M: Model> ZeroModifiedModel<M> {
    pub(crate) fn new(inner: M, zeros: f64, is_hurdle: bool) -> Self {
        let inner = Some(inner).filter(|inner| !is_hurdle || inner.support().last != Some(0));
        let hurdle = inner.as_ref().filter(|_| is_hurdle).map(|inner| inner.tails(0));
        Self { inner, change: Change { zeros, hurdle } }
    }

    fn source(&self) -> &dyn Model {
        self.inner.as_ref().map_or(&OnlyOne, |inner| inner)
    }

    /// What a probability of the inner law's positive counts is multiplied by.
    pub(crate) fn weight(&self) -> Scaled {
        self.change.mass(Scaled::exactly(1.0))
    }
}

/// The law whose one value is 1.
struct OnlyOne;

impl Model for OnlyOne {
    fn support(&self) -> Support {
        Support { first: 1, last: Some(1) }
    }

    fn mode(&self) -> u64 {
        1
    }

    fn inner_mass(&self, _: u64) -> Scaled {
        unreachable!("its support tells its masses")
    }

    fn inner_tails(&self, _: u64) -> Tails {
        unreachable!("its support tells its tails")
    }
}

impl<M: Model> Model for ZeroModifiedModel<M> {
    fn support(&self) -> Support {
        let Support { first, last } = self.source().support();
        match self.change.zeros {
            1.0 => Support { first: 0, last: Some(0) },
            0.0 => Support { first: first.max(self.change.hurdle.is_some().into()), last },
            _ => Support { first: 0, last },
        }
    }

    /// The positive counts have their peak at the inner mode, or else at one of their ends.
    fn mode(&self) -> u64 {
        let mut candidates = [0, 1, self.unmodified_mode(), self.support().last.unwrap_or(0)];
        candidates.sort_unstable();
        let greater =
            |best: (u64, f64), own: (u64, f64)| if own.1 > best.1 - TIE { own } else { best };
        candidates.map(|k| (k, self.mass(k).ln())).into_iter().fold((0, f64::MIN), greater).0
    }

    fn inner_mass(&self, k: u64) -> Scaled {
        let mass = match k {
            0 => self.inner_tails(0).scaled(Side::Lower),
            _ => self.change.mass(self.source().mass(k)),
        };
        self.refine_near_one(k, mass)
    }

    fn inner_tails(&self, k: u64) -> Tails {
        self.change.tails(
            k == 0,
            || self.source().tails(k),
            || self.source().positive_lower_tail(k),
        )
    }

    /// The mass at 0 is the CDF there, so that a hurdle's is the very number that was given.
    fn inner_exact_mass(&self, k: u64) -> Option<f64> {
        (k == 0).then(|| self.inner_tails(0).value(Side::Lower))
    }

    fn mass_ratio(&self, k: u64) -> f64 {
        if k == 0 { self.mass(1).over(self.mass(0)).value() } else { self.source().mass_ratio(k) }
    }

    fn unmodified_mode(&self) -> u64 {
        self.source().unmodified_mode()
    }

    fn positive_lower_tail(&self, k: u64) -> Option<Scaled> {
        self.source().positive_lower_tail(k).map(|inner| self.change.mass(inner))
    }
}

/// The tails as one double, if that holds them. A batch has no more of the inner law than that.
#[inline(always)]
fn plain(tails: Tails) -> Tails {
    Tails::signed(tails.to_signed()).unwrap_or(tails)
}

/// The tails at a positive count, given that the count is not 0.
fn given_positive(tails: Tails, at_zero: Tails, between: impl FnOnce() -> Option<Scaled>) -> Tails {
    let (zero, positive) = (at_zero.scaled(Side::Lower), at_zero.scaled(Side::Upper));
    if zero.factor == 0.0 {
        return tails;
    }
    let upper = tails.scaled(Side::Upper).over(positive);
    let share = upper.value();
    if share > 0.5
        && let Some(between) = between()
    {
        return Tails::new(Side::Lower, between.over(positive));
    }
    // The lower tail is a difference, which loses least between the two smaller tails.
    if share > 0.5 && zero.value() < 0.5 {
        let lower = tails.scaled(Side::Lower);
        let kept = 1.0 - zero.over(lower).value();
        return Tails::new(Side::Lower, lower.over(positive).times(kept.max(f64::MIN_POSITIVE)));
    }
    if share < 1.0 { Tails::new(Side::Upper, upper) } else { Tails::exactly(Side::Lower, 0.0) }
}

/// The tails of a law that is 0 with the chance `zeros`, and otherwise has the tails `rest`.
#[inline(always)]
fn with_zeros(rest: Tails, zeros: f64) -> Tails {
    if zeros == 0.0 {
        return rest;
    }
    let lower = zeros + (1.0 - zeros) * rest.value(Side::Lower);
    if lower <= 0.5 {
        return Tails::exactly(Side::Lower, lower);
    }
    let upper = rest.scaled(Side::Upper).times(1.0 - zeros);
    // Where the CDF lies flat at 1/2, rounding must not take it back under that.
    if lower < 0.51 && upper.value() > 0.5 {
        return Tails::exactly(Side::Upper, 0.5);
    }
    Tails::new(Side::Upper, upper)
}
