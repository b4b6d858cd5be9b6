//! Sequential search from 0, by the recurrence of the masses, for small means.
//!
//! ```text
//! height = pmf(0) - (level - band)
//! until height >= 0 in every lane:
//!     count += 1 in the lanes where height < 0
//!     height += the next mass
//! the count is certain if the least height that was not negative is over twice the band
//! ```

#[cfg(test)]
pub(crate) mod audit;

use core::cell::Cell;

use super::proposal::{Method, Proposal, Query, Stages, lower_level, stage};
use crate::family::{HypergeometricRatio, Shape};
use crate::math::elementary::{exp, ln_1p, ln_1p_ratio};
use crate::math::lanes::{Integers, Lanes};
use crate::math::macros::unrolled;

/// Up to this mean this search is about as quick as the series, so a block need not be sorted.
const GREATEST_MEAN: f64 = 12.0;

/// Above this overdispersion the long tail would keep a whole vector searching.
const GREATEST_OVERDISPERSION: f64 = 8.0;

/// A hypergeometric law can be too narrow for the series up to a mean of 16.
const NARROW_VARIANCE: f64 = 4.1;

/// Steps between two tests for the end: a test that is mispredicted costs about as much.
const STRIDE: usize = 4;

/// A search that outruns this many strides leaves its draw open.
const STRIDES: usize = 32;

/// A lane with a small mean goes on beside the others, and would soon reach the subnormal `f32`s,
/// which are slow. So each stride adds this. Masses that still grow are over 1e-10 by then.
const LEAST_F32_MASS: f64 = 1e-20;

/// 1 / (k + 1) in both precisions, so that no step has to convert it.
static RECIPROCALS: [[(f32, f64); STRIDE]; STRIDES] = {
    let mut table = [[(0.0, 0.0); STRIDE]; STRIDES];
    let mut k = 0;
    while k < STRIDES * STRIDE {
        table[k / STRIDE][k % STRIDE] = (1.0 / (k + 1) as f32, 1.0 / (k + 1) as f64);
        k += 1;
    }
    table
};

/// Runs a recurrence over the counts, for one vector of a block after another.
///
/// A vector makes no test for its end before the stride at which the one before it ended, but it
/// skips at most `MOST_UNTESTED` tests. So most end at the same place, which the processor predicts.
#[derive(Default)]
struct Strides<const MOST_UNTESTED: usize> {
    untested: Cell<usize>,
}

/// Enough for most searches with a mean under [`GREATEST_MEAN`].
type SearchStrides = Strides<3>;

/// A sum of masses goes on until they are negligible.
type SumStrides = Strides<7>;

impl<const MOST_UNTESTED: usize> Strides<MOST_UNTESTED> {
    /// Follows the masses after the `first`. `ratio` gives pmf(k + 1) / pmf(k) for 1 / (k + 1), and
    /// `visit` tells which lanes need another mass.
    #[inline(always)]
    fn run<L: Lanes>(
        &self,
        first: L,
        mut ratio: impl FnMut(L) -> L,
        mut visit: impl FnMut(L) -> L::Mask,
    ) {
        let mut mass = first;
        for (number, stride) in RECIPROCALS.iter().enumerate() {
            let [.., unfinished]: [_; STRIDE] = unrolled!(i in [0 1 2 3] => {
                let (narrow, wide) = stride[i];
                let ratio = ratio(mass.splat(if L::IS_F32 { narrow.into() } else { wide }));
                mass = match L::IS_F32 && i == STRIDE - 1 {
                    true => mass.lane_mul_add(ratio, mass.splat(LEAST_F32_MASS)),
                    false => mass * ratio,
                };
                visit(mass)
            });
            if number >= self.untested.get() && !L::any(unfinished) {
                return self.untested.set(number.min(MOST_UNTESTED));
            }
        }
    }
}

/// The limits and the band of a search in one precision.
pub(crate) struct Limits {
    /// The greatest -ln pmf(0). The error of the sums grows in proportion.
    greatest_exponent: f64,
    /// About twice the error of a sum of masses, at that exponent.
    pub band: f64,
    ln_terms: usize,
    ratio_terms: usize,
    exp_terms: usize,
}

impl Limits {
    /// Rounding the mean and the overdispersion moves a step of the CDF by under 2^-24 (sd + 1), and
    /// a level is off by 2^-24: together a thirtieth of the band. A long tail has a greater sd, but
    /// an r under 1.5, and so the Fisher information bounds its move by 2^-22.
    pub(crate) const F32: Self =
        Self { greatest_exponent: 17.0, band: 1.2e-5, ln_terms: 4, ratio_terms: 7, exp_terms: 7 };
    pub(crate) const F64: Self =
        Self { greatest_exponent: 64.0, band: 3e-8, ln_terms: 6, ratio_terms: 10, exp_terms: 8 };

    pub(crate) const fn of<L: Lanes>() -> Self {
        if L::IS_F32 { Self::F32 } else { Self::F64 }
    }
}

/// Where a search ended: at the first step of the CDF that is not below the level's band.
struct Stop<L: Lanes> {
    count: L::Integers,
    /// How far that step is above the band's lower end. Negative or NaN if it was not reached.
    height: L,
}

pub(crate) struct SequentialSearch<const HYPERGEOMETRIC: bool = false>;

impl<const HYPERGEOMETRIC: bool> SequentialSearch<HYPERGEOMETRIC> {
    /// -ln pmf(0) of a law with replacement, and the terms of
    /// pmf(k + 1) / pmf(k) = limit + start / (k + 1).
    #[inline(always)]
    fn terms<L: Lanes>(Shape { mean, overdispersion, .. }: Shape<L>) -> [L; 3] {
        let limits = const { Limits::of::<L>() };
        if !L::any(overdispersion.lane_abs().over(0.0)) {
            // A law with r = 0 has a NaN here, which has to leave its draw open.
            return [mean + overdispersion, overdispersion, mean];
        }
        let ratio = if L::any(overdispersion.over(1.0)) {
            let ratio = ln_1p(overdispersion, limits.ln_terms) / overdispersion;
            let ratio = L::select(overdispersion.under(1e30), ratio, mean.splat(f64::NAN));
            L::select(overdispersion.lane_abs().under(f64::EPSILON), mean.splat(1.0), ratio)
        } else {
            ln_1p_ratio(overdispersion, limits.ratio_terms)
        };
        let inverse = mean.splat(1.0) / (overdispersion + 1.0);
        [mean * ratio, overdispersion * inverse, (mean - overdispersion) * inverse]
    }

    /// Leaves pmf(0), or NaN if that is too small, and two terms of the ratio of masses.
    #[inline(always)]
    fn prepare<R: Stages>(run: &mut R) {
        if HYPERGEOMETRIC {
            let strides = &SumStrides::default();
            return stage!(run.stage(|Query { shape, .. }, _| {
                [first_mass_by_sum(shape.hypergeometric_ratio(), shape.mean, strides)]
            }));
        }
        stage!(run.stage(|query, _| {
            let [exponent, limit, start] = Self::terms(query.shape);
            let limits = const { Limits::of::<R::Lanes>() };
            let (mass, nan) = (exp(-exponent, limits.exp_terms), exponent.splat(f64::NAN));
            [Lanes::select(exponent.under(limits.greatest_exponent), mass, nan), limit, start]
        }));
    }

    #[inline(always)]
    fn search<L: Lanes>(query: Query<L>, carried: [L; 3], strides: &SearchStrides) -> Stop<L> {
        let [mass, limit, start] = carried;
        let (mean, mut ratio) = (query.shape.mean, query.shape.hypergeometric_ratio());
        let band_start = lower_level(query.signed_tail) - Limits::of::<L>().band;
        let mut height = mass - band_start;
        // Read as integers, negative numbers come after all others.
        let (mut count, mut least) = (mean.bits().splat(0), height.bits());
        strides.run(
            mass,
            #[inline(always)]
            |reciprocal| match HYPERGEOMETRIC {
                true => next_ratio(&mut ratio, reciprocal),
                false => start.lane_mul_add(reciprocal, limit),
            },
            #[inline(always)]
            |mass| {
                count = count.plus(height.bits().shift_right(L::SIGN_BIT));
                height = height + mass;
                least = least.lane_min(height.bits());
                height.under(0.0)
            },
        );
        Stop { count, height: L::with_bits(least) }
    }
}

impl<const HYPERGEOMETRIC: bool> Method for SequentialSearch<HYPERGEOMETRIC> {
    const READS_ALL_FIELDS: bool = HYPERGEOMETRIC;

    #[inline(always)]
    fn suits<L: Lanes>(shape: Shape<L>) -> L::Mask {
        if HYPERGEOMETRIC {
            return shape.mean.under(GREATEST_MEAN)
                | shape.depleted_variance().under(NARROW_VARIANCE);
        }
        shape.mean.under(GREATEST_MEAN) & shape.overdispersion.under(GREATEST_OVERDISPERSION)
    }

    /// The band holds for every law: a search that does not reach the level leaves its draw open.
    /// A few long tails cost less here than one by one.
    #[inline(always)]
    fn admits<L: Lanes>(shape: Shape<L>) -> L::Mask {
        if HYPERGEOMETRIC { Self::suits(shape) } else { shape.mean.under(GREATEST_MEAN) }
    }

    #[inline(always)]
    fn stages<R: Stages>(mut run: R) -> R::Outcome {
        Self::prepare(&mut run);
        let strides = &SearchStrides::default();
        stage!(run.finish(|query, carried| {
            let Stop { count, height } = Self::search(query, carried, strides);
            let is_certain = height.over(2.0 * Limits::of::<R::Lanes>().band);
            Proposal::exactly(Lanes::with_bits(count), is_certain)
        }))
    }
}

/// The ratio of masses at k, given 1 / (k + 1). It moves the law on to the next count.
#[inline(always)]
fn next_ratio<L: Lanes>(ratio: &mut HypergeometricRatio<L>, reciprocal: L) -> L {
    let HypergeometricRatio { marked, drawn, rest } = *ratio;
    *ratio = HypergeometricRatio { marked: marked - 1.0, drawn: drawn - 1.0, rest: rest + 1.0 };
    marked * reciprocal * drawn / rest
}

/// pmf(0) of a hypergeometric law, or NaN if its mean is too large. The sum of the other masses is
/// as quick as its four factorials, and nothing in it cancels.
#[inline(always)]
fn first_mass_by_sum<L: Lanes>(
    mut ratio: HypergeometricRatio<L>,
    mean: L,
    strides: &SumStrides,
) -> L {
    let mass = L::select(mean.under(4.5 * NARROW_VARIANCE), mean.splat(1.0), mean.splat(f64::NAN));
    let mut total = mass;
    strides.run(
        mass,
        #[inline(always)]
        |reciprocal| next_ratio(&mut ratio, reciprocal),
        #[inline(always)]
        |mass| {
            total = total + mass;
            // By then each mass is under half of the one before it, so the rest is less than this one.
            (total * (0.3 * Limits::of::<L>().band)).less_than(mass)
        },
    );
    mean.splat(1.0) / total
}
