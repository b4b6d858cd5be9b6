use invariate::{Error, MultivariateHypergeometric, prelude::*};
use statrs::function::factorial::binomial as choices;

use crate::support::{SIGNIFICANCE, Script, p_value, relative_error, seeded};

/// Each way to draw six items, with its mass.
fn outcomes(counts: [u64; 3]) -> (Vec<[u64; 3]>, Vec<f64>) {
    let mass = |draw: [u64; 3]| {
        let ways: f64 = (0..3).map(|i| choices(counts[i], draw[i])).product();
        (draw, ways / choices(counts.iter().sum(), 6))
    };
    let draws = (0..=6).flat_map(|a| (0..=6 - a).map(move |b| [a, b, 6 - a - b]));
    draws.map(mass).filter(|&(_, mass)| mass > 0.0).unzip()
}

fn joint_fit(drawn: [u64; 3], claimed: [u64; 3]) -> f64 {
    let (draws, masses) = outcomes(claimed);
    let mut observed = vec![0; draws.len()];
    let law = MultivariateHypergeometric::new(&drawn, 6).unwrap();
    for draw in law.sample_iter(seeded(1)).take(200_000) {
        observed[draws.iter().position(|outcome| *outcome == *draw).unwrap()] += 1;
    }
    p_value(&observed, &masses)
}

#[test]
fn draws_and_masses_fit_the_joint_law() {
    for counts in [[3, 4, 2], [10, 0, 7], [30, 12, 20]] {
        assert!(joint_fit(counts, counts) > SIGNIFICANCE, "{counts:?}");
        let (law, (draws, masses)) =
            (MultivariateHypergeometric::new(&counts, 6).unwrap(), outcomes(counts));
        for (draw, mass) in draws.iter().zip(masses) {
            assert!(relative_error(law.pmf(draw).unwrap(), mass) < 1e-14, "{draw:?}");
            assert!(relative_error(law.ln_pmf(draw).unwrap(), mass.ln()) < 1e-14, "{draw:?}");
        }
        assert_eq!(
            (law.pmf(&[1, 1, 1]), law.ln_pmf(&[u64::MAX, 7, 0])),
            (Ok(0.0), Ok(f64::NEG_INFINITY))
        );
    }
    assert!(joint_fit([30, 13, 20], [30, 12, 20]) < SIGNIFICANCE);
}

#[test]
fn counts_add_up_from_one_word_fewer_than_categories() {
    let all: [&[u64]; 5] = [&[0], &[7], &[0, 5, 0, 0], &[1 << 63, 1, (1 << 63) - 2], &[1000; 9]];
    for counts in all {
        let population: u64 = counts.iter().sum();
        for (drawn, word) in [0, population / 3, population]
            .into_iter()
            .flat_map(|n| [(n, 0), (n, 1 << 62), (n, !0)])
        {
            let (words, mut out) = (vec![word; counts.len() - 1], vec![7; counts.len()]);
            let (law, mut script) =
                (MultivariateHypergeometric::new(counts, drawn).unwrap(), Script(&words));
            law.sample_into(&mut script, &mut out).unwrap();
            assert!(script.0.is_empty());
            assert_eq!(out.iter().sum::<u64>(), drawn);
            assert!(law.ln_pmf(&out).unwrap().is_finite(), "{out:?} of {counts:?}");
        }
    }
}

#[test]
fn bad_counts_and_outputs_are_refused() {
    assert_eq!(MultivariateHypergeometric::new(&[], 0), Err(Error::NoCategories));
    assert_eq!(MultivariateHypergeometric::new(&[u64::MAX, 1], 0), Err(Error::PopulationTooLarge));
    let error = MultivariateHypergeometric::new(&[2, 3], 6).unwrap_err();
    assert!(matches!(
        error,
        Error::ExceedsPopulation { name: "drawn", value: 6, population: 5, .. }
    ));
    let (law, mut out) = (MultivariateHypergeometric::new(&[2, 3], 4).unwrap(), [7; 3]);
    assert!(law.sample_into(&mut Script(&[]), &mut out).is_err() && law.pmf(&out).is_err());
    assert_eq!(out, [7; 3]);
}
