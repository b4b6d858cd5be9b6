//! A guide table: the steps of one law's CDF, and an index into them by a level's leading bits.
//!
//! It is one more proposal. A level that is close to a step, or outside the table, is left open.

use super::level::Target;
use super::single::invert;
use crate::family::Family;
use crate::math::lanes::two_to;
use crate::probability::{Model, Side};

/// The band for a step, in units of 2^-32. The step and the level are each rounded down by under
/// one unit, and the recurrence is off by under 0.1 after the most steps.
const BAND: u32 = 2;

/// More cells than this for each step would gain nothing.
const MOST_CELLS_PER_STEP: usize = 256;

/// With fewer cells than this for each step, whether a cell holds one is too hard to predict, so
/// every lookup compares with the steps.
const SPARSE_CELLS_PER_STEP: usize = 32;

/// Marks a cell that holds no step, and so gives its count at once.
const CLEAR: u16 = 1 << 15;

/// The counts that a table covers.
#[derive(Clone, Copy)]
pub(crate) struct Extent {
    first: u64,
    /// One for each count, one before them, and a sentinel.
    pub steps: usize,
}

impl Extent {
    /// An index of a step has to fit beside [`CLEAR`].
    pub(crate) const MOST_STEPS: usize = CLEAR as usize - 1;

    /// The widest extent of at most `most_steps` that leaves out a tail of 2^-bits on each side,
    /// for one of `tail_bits`, which are in falling order.
    pub(crate) fn find(law: impl Family, tail_bits: &[i32], most_steps: usize) -> Option<Self> {
        tail_bits.iter().find_map(|bits| {
            let end = |side| invert(&law, Target { side, probability: two_to(-bits) });
            let first = end(Side::Lower)?;
            let steps = usize::try_from(end(Side::Upper)? - first).ok()?.checked_add(3)?;
            (steps <= most_steps.min(Self::MOST_STEPS)).then_some(Self { first, steps })
        })
    }

    /// A power of two, if `most_cells` is one.
    pub(crate) fn cells(self, most_cells: usize) -> usize {
        (self.steps * MOST_CELLS_PER_STEP).next_power_of_two().min(most_cells)
    }
}

/// Generic over its storage, which is on the stack for one `fill` and on the heap in a `Table`.
#[derive(Clone)]
pub(crate) struct Guide<Steps, Cells> {
    first: u64,
    /// Entry i is cdf(`first` + i - 1) in units of 2^-32, plus [`BAND`].
    steps: Steps,
    /// The first step that is not below the start of each cell, with [`CLEAR`] or not.
    cells: Cells,
    cell_shift: u32,
}

impl<Steps, Cells> Guide<Steps, Cells>
where
    Steps: AsRef<[u32]> + AsMut<[u32]>,
    Cells: AsRef<[u16]> + AsMut<[u16]>,
{
    /// Fills storage of the lengths that `extent` asks for.
    pub(crate) fn new(model: &Model, extent: Extent, mut steps: Steps, mut cells: Cells) -> Self {
        let first = extent.first;
        let mut sum = first.checked_sub(1).map_or(0.0, |k| model.tails(k).value(Side::Lower));
        let mut mass = model.pmf(first);
        for (i, step) in steps.as_mut().iter_mut().enumerate() {
            *step = ((sum * two_to(32)) as u32).saturating_add(BAND);
            sum += mass;
            mass *= model.mass_ratio(first.saturating_add(i as u64));
        }
        steps.as_mut()[extent.steps - 1] = u32::MAX;

        // Count the steps below each cell. Unlike a merge, this has no branch to mispredict.
        let index = cells.as_mut();
        let cell_shift = u32::BITS - index.len().ilog2();
        for (i, step) in steps.as_ref().iter().enumerate() {
            if let Some(next_cell) = index.get_mut((step >> cell_shift) as usize + 1) {
                *next_cell = i as u16 + 1;
            }
        }
        let is_sparse = index.len() >= SPARSE_CELLS_PER_STEP * extent.steps;
        let mut passed = 0;
        for (number, cell) in (0u32..).zip(index) {
            passed = passed.max(*cell);
            let last_level = number << cell_shift | ((1 << cell_shift) - 1);
            let is_clear = is_sparse && is_certain(steps.as_ref(), passed.into(), last_level);
            *cell = passed | if is_clear { CLEAR } else { 0 };
        }
        Self { first, steps, cells, cell_shift }
    }

    /// The quantile at a level with these leading bits, if the table is sure of it.
    #[inline(always)]
    pub(crate) fn look_up(&self, level: u32) -> Option<u64> {
        let cell = self.cells.as_ref()[(level >> self.cell_shift) as usize];
        if cell >= CLEAR {
            // In this order all but one addition is the same for every draw.
            return Some(self.first.wrapping_sub(u64::from(CLEAR) + 1).wrapping_add(cell.into()));
        }
        let (steps, mut i) = (self.steps.as_ref(), usize::from(cell));
        // The first comparison is a coin toss, so it gets no branch.
        i += usize::from(steps[i] < level);
        while steps[i] < level {
            i += 1;
        }
        is_certain(steps, i, level).then(|| self.first + (i as u64 - 1))
    }
}

/// Whether a level that is above step `i` - 1 is clear below step `i`, inside the table.
#[inline(always)]
fn is_certain(steps: &[u32], i: usize, level: u32) -> bool {
    steps[i].saturating_sub(level) > 2 * BAND && i.wrapping_sub(1) < steps.len() - 2
}
