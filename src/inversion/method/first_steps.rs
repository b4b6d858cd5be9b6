//! One binomial, Poisson or hypergeometric draw of a small mean, from the first 24 steps of the CDF at once.
//!
//! A sequential search waits for the exponential in pmf(0), and then mispredicts its exit. This has
//! neither. Each of four lanes takes a *run* of six counts:
//!
//! ```text
//! in each run: multiply up the ratios of masses, and sum the products
//! scale each run by the products of those before it, which gives masses in units of pmf(0)
//! their total stands for 1, so compare the sums with the level times that total
//! ```

use fearless_simd::{f32x4, f64x2, prelude::*, u32x4};

use super::proposal::{Query, lower_level};
use crate::family::{HypergeometricRatio, Shape};
use crate::math::instruction_set::on_baseline;
use crate::math::macros::unrolled;

/// Up to here, the counts that are left out leave under one draw in twenty open.
const GREATEST_MEAN: f64 = 10.0;

/// About twice the error of a step.
pub(crate) const BAND: f32 = 1.5e-6;

/// Counts in each run.
const RUN: usize = 6;

/// For the laws that suit, the masses beyond the steps add up to under this times their first.
const REST: f32 = 3.3;

/// 1 / (k + 1) for the i-th count k of each run.
const RECIPROCALS: [[f32; 4]; RUN] = {
    let mut table = [[0.0; 4]; RUN];
    let mut k = 0;
    while k < 4 * RUN {
        table[k % RUN][k / RUN] = 1.0 / (k + 1) as f32;
        k += 1;
    }
    table
};

pub(crate) struct FirstSteps<const HYPERGEOMETRIC: bool = false>;

impl<const HYPERGEOMETRIC: bool> FirstSteps<HYPERGEOMETRIC> {
    /// For a law that needs no folding.
    #[inline(always)]
    pub(crate) fn suits(shape: Shape) -> bool {
        // Comparing bits leaves out a negative mean as well.
        shape.mean.to_bits() < GREATEST_MEAN.to_bits()
            && shape.overdispersion >= -0.5
            && shape.depletion <= 0.5
    }

    /// The count, and whether it is certain.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn decide(Query { shape, signed_tail, .. }: Query, band: f32) -> (u64, bool) {
        let level = lower_level(signed_tail);
        let (least, most) = on_baseline!(simd => {
            steps_under::<_, HYPERGEOMETRIC>(simd, shape, level, band)
        });
        (least.into(), (least == most) & (most < 4 * RUN as u32) & !level.is_nan())
    }
}

/// The least and the greatest number of steps that can be under the level.
#[inline(always)]
fn steps_under<S: Simd, const HYPERGEOMETRIC: bool>(
    simd: S,
    shape: Shape,
    level: f64,
    band: f32,
) -> (u32, u32) {
    let splat = |value: f32| f32x4::splat(simd, value);
    // Converting one double alone would wait for what the last draw left in the target register.
    let in_f32 = |first: f64, second: f64| {
        let pair = f64x2::from_slice(simd, &[first, second]);
        let pair = pair.narrow(pair);
        (splat(pair[0]), splat(pair[1]))
    };
    // With replacement, pmf(k + 1) / pmf(k) = limit + start / (k + 1)
    let Shape { mean, overdispersion, .. } = shape;
    let unused = HypergeometricRatio { marked: 0.0, drawn: 0.0, rest: 0.0 };
    let ratio = if HYPERGEOMETRIC { shape.hypergeometric_ratio() } else { unused };
    let (limit, start) = in_f32(
        overdispersion / (1.0 + overdispersion),
        (mean - overdispersion) / (1.0 + overdispersion),
    );
    let ((marked, drawn), (rest, level)) =
        (in_f32(ratio.marked, ratio.drawn), in_f32(ratio.rest, level));
    let (mut sum, mut product) = (splat(0.0), splat(1.0));
    let sums = unrolled!(i in [0 1 2 3 4 5] => {
        sum += product;
        let k = f32x4::from_slice(simd, &unrolled!(run in [0 1 2 3] => (run * RUN + i) as f32));
        let reciprocal = f32x4::from_slice(simd, &RECIPROCALS[i]);
        product *= match HYPERGEOMETRIC {
            true => (marked - k) * reciprocal * (drawn - k) / (rest + k),
            false => start.mul_add(reciprocal, limit),
        };
        sum
    });

    // Each run starts where the one before it ends.
    let pairs = product * product.shift_elements_right::<1>(1.0);
    let ends = pairs * pairs.shift_elements_right::<2>(1.0);
    let first = ends.shift_elements_right::<1>(1.0);
    let pairs = first * sum + (first * sum).shift_elements_right::<1>(0.0);
    let totals = pairs + pairs.shift_elements_right::<2>(0.0);
    let before = totals.shift_elements_right::<1>(0.0);

    // The level's band in the terms of each run. Past the last count of a binomial the products
    // are noise of either sign.
    let (total, rest) = (splat(totals[3]), splat(ends[3]).abs() * REST);
    let unit = splat(1.0) / first.abs();
    let low = (total * (level - band) - before) * unit;
    let high = ((total + rest) * (level + band) - before) * unit;
    let [mut least, mut most] = [u32x4::splat(simd, 0); 2];
    let minus_one_where =
        |mask| Select::select(mask, u32x4::splat(simd, !0), u32x4::splat(simd, 0));
    for sum in sums {
        least -= minus_one_where(sum.simd_lt(low));
        most -= minus_one_where(sum.simd_lt(high));
    }
    let counts = (least + (most << 8)).reduce_sum();
    (counts & 0xff, counts >> 8)
}
