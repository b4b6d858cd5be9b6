//! One stream split over threads, with the same result for any number of them.
//!
//! Draw i always takes word i, so a thread can jump its generator straight to its own part.

use std::error::Error;
use std::time::Instant;

use invariate::batch;
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;
use rayon::ThreadPoolBuilder;
use rayon::prelude::*;

const DRAWS: usize = 10_000_000;

fn draw_in_parallel(
    rng: &Pcg64Mcg,
    means: &[f64],
    out: &mut [u64],
) -> Result<(), invariate::Error> {
    let part = out.len().div_ceil(rayon::current_num_threads());
    out.par_chunks_mut(part).zip(means.par_chunks(part)).enumerate().try_for_each(
        |(index, (out, means))| {
            let mut rng = rng.clone();
            rng.advance((index * part) as u128);
            batch::poisson(&mut rng, means, out)
        },
    )
}

fn main() -> Result<(), Box<dyn Error>> {
    let rng = Pcg64Mcg::seed_from_u64(1);
    let means: Vec<f64> = (0..DRAWS).map(|i| 0.5 * (i % 10_000) as f64).collect();
    let mut serial = vec![0; DRAWS];
    batch::poisson(&mut rng.clone(), &means, &mut serial)?;

    let mut parallel = vec![0; DRAWS];
    for threads in [1, 2, 3, 8] {
        let pool = ThreadPoolBuilder::new().num_threads(threads).build()?;
        parallel.fill(u64::MAX);
        let start = Instant::now();
        pool.install(|| draw_in_parallel(&rng, &means, &mut parallel))?;
        let rate = DRAWS as f64 / start.elapsed().as_secs_f64() / 1e6;
        if parallel != serial {
            return Err(format!("the draws of {threads} threads differ from the serial run").into());
        }
        println!("threads: {threads}, equal to the serial run, {rate:.0} million draws per second");
    }
    Ok(())
}
