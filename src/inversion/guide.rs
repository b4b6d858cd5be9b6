//! A guide table: the steps of one law's CDF, and an index into them by a level's leading bits.
//!
//! ```text
//! i = buckets[leading bits of the level]    the first step that is not below that bucket
//! while steps[i] < level: i += 1
//! ```
//!
//! It is one more proposal. A level that is close to a step, or outside the table, is left open.

use super::{Level, Target};
use crate::math::lanes::two_to;
use crate::probability::{Model, Side};

/// The band for a step, in units of 2^-32. The step and the level are each rounded down by under
/// one unit, and the recurrence is off by under 0.1 after the most steps.
const BAND: u32 = 2;

/// More buckets than this for each step would gain nothing.
const MOST_BUCKETS_PER_STEP: usize = 256;

/// With fewer buckets than this for each step, whether a bucket holds one is too hard to predict,
/// so every lookup compares with the steps.
const SPARSE_BUCKETS_PER_STEP: usize = 32;

/// A smaller mass may have lost digits, so the next one is not derived from it.
const LEAST_CHAINED_MASS: f64 = 1e-250;

/// Marks a bucket that holds no step, and so gives its count at once.
const HAS_NO_STEP: u16 = 1 << 15;

/// The counts that a table covers.
#[derive(Clone, Copy)]
pub(crate) struct Extent {
    first: u64,
    /// One for each count, one before them, and a sentinel.
    pub steps: usize,
}

impl Extent {
    /// An index of a step has to fit beside [`HAS_NO_STEP`].
    pub(crate) const MOST_STEPS: usize = HAS_NO_STEP as usize - 1;

    /// The widest extent of at most `most_steps` that leaves out a tail of 2^-bits on each side,
    /// for one of `tail_bits`, which are in falling order. `invert` gives the law's quantiles.
    pub(crate) fn find(
        invert: &dyn Fn(Level) -> Option<u64>,
        tail_bits: &[i32],
        most_steps: usize,
    ) -> Option<Self> {
        tail_bits.iter().find_map(|bits| {
            let end = |side| invert(Target::of(side, two_to(-bits)).as_level());
            let first = end(Side::Lower)?;
            let steps = usize::try_from(end(Side::Upper)? - first).ok()?.checked_add(3)?;
            (steps <= most_steps.min(Self::MOST_STEPS)).then_some(Self { first, steps })
        })
    }

    /// The number of buckets, which is a power of two if `most_buckets` is.
    pub(crate) fn buckets(self, most_buckets: usize) -> usize {
        (self.steps * MOST_BUCKETS_PER_STEP).next_power_of_two().min(most_buckets)
    }
}

/// Generic over its storage, which is on the stack for one `fill` and on the heap in a `Table`.
#[derive(Clone)]
pub(crate) struct Guide<Steps, Buckets> {
    first: u64,
    /// Entry i is cdf(`first` + i - 1) in units of 2^-32, plus [`BAND`].
    steps: Steps,
    /// The first step that is not below the start of each bucket, with [`HAS_NO_STEP`] or not.
    buckets: Buckets,
    bucket_shift: u32,
}

impl<Steps, Buckets> Guide<Steps, Buckets>
where
    Steps: AsRef<[u32]> + AsMut<[u32]>,
    Buckets: AsRef<[u16]> + AsMut<[u16]>,
{
    /// Fills storage of the lengths that `extent` asks for.
    pub(crate) fn new(
        model: &impl Model,
        extent: Extent,
        mut steps: Steps,
        mut buckets: Buckets,
    ) -> Self {
        let first = extent.first;
        let mut sum = first.checked_sub(1).map_or(0.0, |k| model.tails(k).value(Side::Lower));
        let mut mass = model.pmf(first);
        for (i, step) in steps.as_mut().iter_mut().enumerate() {
            *step = ((sum * two_to(32)) as u32).saturating_add(BAND);
            sum += mass;
            let k = first.saturating_add(i as u64);
            // Between a spike at 0 and the body of a law, the masses can underflow.
            mass = match mass > LEAST_CHAINED_MASS {
                true => mass * model.mass_ratio(k),
                false => model.pmf(k.saturating_add(1)),
            };
        }
        steps.as_mut()[extent.steps - 1] = u32::MAX;

        // Count the steps below each bucket. Unlike a merge, this has no branch to mispredict.
        let index = buckets.as_mut();
        let bucket_shift = u32::BITS - index.len().ilog2();
        for (i, step) in steps.as_ref().iter().enumerate() {
            if let Some(next_bucket) = index.get_mut((step >> bucket_shift) as usize + 1) {
                *next_bucket = i as u16 + 1;
            }
        }
        let is_sparse = index.len() >= SPARSE_BUCKETS_PER_STEP * extent.steps;
        let mut passed = 0;
        for (number, bucket) in (0u32..).zip(index) {
            passed = passed.max(*bucket);
            let last_level = number << bucket_shift | ((1 << bucket_shift) - 1);
            let has_no_step = is_sparse && is_certain(steps.as_ref(), passed.into(), last_level);
            *bucket = passed | if has_no_step { HAS_NO_STEP } else { 0 };
        }
        Self { first, steps, buckets, bucket_shift }
    }

    /// The quantile at a level with these leading bits, if the table is sure of it.
    #[inline(always)]
    pub(crate) fn look_up(&self, level: u32) -> Option<u64> {
        let mut marked_step =
            usize::from(self.buckets.as_ref()[(level >> self.bucket_shift) as usize]);
        if marked_step < HAS_NO_STEP.into() {
            marked_step = self.scan(marked_step, level)? + usize::from(HAS_NO_STEP);
        }
        // In this order, only the last addition differs from draw to draw.
        Some(self.first.wrapping_sub(u64::from(HAS_NO_STEP) + 1).wrapping_add(marked_step as u64))
    }

    /// The first step from `i` on that is not below the level, if the table is sure of it.
    #[inline(always)]
    fn scan(&self, mut i: usize, level: u32) -> Option<usize> {
        let steps = self.steps.as_ref();
        // The first comparison is a coin toss, so it gets no branch.
        i += usize::from(steps[i] < level);
        while steps[i] < level {
            i += 1;
        }
        is_certain(steps, i, level).then_some(i)
    }
}

/// Whether a level that is above step `i` - 1 is safely below step `i`, inside the table.
#[inline(always)]
fn is_certain(steps: &[u32], i: usize, level: u32) -> bool {
    steps[i].saturating_sub(level) > 2 * BAND && i.wrapping_sub(1) < steps.len() - 2
}
