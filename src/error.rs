//! What can go wrong.

use core::fmt;

/// A refused parameter, level or slice.
///
/// Where a variant has an `index`, that is the position of the culprit in its slice or iterator, or
/// `None` if it was not in one. A call that returns an error has drawn no word and written nothing.
///
/// ```
/// let error = invariate::Binomial::new(10, 1.5).unwrap_err();
/// assert_eq!(error.to_string(), "p = 1.5, but it must be in [0, 1]");
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// A parameter, a weight or a level is NaN or out of its range.
    #[non_exhaustive]
    OutOfRange {
        /// The parameter's name in the documentation, such as `"p"` or `"level"`.
        name: &'static str,
        /// What was passed.
        value: f64,
        /// What is allowed, in words.
        expected: &'static str,
        /// The element's position in a batch.
        index: Option<usize>,
    },
    /// The distribution's largest draw would not fit in `u64`, or in the element type of a
    /// [`typed`](crate::batch::typed) batch.
    #[non_exhaustive]
    DrawsTooLarge {
        /// The distribution's mean.
        mean: f64,
        /// The size of a negative binomial; infinite for any other distribution.
        r: f64,
        /// The greatest count that fits.
        greatest: u64,
        /// The element's position in a batch.
        index: Option<usize>,
    },
    /// The quantile is infinite, or does not fit in `u64`.
    #[non_exhaustive]
    QuantileTooLarge {
        /// The level that was passed.
        level: f64,
        /// The element's position in a batch.
        index: Option<usize>,
    },
    /// A slice is not as long as it has to be.
    #[non_exhaustive]
    LengthMismatch {
        /// The name of the slice.
        name: &'static str,
        /// The slice's length.
        length: usize,
        /// The length of the output, or the number of categories.
        expected: usize,
    },
    /// A multinomial has no weights, or has items to place and only weights of 0.
    NoPositiveWeight,
    /// More items of a hypergeometric distribution are marked or drawn than there are.
    #[non_exhaustive]
    ExceedsPopulation {
        /// `"marked"` or `"drawn"`.
        name: &'static str,
        /// What was passed.
        value: u64,
        /// The number of items.
        population: u64,
    },
    /// The counts of a multivariate hypergeometric distribution add up to more than `u64::MAX`.
    PopulationTooLarge,
    /// A multivariate hypergeometric distribution has no counts.
    NoCategories,
    /// A hurdle was put on a distribution that has no trials, or no marked or drawn items.
    NoPositiveCount,
}

impl Error {
    /// `Ok` if `holds`; otherwise the error that says what `name` must be.
    #[inline]
    pub(crate) fn unless(
        holds: bool,
        name: &'static str,
        value: f64,
        expected: &'static str,
    ) -> Result<(), Self> {
        if holds { Ok(()) } else { Err(Self::OutOfRange { name, value, expected, index: None }) }
    }

    #[inline]
    pub(crate) fn check_probability(name: &'static str, value: f64) -> Result<(), Self> {
        Self::unless((0.0..=1.0).contains(&value), name, value, "in [0, 1]")
    }

    #[inline]
    pub(crate) fn check_amount(name: &'static str, value: f64) -> Result<(), Self> {
        Self::unless((0.0..f64::INFINITY).contains(&value), name, value, "finite and at least 0")
    }

    #[inline]
    pub(crate) fn check_length(
        name: &'static str,
        length: usize,
        expected: usize,
    ) -> Result<(), Self> {
        if length == expected {
            Ok(())
        } else {
            Err(Self::LengthMismatch { name, length, expected })
        }
    }

    #[inline]
    pub(crate) fn check_part(name: &'static str, value: u64, population: u64) -> Result<(), Self> {
        if value <= population {
            Ok(())
        } else {
            Err(Self::ExceedsPopulation { name, value, population })
        }
    }

    pub(crate) fn draws_too_large(mean: f64, r: f64, greatest: u64) -> Self {
        Self::DrawsTooLarge { mean, r, greatest, index: None }
    }

    /// This error, for the element at `position`.
    pub(crate) fn at(mut self, position: usize) -> Self {
        if let Self::OutOfRange { index, .. }
        | Self::DrawsTooLarge { index, .. }
        | Self::QuantileTooLarge { index, .. } = &mut self
        {
            *index = Some(position);
        }
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let index = match *self {
            Self::OutOfRange { name, value, expected, index } => {
                write!(f, "{name} = {value:?}, but it must be {expected}")?;
                index
            }
            Self::DrawsTooLarge { mean, r, greatest, index } => {
                write!(f, "mean = {mean:?}")?;
                if r.is_finite() {
                    write!(f, " with r = {r:?}")?;
                }
                write!(f, " gives draws that do not fit in u{}", greatest.count_ones())?;
                index
            }
            Self::QuantileTooLarge { level, index } => {
                write!(f, "the quantile at level {level:?} is infinite or too large for its type")?;
                index
            }
            Self::LengthMismatch { name, length, expected } => {
                return write!(f, "{name} has length {length}, but it must have length {expected}");
            }
            Self::NoPositiveWeight => return write!(f, "at least one weight must be positive"),
            Self::ExceedsPopulation { name, value, population } => {
                return write!(
                    f,
                    "{name} = {value}, but it must be at most the population, {population}"
                );
            }
            Self::PopulationTooLarge => {
                return write!(f, "the counts must add up to at most {}", u64::MAX);
            }
            Self::NoPositiveCount => {
                return write!(f, "a hurdle needs a distribution that can give more than 0");
            }
            Self::NoCategories => return write!(f, "there must be at least one count"),
        };
        index.map_or(Ok(()), |index| write!(f, " (at index {index})"))
    }
}

impl core::error::Error for Error {}
