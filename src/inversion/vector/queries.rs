//! The queries of a block, as a column for each field.

use fearless_simd::Simd;

use super::lane_set::{BLOCK, LaneSet};
use super::packing::{Column, pack};
use crate::family::{Kind, Shape};
use crate::inversion::method::proposal::{Method, Query};
use crate::math::vector::Vector;

pub(crate) type Counts = Column<u64>;

/// The columns are placed so that no vector straddles two cache lines. What they hold beyond `len`
/// is computed with and ignored.
#[repr(C, align(64))]
pub(crate) struct Queries {
    means: Column,
    excesses: Column,
    depletions: Column,
    signed_tails: Column,
    pub mean_rests: Column,
    pub len: usize,
    /// If not, those are all 0.
    pub has_mean_rests: bool,
}

impl Queries {
    #[inline(always)]
    pub(crate) fn new() -> Self {
        Self {
            means: [0.0; BLOCK],
            excesses: [0.0; BLOCK],
            depletions: [0.0; BLOCK],
            signed_tails: [0.0; BLOCK],
            mean_rests: [0.0; BLOCK],
            len: 0,
            has_mean_rests: false,
        }
    }

    /// All but the rest of the mean.
    #[inline(always)]
    pub(crate) fn set(&mut self, i: usize, kind: Kind, Query { shape, signed_tail, .. }: Query) {
        self.means[i] = shape.mean;
        self.excesses[i] = shape.excess;
        if kind == Kind::Urn {
            self.depletions[i] = shape.depletion;
        }
        self.signed_tails[i] = signed_tail;
    }

    #[inline(always)]
    pub(super) fn shape(&self, i: usize) -> Shape {
        Shape { mean: self.means[i], excess: self.excesses[i], depletion: self.depletions[i] }
    }

    #[inline(always)]
    pub(super) fn load<S: Simd>(&self, simd: S, at: usize) -> Query<Vector<S>> {
        Query {
            shape: Shape {
                mean: Vector::load(simd, &self.means, at),
                excess: Vector::load(simd, &self.excesses, at),
                depletion: Vector::load(simd, &self.depletions, at),
            },
            mean_rest: Vector::load(simd, &self.mean_rests, at),
            signed_tail: Vector::load(simd, &self.signed_tails, at),
        }
    }

    /// Copies what a method reads of the chosen elements of `from`, with no gaps between them.
    #[inline(always)]
    pub(super) fn pack<M: Method, S: Simd>(&mut self, simd: S, from: &Self, chosen: LaneSet) {
        let always = [
            (&from.means, &mut self.means),
            (&from.excesses, &mut self.excesses),
            (&from.signed_tails, &mut self.signed_tails),
        ];
        pack(simd, chosen, always);
        if M::READS_DEPLETION {
            pack(simd, chosen, [(&from.depletions, &mut self.depletions)]);
        }
        if M::READS_MEAN_REST {
            pack(simd, chosen, [(&from.mean_rests, &mut self.mean_rests)]);
        }
        self.len = chosen.count_ones() as usize;
    }
}
