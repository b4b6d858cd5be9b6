//! What is promised of the heap and the stack.

use std::process::Command;
use std::{env, thread};

use invariate::batch::{self, typed};
use invariate::{BetaBinomial, Error, Hypergeometric, Stream, ZeroModified, prelude::*};

use crate::support::{REGIONS, seeded, with};

#[test]
fn laws_and_batches_allocate_nothing() {
    let (rng, out, u) = (&mut seeded(1), &mut vec![0; 20_000], &vec![0.3; 20_000][..]);
    let n = &(0..20_000).collect::<Vec<u64>>()[..];
    let means = &n.iter().map(|&n| n as f64).collect::<Vec<_>>()[..];
    let (narrow, sizes) = (&mut vec![0u32; 20_000], &vec![50u32; 5000]);
    let counted = allocation_counter::measure(|| {
        typed::poisson(rng, means, narrow).unwrap();
        typed::thin(rng, narrow, 0.5f32).unwrap();
        typed::multinomial(rng, sizes, means, narrow).unwrap();
        for &law in REGIONS {
            with!(law, law => {
                out[0] = law.sample(rng);
                law.fill(rng, out);
                law.quantiles(u, out).unwrap();
                let pairs = || n[..600].iter().map(|&k| (law, k));
                out[0] =
                    batch::draws(rng, [law; 600]).chain(batch::variates(pairs())).fold(0, u64::max);
                assert!(batch::quantiles([(law, 0.3); 600]).all(|count| count.is_ok()));
                assert!(batch::ln_pmfs(pairs()).chain(batch::ln_sfs(pairs())).all(|ln| ln <= 0.0));
                assert!(batch::pmfs(pairs()).chain(batch::cdfs(pairs())).all(|p| p <= 1.0));
                assert!(batch::inverse_ln_sfs([(law, -3.0); 600]).all(|count| count.is_ok()));
            });
        }
        batch::binomial(rng, n, 0.01, out).unwrap();
        batch::negative_binomial(rng, means, 0.9, out).unwrap();
        batch::negative_binomial_with_mean(rng, means, 0.7, out).unwrap();
        batch::poisson_quantiles(u, means, out).unwrap();
        batch::multinomial(rng, &n[..5000], &means[..4], out).unwrap();
        batch::multinomial(rng, &n[..5000], means, out).unwrap();
        batch::multinomial(&mut Stream::new(1, 2), &n[..5000], means, out).unwrap();
    });
    assert_eq!(counted.count_total, 0);
}

type Batch<'a> = &'a (dyn Fn(&[f64], &[u64], &mut [u64]) + Sync);

/// Runs batches in threads of 32 KiB, on narrow laws and on wide ones. An overflow aborts a whole
/// program, so the test of this `name` runs itself in another.
fn on_a_small_stack(name: &str, batches: &[Batch]) {
    const KIB: &str = "INVARIATE_STACK_KIB";
    let Ok(kib) = env::var(KIB) else {
        let mut child = Command::new(env::current_exe().unwrap());
        let output =
            child.args(["--exact", &format!("memory::{name}")]).env(KIB, "32").output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        return assert!(String::from_utf8_lossy(&output.stdout).contains("1 passed"));
    };
    for (scale, batch) in
        [1.0, 1e6].into_iter().flat_map(|scale| batches.iter().map(move |own| (scale, own)))
    {
        let means: Vec<f64> = (0..1000).map(|i| scale * 1.02f64.powi(i - 200)).collect();
        let (n, mut out): (Vec<u64>, _) =
            (means.iter().map(|&mean| mean as u64).collect(), vec![0; 1000]);
        let small = thread::Builder::new().stack_size(kib.parse::<usize>().unwrap() << 10);
        thread::scope(|scope| {
            drop(small.spawn_scoped(scope, || batch(&means, &n, &mut out)).unwrap())
        });
        assert!(out[999] > 0);
    }
}

#[test]
#[cfg_attr(debug_assertions, ignore = "the promise is for builds without debug assertions")]
fn slices_fit_a_small_stack() {
    let u = vec![1e-9; 1000];
    on_a_small_stack(
        "slices_fit_a_small_stack",
        &[
            &|means, _, out| {
                batch::poisson(&mut seeded(1), &means[984..], &mut out[984..]).unwrap()
            },
            &|_, n, out| batch::binomial(&mut Stream::new(1, 2), n, 0.7, out).unwrap(),
            &|means, _, out| {
                batch::negative_binomial_with_mean(&mut seeded(1), means, 0.7, out).unwrap()
            },
            &|means, _, out| {
                batch::negative_binomial_with_mean(&mut seeded(1), means, 7.0, out).unwrap()
            },
            &|means, _, out| batch::negative_binomial_quantiles(&u, means, 0.1, out).unwrap(),
            &|means, _, out| {
                let (means, mut narrow) = (&means[..300], vec![0u32; 300]);
                typed::negative_binomial_with_mean(&mut seeded(1), means, 0.7f32, &mut narrow)
                    .unwrap();
                typed::thin(&mut Stream::new(1, 2), &mut narrow, 0.9).unwrap();
                out[999] = narrow.into_iter().map(u64::from).sum();
            },
            &|_, _, out| Poisson::new(30.0).unwrap().fill(&mut seeded(1), out),
        ],
    );
}

#[test]
#[cfg_attr(debug_assertions, ignore = "the promise is for builds without debug assertions")]
fn rows_fit_a_small_stack() {
    on_a_small_stack(
        "rows_fit_a_small_stack",
        &[
            &|means, n, out| {
                batch::multinomial(&mut Stream::new(1, 2), &n[800..], means, out).unwrap()
            },
            &|means, n, out| batch::multinomial(&mut seeded(1), &n[800..], means, out).unwrap(),
            &|means, n, out| {
                batch::multinomial(&mut seeded(1), &n[500..], &means[..2], out).unwrap()
            },
            &|means, _, out| {
                let mut narrow = vec![0u16; 1000];
                typed::multinomial(&mut seeded(1), &vec![900; 200], means, &mut narrow).unwrap();
                out[999] = narrow[999].into();
            },
        ],
    );
}

fn iterators_fit<D: CountDistribution>(name: &str, law: fn(u64) -> Result<D, Error>) {
    let law = |&n: &u64| law(n).unwrap();
    on_a_small_stack(
        name,
        &[
            &|_, n, out| out[999] = batch::draws(&mut Stream::new(1, 2), n.iter().map(law)).sum(),
            &|_, n, out| out[999] = batch::variates(n.iter().map(|n| (law(n), 1 << 60))).sum(),
            &|_, n, out| {
                out[999] = batch::quantiles(n.iter().map(|n| (law(n), 0.3))).flatten().sum()
            },
            &|_, n, out| {
                out[999] = batch::inverse_ln_sfs(n.iter().map(|n| (law(n), -800.0))).flatten().sum()
            },
            &|_, n, out| {
                out[999] = batch::cdfs(n.iter().map(|n| (law(n), n / 3))).sum::<f64>().to_bits()
            },
            &|_, n, out| {
                out[999] = batch::pmfs(n.iter().map(|n| (law(n), n / 3))).sum::<f64>().to_bits()
            },
        ],
    );
}

#[test]
#[cfg_attr(debug_assertions, ignore = "the promise is for builds without debug assertions")]
fn iterators_fit_a_small_stack() {
    let name = "iterators_fit_a_small_stack";
    iterators_fit(name, |n| Binomial::new(n, 0.3));
    iterators_fit(name, |n| NegativeBinomial::with_mean(n as f64, 0.1 + (n % 5) as f64));
    iterators_fit(name, |n| Hypergeometric::new(3 * n, n, n));
    iterators_fit(name, |n| BetaBinomial::new(n, 0.5 + (n % 5) as f64, 30.0));
    iterators_fit(name, |n| ZeroModified::inflated(Binomial::new(n, 0.3)?, 0.01));
    iterators_fit(name, |n| {
        ZeroModified::truncated(NegativeBinomial::with_mean(0.1 + n as f64, 2.0)?)
    });
}

#[cfg(feature = "alloc")]
#[test]
fn joint_draws_allocate_nothing() {
    let with_replacement = invariate::Multinomial::new(1000, &[1.0, 2.0, 3.0]).unwrap();
    let without = invariate::MultivariateHypergeometric::new(&[100, 200, 300], 50).unwrap();
    let counted = allocation_counter::measure(|| {
        with_replacement.sample_into(&mut seeded(1), &mut [0; 3]).unwrap();
        without.sample_into(&mut seeded(1), &mut [0; 3]).unwrap();
    });
    assert_eq!(counted.count_total, 0);
}

#[cfg(feature = "alloc")]
#[test]
fn a_table_holds_at_most_192_kib() {
    for mean in (0..120).map(|i| 1.4f64.powi(i)) {
        let law = Poisson::new(mean).unwrap();
        let counted = allocation_counter::measure(|| drop(invariate::Table::new(law)));
        assert!(counted.bytes_max <= 192 << 10, "{law:?}: {counted:?}");
    }
}
