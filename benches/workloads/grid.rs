//! Every function of every law, for small counts and for wide laws, singly and in batches.

use invariate::{Geometric, Hypergeometric, ZeroModified, batch, prelude::*};
use rand::RngExt;
use rand_pcg::Pcg64Mcg;
use statrs::distribution::{self as theirs, Discrete, DiscreteCDF};

use super::changing::{genes, ordinary_trials};
use super::{DRAWS, Work, Workload, all_of, column, each, generator, log_uniform, peers};

/// statrs takes microseconds for a quantile, and for a hypergeometric tail.
const SLOW_CALLS: usize = 1000;

/// The workloads of one law, each named "law: function". statrs's counts are greater by `offset`.
fn functions_of<D: CountDistribution, P: Discrete<u64, f64> + DiscreteCDF<u64, f64>>(
    name: &str,
    law: impl Fn(usize) -> D + Copy + 'static,
    (peer, offset): (impl Fn(usize) -> P + Copy + 'static, u64),
    peer_draw: impl Fn(&mut Pcg64Mcg, usize) -> u64 + 'static,
) -> Vec<Workload> {
    let mut rng = generator();
    let (k, u) = (column(|i| law(i).sample(&mut rng)), column(|_| rng.random_range(0.001..0.999)));
    let with_batches = |function: &str, peer, single, in_parts: &dyn Fn(usize) -> Work| {
        Workload::new(format!("{name}: {function}"), "peer", peer)
            .with("single", single)
            .with("batches of 100", in_parts(100))
            .with("one batch", in_parts(DRAWS))
    };
    macro_rules! function {
        ($single:ident, $batch:ident, $x:ident, $bits:expr, $peer:expr) => {
            with_batches(
                stringify!($single),
                each(move |_, i| $peer(peer(i), $x[i])),
                each(move |_, i| $bits(law(i).$single($x[i]))),
                &|len| {
                    Box::new(move |_, out| {
                        for (first, out) in (0..).step_by(len).zip(out.chunks_mut(len)) {
                            let pairs = (first..first + out.len()).map(|i| (law(i), $x[i]));
                            all_of(batch::$batch(pairs).map($bits), out);
                        }
                    })
                },
            )
        };
    }
    let draws = |len: usize| -> Work {
        Box::new(move |rng, out| {
            for (first, out) in (0..).step_by(len).zip(out.chunks_mut(len)) {
                all_of(batch::draws(rng, (first..first + out.len()).map(law)), out);
            }
        })
    };
    let quantile = function!(quantile, quantiles, u, Result::unwrap, |p: P, u| p.inverse_cdf(u));
    let bits = f64::to_bits;
    vec![
        with_batches("sample", each(peer_draw), each(move |rng, i| law(i).sample(rng)), &draws),
        function!(pmf, pmfs, k, bits, |p: P, k| bits(p.pmf(k + offset))),
        function!(ln_pmf, ln_pmfs, k, bits, |p: P, k| bits(p.ln_pmf(k + offset))),
        function!(cdf, cdfs, k, bits, |p: P, k| bits(p.cdf(k + offset))),
        function!(sf, sfs, k, bits, |p: P, k| bits(p.sf(k + offset))),
        function!(ln_sf, ln_sfs, k, bits, |p: P, k| bits(p.sf(k + offset).ln())),
        Workload { len: SLOW_CALLS, ..quantile },
    ]
}

/// What a user of statrs would write around one of its laws.
#[derive(Clone, Copy)]
struct Inflated(theirs::NegativeBinomial, f64);

impl Discrete<u64, f64> for Inflated {
    fn pmf(&self, k: u64) -> f64 {
        f64::from(k == 0) * self.1 + (1.0 - self.1) * self.0.pmf(k)
    }

    fn ln_pmf(&self, k: u64) -> f64 {
        if k == 0 { self.pmf(0).ln() } else { (1.0 - self.1).ln() + self.0.ln_pmf(k) }
    }
}

impl DiscreteCDF<u64, f64> for Inflated {
    fn cdf(&self, k: u64) -> f64 {
        self.1 + (1.0 - self.1) * self.0.cdf(k)
    }
}

impl statrs::statistics::Min<u64> for Inflated {
    fn min(&self) -> u64 {
        0
    }
}

impl statrs::statistics::Max<u64> for Inflated {
    fn max(&self) -> u64 {
        u64::MAX
    }
}

fn laws_of(
    size: &str,
    (n, p): (&'static [u64], &'static [f64]),
    (mean, r): (&'static [f64], &'static [f64]),
) -> Vec<Workload> {
    let name = |law: &str| format!("{size} {law}");
    let own = move |i: usize| NegativeBinomial::with_mean(mean[i], r[i]).unwrap();
    let peer =
        move |i: usize| theirs::NegativeBinomial::new(r[i], r[i] / (r[i] + mean[i])).unwrap();
    let mixed = move |rng: &mut Pcg64Mcg, i: usize| {
        peers::negative_binomial(r[i], mean[i] / r[i]).sample(rng)
    };
    let success = column(|i| 1.0 / (1.0 + mean[i]));
    let table = column(|i| (n[i] as f64 * p[i]) as u64 + 5).iter();
    let table: &[_] = Vec::from_iter(table.map(|&part| [3 * part + 9, part, part + 3])).leak();
    let hypergeometric = functions_of(
        &name("hypergeometric"),
        |i| Hypergeometric::new(table[i][0], table[i][1], table[i][2]).unwrap(),
        (|i| theirs::Hypergeometric::new(table[i][0], table[i][1], table[i][2]).unwrap(), 0),
        |rng, i| peers::hypergeometric(table[i]).map_or(0, |peer| peer.sample(rng)),
    );
    [
        functions_of(
            &name("binomial"),
            |i| Binomial::new(n[i], p[i]).unwrap(),
            (|i| theirs::Binomial::new(p[i], n[i]).unwrap(), 0),
            |rng, i| peers::binomial(n[i], p[i]).sample(rng),
        ),
        functions_of(
            &name("Poisson"),
            |i| Poisson::new(mean[i]).unwrap(),
            (|i| theirs::Poisson::new(mean[i]).unwrap(), 0),
            |rng, i| peers::poisson(mean[i]).sample(rng),
        ),
        functions_of(&name("negative binomial"), own, (peer, 0), mixed),
        functions_of(
            &name("zero-inflated"),
            move |i| ZeroModified::inflated(own(i), 0.3).unwrap(),
            (move |i| Inflated(peer(i), 0.3), 0),
            move |rng, i| if rng.random_bool(0.3) { 0 } else { mixed(rng, i) },
        ),
        functions_of(
            &name("geometric"),
            |i| Geometric::new(success[i]).unwrap(),
            (|i| theirs::Geometric::new(success[i]).unwrap(), 1),
            |rng, i| rand_distr::Geometric::new(success[i]).unwrap().sample(rng),
        ),
        hypergeometric.into_iter().map(|each| Workload { len: SLOW_CALLS, ..each }).collect(),
    ]
    .into_iter()
    .flatten()
    .collect()
}

pub fn cells() -> Vec<Workload> {
    let rng = &mut generator();
    let few = column(|_| rng.random_range(1..=50));
    let chances = column(|i| if i < DRAWS / 2 { rng.random_range(0.05..0.95) } else { 0.5 });
    let sparse = (log_uniform(rng, 0.01..5.0), log_uniform(rng, 0.1..10.0));
    let mut cells = laws_of("small", (few, chances), sparse);
    cells.extend(laws_of("wide", ordinary_trials(), genes()));
    cells
}
