//! One value for a whole batch, or one for each element, in any of the types that a batch takes.

use crate::engine::numbers::Number;

/// A parameter of a batch: one `T` for every element, or one for each in a slice, an array or a `Vec`
/// that is borrowed with `&` or `&mut`, or in a `&Box<[T]>`.
///
/// `T` is `u64` for `n` and `f64` for all others, except in [`typed`](super::typed). The trait is
/// sealed: only this crate implements it.
#[expect(private_bounds, reason = "the private supertrait is the seal")]
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a `{T}`, or a borrowed slice of them",
    note = "borrow a `Vec` or an array with `&`, and write a real number as `2.0`, not as `2`",
    note = "for counts other than `u64`, or for `f32`, call the function of this name in `invariate::batch::typed`",
    note = "there, `n` has the element type of `out`"
)]
pub trait Parameter<T>: Elements<T> {}

pub(super) trait Elements<T> {
    const IS_SCALAR: bool = false;

    /// A scalar is a slice of one.
    fn as_elements(&self) -> &[T];
}

macro_rules! scalar {
    ($($type:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl Parameter<$type> for $type {}

        impl Elements<$type> for $type {
            const IS_SCALAR: bool = true;

            #[inline(always)]
            fn as_elements(&self) -> &[$type] {
                core::slice::from_ref(self)
            }
        }
    )*};
}
scalar!(u8, u16, u32, u64, usize, f32, f64);

macro_rules! slice {
    ([$($generics:tt)*] $type:ty) => {
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Parameter<T> for $type {}

        impl<$($generics)*> Elements<T> for $type {
            #[inline(always)]
            fn as_elements(&self) -> &[T] {
                &self[..]
            }
        }
    };
}
slice!([T] & [T]);
slice!([T] &mut [T]);
slice!([T, const N: usize] &[T; N]);
slice!([T, const N: usize] &mut [T; N]);
#[cfg(feature = "alloc")]
slice!([T] & alloc::vec::Vec<T>);
#[cfg(feature = "alloc")]
slice!([T] &mut alloc::vec::Vec<T>);
#[cfg(feature = "alloc")]
slice!([T] & alloc::boxed::Box<[T]>);

/// A type of counts: `u8`, `u16`, `u32`, `u64` or `usize`.
///
/// The trait is sealed: only this crate implements it.
#[expect(private_bounds, reason = "the private supertrait is the seal")]
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a type of counts",
    note = "counts are `u8`, `u16`, `u32`, `u64` or `usize`; give a literal its type, as in `[0u32; 8]`"
)]
pub trait Count: Number + Parameter<Self> {}

/// A type of real parameters: `f32` or `f64`.
///
/// The trait is sealed: only this crate implements it.
#[expect(private_bounds, reason = "the private supertrait is the seal")]
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a type of real parameters",
    note = "those are `f32` or `f64`; write `2.0`, not `2`"
)]
pub trait Real: Number + Parameter<Self> {}

macro_rules! numbers {
    ($kind:ident, $is_real:literal: $($type:ty),*) => {$(
        impl $kind for $type {}

        impl Number for $type {
            const IS_REAL: bool = $is_real;
        }
    )*};
}
numbers!(Count, false: u8, u16, u32, u64, usize);
numbers!(Real, true: f32, f64);
