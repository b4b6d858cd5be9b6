//! Batches in narrow element types give the draws of the wide ones.

use std::fmt::Debug;

use invariate::batch::typed::{self, Count};
use invariate::{Error, batch};
use rand::{Rng, RngExt};

use crate::support::{Script, seeded};

/// Around a vector, a block and a span.
const LENGTHS: [usize; 9] = [0, 1, 7, 14, 16, 129, 256, 1000, 2500];

fn widen<C: Copy + TryInto<u64, Error: Debug>>(counts: &[C]) -> Vec<u64> {
    counts.iter().map(|&count| count.try_into().unwrap()).collect()
}

fn doubles(reals: &[f32]) -> Vec<f64> {
    reals.iter().map(|&real| real.into()).collect()
}

fn assert_as_wide<C: Count + From<u8> + TryInto<u64, Error: Debug>>() {
    let rng = &mut seeded(1);
    for (len, occupied) in LENGTHS.into_iter().flat_map(|len| [(len, 1.0), (len, 0.02)]) {
        let count = |_| C::from(if rng.random_bool(occupied) { rng.random() } else { 0 });
        let n: Vec<C> = (0..len).map(count).collect();
        let p: Vec<f32> = (0..len).map(|_| rng.random_range(0.5..1.0)).collect();
        let means: Vec<f32> = widen(&n).iter().map(|&n| n as f32 / 8.0).collect();
        let (wide_n, wide_p, wide_means) = (&widen(&n), &doubles(&p), &doubles(&means));
        macro_rules! check {
            ($len:expr, $narrow:ident($($a:expr),*), $wide:ident($($b:expr),*)) => {
                let (mut narrow, mut wide) = (n.repeat($len / len.max(1)), vec![0; $len]);
                let (mut first, mut second) = (seeded(2), seeded(2));
                typed::$narrow(&mut first, $($a,)* &mut narrow).unwrap();
                batch::$wide(&mut second, $($b,)* &mut wide).unwrap();
                assert_eq!((widen(&narrow), first.next_u64()), (wide, second.next_u64()));
            };
        }
        check!(len, binomial(&n, &p), binomial(wide_n, wide_p));
        check!(len, binomial(C::from(200), wide_p), binomial(200, wide_p));
        check!(len, poisson(&means), poisson(wide_means));
        check!(len, negative_binomial(&means, &p), negative_binomial(wide_means, wide_p));
        check!(
            len,
            negative_binomial_with_mean(&means, 40.0),
            negative_binomial_with_mean(wide_means, 40.0)
        );
        check!(3 * len, multinomial(&n, &[2f32, 0.0, 1.0]), multinomial(wide_n, &[2.0, 0.0, 1.0]));
        check!(5 * len, multinomial(&n, &p.repeat(5)), multinomial(wide_n, &wide_p.repeat(5)));

        let (mut thinned, mut wide) = (n.clone(), vec![0; len]);
        typed::thin(&mut seeded(3), &mut thinned, &p).unwrap();
        batch::binomial(&mut seeded(3), wide_n, wide_p, &mut wide).unwrap();
        assert_eq!(widen(&thinned), wide);
    }
}

#[test]
fn every_type_gives_the_same_draws() {
    assert_as_wide::<u8>();
    assert_as_wide::<u16>();
    assert_as_wide::<u32>();
    assert_as_wide::<u64>();
    assert_as_wide::<usize>();
}

#[test]
fn rows_of_any_width_give_the_same_draws() {
    for width in [1, 2, 17, 255, 256, 257, 3000] {
        let (n, rng) = ([0u32, 5, 70_000], &mut seeded(1));
        let weights: Vec<f32> = (0..3 * width).map(|_| rng.random()).collect();
        for weights in [&weights[..width], &weights] {
            let (mut narrow, mut wide) = (vec![0; 3 * width], vec![0; 3 * width]);
            typed::multinomial(&mut seeded(2), &n, weights, &mut narrow).unwrap();
            batch::multinomial(&mut seeded(2), &widen(&n), &doubles(weights), &mut wide).unwrap();
            assert_eq!(widen(&narrow), wide, "{width}");
        }
    }
}

#[test]
fn a_law_is_refused_just_when_its_last_draw_does_not_fit_the_type() {
    for mean in (100..180).map(f64::from) {
        let last = crate::support::Law::Poisson(mean).variate(u64::MAX);
        let (mut means, mut out) = ([1.0; 700], [7u8; 700]);
        means[650] = mean;
        if last <= 255 {
            typed::poisson(&mut Script(&[u64::MAX; 700]), &means, &mut out).unwrap();
            assert_eq!(u64::from(out[650]), last);
        } else {
            let error = typed::poisson(&mut Script(&[]), &means, &mut out).unwrap_err();
            assert!(matches!(error, Error::DrawsTooLarge { index: Some(650), .. }), "{error}");
            assert_eq!(out, [7; 700]);
        }
    }
}

#[test]
fn a_refused_thinning_keeps_its_counts() {
    let (mut n, mut p) = ([9u32; 3000], [0.5f32; 3000]);
    p[2999] = f32::NAN;
    let error = typed::thin(&mut Script(&[]), &mut n, &p).unwrap_err();
    assert!(matches!(error, Error::OutOfRange { name: "p", index: Some(2999), .. }));
    assert!(typed::thin(&mut Script(&[]), &mut n, &p[1..]).is_err());
    assert_eq!(n, [9; 3000]);
}

#[test]
fn parameters_may_be_boxed_or_mutable_and_laws_borrowed() {
    let (boxed, mut means): (Box<[f64]>, _) = (Box::new([3.0; 40]), [3.0; 40]);
    let (laws, mut out) = ([invariate::Poisson::new(3.0).unwrap(); 40], [[0; 40]; 2]);
    batch::poisson(&mut seeded(1), &boxed, &mut out[0]).unwrap();
    batch::poisson(&mut seeded(1), &mut means[..], &mut out[1]).unwrap();
    assert!(out.iter().all(|&out| batch::draws(&mut seeded(1), &laws).eq(out)));
}
