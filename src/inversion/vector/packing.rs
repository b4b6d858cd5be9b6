//! Closes the gaps between some elements of a column, and opens them again.
//!
//! Only AVX-512 has instructions for that. Elsewhere it is quicker to move one element at a time.

use fearless_simd::prelude::*;

use super::lane_set::{BLOCK, LaneSet, for_each_lane};
use crate::math::instruction_set::register_bits;

pub(super) type Column<T = f64> = [T; BLOCK];

/// Calls `visit` for each register's part of a column: with its start, its chosen lanes, and the
/// number of elements that were chosen before it.
#[inline(always)]
fn for_each_register<S: Simd>(
    simd: S,
    chosen: LaneSet,
    mut visit: impl FnMut(usize, S::mask64s, usize),
) {
    simd.vectorize(
        #[inline(always)]
        move || {
            let (width, mut before) = (S::f64s::LEN, 0usize);
            for (half, lanes) in [(0, chosen as u64), (64, (chosen >> 64) as u64)] {
                for i in 0..64 / width {
                    let bits = lanes >> (i * width) & ((1 << width) - 1);
                    let mask = S::mask64s::from_bitmask(simd, bits);
                    // It is never more; saying so saves a test of the bounds.
                    visit(half + i * width, mask, before.min(BLOCK - width));
                    before += bits.count_ones() as usize;
                }
            }
        },
    );
}

/// Calls `visit` with each chosen element, and the number of those before it.
#[inline(always)]
fn for_each_element(chosen: LaneSet, mut visit: impl FnMut(usize, usize)) {
    let mut before = 0;
    for_each_lane(chosen, |i| {
        visit(i, before % BLOCK);
        before += 1;
    });
}

/// Each pair is a column and the one to pack it into.
#[inline(never)]
pub(super) fn pack<S: Simd, const N: usize>(
    simd: S,
    chosen: LaneSet,
    mut pairs: [(&Column, &mut Column); N],
) {
    if register_bits(simd) < 512 {
        return for_each_element(chosen, |i, before| {
            pairs.iter_mut().for_each(|(from, to)| to[before] = from[i]);
        });
    }
    for (from, to) in pairs {
        for_each_register(
            simd,
            chosen,
            #[inline(always)]
            move |start, mask, before| {
                let register = S::f64s::from_slice(simd, &from[start..][..S::f64s::LEN]);
                register.compress(mask).store_slice(&mut to[before..][..S::f64s::LEN]);
            },
        );
    }
}

#[inline(never)]
pub(super) fn unpack<S: Simd>(simd: S, chosen: LaneSet, from: &Column<u64>, to: &mut Column<u64>) {
    if register_bits(simd) < 512 {
        return for_each_element(chosen, |i, before| to[i] = from[before]);
    }
    for_each_register(
        simd,
        chosen,
        #[inline(always)]
        move |start, mask, before| {
            let to = &mut to[start..][..S::u64s::LEN];
            let packed = S::u64s::from_slice(simd, &from[before..][..S::u64s::LEN]);
            packed.expand_merge(mask, S::u64s::from_slice(simd, to)).store_slice(to);
        },
    );
}
