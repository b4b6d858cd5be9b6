//! The lattice, one step of its reactions, and its exact moments.

use invariate::{Error, batch};
use rand::Rng;

pub const WIDTH: usize = 128;
pub const HEIGHT: usize = 64;

/// The mean number of molecules in a burst.
const BURST_SIZE: f64 = 40.0;

/// A molecule's chance in one step to decay, and to hop to a given neighbour.
const DECAY: f64 = 0.0005;
const HOP: f64 = 0.2;

/// Bursts in one step, in the edge voxel of row `y`. The source is a patch in the middle.
fn burst_rate(y: usize) -> f64 {
    let offset = (y as f64 - (HEIGHT - 1) as f64 / 2.0) / 6.0;
    0.6 * (-0.5 * offset * offset).exp()
}

/// Counts by column: voxel (x, y) is at x * `HEIGHT` + y. Molecules bounce off the walls.
pub struct Lattice {
    counts: Vec<u64>,
    drawn: Vec<u64>,
    arrived: Vec<u64>,
    pub draws: usize,
}

impl Default for Lattice {
    fn default() -> Self {
        let empty = vec![0; WIDTH * HEIGHT];
        Self { counts: empty.clone(), drawn: empty.clone(), arrived: empty, draws: 0 }
    }
}

impl Lattice {
    /// Bursts of geometric size add up to a negative binomial, whose r is their number.
    pub fn produce(&mut self, rng: &mut impl Rng) -> Result<(), Error> {
        let rates: [f64; HEIGHT] = std::array::from_fn(burst_rate);
        let made = &mut self.drawn[..HEIGHT];
        batch::negative_binomial(rng, &rates, 1.0 / (1.0 + BURST_SIZE), made)?;
        self.counts.iter_mut().zip(made).for_each(|(count, made)| *count += *made);
        self.draws += HEIGHT;
        Ok(())
    }

    pub fn decay(&mut self, rng: &mut impl Rng) -> Result<(), Error> {
        self.take(rng, DECAY)
    }

    /// Each direction takes its share of the molecules that the earlier ones have left.
    pub fn hop(&mut self, rng: &mut impl Rng) -> Result<(), Error> {
        self.arrived.fill(0);
        for (earlier, (dx, dy)) in (0..).zip([(-1, 0), (1, 0), (0, -1), (0, 1)]) {
            self.take(rng, HOP / (1.0 - f64::from(earlier) * HOP))?;
            for (x, column) in self.drawn.chunks(HEIGHT).enumerate() {
                let target = &mut self.arrived[neighbour(x, dx, WIDTH) * HEIGHT..][..HEIGHT];
                for (y, movers) in column.iter().enumerate() {
                    target[neighbour(y, dy, HEIGHT)] += movers;
                }
            }
        }
        self.counts.iter_mut().zip(&self.arrived).for_each(|(count, arrived)| *count += arrived);
        Ok(())
    }

    /// Moves each molecule to `drawn` with probability `p`. A binomial draw never exceeds its
    /// count, so none goes negative.
    fn take(&mut self, rng: &mut impl Rng, p: f64) -> Result<(), Error> {
        batch::binomial(rng, &self.counts, p, &mut self.drawn)?;
        self.counts.iter_mut().zip(&self.drawn).for_each(|(count, taken)| *count -= taken);
        self.draws += self.counts.len();
        Ok(())
    }

    pub fn count(&self, x: usize, y: usize) -> u64 {
        self.counts[x * HEIGHT + y]
    }

    pub fn total(&self) -> u64 {
        self.counts.iter().sum()
    }

    /// The molecules in each column.
    pub fn profile(&self) -> Vec<u64> {
        self.counts.chunks(HEIGHT).map(|column| column.iter().sum()).collect()
    }
}

fn neighbour(position: usize, step: isize, size: usize) -> usize {
    position.saturating_add_signed(step).min(size - 1)
}

#[derive(Clone, Copy, Default)]
pub struct Moments {
    pub mean: f64,
    pub variance: f64,
}

/// The moments of each column's count after `steps` steps.
///
/// Molecules move independently. So those of one step's production that are in a given column
/// later are a thinned negative binomial, and the steps add up.
pub fn exact_profile(steps: u64) -> [Moments; WIDTH] {
    let rate: f64 = (0..HEIGHT).map(burst_rate).sum();
    let mut moments = [Moments::default(); WIDTH];
    // The chance that a molecule of the current age is alive and in each column.
    let mut chances: [f64; WIDTH] = std::array::from_fn(|x| f64::from(x == 0));
    for _age in 0..steps {
        chances = std::array::from_fn(|x| {
            let beside = chances[neighbour(x, -1, WIDTH)] + chances[neighbour(x, 1, WIDTH)];
            (1.0 - DECAY) * ((1.0 - 2.0 * HOP) * chances[x] + HOP * beside)
        });
        for (column, chance) in moments.iter_mut().zip(chances) {
            let thinned_size = BURST_SIZE * chance;
            column.mean += rate * thinned_size;
            column.variance += rate * thinned_size * (1.0 + thinned_size);
        }
    }
    moments
}
