//! The lattice, one step of its reactions, and its exact moments.

use invariate::{Error, Geometric, Stream, batch::typed, prelude::*};
use rayon::prelude::*;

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

/// Where a molecule goes in one step: it stays, or hops left, right, down or up.
const FATES: [f64; 5] = [1.0 - 4.0 * HOP, HOP, HOP, HOP, HOP];
type Fates = [u32; FATES.len()];

/// The voxels that a thread takes at a time. The result does not depend on it.
const PART: usize = 16 * HEIGHT;

/// Counts by column: voxel (x, y) is at x * `HEIGHT` + y. Molecules bounce off the walls.
#[derive(PartialEq)]
pub struct Lattice {
    seed: u64,
    counts: Vec<u32>,
    fates: Vec<Fates>,
}

impl Lattice {
    pub fn new(seed: u64) -> Self {
        Self {
            seed,
            counts: vec![0; WIDTH * HEIGHT],
            fates: vec![Fates::default(); WIDTH * HEIGHT],
        }
    }

    /// Each step has three keys, one for each kind of draw, so no two draws share a word.
    pub fn step(&mut self, number: u64) -> Result<(), Error> {
        let [births, deaths, hops] =
            [0, 1, 2].map(|kind| Stream::new(self.seed, 3 * number + kind));
        self.produce(births)?;
        self.decay(deaths)?;
        self.draw_fates(hops)?;
        self.gather();
        Ok(())
    }

    /// Bursts of geometric size add up to a negative binomial, whose r is their number.
    fn produce(&mut self, mut stream: Stream) -> Result<(), Error> {
        let (rates, mut made): ([f64; HEIGHT], _) = (std::array::from_fn(burst_rate), [0; HEIGHT]);
        typed::negative_binomial(&mut stream, &rates, 1.0 / (1.0 + BURST_SIZE), &mut made)?;
        self.counts.iter_mut().zip(made).for_each(|(count, made)| *count += made);
        Ok(())
    }

    /// Decay is rare, so it is quicker to count through all molecules and draw the gaps between
    /// those that decay, which are geometric, than to call `typed::thin` on every voxel.
    fn decay(&mut self, stream: Stream) -> Result<(), Error> {
        let (gaps, mut rng) = (Geometric::new(DECAY)?, stream.into_rng());
        let mut gap = gaps.sample(&mut rng);
        for count in &mut self.counts {
            let mut ahead = u64::from(*count);
            while gap < ahead {
                (ahead, *count) = (ahead - gap - 1, *count - 1);
                gap = gaps.sample(&mut rng);
            }
            gap -= ahead;
        }
        Ok(())
    }

    /// A voxel takes one word fewer than it has fates, so each part knows where its words start.
    fn draw_fates(&mut self, stream: Stream) -> Result<(), Error> {
        let parts = self.counts.par_chunks(PART).zip(self.fates.par_chunks_mut(PART));
        parts.enumerate().try_for_each(|(part, (counts, fates))| {
            let words = &mut stream.at((part * PART * (FATES.len() - 1)) as u64);
            typed::multinomial(words, counts, &FATES, fates.as_flattened_mut())
        })
    }

    /// Each voxel sums those that stayed and those that came. At a wall, its own come back.
    fn gather(&mut self) {
        let column = |x: usize| &self.fates[x * HEIGHT..][..HEIGHT];
        self.counts.par_chunks_mut(HEIGHT).enumerate().with_min_len(PART / HEIGHT).for_each(
            |(x, counts)| {
                let own = column(x);
                let (left, from_left) = if x > 0 { (column(x - 1), 2) } else { (own, 1) };
                let (right, from_right) = if x + 1 < WIDTH { (column(x + 1), 1) } else { (own, 2) };
                for (y, count) in counts.iter_mut().enumerate() {
                    let below = if y > 0 { own[y - 1][4] } else { own[y][3] };
                    let above = if y + 1 < HEIGHT { own[y + 1][3] } else { own[y][4] };
                    *count = own[y][0] + left[y][from_left] + right[y][from_right] + below + above;
                }
            },
        );
    }

    /// Whether every molecule of the last step's hops arrived somewhere.
    pub fn is_conserved(&self) -> bool {
        self.total() == sum(self.fates.as_flattened())
    }

    pub fn count(&self, x: usize, y: usize) -> u64 {
        self.counts[x * HEIGHT + y].into()
    }

    pub fn total(&self) -> u64 {
        sum(&self.counts)
    }

    /// The molecules in each column.
    pub fn profile(&self) -> Vec<u64> {
        self.counts.chunks(HEIGHT).map(sum).collect()
    }
}

fn sum(counts: &[u32]) -> u64 {
    counts.iter().copied().map(u64::from).sum()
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
