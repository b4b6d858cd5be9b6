mod family;
pub(crate) mod model;
mod small_table;
mod sum;

use super::hypergeometric::model::HypergeometricParameters;
use crate::distribution::shown_and_stored;
use crate::error::Error;
use crate::family::{Constructor, constructor};

/// The number of marked items among those that are drawn from a population, without replacement.
///
/// P(X = k) = C(marked, k) C(population - marked, drawn - k) / C(population, drawn), for k from
/// max(0, marked + drawn - population) to min(marked, drawn).
///
/// ```
/// use invariate::{Hypergeometric, prelude::*};
///
/// // A gene has 40 of a cell's 9000 reads. How many are left in a sample of 2000?
/// let law = Hypergeometric::new(9000, 40, 2000)?;
/// assert!(law.sample(&mut rand::rng()) <= 40);
/// assert_eq!(law.median(), 9);
/// # Ok::<(), invariate::Error>(())
/// ```
///
/// # Numerical notes
///
/// Any counts work, in a bounded time. The distribution's symmetries hold to the bit:
/// `marked` and `drawn` may change places, and either may be replaced by its complement. The
/// centre of a symmetric distribution is exactly 1/2.
#[derive(Clone, Copy, PartialEq)]
pub struct Hypergeometric(pub(crate) HypergeometricParameters);

impl Hypergeometric {
    /// The distribution with these counts. It has one value if `marked` or `drawn` is 0, or is the
    /// whole population.
    ///
    /// # Errors
    ///
    /// If `marked` or `drawn` is over the `population`.
    #[inline]
    pub fn new(population: u64, marked: u64, drawn: u64) -> Result<Self, Error> {
        Self::family_of(population, marked, drawn).map(Self)
    }

    /// The number of items.
    pub fn population(&self) -> u64 {
        self.0.population
    }

    /// The number of items that are marked.
    pub fn marked(&self) -> u64 {
        self.0.marked
    }

    /// The number of items that are drawn.
    pub fn drawn(&self) -> u64 {
        self.0.drawn
    }
}

constructor!(Hypergeometric(population = u64::MAX, marked = 1, drawn = 1;) -> HypergeometricParameters {
    is_ordinary(limits): (population <= limits.count) & (marked <= population) & (drawn <= population),
    check: Error::check_part("marked", marked, population).and(Error::check_part("drawn", drawn, population)),
    unchecked: HypergeometricParameters { population, marked, drawn },
});

/// The constructor of a hypergeometric law by the items of each kind.
pub struct ByKinds;

constructor!(ByKinds(marked = 1 << 62, unmarked = 1 << 62, drawn = 0;) -> HypergeometricParameters {
    // If the sum wraps, it is less than the marked items, and so fails the test.
    is_ordinary(limits): Hypergeometric::is_ordinary([marked.wrapping_add(unmarked), marked, drawn, 0], limits),
    check: (marked.checked_add(unmarked).ok_or(Error::PopulationTooLarge))
        .and_then(|population| Hypergeometric::new(population, marked, drawn)),
    unchecked: HypergeometricParameters { population: marked.wrapping_add(unmarked), marked, drawn },
});

shown_and_stored!(Hypergeometric { population: u64, marked: u64, drawn: u64 });
