//! The table of laws: each way to give one by a row of parameters.
//!
//! A row is *ordinary* if it passes a test without branches. Every binding accepts such a row, and
//! its draws are far under 2^63. Only the other rows meet a constructor, or a binding's own rules.

use invariate::batch::hidden::{Rows, Values, all_rows, unchecked};
use invariate::{Binomial, Error, Hypergeometric, NegativeBinomial, Poisson, Unbounded};

use crate::law::{AnyLaw, Law};
use crate::task::Task;

/// With a mean and a mean over r under this, no draw is near 2^63.
const ORDINARY: f64 = 1e16;

/// Why a row gives no law.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    /// The place of a parameter, and what it must be.
    Range(usize, &'static str),
    /// Its largest draw would not fit.
    DrawsTooLarge,
}

pub(crate) type Columns<'a> = [&'a [u64]; 3];

/// An entry of the table.
pub struct Form {
    /// Those of the parameters.
    pub names: &'static [&'static str],
    /// How many of them are counts. They come first, and the others are the bits of doubles.
    pub counts: usize,
    /// Each is in range beside any valid values of the others.
    pub neutral: Values,
    /// The quick test.
    pub is_ordinary: fn(Values) -> bool,
    law: fn(Values) -> Result<Law, Error>,
    unbounded: fn([f64; 3]) -> Option<Unbounded>,
    pub(crate) are_ordinary: fn(Columns) -> bool,
    pub(crate) compute: fn(Task, Columns, &mut [u64], &mut [u16]),
}

impl Form {
    /// The crate's law.
    #[inline(always)]
    pub fn law(&self, values: Values) -> Result<Law, Fault> {
        (self.law)(values).map_err(|error| self.fault(error))
    }

    /// Whether a real parameter is NaN. Whole rows of a matrix often are, and so need a quick test.
    #[inline]
    pub fn has_nan(&self, values: Values) -> bool {
        values[self.counts..self.names.len()].iter().any(|&bits| f64::from_bits(bits).is_nan())
    }

    /// The crate's `law` if there is one, and the same beyond its limits. `reals` has the counts
    /// as doubles too.
    pub fn any_law(&self, law: Option<Law>, reals: [f64; 3]) -> Option<AnyLaw> {
        AnyLaw::new(law, (self.unbounded)(reals).and_then(Unbounded::checked))
    }

    #[cold]
    fn fault(&self, error: Error) -> Fault {
        let (name, expected) = match error {
            Error::OutOfRange { name, expected, .. } => (name, expected),
            Error::ExceedsPopulation { name, .. } => (name, "at most the number of items"),
            Error::PopulationTooLarge => ("unmarked", "such that there are under 2^64 items"),
            _ => return Fault::DrawsTooLarge,
        };
        Fault::Range(self.names.iter().position(|&own| own == name).unwrap_or(0), expected)
    }
}

/// The first of `values`, and then zeros.
const fn padded<const N: usize>(values: [u64; N]) -> Values {
    let mut row = [0; 3];
    row.split_at_mut(N).0.copy_from_slice(&values);
    row
}

/// A closure of a row, in whose body the parameters have their names.
macro_rules! of_row {
    ($($count:ident)*; $($real:ident)*; $body:expr) => {{
        #[inline(always)]
        |[$($count,)* $($real,)* ..]: Values| {
            $(let $real = f64::from_bits($real);)*
            $body
        }
    }};
}

/// Each form lists its counts and then its reals, with their neutral values.
macro_rules! forms {
    ($(
        $(#[$doc:meta])*
        $form:ident($($count:ident = $neutral_count:expr),*; $($real:ident = $neutral:expr),*) {
            is_ordinary: $is_ordinary:expr,
            unchecked: $unchecked:expr,
            checked: $checked:expr,
            unbounded: $unbounded:expr,
        }
    )*) => {$(
        $(#[$doc])*
        #[allow(unused_variables)]
        pub const $form: Form = Form {
            names: &[$(stringify!($count),)* $(stringify!($real),)*],
            counts: <[u64]>::len(&[$($neutral_count),*]),
            neutral: padded([$($neutral_count,)* $(f64::to_bits($neutral),)*]),
            is_ordinary: of_row!($($count)*; $($real)*; $is_ordinary),
            law: of_row!($($count)*; $($real)*; $checked.map(Law::from)),
            unbounded: |[$($count,)* $($real,)* ..]| $unbounded,
            are_ordinary: |columns| all_rows(columns, of_row!($($count)*; $($real)*; $is_ordinary)),
            compute: |task, columns, slots, refused| {
                let law = of_row!($($count)*; $($real)*; $unchecked);
                task.compute(Rows { columns, law }, slots, refused)
            },
        };
    )*};
}

forms! {
    /// Successes in `n` trials.
    BINOMIAL(n = 0; p = 0.0) {
        is_ordinary: (n >> 63 == 0) & (0.0..=1.0).contains(&p),
        unchecked: unchecked::binomial(n, p),
        checked: Binomial::new(n, p),
        unbounded: Some(Unbounded::Binomial { n, p }),
    }

    /// Events.
    POISSON(; mean = 0.0) {
        is_ordinary: (0.0..ORDINARY).contains(&mean),
        unchecked: unchecked::poisson(mean),
        checked: Poisson::new(mean),
        unbounded: Some(Unbounded::WithMean { mean, r: f64::INFINITY }),
    }

    /// Failures before the `r`-th success.
    NEGATIVE_BINOMIAL(; r = 1e-300, p = 1.0) {
        is_ordinary: (r > 0.0) & (p <= 1.0) & (r + 1.0 < ORDINARY * p),
        unchecked: unchecked::negative_binomial(r, p),
        checked: NegativeBinomial::new(r, p),
        unbounded: Some(Unbounded::NegativeBinomial { r, p }),
    }

    /// The same law by its mean.
    WITH_MEAN(; mean = 0.0, r = f64::INFINITY) {
        is_ordinary: (0.0..ORDINARY).contains(&mean) & (mean < ORDINARY * r),
        unchecked: unchecked::with_mean(mean, r),
        checked: NegativeBinomial::with_mean(mean, r),
        unbounded: Some(Unbounded::WithMean { mean, r }),
    }

    /// Failures before the first success.
    GEOMETRIC(; p = 1.0) {
        is_ordinary: (1.0 / ORDINARY..=1.0).contains(&p),
        unchecked: unchecked::negative_binomial(1.0, p),
        checked: NegativeBinomial::new(1.0, p),
        unbounded: Some(Unbounded::NegativeBinomial { r: 1.0, p }),
    }

    /// Marked items among those drawn without replacement.
    HYPERGEOMETRIC(population = u64::MAX, marked = 0, drawn = 0;) {
        is_ordinary: (1..1 << 62).contains(&population)
            & (marked <= population)
            & (drawn <= population),
        unchecked: unchecked::hypergeometric(population, marked, drawn),
        checked: Hypergeometric::new(population, marked, drawn),
        unbounded: None,
    }

    /// The same law by the items of each kind.
    URN(marked = 1 << 62, unmarked = 1 << 62, drawn = 0;) {
        is_ordinary: ((marked | unmarked) >> 62 == 0) & (drawn <= marked.wrapping_add(unmarked)),
        unchecked: unchecked::hypergeometric(marked + unmarked, marked, drawn),
        checked: marked
            .checked_add(unmarked)
            .ok_or(Error::PopulationTooLarge)
            .and_then(|population| Hypergeometric::new(population, marked, drawn)),
        unbounded: None,
    }
}
