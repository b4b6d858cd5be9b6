//! The table of laws. A row of it gives a [`Form`], and with that the two forms with changed zeros.

use invariate::batch::hidden::{self, PARAMETERS, Task, Unchecked, Values, quick};
use invariate::prelude::*;
use invariate::{BetaBinomial, Error, Hypergeometric, Unbounded, ZeroModified};

use crate::form::Form;

/// The first of `values`, and then zeros.
const fn padded<const N: usize>(values: [u64; N]) -> Values {
    let mut row = [0; PARAMETERS];
    row.split_at_mut(N).0.copy_from_slice(&values);
    row
}

/// Makes a quick test stricter, where some binding refuses more than the crate does.
#[inline(always)]
fn only_if<D>((law, passes): Unchecked<D>, condition: bool) -> Unchecked<D> {
    (law, passes & condition)
}

/// Evaluates an expression in which the parameters of a row have their names.
macro_rules! of_row {
    ($values:expr, $($count:ident)*; $($real:ident)*; $body:expr) => {{
        let [$($count,)* $($real,)* ..]: Values = $values;
        $(let $real = f64::from_bits($real);)*
        $body
    }};
}

/// One `Form`.
macro_rules! form {
    (
        $name:ident($($count:ident = $neutral_count:expr),*; $($real:ident = $neutral:expr),*),
        $quick:expr, $checked:expr, $unbounded:expr, $is_hurdle:expr, $modified:expr
    ) => {{
        #[inline(always)]
        fn quick_law(values: Values) -> Unchecked<impl CountDistribution> {
            of_row!(values, $($count)*; $($real)*; $quick)
        }
        Form {
            name: stringify!($name),
            names: &[$(stringify!($count),)* $(stringify!($real),)*],
            counts: <[u64]>::len(&[$($neutral_count),*]),
            neutral: padded([$($neutral_count,)* $(f64::to_bits($neutral),)*]),
            is_ordinary: { #[inline(always)] |values| quick_law(values).1 },
            is_hurdle: $is_hurdle,
            modified: $modified,
            check: { #[inline(always)] |values| of_row!(values, $($count)*; $($real)*; $checked.map(drop)) },
            unbounded: |[$($count,)* $($real,)* ..]| $unbounded,
            are_ordinary: |columns| hidden::all_rows(columns, #[inline(always)] |values| quick_law(values).1),
            compute: |task, columns, slots, refused| {
                let is_draw = matches!(task, Task::Draw | Task::KeyedDraw(_));
                assert!(is_draw || cfg!(feature = "functions"), "this build only draws");
                hidden::compute(task, #[inline(always)] |values| quick_law(values).0, columns, slots, refused)
            },
            variate: { #[inline(always)] |values, word| quick_law(values).0.variate(word) },
            variates: |values, slots| hidden::variates(quick_law(values).0, slots),
            moments: |values| hidden::moments(quick_law(values).0),
            support: |values| hidden::support(quick_law(values).0),
        }
    }};
}

/// Each row lists its counts and then its reals, with their neutral values. Then come the law without
/// a check, the law by its constructor, and the law beyond the limits of that.
macro_rules! forms {
    ($(
        $(#[$doc:meta])*
        $name:ident($($count:ident = $neutral_count:expr),*; $($real:ident = $neutral:expr),*) {
            quick: $quick:expr,
            checked: $checked:expr,
            unbounded: $unbounded:expr,
        }
    )*) => {
        $(
            $(#[$doc])*
            #[allow(unused_variables)]
            pub const $name: Form = form!(
                $name($($count = $neutral_count),*; $($real = $neutral),*),
                $quick, $checked, $unbounded, None,
                if cfg!(feature = "functions") {
                    Some(&[
                        form!(
                            $name($($count = $neutral_count),*; $($real = $neutral,)* extra_zeros = 0.0),
                            quick::zero_modified($quick, extra_zeros, false),
                            $checked.and_then(|law| ZeroModified::inflated(law, extra_zeros)),
                            $unbounded, Some(false), None
                        ),
                        form!(
                            $name($($count = $neutral_count),*; $($real = $neutral,)* zeros = 1.0),
                            quick::zero_modified($quick, zeros, true),
                            $checked.and_then(|law| ZeroModified::hurdle(law, zeros)),
                            $unbounded, Some(true), None
                        ),
                    ])
                } else {
                    None
                }
            );
        )*

        /// Every row of the table.
        pub const ALL: &[&Form] = &[$(&$name),*];
    };
}

forms! {
    /// Successes in `n` trials.
    BINOMIAL(n = 1; p = 0.5) {
        quick: quick::binomial(n, p),
        checked: Binomial::new(n, p),
        unbounded: Some(Unbounded::Binomial { n, p }),
    }

    /// Events.
    POISSON(; mean = 1.0) {
        quick: quick::poisson(mean),
        checked: Poisson::new(mean),
        unbounded: Some(Unbounded::WithMean { mean, r: f64::INFINITY }),
    }

    /// Failures before the `r`-th success.
    NEGATIVE_BINOMIAL(; r = 1e-300, p = 1.0) {
        quick: only_if(quick::negative_binomial(r, p), r > 0.0),
        checked: NegativeBinomial::new(r, p),
        unbounded: Some(Unbounded::NegativeBinomial { r, p }),
    }

    /// The same law by its mean.
    WITH_MEAN(; mean = 0.0, r = f64::INFINITY) {
        quick: only_if(quick::with_mean(mean, r), r > 0.0),
        checked: NegativeBinomial::with_mean(mean, r),
        unbounded: Some(Unbounded::WithMean { mean, r }),
    }

    /// Failures before the first success.
    GEOMETRIC(; p = 0.5) {
        quick: quick::negative_binomial(1.0, p),
        checked: NegativeBinomial::new(1.0, p),
        unbounded: Some(Unbounded::NegativeBinomial { r: 1.0, p }),
    }

    /// Marked items among those drawn without replacement.
    HYPERGEOMETRIC(population = u64::MAX, marked = 1, drawn = 1;) {
        quick: only_if(quick::hypergeometric(population, marked, drawn), population > 0),
        checked: Hypergeometric::new(population, marked, drawn),
        unbounded: None,
    }

    /// The same law by the items of each kind.
    URN(marked = 1 << 62, unmarked = 1 << 62, drawn = 0;) {
        // If the sum wraps, it is less than the marked items, and so fails the test.
        quick: quick::hypergeometric(marked.wrapping_add(unmarked), marked, drawn),
        checked: marked
            .checked_add(unmarked)
            .ok_or(Error::PopulationTooLarge)
            .and_then(|population| Hypergeometric::new(population, marked, drawn)),
        unbounded: None,
    }

    /// Successes in `n` trials that share a probability, which has a beta law.
    BETA_BINOMIAL(n = 1; alpha = 1.0, beta = 1.0) {
        quick: quick::beta_binomial(n, alpha, beta),
        checked: BetaBinomial::new(n, alpha, beta),
        unbounded: None,
    }
}
