//! The same binomials through each kind of batch.

use std::hint::black_box;

use invariate::{batch, prelude::*};
use rand::{Rng, RngExt};
use rand_pcg::Pcg64Mcg;

use super::changing::ordinary_trials;
use super::{Workload, all_of, column, each, generator, peers};

/// Batches of `len` elements, beside the same draws made one at a time.
pub fn batches_of(len: usize) -> Workload {
    let ((n, p), len) = (ordinary_trials(), black_box(len));
    let batches = move |rng: &mut Pcg64Mcg, out: &mut [u64]| {
        for ((out, n), p) in out.chunks_mut(len).zip(n.chunks(len)).zip(p.chunks(len)) {
            batch::binomial(rng, n, p, out).unwrap();
        }
    };
    let sample = each(|rng, i| Binomial::new(n[i], p[i]).unwrap().sample(rng));
    Workload::new(format!("batches of {len}"), "sample", sample).with("batch", Box::new(batches))
}

pub fn with_levels() -> Workload {
    let ((n, p), mut rng) = (ordinary_trials(), generator());
    let u = column(|_| rng.random());
    let quantile = each(|_, i| Binomial::new(n[i], p[i]).unwrap().quantile(u[i]).unwrap());
    let pairs =
        move || n.iter().zip(p).zip(u).map(|((&n, &p), &u)| (Binomial::new(n, p).unwrap(), u));
    Workload::new("given levels", "quantile", quantile)
        .with(
            "binomial_quantiles",
            Box::new(move |_, out| batch::binomial_quantiles(u, n, p, out).unwrap()),
        )
        .with(
            "quantiles",
            Box::new(move |_, out| all_of(batch::quantiles(pairs()).map(Result::unwrap), out)),
        )
}

pub fn from_narrow_columns() -> Workload {
    let ((n, p), mut rng) = (ordinary_trials(), generator());
    let (n, p, words) =
        (column(|i| n[i] as u32), column(|i| p[i] as f32), column(|_| rng.next_u64()));
    let law = |(&n, &p): (&u32, &f32)| Binomial::new(n.into(), p.into()).unwrap();
    let laws = move || n.iter().zip(p).map(law);
    let peer = each(|rng, i| peers::binomial(n[i].into(), p[i].into()).sample(rng));
    Workload::new("columns of u32 and f32", "rand_distr", peer)
        .with("draws", Box::new(move |rng, out| all_of(batch::draws(rng, laws()), out)))
        .with(
            "variates",
            Box::new(move |_, out| all_of(batch::variates(laws().zip(words.iter().copied())), out)),
        )
}
