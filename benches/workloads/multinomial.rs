//! Counts that are split among five categories.

use std::hint::black_box;

use invariate::{Multinomial, batch, prelude::*};
use rand::RngExt;
use rand_pcg::Pcg64Mcg;

use super::{Workload, column, each, generator, log_uniform, peers};

const WEIGHTS: [f64; 5] = [6.0, 1.0, 1.0, 1.0, 1.0];

pub fn one_law(n: u64) -> Workload {
    let (law, peer) = (Multinomial::new(n, &WEIGHTS).unwrap(), peers::multinomial(n, &WEIGHTS));
    let draw = each(move |rng, _| {
        let mut counts = [0; WEIGHTS.len()];
        law.sample_into(rng, &mut counts).unwrap();
        black_box(counts)[0]
    });
    let name = format!("multinomial, n = {n}, 5 categories");
    let workload = Workload::new(name, "statrs", each(move |rng, _| peer.sample(rng)));
    Workload { len: 1024, ..workload.with("invariate", draw) }
}

/// Rows with n from 0 to 1e4. The time is that of one count, a fifth of a row.
fn rows_of(name: &str, weights: &'static [f64], rows: usize) -> Workload {
    let sizes = log_uniform(&mut generator(), 0.5..1e4);
    let n = &column(|i| sizes[i] as u64)[..rows];
    let peer = move |rng: &mut Pcg64Mcg, out: &mut [u64]| {
        let rows = out.chunks_mut(WEIGHTS.len()).zip(weights.chunks(WEIGHTS.len()).cycle());
        rows.zip(n).for_each(|((row, weights), &n)| peers::split(rng, n, weights, row));
    };
    let workload = Workload::new(name, "rand_distr", Box::new(peer)).with(
        "multinomial",
        Box::new(move |rng, out| batch::multinomial(rng, n, weights, out).unwrap()),
    );
    Workload { len: rows * WEIGHTS.len(), ..workload }
}

pub fn rows() -> Vec<Workload> {
    const ROWS: usize = 8192;
    let mut rng = generator();
    let own = &column(|i| WEIGHTS[i % WEIGHTS.len()] * rng.random_range(0.5..2.0))
        [..ROWS * WEIGHTS.len()];
    vec![rows_of("shared weights", &WEIGHTS, ROWS), rows_of("weights for each row", own, ROWS)]
}
