//! [`Lanes`] on vector registers: [`F32s`] and [`F64s`].
//!
//! Both have [`LANES`] lanes on every instruction set, in as many registers as that takes. So the
//! layout of a block is the same everywhere, and wider registers need no more stack. `vectors!`
//! writes both types, since they differ only in names and in their number of parts.

use core::ops::{Add, BitAnd, BitOr, BitXor, Div, Mul, Neg, Not, Sub};

use fearless_simd::{f32x16, f64x8, i32x16, i64x8, mask32x16, mask64x8, prelude::*, u32x16, u64x8};

use super::lanes::{Doubles, Integers, Lanes, two_to};
use super::macros::{each_lane, unrolled};

pub(crate) const LANES: usize = 16;

/// One bit for each lane, the first lane lowest.
pub(crate) type LaneSet = u16;

/// The bits of a vector's numbers or integers, in memory.
pub(crate) type LaneArray<F> = [<F as Float>::Bits; LANES];

/// A precision, and how its vectors go to memory and come back.
pub(crate) trait Float: Sized + 'static {
    type Bits: Copy + Eq + Into<u64> + BitAnd<Output = Self::Bits> + BitXor<Output = Self::Bits>;
    type Vector<S: Simd>: Lanes;
    const ZERO: Self::Bits;
    const ONES: Self::Bits;
    const IS_F32: bool = size_of::<Self::Bits>() == 4;

    #[cfg(test)]
    fn bits_of(value: f64) -> Self::Bits;
    fn from_doubles<S: Simd>(doubles: F64s<S>) -> Self::Vector<S>;
    /// Words as signed shares of 2^64. In `f32` they lose their lower halves first.
    fn from_words<S: Simd>(words: Integers64<S>) -> Self::Vector<S>;
    fn load<S: Simd>(simd: S, array: &LaneArray<Self>) -> Self::Vector<S>;
    fn store<S: Simd>(vector: Self::Vector<S>) -> LaneArray<Self>;
    fn lanes_of<S: Simd>(mask: <Self::Vector<S> as Lanes>::Mask) -> LaneSet;
    fn mask_of<S: Simd>(simd: S, lanes: LaneSet) -> <Self::Vector<S> as Lanes>::Mask;
    /// The lanes that hold [`Self::ONES`].
    fn is_ones<S: Simd>(simd: S, array: &LaneArray<Self>) -> <Self::Vector<S> as Lanes>::Mask;
    /// Copies these lanes to the start of another array, whose other lanes may change too.
    fn compress<S: Simd>(
        simd: S,
        array: &LaneArray<Self>,
        lanes: LaneSet,
        to: &mut LaneArray<Self>,
    );
    /// Undoes [`Self::compress`]: the start of an array in these lanes, and [`Self::ONES`] in the others.
    fn expand<S: Simd>(simd: S, array: &LaneArray<Self>, lanes: LaneSet) -> LaneArray<Self>;
}

/// Defines methods of a vector that are one expression each, as `inlined!` does.
///
/// Each body becomes a small function that has the instructions of `self`. The compiler reduces
/// that to a few instructions once, and then inlines it. If the bodies were inlined by force, it would
/// have to clear away fearless_simd's wrappers at every use, which doubles the time of the build.
macro_rules! primitives {
    ($(fn $name:ident($first:ident $($rest:tt)*) -> $result:ty = $body:expr;)*) => {
        $(#[inline(always)]
        fn $name($first $($rest)*) -> $result {
            $first.0[0].token().vectorize(#[inline(always)] move || $body)
        })*
    };
}

/// Implements each listed operator for `$type`, with `$rhs` on the right. Part `$i` of the result
/// is `self.0[$i].$method($operand)`, for each of the `$indices`.
macro_rules! operators {
    (
        $type:ident $indices:tt, $rhs:ty, |$other:ident, $i:ident| $operand:expr;
        $($name:ident $method:ident),*
    ) => {
        $(impl<S: Simd> $name<$rhs> for $type<S> {
            type Output = Self;
            primitives! {
                fn $method(self, $other: $rhs) -> Self =
                    Self(unrolled!($i in $indices => self.0[$i].$method($operand)));
            }
        })*
    };
}

/// Defines the numbers, integers and masks of one precision. Each type is given as its new name,
/// then fearless_simd's type of a part, and that part's element. `$all` lists the parts' indices.
macro_rules! vectors {
    (
        $numbers:ident($float:ident: $element:ty), $integers:ident($unsigned:ident: $bits:ty),
        $mask:ident($flags:ident), $parts:literal in $all:tt, $register:ident
    ) => {
        #[derive(Clone, Copy)]
        pub(crate) struct $numbers<S: Simd>([$float<S>; $parts]);

        #[derive(Clone, Copy)]
        pub(crate) struct $integers<S: Simd>([$unsigned<S>; $parts]);

        #[derive(Clone, Copy)]
        pub(crate) struct $mask<S: Simd>([$flags<S>; $parts]);

        operators!($numbers $all, Self, |other, i| other.0[i]; Add add, Sub sub, Mul mul, Div div);
        operators!($numbers $all, f64, |other, i| other as $element;
            Add add, Sub sub, Mul mul, Div div);
        operators!($mask $all, Self, |other, i| other.0[i]; BitAnd bitand, BitOr bitor);

        impl<S: Simd> Neg for $numbers<S> {
            type Output = Self;
            primitives! { fn neg(self) -> Self = Self(unrolled!(i in $all => -self.0[i])); }
        }

        impl<S: Simd> Not for $mask<S> {
            type Output = Self;
            primitives! { fn not(self) -> Self = Self(unrolled!(i in $all => !self.0[i])); }
        }

        impl Float for $element {
            type Bits = $bits;
            type Vector<S: Simd> = $numbers<S>;
            const ZERO: $bits = 0;
            const ONES: $bits = !0;

            #[cfg(test)]
            fn bits_of(value: f64) -> $bits {
                (value as $element).to_bits()
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn from_doubles<S: Simd>(doubles: F64s<S>) -> $numbers<S> {
                doubles.into()
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn from_words<S: Simd>(words: Integers64<S>) -> $numbers<S> {
                words.into()
            }

            #[inline(always)]
            fn load<S: Simd>(simd: S, array: &LaneArray<Self>) -> $numbers<S> {
                simd.vectorize(#[inline(always)] move || {
                    let parts = array.as_chunks().0;
                    Lanes::with_bits($integers(
                        unrolled!(i in $all => $unsigned::load_array_ref(simd, &parts[i])),
                    ))
                })
            }

            #[inline(always)]
            fn store<S: Simd>(vector: $numbers<S>) -> LaneArray<Self> {
                vector.0[0].token().vectorize(#[inline(always)] move || {
                    let mut array = [0; LANES];
                    let parts = array.as_chunks_mut().0;
                    unrolled!(i in $all => vector.0[i].to_bits().store_array(&mut parts[i]));
                    array
                })
            }

            #[inline(always)]
            fn lanes_of<S: Simd>(mask: $mask<S>) -> LaneSet {
                mask.0[0].token().vectorize(#[inline(always)] move || {
                    let mut lanes = 0;
                    unrolled!(i in $all => lanes |= mask.0[i].to_bitmask() << (i * LANES / $parts));
                    lanes as LaneSet
                })
            }

            #[inline(always)]
            fn mask_of<S: Simd>(simd: S, lanes: LaneSet) -> $mask<S> {
                simd.vectorize(#[inline(always)] move || {
                    $mask(unrolled!(i in $all => {
                        $flags::from_bitmask(simd, (lanes >> (i * LANES / $parts)).into())
                    }))
                })
            }

            #[inline(always)]
            fn is_ones<S: Simd>(simd: S, array: &LaneArray<Self>) -> $mask<S> {
                simd.vectorize(#[inline(always)] move || {
                    let bits = Self::load(simd, array).bits();
                    $mask(unrolled!(i in $all => bits.0[i].simd_eq(Self::ONES)))
                })
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn compress<S: Simd>(simd: S, array: &LaneArray<Self>, lanes: LaneSet, to: &mut LaneArray<Self>) {
                let (width, mut at) = (permuted_lanes::<S>(S::$register::LEN), 0);
                for (i, from) in array.chunks_exact(width).enumerate() {
                    let own = u64::from(lanes) >> (i * width) & ((1 << width) - 1);
                    match &mut to[at..][..width] {
                        [to] => *to = from[0],
                        to => S::$register::from_slice(simd, from)
                            .compress(SimdMask::from_bitmask(simd, own))
                            .store_slice(to),
                    }
                    at += own.count_ones() as usize;
                }
            }

            #[cfg_attr(not(debug_assertions), inline(always))]
            fn expand<S: Simd>(simd: S, array: &LaneArray<Self>, lanes: LaneSet) -> LaneArray<Self> {
                let (width, mut at, mut spread) = (permuted_lanes::<S>(S::$register::LEN), 0, [0; LANES]);
                for (i, to) in spread.chunks_exact_mut(width).enumerate() {
                    let own = u64::from(lanes) >> (i * width) & ((1 << width) - 1);
                    match &array[at..][..width] {
                        [from] => to[0] = from | (own as $bits).wrapping_sub(1),
                        from => S::$register::from_slice(simd, from)
                            .expand_merge(SimdMask::from_bitmask(simd, own), Self::ONES)
                            .store_slice(to),
                    }
                    at += own.count_ones() as usize;
                }
                spread
            }
        }

        impl<S: Simd> Lanes for $numbers<S> {
            type Mask = $mask<S>;
            type Integers = $integers<S>;
            const FRACTION_BITS: u32 = <$element>::MANTISSA_DIGITS - 1;
            const SIGN_BIT: u32 = <$bits>::BITS - 1;

            primitives! {
                fn splat(self, value: f64) -> Self =
                    Self([$float::splat(self.0[0].token(), value as $element); $parts]);
                fn lane_mul_add(self, factor: Self, term: Self) -> Self = match Self::IS_F32 {
                    true => Self(unrolled!(i in $all => self.0[i].mul_add(factor.0[i], term.0[i]))),
                    false => self * factor + term,
                };
                fn lane_sqrt(self) -> Self = Self(unrolled!(i in $all => self.0[i].sqrt()));
                fn lane_abs(self) -> Self = Self(unrolled!(i in $all => self.0[i].abs()));
                fn lane_min(self, other: Self) -> Self =
                    Self(unrolled!(i in $all => self.0[i].min(other.0[i])));
                fn lane_max(self, other: Self) -> Self =
                    Self(unrolled!(i in $all => self.0[i].max(other.0[i])));
                fn less_than(self, other: Self) -> Self::Mask =
                    $mask(unrolled!(i in $all => self.0[i].simd_lt(other.0[i])));
                fn select(mask: Self::Mask, yes: Self, no: Self) -> Self =
                    Self(unrolled!(i in $all => mask.0[i].select(yes.0[i], no.0[i])));
                fn any(mask: Self::Mask) -> bool = {
                    let mut union = mask.0[0];
                    unrolled!(i in $all => union |= mask.0[i]);
                    union.any_true()
                };
                fn bits(self) -> Self::Integers =
                    $integers(unrolled!(i in $all => self.0[i].to_bits()));
                fn with_bits(bits: Self::Integers) -> Self =
                    Self(unrolled!(i in $all => SimdFloat::from_bits(bits.0[i])));
            }

            #[inline(always)]
            fn with_instructions<T>(self, work: impl FnOnce() -> T) -> T {
                self.0[0].token().vectorize(work)
            }
        }

        impl<S: Simd> Integers for $integers<S> {
            primitives! {
                fn splat(self, value: u64) -> Self =
                    Self([$unsigned::splat(self.0[0].token(), value as $bits); $parts]);
                fn plus(self, other: Self) -> Self =
                    Self(unrolled!(i in $all => self.0[i] + other.0[i]));
                fn minus(self, other: Self) -> Self =
                    Self(unrolled!(i in $all => self.0[i] - other.0[i]));
                fn lane_min(self, other: Self) -> Self =
                    Self(unrolled!(i in $all => self.0[i].min(other.0[i])));
                fn and(self, mask: u64) -> Self =
                    Self(unrolled!(i in $all => self.0[i] & mask as $bits));
                fn xor(self, other: Self) -> Self =
                    Self(unrolled!(i in $all => self.0[i] ^ other.0[i]));
                fn shift_left(self, places: u32) -> Self =
                    Self(unrolled!(i in $all => self.0[i] << places));
                fn shift_right(self, places: u32) -> Self =
                    Self(unrolled!(i in $all => self.0[i] >> places));
            }
        }
    };
}

vectors!(F64s(f64x8: f64), Integers64(u64x8: u64), Mask64(mask64x8), 2 in [0 1], u64s);
vectors!(F32s(f32x16: f32), Integers32(u32x16: u32), Mask32(mask32x16), 1 in [0], u32s);

impl<S: Simd> Doubles for F64s<S> {
    primitives! {
        fn from_signed(integers: Integers64<S>) -> Self =
            Self(unrolled!(i in [0 1] => integers.0[i].bitcast::<i64x8<S>>().to_float()));
        fn from_unsigned(integers: Integers64<S>) -> Self =
            Self(unrolled!(i in [0 1] => integers.0[i].to_float()));
        fn differ(a: Integers64<S>, b: Integers64<S>) -> Mask64<S> =
            Mask64(unrolled!(i in [0 1] => a.0[i].simd_ne(b.0[i])));
        fn small_power(self, exponents: Integers64<S>) -> Self = {
            let [first, second] = unrolled!(bit in [0 1] => Self::differ(exponents.and(1 << bit), exponents.splat(0)));
            Self::select(first, self, self.splat(1.0)) * Self::select(second, self * self, self.splat(1.0))
        };
    }

    #[inline(always)]
    fn map_where(self, mask: Mask64<S>, function: impl Fn(f64) -> f64) -> Self {
        let mut array = f64::store(self);
        for_each_lane(&[f64::lanes_of(mask)], |i| {
            array[i] = function(f64::from_bits(array[i])).to_bits()
        });
        f64::load(self.0[0].token(), &array)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn look_up<const N: usize>(table: &[[f64; 2]; N], index: Integers64<S>) -> [Self; 2] {
        let (simd, rows) = (index.0[0].token(), f64::store(Self::with_bits(index)));
        unrolled!(j in [0 1] => f64::load(simd, &each_lane!(i => table[rows[i] as usize % N][j].to_bits())))
    }
}

impl<S: Simd> From<F64s<S>> for F32s<S> {
    primitives! { fn from(doubles: F64s<S>) -> Self = Self([doubles.0[0].narrow(doubles.0[1])]); }
}

/// A word's last bit is set, so that no tail is 0, which has no side.
impl<S: Simd> From<Integers64<S>> for F64s<S> {
    primitives! {
        fn from(words: Integers64<S>) -> Self =
            Self::from_signed(Integers64(unrolled!(i in [0 1] => words.0[i] | 1))) * two_to(-64);
    }
}

impl<S: Simd> From<Integers64<S>> for F32s<S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn from(words: Integers64<S>) -> Self {
        let [first, second]: [u32x16<S>; 2] = [words.0[0].bitcast(), words.0[1].bitcast()];
        let leading = match cfg!(target_endian = "little") {
            true => first.unzip_high(second),
            false => first.unzip_low(second),
        };
        Self([(leading | 1).bitcast::<i32x16<S>>().to_float()]) * two_to(-32)
    }
}

/// The lanes that are permuted together, out of those in a `register`. Registers of 128 bits have no
/// quick way, so there each lane moves alone.
#[inline(always)]
const fn permuted_lanes<S: Simd>(register: usize) -> usize {
    if S::u64s::LEN > 2 { register } else { 1 }
}

/// The vector of a column that starts at `at`.
#[inline(always)]
pub(crate) fn lanes_at<T>(column: &[T], at: usize) -> &[T; LANES] {
    column[at..].first_chunk().expect("a vector starts there")
}

#[inline(always)]
pub(crate) fn lanes_at_mut<T>(column: &mut [T], at: usize) -> &mut [T; LANES] {
    column[at..].first_chunk_mut().expect("a vector starts there")
}

/// Writes as many lanes as there are `slots`, which is at most a vector.
#[inline(always)]
pub(crate) fn write_lanes(lanes: [u64; LANES], slots: &mut [u64]) {
    match slots.first_chunk_mut() {
        Some(whole) => *whole = lanes,
        None => slots.copy_from_slice(&lanes[..slots.len()]),
    }
}

/// Calls `visit` with the position of each element of these sets, in order.
#[inline(always)]
pub(crate) fn for_each_lane(sets: &[LaneSet], mut visit: impl FnMut(usize)) {
    for (vector, &(mut lanes)) in sets.iter().enumerate() {
        while lanes != 0 {
            visit(vector * LANES + lanes.trailing_zeros() as usize);
            lanes &= lanes - 1;
        }
    }
}

/// Lists the positions of the elements of these sets, and returns their number. Unlike
/// [`for_each_lane`] it has no branch to mispredict.
#[inline(always)]
pub(crate) fn list_lanes(sets: &[LaneSet], list: &mut [u8; 256 + 8]) -> usize {
    /// For each set of eight lanes, their positions as bytes.
    static POSITIONS: [u64; 256] = {
        let (mut table, mut set) = ([0; 256], 1usize);
        while set < 256 {
            table[set] = table[set & (set - 1)] << 8 | set.trailing_zeros() as u64;
            set += 1;
        }
        table
    };
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let (mut len, mut first) = (0, 0u64);
    for set in sets {
        for eight in set.to_le_bytes() {
            let positions = POSITIONS[usize::from(eight)] + first;
            list[len % 256..][..8].copy_from_slice(&positions.to_le_bytes());
            (len, first) = (len + eight.count_ones() as usize, first.wrapping_add(8 * ONES));
        }
    }
    len
}

/// Where the vectors of a column of at least one start. The last overlaps the one before it, if
/// that makes it whole.
#[inline(always)]
pub(crate) fn vector_starts(len: usize) -> impl Iterator<Item = usize> {
    let last = len.checked_sub(LANES).expect("a whole vector");
    (0..len.div_ceil(LANES)).map(move |vector| (vector * LANES).min(last))
}
