//! The laws of a batch, as a column for each field.

use fearless_simd::Simd;

use super::classical::Fields;
use super::interface::Family;
use crate::math::lanes::{Integers, Lanes};
use crate::math::macros::unrolled;
use crate::math::vector::{F64s, Float, LANES, lanes_at};

/// The most fields that a family may have. Each `ZeroModified` around a law adds one.
pub(crate) const MOST_FIELDS: usize = 2 * super::PARAMETERS;

/// The array of `$value` for each field of a family, filled up to [`MOST_FIELDS`] with defaults. The
/// loop is unrolled, so the compiler drops what the family does not have.
macro_rules! each_field {
    ($family:ty, $place:ident => $value:expr) => {{
        const { assert!(<$family>::FIELDS <= $crate::family::MOST_FIELDS, "`ZeroModified` is nested too deeply") };
        $crate::math::macros::unrolled!($place in [0 1 2 3 4 5 6 7] => {
            if $place < <$family>::FIELDS { $value } else { Default::default() }
        })
    }};
}
pub(crate) use each_field;

/// One field of every law of a batch.
#[derive(Clone, Copy, Default)]
pub(crate) struct Column<'a> {
    values: &'a [u64],
    /// All ones; or 0, if every law has the first value. So no kernel branches on which it is.
    index_mask: usize,
}

impl<'a> Column<'a> {
    #[inline(always)]
    pub(crate) fn of(values: &'a [u64]) -> Self {
        Self { values, index_mask: !0 }
    }

    /// A column of any length, given a vector's worth of copies of its one value.
    #[inline(always)]
    pub(crate) fn repeating(copies: &'a [u64; LANES]) -> Self {
        Self { values: copies, index_mask: 0 }
    }

    #[inline(always)]
    pub(crate) fn get(self, i: usize) -> u64 {
        self.values[i & self.index_mask]
    }

    /// The vector of values from `at` on.
    #[inline(always)]
    pub(crate) fn lanes(self, at: usize) -> &'a [u64; LANES] {
        lanes_at(self.values, at & self.index_mask)
    }

    /// The `len` values from `at` on, and then copies of the last to fill a vector.
    #[inline(always)]
    pub(crate) fn padded_lanes(self, at: usize, len: usize) -> [u64; LANES] {
        #[inline(never)]
        fn pad(column: Column, at: usize, len: usize) -> [u64; LANES] {
            let mut lanes = [column.get(at + len - 1); LANES];
            lanes[..len].copy_from_slice(&column.values[at & column.index_mask..][..len]);
            lanes
        }
        if len >= LANES { *self.lanes(at) } else { pad(self, at, len) }
    }
}

/// A valid law in each row. The columns do not record their family: each method takes that as `F`.
#[derive(Clone, Copy)]
pub(crate) struct LawColumns<'a> {
    pub columns: &'a [Column<'a>],
    /// Whether the caller has copied them to the stack, and so has left less of it for the batch.
    pub are_on_stack: bool,
    /// Whether the second field is minus what its column holds. A negative binomial keeps its p
    /// negated, and this lets it read the caller's slice of them in place.
    pub negates_second: bool,
}

impl<'a> LawColumns<'a> {
    /// Laws in the memory of the crate's caller.
    #[inline(always)]
    pub(crate) fn borrowed(columns: &'a [Column<'a>]) -> Self {
        Self { columns, are_on_stack: false, negates_second: false }
    }

    #[inline(always)]
    pub(crate) fn on_stack(columns: &'a [Column<'a>]) -> Self {
        Self { are_on_stack: true, ..Self::borrowed(columns) }
    }

    #[inline(always)]
    pub(crate) fn laws(&self) -> Laws<'_> {
        Laws { rows: self, first: 0 }
    }
}

/// The laws of a batch: those of some rows, from the `first` on. It is passed in two registers.
/// Copying a larger value from call to call takes a tenth of a batch of 24 (bench "batch length").
#[derive(Clone, Copy)]
pub(crate) struct Laws<'a> {
    pub rows: &'a LawColumns<'a>,
    pub first: usize,
}

impl Laws<'_> {
    /// What the bits of a column are flipped by.
    #[inline(always)]
    fn sign(self, place: usize) -> u64 {
        u64::from(place == 1 && self.rows.negates_second) << 63
    }

    /// Whether every column repeats one value.
    #[inline(always)]
    pub(crate) fn are_all_one<F: Family>(self) -> bool {
        self.rows.columns[..F::FIELDS].iter().all(|column| column.index_mask == 0)
    }

    /// The laws from the `offset`-th on.
    #[inline(always)]
    pub(crate) fn skip(self, offset: usize) -> Self {
        Self { first: self.first + offset, ..self }
    }

    #[inline(always)]
    pub(crate) fn get<F: Family>(self, i: usize) -> F {
        F::from_fields(|place| self.rows.columns[place].get(self.first + i) ^ self.sign(place))
    }

    /// A function from a lane to its law, for the vector of laws from `at` on. The compiler makes
    /// vector code of a loop over the lanes, since they are copies that no store can change.
    #[inline(always)]
    pub(crate) fn vector<F: Family>(self, at: usize) -> impl Fn(usize) -> F {
        let fields = each_field!(F, place => *self.rows.columns[place].lanes(self.first + at));
        #[inline(always)]
        move |lane| F::from_fields(|place| fields[place][lane] ^ self.sign(place))
    }

    /// The fields of the first `len` laws, of which the last stands in for any that a vector lacks.
    #[inline(always)]
    pub(crate) fn load<F: Family, S: Simd>(self, simd: S, len: usize) -> Fields<F64s<S>> {
        unrolled!(place in [0 1 2] => {
            let column = self.rows.columns[place.min(F::FIELDS - 1)];
            let bits = f64::load(simd, &column.padded_lanes(self.first, len)).bits();
            Lanes::with_bits(bits.xor(bits.splat(self.sign(place))))
        })
    }
}
