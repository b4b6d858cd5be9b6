//! One value for a whole batch, or one for each element.

use crate::inversion::Column;

/// A parameter of a batch: one `T` for every element, or a `&[T]`, `&[T; N]` or `&Vec<T>` with
/// one for each. `T` is `u64` for `n` and `f64` for all others.
///
/// The trait is sealed: only this crate implements it.
#[expect(private_bounds, reason = "the private supertrait is the seal")]
pub trait Parameter<T>: AsColumn<T> {}

pub(super) trait AsColumn<T> {
    fn column(&self) -> Column<'_, T>;
}

macro_rules! parameter {
    ([$($generics:tt)*] $type:ty as $element:ty, |$this:ident| $column:expr) => {
        impl<$($generics)*> Parameter<$element> for $type {}

        impl<$($generics)*> AsColumn<$element> for $type {
            #[inline(always)]
            fn column(&self) -> Column<'_, $element> {
                let $this = self;
                $column
            }
        }
    };
}

parameter!([] u64 as u64, |value| Column::Same(*value));
parameter!([] f64 as f64, |value| Column::Same(*value));
parameter!([T] & [T] as T, |values| Column::Each(values));
parameter!([T, const N: usize] &[T; N] as T, |values| Column::Each(*values));
#[cfg(feature = "alloc")]
parameter!([T] &alloc::vec::Vec<T> as T, |values| Column::Each(values));
