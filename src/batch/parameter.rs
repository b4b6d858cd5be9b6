//! One value for a whole batch, or one for each element.

use core::ops::Range;

use crate::math::macros::inlined;
use crate::math::vector::{LANES, line};

/// A parameter of a batch: one `T` for every element, or a `&[T]`, `&[T; N]` or `&Vec<T>` with
/// one for each. `T` is `u64` for `n` and `f64` for all others.
///
/// The trait is sealed: only this crate implements it.
#[expect(private_bounds, reason = "the private supertrait is the seal")]
pub trait Parameter<T>: Elements<T> {}

pub(super) trait Elements<T> {
    /// `None` for a scalar.
    fn length(&self) -> Option<usize>;
    /// A function from a place in the range to the vector that starts there.
    fn vectors(&self, range: Range<usize>) -> impl Fn(usize) -> [T; LANES]
    where
        T: Copy;
    fn element(&self, i: usize) -> T
    where
        T: Copy;
    fn elements(&self, range: Range<usize>) -> impl Iterator<Item = T>
    where
        T: Copy;
}

macro_rules! scalar {
    ($($type:ty),*) => {$(
        impl Parameter<$type> for $type {}

        impl Elements<$type> for $type {
            inlined! {
                fn length(&self) -> Option<usize> = None;
                fn vectors(&self, _range: Range<usize>) -> impl Fn(usize) -> [$type; LANES] =
                    { let value = *self; move |_| [value; LANES] };
                fn element(&self, _i: usize) -> $type = *self;
                fn elements(&self, range: Range<usize>) -> impl Iterator<Item = $type> =
                    { let value = *self; range.map(move |_| value) };
            }
        }
    )*};
}
scalar!(u64, f64);

macro_rules! slice {
    ([$($generics:tt)*] $type:ty) => {
        impl<$($generics)*> Parameter<T> for $type {}

        impl<$($generics)*> Elements<T> for $type {
            inlined! { fn length(&self) -> Option<usize> = Some(self.len()); }

            #[inline(always)]
            fn vectors(&self, range: Range<usize>) -> impl Fn(usize) -> [T; LANES] where T: Copy {
                let part = &self[range];
                #[inline(always)] move |at| *line(part, at)
            }

            #[inline(always)]
            fn element(&self, i: usize) -> T where T: Copy {
                self[i]
            }

            #[inline(always)]
            fn elements(&self, range: Range<usize>) -> impl Iterator<Item = T> where T: Copy {
                self[range].iter().copied()
            }
        }
    };
}
slice!([T] & [T]);
slice!([T, const N: usize] &[T; N]);
#[cfg(feature = "alloc")]
slice!([T] & alloc::vec::Vec<T>);
