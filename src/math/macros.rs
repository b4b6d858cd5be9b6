//! Macros that make the compiler unroll and inline.
//!
//! Vector code needs both. A function that is not inlined is compiled without its caller's
//! instruction set, and a loop over registers that is not unrolled keeps them in memory.

/// The array of `$value` for each listed index: a loop that is sure to be unrolled.
///
/// `unrolled!(i in [0 1] => a[i] + b[i])` is `[a[0] + b[0], a[1] + b[1]]`. Where the values are
/// `()`, it is a plain loop.
macro_rules! unrolled {
    ($i:ident in [$($index:literal)*] => $value:expr) => {
        [$({
            let $i: usize = $index;
            $value
        }),*]
    };
}
pub(crate) use unrolled;

/// Defines methods that are one expression each, and are always inlined.
///
/// `inlined! { fn f(self) -> T = e; }` is `#[inline(always)] fn f(self) -> T { e }`. A debug build
/// is left to choose: there, forced inlining takes minutes and huge stack frames.
macro_rules! inlined {
    ($(fn $name:ident$(<$lanes:ident: $bound:path>)?($($arguments:tt)*) -> $result:ty = $body:expr;)*) => {
        $(#[cfg_attr(debug_assertions, inline)]
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn $name$(<$lanes: $bound>)?($($arguments)*) -> $result {
            $body
        })*
    };
}
pub(crate) use inlined;

/// The array of `$value` for each lane of a vector.
macro_rules! each_lane {
    ($i:ident => $value:expr) => {
        $crate::math::macros::unrolled!($i in [0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15] => $value)
    };
}
pub(crate) use each_lane;

/// `branch!(L, mask, yes, no)` is an `if` and its `else`, lane by lane. An arm is evaluated only if
/// some lane takes it, so for one number it is a plain branch.
macro_rules! branch {
    ($lanes:ty, $mask:expr, $yes:expr, $no:expr $(,)?) => {{
        let mask = $mask;
        let yes = if <$lanes>::any(mask) { Some($yes) } else { None };
        let no = if yes.is_none() || <$lanes>::any(!mask) { Some($no) } else { None };
        match (yes, no) {
            (Some(yes), Some(no)) => $crate::math::lanes::Blend::<$lanes>::blend(mask, yes, no),
            (yes, no) => yes.or(no).expect("a lane takes one arm"),
        }
    }};
}
pub(crate) use branch;

/// `shared!(x => body)` evaluates the body of a long formula, where `x` is any of its numbers.
///
/// For one number it is just the body. For vectors it is a function with their instructions, which
/// the compiler optimises once and need not inline. A call costs little beside sixteen lanes of
/// work, and a copy at each use would add seconds to the build. The body borrows its operands,
/// since copies of them would take more stack.
macro_rules! shared {
    ($lanes:expr => $body:expr) => {
        $crate::math::lanes::Lanes::with_instructions(
            $lanes,
            #[inline(always)]
            || $body,
        )
    };
}
pub(crate) use shared;
