//! One formula for a single binomial, Poisson or negative binomial draw: the quantile of the
//! shifted gamma law that has the same first three cumulants, with one correction.
//!
//! ```text
//! theta = overdispersion + 1/2,  alpha = theta / sd
//! y - 1/2 = mean + sd g + h / (sd + theta g) + ...
//! ```
//!
//! `docs/method.md` defines g and h, which depend only on the level and on alpha. Each is a short
//! sum of products, so two table cells and a dot product give both, with no logarithm and no branch
//! on the law. Vectors cannot gather cells, so batches do not use it.

mod coefficients;

use coefficients::{BY_ALPHA, BY_TAIL};
use fearless_simd::{f32x4, f32x8, prelude::*, u32x8};

use super::proposal::{Proposal, Query};
use crate::family::Shape;
use crate::math::instruction_set::on_baseline;
use crate::math::macros::unrolled;

/// Four rows of cubics for eight factors of g; three of quadratics for its other four, and the four
/// of h; and a row that starts with the factors of the two bands.
type Cell = [[f32; 8]; 8];

/// The bits of an `f32`'s mantissa that pick a cell in its octave.
const TAIL_BITS: u32 = 3;
const ALPHA_BITS: u32 = 4;

const LEAST_TAIL: f32 = 1.0 / 512.0;

/// The band has been fitted from this mean on.
const LEAST_MEAN: f64 = 1.0 / 64.0;

/// Twice the relative error of the mean from its roundings in `f32`, those of the sums included.
const ROUNDING: f32 = 4e-7;

/// Beyond these, the error of g leaves over half of the draws open. It grows like 1 / r^(3/2), and
/// the sd times that is the overdispersion over r.
const GREATEST_MEAN: f64 = 2e5;
const GREATEST_OVERDISPERSION_OVER_SIZE: f64 = 4e4;

pub(crate) struct MatchedGamma;

impl MatchedGamma {
    /// For a law with replacement that has more than ten trials.
    #[inline(always)]
    pub(crate) fn suits(Shape { mean, overdispersion, .. }: Shape) -> bool {
        (LEAST_MEAN..GREATEST_MEAN).contains(&mean)
            & (overdispersion * overdispersion < GREATEST_OVERDISPERSION_OVER_SIZE * mean)
    }

    /// The count, and whether it is certain.
    #[inline(always)]
    pub(crate) fn decide(Query { shape, signed_tail, .. }: Query) -> (u64, bool) {
        let Shape { mean, overdispersion, .. } = shape;
        #[inline(never)]
        fn with_baseline(mean: f64, overdispersion: f64, tail: f64) -> (u64, bool) {
            on_baseline!(simd => decide_with(simd, mean, overdispersion, tail))
        }
        #[cfg(target_feature = "sse2")]
        if let Some(simd) = fearless_simd::Level::try_detect().and_then(|set| set.as_avx2()) {
            // Unlike a closure, this takes its arguments in registers, which is a fifth quicker (bench "genes").
            fearless_simd::kernel!(
                fn with_avx2(simd: Avx2, mean: f64, overdispersion: f64, tail: f64) -> (u64, bool) {
                    decide_with(simd, mean, overdispersion, tail)
                }
            );
            return with_avx2(simd, mean, overdispersion, signed_tail);
        }
        with_baseline(mean, overdispersion, signed_tail)
    }

    /// `None` for a level or an alpha beyond the tables.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn propose<S: Simd>(simd: S, shape: Shape, signed_tail: f64) -> Option<Proposal> {
        let (mean, overdispersion) = (shape.mean as f32, shape.overdispersion as f32);
        let (variance, theta) = (fused(simd, mean, overdispersion, mean), overdispersion + 0.5);
        let sd = f32x4::splat(simd, variance).sqrt()[0];
        let alpha = theta / variance * sd;

        let (lower, upper) = BY_TAIL.0.split_at(BY_TAIL.0.len() / 2);
        let tail = signed_tail as f32;
        let side = core::hint::select_unpredictable(tail.is_sign_negative(), upper, lower);
        let ([a, b], by_tail) = look_up::<S, TAIL_BITS>(simd, side, LEAST_TAIL, tail.abs())?;
        let ([c, d], by_alpha) = look_up::<S, ALPHA_BITS>(
            simd,
            &BY_ALPHA.0,
            1.0,
            fused(simd, theta / variance, sd, 1.0),
        )?;
        let ((first, second), (third, h)) = ((a * c).split(), (b * d).split());
        let g = first + third + second;
        let pairs = g.zip_low(h) + g.zip_high(h);
        let sums = pairs + pairs.slide::<2>(pairs);
        let (g, h, bands) = (sums[0], sums[1], by_tail * by_alpha);

        // The expansion fails as the gamma variable nears 0, so its inverse is capped.
        let (variable, least) = (fused(simd, theta, g, sd), 0.4 * alpha);
        let q = 1.0 / if variable > least { variable } else { least };
        let centre = fused(simd, h, q, fused(simd, sd, g, mean));
        let band = fused(
            simd,
            q * bands[1],
            fused(simd, q, q, 0.25),
            fused(simd, sd, bands[0], mean * ROUNDING),
        );
        Some(Proposal::from_zero(centre.into(), band.into()))
    }
}

#[inline(always)]
fn decide_with<S: Simd>(simd: S, mean: f64, overdispersion: f64, signed_tail: f64) -> (u64, bool) {
    MatchedGamma::propose(simd, Shape::new(mean, overdispersion), signed_tail)
        .map_or((0, false), Proposal::decide)
}

/// `a * b + c`, fused only where the instruction set can do that.
#[inline(always)]
fn fused<S: Simd>(simd: S, a: f32, b: f32, c: f32) -> f32 {
    f32x4::splat(simd, a).mul_add(b, c)[0]
}

/// The sixteen factors at `x`, and those of the bands, from a table that starts at `least`.
#[inline(always)]
fn look_up<S: Simd, const BITS: u32>(
    simd: S,
    table: &[Cell],
    least: f32,
    x: f32,
) -> Option<([f32x8<S>; 2], f32x4<S>)> {
    let index = (x.to_bits() >> (23 - BITS)).wrapping_sub(least.to_bits() >> (23 - BITS));
    let cell = table.get(index as usize)?;
    let last_bits = f32x8::splat(simd, x).bitcast::<u32x8<S>>() << (9 + BITS) >> 9;
    let place = (last_bits | 1f32.to_bits()).bitcast::<f32x8<S>>() - 1.0;
    let [a, b, c, d, e, f, g] =
        unrolled!(i in [0 1 2 3 4 5 6] => f32x8::from_slice(simd, &cell[i]));
    let cubics = d.mul_add(place, c).mul_add(place, b).mul_add(place, a);
    Some(([cubics, g.mul_add(place, f).mul_add(place, e)], f32x4::from_slice(simd, &cell[7][..4])))
}
