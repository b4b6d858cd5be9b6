//! The gamma law, and uniform numbers.

use std::{env, fs};

use invariate::{Error, Gamma, Stream, batch, prelude::*, uniform};
use rand::{Rng, RngExt};
use statrs::distribution::ContinuousCDF;

use crate::support::{PINNED_GAMMA_DIGEST, Script, gamma_digest, seeded};

/// The error that the contract allows at `x`, over 3e-14.
fn unit(x: f64) -> f64 {
    x.max(1e-300) * (1.0 - x.max(1e-300).ln().min(0.0))
}

#[test]
fn quantiles_match_the_reference() {
    let table = env::var("INVARIATE_GAMMA_REFERENCE")
        .map_or(include_str!("../data/gamma.csv").into(), |path| fs::read_to_string(path).unwrap());
    let mut worst = (0.0, "");
    for row in table.lines().skip(1) {
        let numbers: Vec<f64> = row.split(',').map(|field| field.parse().unwrap()).collect();
        let (law, tail, expected) = (Gamma::new(numbers[0], 1.0).unwrap(), numbers[1], numbers[2]);
        let got = if tail > 0.0 { law.quantile(tail) } else { law.inverse_sf(-tail) }.unwrap();
        let error = (got - expected).abs() / unit(expected);
        assert!(error < 3e-14, "{row}: {got:e}");
        worst = if error > worst.0 { (error, row) } else { worst };
    }
    println!("largest error {:.1e}, at {}", worst.0, worst.1);
}

#[test]
fn a_draw_is_the_quantile_of_its_word_on_every_path() {
    let rng = &mut seeded(1);
    for len in [0, 1, 3, 16, 17, 3000] {
        let exponent =
            |rng: &mut dyn Rng| [3.0, 230.0][rng.random_range(0..2)] * rng.random_range(-1.0..1.0);
        let shapes: Vec<f64> =
            (0..len).map(|i| f64::from(i % 50 > 0) * f64::exp(exponent(rng))).collect();
        let word = |i| {
            (rng.random::<i64>() >> if i % 4 == 0 { rng.random_range(0..64) } else { 0 }) as u64
        };
        let (words, mut out): (Vec<u64>, _) = ((0..len).map(word).collect(), vec![0.0; len]);
        batch::gamma(&mut Script(&words), &shapes[..], 0.3, &mut out).unwrap();
        for ((&shape, &word), x) in shapes.iter().zip(&words).zip(out) {
            let law = Gamma::new(shape, 0.3).unwrap();
            assert_eq!([law.variate(word), law.sample(&mut Script(&[word]))], [x; 2]);
            let level = |word: u64| (word as f64 + 0.5) / 2f64.powi(64);
            let quantile = if word < 1 << 63 {
                law.quantile(level(word))
            } else {
                law.inverse_sf(level(!word))
            };
            assert!((quantile.unwrap() - x).abs() <= 3e-14 * unit(x), "{law:?} {word}");
            assert!(law.variate(word.saturating_add(1 << 12)) >= x - 6e-14 * unit(x));
        }
    }
}

#[test]
fn draws_pass_a_kolmogorov_smirnov_test() {
    for (key, shape) in (0..).zip([0.1, 1.0, 4.9, 5.0, 300.0]) {
        let mut draws = vec![0.0; 20_000];
        batch::gamma(&mut Stream::new(5, key), shape, 2.0, &mut draws).unwrap();
        draws.sort_by(f64::total_cmp);
        let (law, len) =
            (statrs::distribution::Gamma::new(shape, 0.5).unwrap(), draws.len() as f64);
        let gaps =
            (0..).zip(draws).map(|(i, x)| (law.cdf(x) * len - f64::from(i) - 0.5).abs() + 0.5);
        // Its statistic is over this once in a thousand times.
        assert!(gaps.fold(0.0, f64::max) < 1.95 * len.sqrt(), "{shape}");
    }
}

#[test]
fn the_ends_and_the_limits() {
    let law = Gamma::new(2.0, 3.0).unwrap();
    assert_eq!([law.quantile(0.0), law.inverse_sf(1.0)], [Ok(0.0), Ok(0.0)]);
    for refused in
        [law.quantile(1.0), law.inverse_sf(0.0), law.quantile(-0.1), law.quantile(f64::NAN)]
    {
        assert!(refused.is_err());
    }
    assert!(law.quantile(5e-324).unwrap() > 0.0 && law.inverse_sf(5e-324).unwrap() < 2300.0);
    for (shape, scale) in [(0.0, 1.0), (1.0, 0.0)] {
        let law = Gamma::new(shape, scale).unwrap();
        assert_eq!((law.variate(u64::MAX), law.quantile(1.0)), (0.0, Ok(0.0)));
    }
    assert_eq!([uniform(0), uniform(u64::MAX)], [f64::EPSILON / 2.0, 1.0 - f64::EPSILON / 2.0]);
}

#[test]
fn a_bad_parameter_is_named_and_nothing_is_drawn() {
    for bad in [-1.0, f64::NAN, f64::INFINITY, 1e307] {
        let (stream, out) = (&mut Stream::new(1, 2), &mut [7.0; 2]);
        let error = batch::gamma(stream, &[1.0, bad], 1.0, out).unwrap_err();
        assert!(matches!(error, Error::OutOfRange { name: "shape", index: Some(1), .. }));
        let error = batch::gamma(stream, 100.0, bad, out).unwrap_err();
        assert!(matches!(error, Error::OutOfRange { name: "scale", index: None, .. }));
        assert!(batch::gamma(stream, &[1.0; 3], 1.0, out).is_err());
        assert_eq!((stream.position(), *out), (0, [7.0; 2]));
    }
}

#[test]
fn draws_are_as_pinned() {
    assert_eq!(gamma_digest(), PINNED_GAMMA_DIGEST);
}
