//! The table of laws. A row of it gives a [`Form`], and with that the two forms with changed zeros.

use invariate::Unbounded;
use invariate::batch::hidden::{self, ByKinds, ByMean, PARAMETERS, Row, Task, Values};

use crate::form::Form;

const NO_SIZE: usize = PARAMETERS;

/// The crate's quick test. It also leaves a 0 at the place `SIZE` to the bindings, since some refuse a
/// law whose r or population is 0.
#[inline(always)]
fn is_ordinary<C: Row, const SIZE: usize>(values: Values) -> bool {
    C::passes(values) & (SIZE == NO_SIZE || values[SIZE % PARAMETERS].cast_signed() > 0)
}

const fn form<C: Row, const SIZE: usize>(
    name: &'static str,
    unbounded: fn([f64; PARAMETERS]) -> Option<Unbounded>,
    is_hurdle: Option<bool>,
) -> Form {
    let (names, counts, neutral) = C::SIGNATURE;
    Form {
        name,
        names,
        counts,
        neutral,
        is_hurdle,
        unbounded,
        modified: None,
        is_real: false,
        is_ordinary: is_ordinary::<C, SIZE>,
        are_ordinary: |columns| hidden::all_rows(columns, is_ordinary::<C, SIZE>),
        check: C::check,
        compute: |task, columns, slots, refused| {
            let is_draw = matches!(task, Task::Draw | Task::KeyedDraw(_));
            assert!(is_draw || cfg!(feature = "functions"), "this build only draws");
            hidden::compute::<C>(task, columns, slots, refused)
        },
        variate: C::draw_of,
        variates: C::draws_of,
        moments: C::moments_of,
        support: C::support_of,
    }
}

/// Each row has the constructor, the `SIZE` of [`is_ordinary`], and the law beyond the limits of
/// that constructor.
macro_rules! forms {
    ($($(#[$doc:meta])* $name:ident: $row:ty, $size:tt, $unbounded:expr;)*) => {
        $($(#[$doc])*
        pub const $name: Form = Form {
            #[cfg(feature = "functions")]
            modified: Some(&[
                form::<hidden::WithZeros<$row, false>, $size>(stringify!($name), $unbounded, Some(false)),
                form::<hidden::WithZeros<$row, true>, $size>(stringify!($name), $unbounded, Some(true)),
            ]),
            ..form::<$row, $size>(stringify!($name), $unbounded, None)
        };)*

        /// Every row of the table.
        pub const ALL: &[&Form] = &[$(&$name),*];
    };
}

forms! {
    /// Successes in `n` trials.
    BINOMIAL: invariate::Binomial, NO_SIZE, |[n, p, ..]| Some(Unbounded::Binomial { n, p });
    /// Events.
    POISSON: invariate::Poisson, NO_SIZE, |[mean, ..]| Some(Unbounded::WithMean { mean, r: f64::INFINITY });
    /// Failures before the `r`-th success.
    NEGATIVE_BINOMIAL: invariate::NegativeBinomial, 0, |[r, p, ..]| Some(Unbounded::NegativeBinomial { r, p });
    /// The negative binomial by its mean.
    WITH_MEAN: ByMean, 1, |[mean, r, ..]| Some(Unbounded::WithMean { mean, r });
    /// Failures before the first success.
    GEOMETRIC: invariate::Geometric, NO_SIZE, |[p, ..]| Some(Unbounded::NegativeBinomial { r: 1.0, p });
    /// Marked items among those drawn without replacement.
    HYPERGEOMETRIC: invariate::Hypergeometric, 0, |_| None;
    /// The hypergeometric law by the items of each kind.
    URN: ByKinds, NO_SIZE, |_| None;
    /// Successes in `n` trials that share a probability, which has a beta law.
    BETA_BINOMIAL: invariate::BetaBinomial, NO_SIZE, |_| None;
}
