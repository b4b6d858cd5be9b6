//! The search from 0 by the recurrence of the mass function, for small means.

use super::proposal::{Method, Proposal, Query, lower_level};
use crate::family::{Shape, UrnShape};
use crate::math::elementary::{exp, ln_1p, ln_1p_ratio};
use crate::math::lanes::{Doubles, Lanes, Words};
use crate::math::normal::Normal;

/// Up to this mean a walk is about as quick as the series, so a batch need not be sorted.
const GREATEST_MEAN: f64 = 12.0;

/// Above this excess the long tail would keep a whole vector walking.
const GREATEST_EXCESS: f64 = 8.0;

/// A hypergeometric law can be too narrow for the series up to a mean of 16.
const NARROW_VARIANCE: f64 = 4.1;

/// Steps between two tests for the end: a test that is mispredicted costs about as much.
const STRIDE: usize = 4;

/// A walk that outruns this many strides leaves its draw open.
const STRIDES: usize = 32;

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

/// How a walk is done in one precision.
pub(crate) struct Precision {
    /// The greatest -ln pmf(0). The error of the sums grows in proportion.
    greatest_depth: f64,
    /// About twice the error of a sum of masses, at that depth.
    pub band: f64,
    ln_terms: usize,
    ratio_terms: usize,
    exp_terms: usize,
}

impl Precision {
    pub(crate) const SINGLE: Self =
        Self { greatest_depth: 17.0, band: 1.2e-5, ln_terms: 4, ratio_terms: 7, exp_terms: 7 };
    pub(crate) const DOUBLE: Self =
        Self { greatest_depth: 64.0, band: 3e-8, ln_terms: 6, ratio_terms: 10, exp_terms: 8 };

    const fn of<L: Lanes>() -> Self {
        if L::IS_SINGLE { Self::SINGLE } else { Self::DOUBLE }
    }
}

/// Where a walk ended: at the first step of the CDF that is not below the level's band.
pub(crate) struct Arrival<L: Lanes> {
    count: L::Words,
    /// How far that step is above the band's lower end. Negative or NaN if it was not reached.
    pub height: L,
}

/// `URN` is for the hypergeometric law.
pub(crate) struct Walk<const URN: bool = false>;

impl<const URN: bool> Walk<URN> {
    /// pmf(0), or NaN if that is too small.
    #[inline(always)]
    fn first_mass<L: Lanes>(Shape { mean, excess, .. }: Shape<L>) -> L {
        let precision = const { Precision::of::<L>() };
        let ratio = if L::any(excess.over(1.0)) {
            let ratio = ln_1p(excess, precision.ln_terms) / excess;
            L::select(excess.magnitude().under(f64::EPSILON), mean.splat(1.0), ratio)
        } else if L::any(excess.magnitude().over(0.0)) {
            ln_1p_ratio(excess, precision.ratio_terms)
        } else {
            mean.splat(1.0)
        };
        let depth = mean * ratio;
        let in_range = depth.under(precision.greatest_depth) & excess.under(1e30);
        L::select(in_range, exp(-depth, precision.exp_terms), mean.splat(f64::NAN))
    }

    #[inline(always)]
    pub(crate) fn run<L: Doubles>(query: Query<L>) -> Arrival<L::Quick> {
        let shape @ Shape { mean, excess, .. } = query.shape.to_quick();
        // With replacement, pmf(k + 1) / pmf(k) = limit + start / (k + 1).
        let inverse = mean.splat(1.0) / (excess + 1.0);
        let (limit, start) = (excess * inverse, (mean - excess) * inverse);
        let mut urn = query.shape.to_urn();

        let mut mass = if URN { first_mass_by_sum(urn, mean) } else { Self::first_mass(shape) };
        let band_start =
            lower_level(query.signed_tail.to_quick()) - Precision::of::<L::Quick>().band;
        let mut height = mass - band_start;
        // Read as integers, negative numbers come after all others.
        let (mut count, mut least) = (mean.bits().splat(0), height.bits());
        for stride in &RECIPROCALS {
            for &(single, double) in stride {
                let reciprocal =
                    mean.splat(if L::Quick::IS_SINGLE { single.into() } else { double });
                count = count.plus(height.bits().shift_right(L::Quick::SIGN_BIT));
                mass = mass
                    * if URN {
                        next_ratio(&mut urn, reciprocal)
                    } else {
                        start.times_plus(reciprocal, limit)
                    };
                height = height + mass;
                least = least.smaller(height.bits());
            }
            if !L::Quick::any(height.under(0.0)) {
                break;
            }
        }
        Arrival { count, height: L::Quick::with_bits(least) }
    }
}

impl<const URN: bool> Method for Walk<URN> {
    const READS_DEPLETION: bool = URN;
    const LEADS: bool = true;

    /// The band holds for every law: a walk that cannot arrive leaves its draw open.
    #[inline(always)]
    fn suits<L: Lanes>(shape: Shape<L>) -> L::Mask {
        if URN {
            return shape.mean.under(GREATEST_MEAN)
                | shape.depleted_variance().under(NARROW_VARIANCE);
        }
        shape.mean.under(GREATEST_MEAN) & shape.excess.under(GREATEST_EXCESS)
    }

    #[inline(always)]
    fn propose<L: Normal>(query: Query<L>) -> Proposal<L> {
        let Arrival { count, height } = Self::run(query);
        let certain = height.over(2.0 * Precision::of::<L::Quick>().band);
        let band = L::Quick::select(certain, height.splat(0.0), height.splat(f64::NAN));
        Proposal { base: L::from_quick_words(count), centre: query.signed_tail.splat(0.0), band }
    }
}

/// The ratio of masses at k, given 1 / (k + 1). It moves the law on to the next count.
#[inline(always)]
fn next_ratio<L: Lanes>(urn: &mut UrnShape<L>, reciprocal: L) -> L {
    let UrnShape { marked, drawn, rest } = *urn;
    *urn = UrnShape { marked: marked - 1.0, drawn: drawn - 1.0, rest: rest + 1.0 };
    marked * reciprocal * drawn / rest
}

/// pmf(0) of a hypergeometric law, or NaN if its mean is too large. The sum of the other masses is
/// as quick as its four factorials, and nothing in it cancels.
#[inline(always)]
fn first_mass_by_sum<L: Lanes>(mut urn: UrnShape<L>, mean: L) -> L {
    let mut mass =
        L::select(mean.under(4.5 * NARROW_VARIANCE), mean.splat(1.0), mean.splat(f64::NAN));
    let mut total = mass;
    for stride in &RECIPROCALS {
        for &(single, double) in stride {
            mass = mass
                * next_ratio(
                    &mut urn,
                    mean.splat(if L::IS_SINGLE { single.into() } else { double }),
                );
            total = total + mass;
        }
        // By then each mass is under half of the one before it, so the rest is less than this one.
        if !L::any((total * (0.3 * Precision::of::<L>().band)).below(mass)) {
            break;
        }
    }
    mean.splat(1.0) / total
}
