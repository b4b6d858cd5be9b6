//! The law by its three parameters, and which method serves which count.

use fearless_simd::Simd;

use super::{small_table, sum};
use crate::math::lanes::{Blend, Doubles, Lanes, two_to};
use crate::math::vector::{F64s, Float};
use crate::probability::hypergeometric::cells::{Cells, from_wide};
use crate::probability::hypergeometric::{cells, exact, integral};
use crate::probability::{LaneTails, Model, Scaled, Side, Support, Tails};

/// Neither `marked` nor `drawn` is over the `population`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct HypergeometricParameters {
    pub population: u64,
    pub marked: u64,
    pub drawn: u64,
}

impl HypergeometricParameters {
    #[inline]
    pub(crate) fn last(self) -> u64 {
        self.marked.min(self.drawn)
    }

    /// The outcome `k`, at the start of its upper tail.
    fn cells(self, k: u64) -> Cells {
        let Self { population, marked, drawn } = self;
        Cells::new([k, (population - marked) - (drawn - k)], [marked - k, drawn - k])
    }

    /// The first outcome of the tail that starts further from the mean, and so is never near 1.
    /// `None` if the two tails are mirror images.
    #[inline]
    fn outer_tail(self, k: u64) -> Option<(Side, Cells)> {
        let (lower, upper) = (self.cells(k).reversed(), self.cells(k + 1));
        match (upper.cross(), upper.rising) >= (lower.cross(), lower.rising) {
            _ if lower == upper => None,
            true => Some((Side::Upper, upper)),
            false => Some((Side::Lower, lower)),
        }
    }

    /// False if the probabilities of the law with these parameters are surely no quotients of `u64`s.
    #[inline(always)]
    pub(crate) fn may_have_exact_probabilities<L: Doubles>(
        [population, marked, drawn]: [L; 3],
    ) -> L::Mask {
        let margin =
            marked.lane_min(population - marked).lane_min(drawn.lane_min(population - drawn));
        exact::may_fit(population, margin)
    }

    /// The outer tails of a vector of laws, for [`Self::finish_tails`]. It takes populations for which
    /// doubles hold the product of any two cells, so that its arithmetic is that of the integers.
    #[inline(always)]
    pub(crate) fn start_tails<S: Simd>(law: [F64s<S>; 3], k: F64s<S>) -> LaneTails {
        let ([population, marked, drawn], zero) = (law, k.splat(0.0));
        // The cells that rise with the count, and those that fall.
        let (neither, [only_marked, only_drawn]) =
            (population - marked - drawn + k, [marked - k, drawn - k]);
        let lower = [only_marked, only_drawn, k, neither];
        let upper = [k + 1.0, neither + 1.0, only_marked - 1.0, only_drawn - 1.0];
        let lean = (upper[0] * upper[1] - upper[2] * upper[3])
            - (lower[0] * lower[1] - lower[2] * lower[3]);
        let is_served = population.over(0.0)
            & population.under(two_to(26))
            & k.lane_min(neither).lane_min(upper[2].lane_min(upper[3])).over(-1.0)
            & lean.lane_abs().over(0.0)
            & !Self::may_have_exact_probabilities(law);
        let cells = Blend::blend(lean.under(0.0), lower, upper);
        let [a, d, b, c] = Blend::blend(is_served, cells, [zero + 1.0, zero + 1.0, zero, zero]);
        let cells @ [a, d, b, c] = [a.lane_min(d), a.lane_max(d), b.lane_min(c), b.lane_max(c)];

        let (population, by_integral) = ((a + d) + (b + c), integral::may_serve(cells));
        let (start, steps) = ((a + 1.0) * (d + 1.0) - b * c, Lanes::select(by_integral, zero, b));
        let ratio = sum::tail_over_mass([a + 1.0, d + 1.0], start, population, steps);
        let margins = [a + b, a + c, d + b, d + c];
        let mass = cells::mass(
            [a.into(), d.into(), b.into(), c.into()],
            population.into(),
            (a * d - b * c).into(),
            margins,
            #[inline(always)]
            |i| (margins[[0, 2, 0, 1][i]] * margins[[1, 3, 2, 3][i]]).into(),
        );
        let ratio = Lanes::select(by_integral, k.splat(f64::NAN), ratio);
        LaneTails::new(mass, ratio, f64::lanes_of(lean.under(0.0)), f64::lanes_of(is_served))
    }

    /// The tails at `k`, given the outer one as its first mass and the `ratio` to that. A NaN ratio
    /// is worked out here.
    #[inline]
    pub(crate) fn finish_tails(self, k: u64, side: Side, mass: Scaled, ratio: f64) -> Tails {
        let cells =
            || if side == Side::Lower { self.cells(k).reversed() } else { self.cells(k + 1) };
        Tails::new(side, mass.times(if ratio.is_nan() { over_first_mass(cells()) } else { ratio }))
    }
}

impl Model for HypergeometricParameters {
    #[inline]
    fn support(&self) -> Support {
        let first = self.drawn.saturating_sub(self.population - self.marked);
        Support { first, last: Some(self.last()) }
    }

    fn mode(&self) -> u64 {
        let [population, marked, drawn] =
            [self.population, self.marked, self.drawn].map(u128::from);
        // The product reaches 2^128 only if all of `u64::MAX` items are marked and drawn.
        ((marked + 1).saturating_mul(drawn + 1) / (population + 2)) as u64
    }

    fn inner_mass(&self, k: u64) -> Scaled {
        let mass = self.cells(k).mass();
        let is_at_end = k == self.support().first || k == self.last();
        if is_at_end { self.refine_near_one(k, mass) } else { mass }
    }

    fn inner_tails(&self, k: u64) -> Tails {
        let law = [self.population, self.marked, self.drawn].map(f64::from_signed);
        if let Some(tails) = Tails::signed(small_table::tail(law, f64::from_signed(k))) {
            return tails;
        }
        let Some((side, cells)) = self.outer_tail(k) else {
            return Tails::exactly(Side::Upper, 0.5);
        };
        match exact::tail(cells) {
            Some(value) => Tails::exactly(side, value),
            None => Tails::new(side, cells.mass().times(over_first_mass(cells))),
        }
    }

    fn inner_exact_mass(&self, k: u64) -> Option<f64> {
        exact::mass(self.cells(k))
    }

    /// The mass itself needs no tail to refine it near 1.
    fn pmf(&self, k: u64) -> f64 {
        self.exact_mass(k).unwrap_or_else(|| self.cells(k).mass().value().min(1.0))
    }

    fn mass_ratio(&self, k: u64) -> f64 {
        let Cells { rising: [a, d], falling: [b, c] } = self.cells(k.min(self.last()));
        b as f64 * c as f64 / ((a as f64 + 1.0) * (d as f64 + 1.0))
    }

    fn tail_over_mass(&self, k: u64, side: Side) -> Option<f64> {
        let (_, cells) = self.outer_tail(k).filter(|&(outer, _)| outer == side)?;
        Some(over_first_mass(cells) * if side == Side::Upper { self.mass_ratio(k) } else { 1.0 })
    }
}

/// The tail that starts at these cells, over their mass.
fn over_first_mass(cells: Cells) -> f64 {
    let Some(next) = cells.next() else { return 1.0 };
    let ([a, d], [b, c]) = (cells.rising, cells.falling);
    let difference = || cells.cross() as f64 + 0.5 * ((a + d) as f64 - (b + c) as f64);
    integral::tail_over_mass([a, d, b, c].map(|cell| cell as f64), difference).unwrap_or_else(
        || {
            let start =
                from_wide(Cells { rising: next.rising, ..cells }.cross().unsigned_abs()).high;
            sum::tail_over_mass(
                next.rising.map(|cell| cell as f64),
                start,
                cells.population() as f64,
                b as f64,
            )
        },
    )
}
