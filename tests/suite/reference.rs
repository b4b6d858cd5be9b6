//! Comparison with the multiprecision values of `tools/make_reference.py`.

use std::{env, fs};

use invariate::Unbounded;

use crate::support::{Law, relative_error};

/// The contract ends here; below it, errors are measured against this size.
const SMALLEST: f64 = 1e-300;

struct Row {
    region: String,
    law: Law,
    k: u64,
    /// In the order of [`Law::probabilities`].
    values: [f64; 6],
}

/// The region of the laws and counts that only Python and R take.
const BEYOND: &str = "beyond u64";

/// The committed rows, or those of the file that `INVARIATE_REFERENCE` names.
fn text() -> String {
    let path = env::var("INVARIATE_REFERENCE").unwrap_or("tests/data/reference.csv".into());
    fs::read_to_string(path).unwrap()
}

fn error_of(got: f64, expected: f64) -> f64 {
    match expected.abs() < SMALLEST {
        true => (got - expected).abs() / SMALLEST,
        false => relative_error(got, expected),
    }
}

fn rows() -> Vec<Row> {
    let parse = |line: &str| {
        let fields: Vec<&str> = line.split(',').collect();
        let real = |i: usize| fields[i].parse::<f64>().unwrap();
        let count = |i: usize| fields[i].parse::<u64>().unwrap();
        let law = match fields[1] {
            "binomial" => Law::Binomial(count(2), real(3)),
            "hypergeometric" => Law::Hypergeometric(count(2), count(3), count(4)),
            "negative_binomial" => Law::NegativeBinomial(real(2), real(3)),
            "with_mean" => Law::WithMean(real(2), real(3)),
            "beta_binomial" => Law::BetaBinomial(count(2), real(3), real(4)),
            "inflated" => Law::Inflated(real(2), real(3), real(4)),
            "hurdle" => Law::Hurdle(real(2), real(3), real(4)),
            "poisson" => Law::Poisson(real(2)),
            other => panic!("unknown law {other}"),
        };
        let values = std::array::from_fn(|i| real(6 + i));
        Row { region: fields[0].into(), law, k: count(5), values }
    };
    text().lines().skip(1).filter(|line| !line.starts_with(BEYOND)).map(parse).collect()
}

#[test]
fn probabilities_are_accurate() {
    let mut misses = vec![];
    println!("{:24}     pmf     cdf      sf  ln_pmf  ln_cdf   ln_sf", "largest relative error");
    for region in rows().chunk_by(|a, b| a.region == b.region) {
        let (mut worst, mut worst_input) = ([0f64; 6], String::new());
        for &Row { law, k, values, .. } in region {
            for (i, (got, expected)) in law.probabilities(k).into_iter().zip(values).enumerate() {
                let error = error_of(got, expected);
                if worst.iter().all(|&known| error > known) {
                    worst_input = format!("{law:?} at {k}");
                }
                worst[i] = worst[i].max(error);
                if error.is_nan() || error > law.error_bound() {
                    misses.push(format!("{law:?} at {k}, column {i}: {got:e} for {expected:e}"));
                }
            }
        }
        let errors = worst.map(|e| format!("{e:8.1e}")).concat();
        println!("{:24}{errors}  {worst_input}", region[0].region);
    }
    assert!(misses.is_empty(), "{misses:#?}");
}

#[test]
fn quantiles_are_the_true_ones() {
    let mut tried = 0;
    for Row { law, k, values: [mass, cdf, sf, ..], .. } in rows() {
        // A level inside the step at k, and further from its ends than any permitted error.
        for inset in [0.1 * mass, 0.9 * mass].into_iter().filter(|_| mass > SMALLEST) {
            if mass > 20.0 * law.error_bound() * cdf {
                assert_eq!(law.quantile(cdf - inset), Ok(k), "{law:?} at {:e}", cdf - inset);
                tried += 1;
            }
            if mass > 20.0 * law.error_bound() * sf {
                assert_eq!(law.inverse_sf(sf + inset), Ok(k), "{law:?} at {:e}", sf + inset);
                tried += 1;
            }
        }
    }
    assert!(tried > 1000);
}

#[test]
fn probabilities_beyond_u64_are_accurate() {
    let mut misses = vec![];
    for line in text().lines().filter(|line| line.starts_with(BEYOND)) {
        let fields: Vec<&str> = line.split(',').collect();
        let [a, b, k] = [2, 3, 5].map(|i| fields[i].parse::<f64>().unwrap());
        let law = match fields[1] {
            "binomial" => Unbounded::Binomial { n: a, p: b },
            "negative_binomial" => Unbounded::NegativeBinomial { r: a, p: b },
            _ => Unbounded::WithMean { mean: a, r: b },
        };
        let law = law.with_zeros(0.0, false).unwrap();
        let [mass, lower, upper] = [law.mass(k), law.tail(k, false), law.tail(k, true)];
        let got = [mass.0, lower.0, upper.0, mass.1, lower.1, upper.1];
        let is_close = |i: usize| error_of(got[i], fields[6 + i].parse().unwrap()) < 2e-14;
        if !(0..6).all(is_close) {
            misses.push(format!("{line} gave {got:?}"));
        }
    }
    assert!(misses.is_empty(), "{misses:#?}");
}
