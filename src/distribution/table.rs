use alloc::boxed::Box;
use alloc::vec;
use core::fmt;

use rand::Rng;
use rand::distr::Distribution;

use super::count::CountDistribution;
use crate::engine::FastPaths;
use crate::family::Family;
use crate::inversion::{Extent, Guide, Level};

/// 64 KiB, beside at most 128 KiB of steps. More buckets lose more in the caches than they gain.
const MOST_BUCKETS: usize = 1 << 15;

/// The tails that a table may leave out, as powers of 1/2. Past the last it would miss too often.
const TAIL_BITS: [i32; 5] = [20, 16, 12, 8, 4];

/// A distribution with a guide table, for drawing one at a time from fixed parameters.
///
/// The draws are the distribution's own, word for word.
///
/// ```
/// use invariate::{Table, prelude::*};
///
/// let law = NegativeBinomial::with_mean(500.0, 0.5)?;
/// let table = Table::new(law);
/// let reads = table.sample(&mut rand::rng());
/// assert_eq!(table.variate(1 << 60), law.variate(1 << 60));
/// # Ok::<(), invariate::Error>(())
/// ```
///
/// # Numerical notes
///
/// A table takes at most 192 KiB, and covers under 2^15 counts: the body of a distribution whose
/// standard deviation is up to about 10,000. Its tails, and all of a wider distribution, take the
/// ordinary path. To fill a slice no `Table` is needed: [`fill`](CountDistribution::fill) makes its
/// own.
#[derive(Clone)]
pub struct Table<D> {
    law: D,
    guide: Option<HeapGuide>,
}

type HeapGuide = Guide<Box<[u32]>, Box<[u16]>>;

impl<D: CountDistribution> Table<D> {
    /// Tabulates `law`, in a time that is proportional to its width: some hundreds of
    /// microseconds for the largest table.
    pub fn new(law: D) -> Self {
        let invert = &|level| law.family().invert_out_of_line(level);
        let extent = Extent::find(invert, &TAIL_BITS, Extent::MOST_STEPS);
        let guide = extent.map(|extent| {
            let (steps, buckets) = (vec![0; extent.steps], vec![0; extent.buckets(MOST_BUCKETS)]);
            Guide::new(&law.family().model(), extent, steps.into(), buckets.into())
        });
        Self { law, guide }
    }

    /// The distribution that was tabulated.
    pub fn law(&self) -> &D {
        &self.law
    }

    /// The draw for a word, which is the distribution's [`variate`](CountDistribution::variate).
    #[inline(always)]
    pub fn variate(&self, word: u64) -> u64 {
        let Some(guide) = &self.guide else { return self.law.variate(word) };
        guide.look_up((word >> 32) as u32).unwrap_or_else(|| {
            self.law.family().invert_out_of_line(Level::word(word)).unwrap_or(u64::MAX)
        })
    }
}

impl<D: CountDistribution> Distribution<u64> for Table<D> {
    #[inline(always)]
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> u64 {
        self.variate(rng.next_u64())
    }
}

impl<D: PartialEq> PartialEq for Table<D> {
    fn eq(&self, other: &Self) -> bool {
        self.law == other.law
    }
}

impl<D: fmt::Debug> fmt::Debug for Table<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Table").field("law", &self.law).finish_non_exhaustive()
    }
}

super::older_rands!([D: CountDistribution] Table<D> => u64);

// A table is stored as its law.
super::stored_as!([L] Table<L>, L, |table| table.law, |law| Ok(Self::new(law)));
