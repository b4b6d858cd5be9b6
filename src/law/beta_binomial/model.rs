//! The law by its three parameters, and which method serves which count.

use fearless_simd::Simd;

use super::cells::Cells;
use super::{fraction, limits, near_one};
use crate::math::double_double::DoubleDouble;
use crate::math::elementary::ln;
use crate::math::lanes::{Blend, Doubles, Lanes, two_to};
use crate::math::vector::{F64s, Float};
use crate::probability::hypergeometric::{exact, integral};
use crate::probability::saddle_point::is_count;
use crate::probability::{LaneTails, Model, Scaled, Side, Support, Tails, is_whole};

/// The complement of a greater tail would lose too many digits.
const NEAR_ONE: f64 = 0.75;

/// Within this factor of 1, no product of a few shapes and counts leaves the range of doubles.
pub(super) const GREATEST_SHAPE: f64 = 1e100;

/// The shapes are at least 0, and not both 0 or both infinite.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct BetaBinomialParameters {
    pub n: u64,
    pub alpha: f64,
    pub beta: f64,
}

impl BetaBinomialParameters {
    /// Whether both shapes are within [`GREATEST_SHAPE`] of 1. The others are left to `limits.rs`.
    #[inline(always)]
    pub(crate) fn are_plain<L: Lanes>(alpha: L, beta: L) -> L::Mask {
        let (least, greatest) =
            const { ((1.0 / GREATEST_SHAPE).next_down(), GREATEST_SHAPE.next_up()) };
        alpha.over(least) & alpha.under(greatest) & beta.over(least) & beta.under(greatest)
    }

    #[inline(always)]
    pub(crate) fn is_plain(self) -> bool {
        Self::are_plain(self.alpha, self.beta)
    }

    /// [`Model::mass_ratio`] for plain shapes.
    #[inline]
    pub(crate) fn plain_ratio(self, k: u64) -> f64 {
        let (others, k) = (self.n.saturating_sub(k) as f64, k as f64);
        others * (k + self.alpha) / ((k + 1.0) * ((others - 1.0).max(0.0) + self.beta))
    }

    /// The law of the failures.
    #[inline]
    pub(crate) fn mirrored(self) -> Self {
        Self { n: self.n, alpha: self.beta, beta: self.alpha }
    }

    /// The cells of the lower tail at a count before the last.
    #[inline(always)]
    fn cells(self, k: u64) -> Cells {
        let count = DoubleDouble::from_count;
        Cells::new(count(k + 1), count(self.n - k), self.alpha, self.beta)
    }

    /// The mass at a count before the last, given the prefactor of its tails.
    fn mass_from(self, k: u64, prefactor: Scaled) -> Scaled {
        let [n, k, others] = [self.n, k, self.n - k].map(|count| count as f64);
        let factor = prefactor.factor * mass_over_prefactor([n, self.alpha, self.beta], k, others);
        Scaled { factor, ..prefactor }
    }

    /// The mass at a count in the support, whose logarithm may be poor if it is near 1.
    pub(crate) fn plain_mass(self, k: u64) -> Scaled {
        let (law, k) = if k > self.n - k { (self.mirrored(), self.n - k) } else { (self, k) };
        law.mass_from(k, prefactor(&law.cells(k)))
    }

    /// The logarithm of [`Self::plain_mass`] in each lane. It is NaN where that would be poor, and
    /// for counts that a double does not hold.
    #[inline(always)]
    pub(crate) fn ln_masses<L: Doubles>([n, alpha, beta]: [L; 3], k: L) -> L {
        let is_served = is_count(n)
            & is_count(k)
            & !n.less_than(k)
            & n.over(0.5)
            & Self::are_plain(alpha, beta);
        let [n, k] = Blend::blend(is_served, [n, k], [n.splat(1.0), n.splat(0.0)]);
        let [alpha, beta] = Blend::blend((n - k).less_than(k), [beta, alpha], [alpha, beta]);
        let k = k.lane_min(n - k);
        let (factor, exponent) =
            Cells::new((k + 1.0).into(), (n - k).into(), alpha, beta).prefactor();
        let factor = factor * mass_over_prefactor([n, alpha, beta], k, n - k);
        let ln = (ln(factor, 10) - exponent.low) - exponent.high;
        L::select(is_served & ln.under(-0.3), ln, n.splat(f64::NAN))
    }

    /// The tails and the mass at a count before the last, which share most of their work.
    pub(crate) fn tails_and_mass(self, k: u64) -> (Tails, Scaled) {
        let (cells, is_lower) = self.cells(k).outer();
        let (side, prefactor) =
            (if is_lower { Side::Lower } else { Side::Upper }, prefactor(&cells));
        let tails = match self.exact_tail(k, side) {
            Some(value) => Tails::exactly(side, value),
            None => self.finish_tails(k, side, prefactor, tail_over_prefactor(&cells)),
        };
        (tails, self.mass_from(k, prefactor))
    }

    /// The centre of a symmetric law; and with whole shapes a hypergeometric tail, which may be a
    /// quotient of integers.
    fn exact_tail(self, k: u64, side: Side) -> Option<f64> {
        let ([a, b], [c, d]) = ([k + 1, self.n - k], [self.alpha, self.beta]);
        if a == b && c == d {
            return Some(0.5);
        }
        if !(is_whole(c) && is_whole(d) && self.n as f64 + c + d < two_to(52)) {
            return None;
        }
        let ([a, d], [b, c]) = ([a, d as u64], [b, c as u64]);
        let (rising, falling) =
            if side == Side::Lower { ([b, c], [a, d]) } else { ([a, d], [b, c]) };
        exact::tail_of(rising, falling.map(|cell| cell - 1))
    }

    /// The tails at `k`, given the outer one as its prefactor and the `ratio` to that. A NaN ratio is
    /// worked out here.
    pub(crate) fn finish_tails(self, k: u64, side: Side, prefactor: Scaled, ratio: f64) -> Tails {
        let cells = || self.cells(k).outer().0;
        let ratio = if ratio.is_nan() { tail_over_prefactor(&cells()) } else { ratio };
        let direct = Scaled { factor: prefactor.factor * ratio, ..prefactor };
        let c = if side == Side::Lower { self.alpha } else { self.beta };
        if c < 1.0 && direct.value() > NEAR_ONE {
            return Tails::new(side.other(), near_one::complement(&cells(), prefactor));
        }
        Tails::new(side, direct)
    }

    /// The outer tails of a vector of laws, for [`Self::finish_tails`].
    #[inline(always)]
    pub(crate) fn start_tails<S: Simd>([n, alpha, beta]: [F64s<S>; 3], k: F64s<S>) -> LaneTails {
        let is_inside = is_count(n) & is_count(k) & k.less_than(n) & Self::are_plain(alpha, beta);
        let one = n.splat(1.0);
        let [n, k, alpha, beta] =
            Blend::blend(is_inside, [n, k, alpha, beta], [one, n.splat(0.0), one, one]);
        let (cells, is_lower) = Cells::new((k + 1.0).into(), (n - k).into(), alpha, beta).outer();
        let [a, b, c, d] = cells.rounded();
        let is_centre = !(a - b).lane_abs().over(0.0) & !(c - d).lane_abs().over(0.0);
        let least_margin = a.lane_min(d) + b.lane_min(c) - 1.0;
        let may_be_exact =
            is_whole(c) & is_whole(d) & exact::may_fit(n + c + d - 1.0, least_margin);
        let is_served = is_inside & !is_centre & !may_be_exact;

        let by_fraction = is_served & !integral::may_serve([b, c, a - 1.0, d - 1.0]);
        let ratio = fraction::tail_over_prefactor(&cells, by_fraction);
        let ratio = Lanes::select(by_fraction, ratio, n.splat(f64::NAN));
        LaneTails::new(cells.prefactor(), ratio, f64::lanes_of(is_lower), f64::lanes_of(is_served))
    }
}

#[inline(never)]
fn prefactor(cells: &Cells) -> Scaled {
    let (factor, exponent) = cells.prefactor();
    Scaled { factor, exponent }
}

/// pmf(k) / h, where `others` is n - k.
#[inline(always)]
fn mass_over_prefactor<L: Doubles>([n, alpha, beta]: [L; 3], k: L, others: L) -> L {
    (n + (alpha + beta)) / (others * (k + alpha))
}

/// If all cells are large, the fraction is long near the centre. The tail is then taken as that of a
/// hypergeometric table with real cells, whose first mass is h (N - 1) / (b c).
#[inline(never)]
fn tail_over_prefactor(cells: &Cells) -> f64 {
    let [a, b, c, d] = cells.rounded();
    let (table, total) = ([b, c, a - 1.0, d - 1.0], (a + b) + (c + d));
    let difference = || cells.cross.high + 0.5 * total;
    match integral::may_serve(table).then(|| integral::tail_over_mass(table, difference)).flatten()
    {
        Some(over_mass) => (total - 1.0) / (b * c) * over_mass,
        None => fraction::tail_over_prefactor(cells, true),
    }
}

impl Model for BetaBinomialParameters {
    #[inline]
    fn support(&self) -> Support {
        let never_fails = self.beta == 0.0 || self.alpha == f64::INFINITY;
        let never_succeeds = self.alpha == 0.0 || self.beta == f64::INFINITY;
        Support {
            first: if never_fails { self.n } else { 0 },
            last: Some(if never_succeeds { 0 } else { self.n }),
        }
    }

    /// pmf(k) >= pmf(k - 1) while k (alpha + beta - 2) <= (n + 1) (alpha - 1). If that slope is not
    /// positive, the mode is at an end.
    fn mode(&self) -> u64 {
        let [rise, fall] =
            [self.alpha, self.beta].map(|shape| DoubleDouble::sum(shape, -1.0).scaled(0.25));
        if rise.high <= 0.0 || fall.high <= 0.0 || self.support().is_one_count() {
            return if self.alpha >= self.beta { self.n } else { 0 };
        }
        let turn = (DoubleDouble::from_count(self.n) + 1.0) * (rise / (rise + fall));
        // A whole number that rounding has put just below itself is still a tie.
        (turn + turn.high * two_to(-100)).floor_count().min(self.n)
    }

    fn inner_mass(&self, k: u64) -> Scaled {
        self.refine_near_one(
            k,
            if self.is_plain() { self.plain_mass(k) } else { limits::mass(*self, k) },
        )
    }

    fn inner_tails(&self, k: u64) -> Tails {
        if self.is_plain() { self.tails_and_mass(k).0 } else { limits::tails(*self, k) }
    }

    fn mass_ratio(&self, k: u64) -> f64 {
        match self.is_plain() {
            true => self.plain_ratio(k),
            false => self.mass(k.saturating_add(1)).over(self.mass(k)).value(),
        }
    }

    fn positive_lower_tail(&self, k: u64) -> Option<Scaled> {
        let has_two_spikes = self.alpha < 0.25 && self.beta < 1.0 && !self.support().is_one_count();
        has_two_spikes.then(|| limits::between_spikes(*self, k))
    }
}
