//! A morphogen gradient on a 2-D lattice, with every draw made through `batch`.
//!
//! Molecules are made in bursts at the left edge, hop between voxels and decay. The run is checked
//! against the model's exact moments, and drawn to `target/reaction_diffusion.png`.

mod model;
mod picture;
#[path = "../plot/mod.rs"]
mod plot;

use std::time::Instant;

use indicatif::{ProgressBar, ProgressStyle};
use model::{HEIGHT, Lattice, WIDTH, exact_profile};
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

const STEPS: u64 = 8000;

/// In standard deviations. A correct run has a column beyond it for under one seed in 1000.
const GREATEST_DEVIATION: f64 = 5.0;

fn main() -> plot::Result {
    let (mut rng, mut lattice) = (Pcg64Mcg::seed_from_u64(2020), Lattice::default());
    let style = ProgressStyle::with_template("{bar:50} step {pos} of {len}")?;
    let progress = ProgressBar::new(STEPS).with_style(style);

    let start = Instant::now();
    for step in 0..STEPS {
        lattice.produce(&mut rng)?;
        lattice.decay(&mut rng)?;
        let before = lattice.total();
        lattice.hop(&mut rng)?;
        if lattice.total() != before {
            return Err(format!("hops did not conserve molecules in step {step}").into());
        }
        progress.inc(1);
    }
    let seconds = start.elapsed().as_secs_f64();
    progress.finish_and_clear();

    let draws = lattice.draws as f64;
    println!("{WIDTH} x {HEIGHT} voxels, {STEPS} steps, {} molecules at the end", lattice.total());
    println!(
        "{:.0} million draws in {seconds:.1} s: {:.0} million draws per second",
        draws / 1e6,
        draws / 1e6 / seconds
    );
    println!("hops conserved molecules in every step");

    let (profile, exact) = (lattice.profile(), exact_profile(STEPS));
    let deviation = (profile.iter().zip(&exact))
        .map(|(&count, exact)| (count as f64 - exact.mean).abs() / exact.variance.sqrt())
        .fold(0.0, f64::max);
    println!(
        "largest distance of a column from its exact mean: {deviation:.2} standard deviations"
    );
    println!("picture: {}", picture::write(&lattice, &exact)?.display());
    if deviation > GREATEST_DEVIATION {
        return Err("the profile disagrees with the exact mean".into());
    }
    Ok(())
}
