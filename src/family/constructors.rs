//! The ways to give a law by a row of numbers, and their checks.

use super::interface::{Family, Limits};
use crate::error::Error;

/// The most parameters of a constructor, a share of zeros included. Every other limit on parameters
/// or fields follows from this one.
pub const PARAMETERS: usize = 4;

/// A row of parameters, each a count or the bits of a double. A law that has fewer ignores the last.
pub type Values = [u64; PARAMETERS];

/// A way to give a law by a row of numbers. It is the one statement of their names and their tests, for
/// the public constructor, the batches and the bindings. Implement it with `constructor!`.
pub(crate) trait Constructor {
    type Family: Family;
    /// The names of the parameters, and then empty ones.
    const NAMES: [&str; PARAMETERS];
    /// The number of parameters; and of those that are counts, which come first.
    const LEN: usize;
    const COUNTS: usize;
    /// Values that are in range beside any valid values of the others, for checking one alone.
    const NEUTRAL: Values;
    /// Whether the family's two fields are the parameters in the other order.
    const SWAPS_FIELDS: bool = false;
    /// See `LawColumns::negates_second`.
    const NEGATES_SECOND: bool = false;

    /// A test without branches, which passes no bad parameters. Those that it passes are
    /// *ordinary*: nearly all that occur, and only such whose draws are within the `limits`.
    fn is_ordinary(values: Values, limits: Limits) -> bool;
    /// The law, by the whole test. That has to refuse a law whose last draw would not fit in `u64`.
    fn checked(values: Values) -> Result<Self::Family, Error>;
    fn unchecked(values: Values) -> Self::Family;
}

/// The `given` values, and then copies of `rest`.
#[inline(always)]
pub(crate) const fn padded<T: Copy, const N: usize>(given: [T; N], rest: T) -> [T; PARAMETERS] {
    let mut row = [rest; PARAMETERS];
    row.split_at_mut(N).0.copy_from_slice(&given);
    row
}

/// Implements [`Constructor`] from the counts and the reals with their neutral values, and three
/// expressions in their names. It also defines `family_of`, which is `checked` for typed arguments.
macro_rules! constructor {
    (
        $name:ident($($count:ident = $some_count:expr),*; $($real:ident = $some:expr),*) -> $family:ty {
            is_ordinary($limits:ident): $is_ordinary:expr,
            check: $check:expr,
            unchecked: $unchecked:expr,
            $($item:item)*
        }
    ) => {
        #[allow(unused_variables, reason = "not every test needs every parameter")]
        impl $crate::family::Constructor for $name {
            type Family = $family;
            const NAMES: [&str; $crate::family::PARAMETERS] =
                $crate::family::padded([$(stringify!($count),)* $(stringify!($real),)*], "");
            const LEN: usize = Self::COUNTS + <[f64]>::len(&[$($some),*]);
            const COUNTS: usize = <[u64]>::len(&[$($some_count),*]);
            const NEUTRAL: $crate::family::Values =
                $crate::family::padded([$($some_count,)* $(f64::to_bits($some),)*], 0);
            $($item)*

            #[inline(always)]
            fn is_ordinary([$($count,)* $($real,)* ..]: $crate::family::Values, $limits: $crate::family::Limits) -> bool {
                $(let $real = f64::from_bits($real);)*
                $is_ordinary
            }

            #[inline(always)]
            fn checked([$($count,)* $($real,)* ..]: $crate::family::Values) -> Result<$family, $crate::Error> {
                Self::family_of($($count,)* $(f64::from_bits($real),)*)
            }

            #[inline(always)]
            fn unchecked([$($count,)* $($real,)* ..]: $crate::family::Values) -> $family {
                $(let $real = f64::from_bits($real);)*
                $unchecked
            }
        }

        impl $name {
            #[inline(always)]
            pub(crate) fn family_of($($count: u64,)* $($real: f64,)*) -> Result<$family, $crate::Error> {
                let $limits = $crate::family::Limits::U64;
                if !$is_ordinary {
                    $check?;
                }
                Ok($unchecked)
            }
        }
    };
}
pub(crate) use constructor;
