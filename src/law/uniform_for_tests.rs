//! The least that a law needs, as an example to follow. It is compiled only in tests.

use crate::distribution::shown_and_stored;
use crate::engine::FastPaths;
use crate::error::Error;
use crate::family::{Family, Moments, constructor};
use crate::probability::{Model, Scaled, Side, Support, Tails};

/// Each of `width` counts from `first` on, with the same probability.
#[derive(Clone, Copy, PartialEq)]
pub struct Uniform(pub(crate) UniformParameters);

impl Uniform {
    /// # Errors
    ///
    /// If `width` is 0, or so large that a draw would not fit in `u64`.
    pub fn new(first: u64, width: u64) -> Result<Self, Error> {
        Self::family_of(first, width).map(Self)
    }

    /// The least count.
    pub fn first(&self) -> u64 {
        self.0.first
    }

    /// The number of counts.
    pub fn width(&self) -> u64 {
        self.0.width
    }
}

constructor!(Uniform(first = 0, width = 1;) -> UniformParameters {
    is_ordinary(limits): (width > 0) & (first.saturating_add(width) < limits.count),
    check: Error::unless(
        width > 0 && first.checked_add(width - 1).is_some(),
        "width",
        width as f64,
        "positive, and such that the last count fits in u64",
    ),
    unchecked: UniformParameters { first, width },
});

shown_and_stored!(Uniform { first: u64, width: u64 });

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct UniformParameters {
    first: u64,
    width: u64,
}

impl Model for UniformParameters {
    fn support(&self) -> Support {
        Support { first: self.first, last: Some(self.mode()) }
    }

    fn mode(&self) -> u64 {
        self.first + (self.width - 1)
    }

    fn inner_mass(&self, _k: u64) -> Scaled {
        Scaled::exactly(1.0 / self.width as f64)
    }

    fn inner_tails(&self, k: u64) -> Tails {
        let (lower, upper) = (k - self.first + 1, self.mode() - k);
        let side = if lower < upper { Side::Lower } else { Side::Upper };
        Tails::exactly(side, lower.min(upper) as f64 / self.width as f64)
    }
}

impl Family for UniformParameters {
    type Model = Self;
    const FIELDS: usize = 2;

    fn field(self, place: usize) -> u64 {
        [self.first, self.width][place]
    }

    fn from_fields(field: impl Fn(usize) -> u64) -> Self {
        Self { first: field(0), width: field(1) }
    }

    fn model(self) -> Self {
        self
    }

    fn moments(self) -> Moments {
        let (width, squared) = (self.width as f64, self.width as f64 * self.width as f64);
        let (mean, variance) = (self.first as f64 + (width - 1.0) / 2.0, (squared - 1.0) / 12.0);
        let kurtosis = -1.2 * (squared + 1.0) / (squared - 1.0);
        Moments { mean, variance, skewness: 0.0 / variance, kurtosis }
    }
}

impl FastPaths for UniformParameters {}
