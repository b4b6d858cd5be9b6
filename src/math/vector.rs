//! [`Lanes`] on the vector registers of an instruction set.

use core::ops::{Add, BitAnd, BitOr, Div, Mul, Neg, Not, Sub};

use fearless_simd::{Level, prelude::*};

use super::lanes::{Lanes, Words, inlined, unrolled};

/// The best instruction set of this processor, or of the build's target without `std`.
#[inline]
pub(crate) fn instruction_set() -> Level {
    Level::try_detect().unwrap_or(Level::baseline())
}

/// The formulas are long chains of dependent steps, so one register would leave the processor
/// waiting. Each value spans this many.
const REGISTERS: usize = 2;

/// Evaluates an expression for each register.
macro_rules! each {
    ($i:ident => $value:expr) => {
        unrolled!($i in [0 1] => $value)
    };
}

#[derive(Clone, Copy)]
pub(crate) struct Vector<S: Simd>([S::f64s; REGISTERS]);

#[derive(Clone, Copy)]
pub(crate) struct WordVector<S: Simd>([S::u64s; REGISTERS]);

#[derive(Clone, Copy)]
pub(crate) struct MaskVector<S: Simd>([S::mask64s; REGISTERS]);

/// Gives a vector type its loads and stores, at an offset into a slice.
macro_rules! memory {
    ($vector:ident, $register:ident, $element:ty) => {
        impl<S: Simd> $vector<S> {
            #[inline(always)]
            pub(crate) fn load(simd: S, from: &[$element], at: usize) -> Self {
                let (from, width) = (&from[at..][..Vector::<S>::LEN], S::$register::LEN);
                Self(each!(i => S::$register::from_slice(simd, &from[i * width..][..width])))
            }

            #[inline(always)]
            pub(crate) fn store(self, to: &mut [$element], at: usize) {
                let (to, width) = (&mut to[at..][..Vector::<S>::LEN], S::$register::LEN);
                each!(i => self.0[i].store_slice(&mut to[i * width..][..width]));
            }
        }
    };
}
memory!(Vector, f64s, f64);
memory!(WordVector, u64s, u64);

impl<S: Simd> Vector<S> {
    pub(crate) const LEN: usize = REGISTERS * S::f64s::LEN;
}

impl<S: Simd> MaskVector<S> {
    /// Shifts one bit for each lane into the bottom of `set`, the first lane lowest.
    #[inline(always)]
    pub(crate) fn push_onto(self, set: &mut u128) {
        let mut bits = 0;
        each!(i => bits |= self.0[i].to_bitmask() << (i * S::f64s::LEN));
        *set = *set << Vector::<S>::LEN | u128::from(bits);
    }
}

macro_rules! operators {
    ($vector:ident, $rhs:ty, |$other:ident, $i:ident| $operand:expr; $($name:ident $method:ident),*) => {
        $(impl<S: Simd> $name<$rhs> for $vector<S> {
            type Output = Self;
            inlined! {
                fn $method(self, $other: $rhs) -> Self = Self(each!($i => self.0[$i].$method($operand)));
            }
        })*
    };
}
operators!(Vector, Self, |other, i| other.0[i]; Add add, Sub sub, Mul mul, Div div);
operators!(Vector, f64, |other, i| other; Add add, Sub sub, Mul mul, Div div);
operators!(MaskVector, Self, |other, i| other.0[i]; BitAnd bitand, BitOr bitor);

impl<S: Simd> Neg for Vector<S> {
    type Output = Self;
    inlined! { fn neg(self) -> Self = Self(each!(i => -self.0[i])); }
}

impl<S: Simd> Not for MaskVector<S> {
    type Output = Self;
    inlined! { fn not(self) -> Self = Self(each!(i => !self.0[i])); }
}

impl<S: Simd> Lanes for Vector<S> {
    type Mask = MaskVector<S>;
    type Words = WordVector<S>;

    inlined! {
        fn splat(self, value: f64) -> Self =
            Self([S::f64s::splat(self.0[0].token(), value); REGISTERS]);
        fn times_plus(self, factor: Self, term: Self) -> Self =
            Self(each!(i => self.0[i].mul_add(factor.0[i], term.0[i])));
        fn root(self) -> Self = Self(each!(i => self.0[i].sqrt()));
        fn magnitude(self) -> Self = Self(each!(i => self.0[i].abs()));
        fn lesser(self, other: Self) -> Self = Self(each!(i => self.0[i].min(other.0[i])));
        fn below(self, other: Self) -> Self::Mask =
            MaskVector(each!(i => self.0[i].simd_lt(other.0[i])));
        fn select(mask: Self::Mask, yes: Self, no: Self) -> Self =
            Self(each!(i => mask.0[i].select(yes.0[i], no.0[i])));
        fn select_words(mask: Self::Mask, yes: Self::Words, no: Self::Words) -> Self::Words =
            WordVector(each!(i => mask.0[i].select(yes.0[i], no.0[i])));
        fn bits(self) -> Self::Words = WordVector(each!(i => self.0[i].to_bits()));
        fn with_bits(bits: Self::Words) -> Self = Self(each!(i => S::f64s::from_bits(bits.0[i])));
        fn from_unsigned(words: Self::Words) -> Self = Self(each!(i => words.0[i].to_float()));
        fn from_signed(words: Self::Words) -> Self =
            Self(each!(i => words.0[i].bitcast::<S::i64s>().to_float()));
    }

    #[inline(always)]
    fn any(mask: Self::Mask) -> bool {
        let mut union = mask.0[0];
        each!(i => union |= mask.0[i]);
        union.any_true()
    }
}

impl<S: Simd> Words for WordVector<S> {
    inlined! {
        fn splat(self, value: u64) -> Self =
            Self([S::u64s::splat(self.0[0].token(), value); REGISTERS]);
        fn plus(self, other: Self) -> Self = Self(each!(i => self.0[i] + other.0[i]));
        fn minus(self, other: Self) -> Self = Self(each!(i => self.0[i] - other.0[i]));
        fn and(self, mask: u64) -> Self = Self(each!(i => self.0[i] & mask));
        fn or(self, mask: u64) -> Self = Self(each!(i => self.0[i] | mask));
        fn xor(self, other: Self) -> Self = Self(each!(i => self.0[i] ^ other.0[i]));
        fn shift_left(self, places: u32) -> Self = Self(each!(i => self.0[i] << places));
        fn shift_right(self, places: u32) -> Self = Self(each!(i => self.0[i] >> places));
    }
}

/// A number that travels through vector registers as its bits.
pub(crate) trait Element: Copy + Default {
    fn to_word(self) -> u64;
    fn load<S: Simd>(simd: S, from: &[Self], at: usize) -> WordVector<S>;
}

impl Element for u64 {
    inlined! { fn to_word(self) -> u64 = self; }

    #[inline(always)]
    fn load<S: Simd>(simd: S, from: &[u64], at: usize) -> WordVector<S> {
        WordVector::load(simd, from, at)
    }
}

impl Element for f64 {
    inlined! { fn to_word(self) -> u64 = self.to_bits(); }

    #[inline(always)]
    fn load<S: Simd>(simd: S, from: &[f64], at: usize) -> WordVector<S> {
        Vector::load(simd, from, at).bits()
    }
}
