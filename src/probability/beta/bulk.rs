//! The regions of `regions.rs` for a block of arguments, with the same bits.
//!
//! ```text
//! for each vector: find the smaller tail, its exponent and its region
//! for the uniform expansion, and then for the continued fraction:
//!     gather that region's elements into full vectors, and evaluate them
//! hand out the lower tails, and then the upper ones
//! ```

use fearless_simd::Simd;

use super::arguments::{Beta, LeadingParts};
use super::regions::{from_parts, multiplied_out};
use super::{dyadic, fraction, small_shape, uniform};
use crate::math::double_double::DoubleDouble;
use crate::math::instruction_set::kernel;
use crate::math::lanes::{Blend, Lanes};
use crate::math::macros::{each_lane, unrolled};
use crate::math::vector::{F64s, Float, LANES, LaneArray, LaneSet, Mask64, list_lanes};
use crate::probability::scaled::{Side, Tails};

/// The elements of a block. With twice as many, the tails of a `ZeroModified` would overflow the
/// promised stack on AVX2.
pub(crate) const TAIL_BLOCK: usize = VECTORS * LANES;
const VECTORS: usize = 4;

/// The arguments of each smaller tail, and what is known of them.
pub(crate) struct TailBlock {
    /// a, b, the two parts of the exponent, x, y and the gap. The result replaces the first four.
    columns: [[LaneArray<f64>; VECTORS]; 7],
    is_lower: [LaneSet; VECTORS],
    /// The elements of the uniform expansion, and those of the continued fraction.
    regions: [[LaneSet; VECTORS]; 2],
}

impl TailBlock {
    pub(crate) const EMPTY: Self =
        Self { columns: [[[0; _]; _]; _], is_lower: [0; _], regions: [[0; _]; _] };

    /// Takes the `wanted` lanes of a vector, except those whose tail may be a short binary fraction
    /// and is one by `is_exact`. Returns the lanes that it has taken.
    #[inline(never)]
    pub(crate) fn set<S: Simd>(
        &mut self,
        vector: usize,
        beta: &Beta<F64s<S>>,
        wanted: LaneSet,
        is_exact: &mut dyn FnMut(usize) -> bool,
    ) -> LaneSet {
        beta.a.high.with_instructions(
            #[inline(always)]
            || {
                let mut taken = wanted & !f64::lanes_of(small_shape::suits(beta));
                let mut short = taken & f64::lanes_of(dyadic::may_serve(beta));
                while short != 0 {
                    let lane = short.trailing_zeros() as usize;
                    taken ^= LaneSet::from(is_exact(lane)) << lane;
                    short &= short - 1;
                }
                if taken == 0 {
                    return 0;
                }
                let is_lower = beta.gap.high.under(0.0);
                let exponent = deviances(beta, is_lower);
                let own = beta.leading_parts();
                let [a, b] = Blend::blend(is_lower, [own.b, own.a], [own.a, own.b]);
                let [x, y] = Blend::blend(is_lower, [own.y, own.x], [own.x, own.y]);
                let gap = Lanes::select(is_lower, -own.gap, own.gap);
                let columns = [a, b, exponent.high, exponent.low, x, y, gap];
                unrolled!(i in [0 1 2 3 4 5 6] => self.columns[i][vector] = f64::store(columns[i]));

                let near = LeadingParts { a, b, x, y, gap };
                let is_uniform = f64::lanes_of(uniform::suits(near, exponent.high));
                self.is_lower[vector] = f64::lanes_of(is_lower);
                self.regions[0][vector] = taken & is_uniform;
                self.regions[1][vector] = taken & !is_uniform;
                taken
            },
        )
    }

    /// Calls `visit` with each element that was taken, and its tails. The block is then empty.
    #[inline(always)]
    pub(crate) fn finish<S: Simd>(&mut self, simd: S, mut visit: impl FnMut(usize, Tails)) {
        let (list, regions) = (&mut [0; _], core::mem::take(&mut self.regions));
        for (sets, is_uniform) in regions.iter().zip([true, false]) {
            let len = list_lanes(sets, list);
            for places in list[..len].chunks(LANES) {
                // The first element stands in for absent ones, so that every lane converges.
                let mut whole = [places[0]; LANES];
                whole[..places.len()].copy_from_slice(places);
                let parts = if is_uniform {
                    self.uniform(simd, &whole)
                } else {
                    self.fraction(simd, &whole)
                };
                for (column, array) in self.columns.iter_mut().zip(&parts) {
                    let column = column.as_flattened_mut();
                    (0..LANES).for_each(|i| column[usize::from(whole[i]) % TAIL_BLOCK] = array[i]);
                }
            }
        }

        // One side at a time, so that the branches of `visit` are predicted.
        for (side, flip) in [(Side::Lower, 0), (Side::Upper, !0)] {
            let sets: [LaneSet; VECTORS] = core::array::from_fn(|i| {
                (regions[0][i] | regions[1][i]) & (self.is_lower[i] ^ flip)
            });
            let len = list_lanes(&sets, list);
            for i in list[..len].iter().map(|&i| usize::from(i) % TAIL_BLOCK) {
                let parts =
                    unrolled!(j in [0 1 2 3] => f64::from_bits(self.columns[j].as_flattened()[i]));
                visit(i, Tails::new(side, from_parts(parts)));
            }
        }
    }

    #[inline(always)]
    fn gather<S: Simd>(
        &self,
        simd: S,
        places: &[u8; LANES],
    ) -> (LeadingParts<F64s<S>>, DoubleDouble<F64s<S>>) {
        let [a, b, high, low, x, y, gap] = unrolled!(column in [0 1 2 3 4 5 6] => {
            let column = self.columns[column].as_flattened();
            f64::load(simd, &each_lane!(i => column[usize::from(places[i]) % TAIL_BLOCK]))
        });
        (LeadingParts { a, b, x, y, gap }, DoubleDouble { high, low })
    }

    /// Each tail as two factors, and the two parts of an exponent.
    #[inline(never)]
    fn uniform<S: Simd>(&self, simd: S, places: &[u8; LANES]) -> [LaneArray<f64>; 4] {
        kernel(
            simd,
            #[inline(always)]
            || {
                let (near, exponent) = self.gather(simd, places);
                let factor = uniform::factor(near, near.b - near.a, exponent.high);
                let parts = multiplied_out(factor, factor.splat(1.0), exponent);
                unrolled!(i in [0 1 2 3] => f64::store(parts[i]))
            },
        )
    }

    #[inline(never)]
    fn fraction<S: Simd>(&self, simd: S, places: &[u8; LANES]) -> [LaneArray<f64>; 4] {
        kernel(
            simd,
            #[inline(always)]
            || {
                let (near, exponent) = self.gather(simd, places);
                let (factor, exponent, small) = near.prefactor(exponent);
                let parts =
                    multiplied_out(factor * small, fraction::tail_over_prefactor(near), exponent);
                unrolled!(i in [0 1 2 3] => f64::store(parts[i]))
            },
        )
    }
}

/// The exponent of the smaller tail. A sum of double-doubles depends on their order.
#[inline(always)]
fn deviances<S: Simd>(beta: &Beta<F64s<S>>, is_lower: Mask64<S>) -> DoubleDouble<F64s<S>> {
    let [own, other] = [beta.ordinary_deviance(), beta.swapped().ordinary_deviance()];
    Blend::blend(is_lower, other, own) + Blend::blend(is_lower, own, other)
}
