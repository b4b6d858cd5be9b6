//! Bad input gets a clear error and loses nothing.

use invariate::{Error, Geometric, batch, prelude::*};

use crate::support::{self, Law, Script, Source};

#[test]
fn a_bad_parameter_is_named_with_its_value() {
    for (law, start) in [
        (Law::Binomial(5, f64::NAN), "p = NaN"),
        (Law::Binomial(0, -1e-300), "p = -1e-300"),
        (Law::Binomial(5, 1f64.next_up()), "p = 1.0000000000000002"),
        (Law::NegativeBinomial(2.0, 0.0), "p = 0.0"),
        (Law::NegativeBinomial(0.0, 0.0), "p = 0.0"),
        (Law::NegativeBinomial(-2.0, 1.0), "r = -2.0"),
        (Law::NegativeBinomial(f64::INFINITY, 0.5), "r = inf"),
        (Law::WithMean(3.0, 0.0), "r = 0.0"),
        (Law::WithMean(0.0, -5e-324), "r = -5e-324"),
        (Law::WithMean(0.0, f64::NAN), "r = NaN"),
        (Law::WithMean(-3.0, 1.0), "mean = -3.0"),
        (Law::Poisson(f64::INFINITY), "mean = inf"),
        (Law::Poisson(1e20), "mean = 1e20"),
        (Law::Hypergeometric(5, 2, 6), "drawn = 6, but it must be at most the population, 5"),
        (Law::Hypergeometric(u64::MAX - 1, u64::MAX, 0), "marked = 18446744073709551615,"),
        (Law::BetaBinomial(5, -1.0, 1.0), "alpha = -1.0, but it must be at least 0"),
        (Law::BetaBinomial(5, 0.0, 0.0), "beta = 0.0, but it must be positive and finite, if"),
        (Law::BetaBinomial(0, f64::INFINITY, f64::INFINITY), "beta = inf"),
        (Law::Inflated(1.0, 1.0, f64::NAN), "extra_zeros = NaN"),
        (Law::Hurdle(1.0, 1.0, -1e-9), "zeros = -1e-9"),
    ] {
        let message = law.check().unwrap_err().to_string();
        assert!(message.starts_with(start), "{law:?}: {message}");
    }
}

#[test]
fn a_law_is_refused_just_when_its_last_draw_does_not_fit() {
    let families: [fn(f64) -> Law; 4] = [
        Law::Poisson,
        |mean| Law::WithMean(mean, 0.01),
        |mean| Law::WithMean(mean, 1e6),
        |r| Law::NegativeBinomial(r, 0.05),
    ];
    for family in families {
        let (mut accepted, mut refused) = (1f64, 1e30);
        while accepted.next_up() < refused {
            let middle = accepted.midpoint(refused);
            *(if family(middle).check().is_ok() { &mut accepted } else { &mut refused }) = middle;
        }
        assert!(matches!(family(refused).check(), Err(Error::DrawsTooLarge { .. })));
        assert!(
            family(accepted).variate(u64::MAX) > u64::MAX - (1 << 24),
            "{:?}",
            family(accepted)
        );
    }
}

#[test]
fn levels_are_checked() {
    let (bounded, unbounded) = (Law::Binomial(10, 0.3), Law::Poisson(3.0));
    for bad in [f64::NAN, -5e-324, 1f64.next_up(), f64::INFINITY] {
        assert!(matches!(bounded.quantile(bad), Err(Error::OutOfRange { name: "level", .. })));
        assert!(matches!(bounded.inverse_sf(bad), Err(Error::OutOfRange { name: "level", .. })));
    }
    assert_eq!([0.0, -0.0, 1.0].map(|u| bounded.quantile(u)), [Ok(0), Ok(0), Ok(10)]);
    assert_eq!([1.0, 0.0].map(|v| bounded.inverse_sf(v)), [Ok(0), Ok(10)]);
    assert_eq!((unbounded.quantile(0.0), unbounded.inverse_sf(1.0)), (Ok(0), Ok(0)));
    let beyond_u64 = Law::WithMean(1e17, 1.0).inverse_sf(1e-300);
    for result in [unbounded.quantile(1.0), unbounded.inverse_sf(0.0), beyond_u64] {
        assert!(matches!(result, Err(Error::QuantileTooLarge { .. })), "{result:?}");
    }
}

#[test]
fn a_refused_batch_draws_and_writes_nothing() {
    for (good, bad) in [
        (Law::Binomial(9, 0.5), Law::Binomial(9, 1.5)),
        (Law::NegativeBinomial(2.0, 0.5), Law::NegativeBinomial(2.0, 1e-30)),
        (Law::WithMean(2.0, 0.5), Law::WithMean(2.0, 0.0)),
        (Law::Poisson(2.0), Law::Poisson(f64::NAN)),
    ] {
        for (len, index) in [(1, 0), (5, 3), (1000, 999)] {
            let (mut laws, mut out, mut u) = (vec![good; len], vec![7; len], vec![0.5; len]);
            laws[index] = bad;
            let expected = format!("{} (at index {index})", bad.check().unwrap_err());
            for source in [Source::Words(&mut Script(&[])), Source::Levels(&u)] {
                let error = support::batch(&laws, source, &mut out).unwrap_err();
                assert_eq!(error.to_string(), expected);
            }
            (laws[index], u[index]) = (good, -0.1);
            let error = support::batch(&laws, Source::Levels(&u), &mut out).unwrap_err();
            assert!(matches!(error, Error::OutOfRange { index: Some(i), .. } if i == index));
            assert_eq!(out, vec![7; len]);
        }
    }
}

#[test]
fn slices_must_be_as_long_as_the_output() {
    let (rng, mut out) = (&mut Script(&[]), [7; 3]);
    let law = Poisson::new(1.0).unwrap();
    for (result, name) in [
        (batch::binomial(rng, &[1, 2], 0.5, &mut out), "n"),
        (batch::binomial(rng, &[1, 2, 3], &[0.5; 2], &mut out), "p"),
        (batch::poisson_quantiles(&[0.5; 2], 1.0, &mut out), "u"),
        (law.quantiles(&[0.5; 2], &mut out), "u"),
    ] {
        let expected = format!("{name} has length 2, but it must have length 3");
        assert_eq!(result.unwrap_err().to_string(), expected);
    }
    let unbounded = law.quantiles(&[0.5, 1.0, 0.5], &mut out);
    assert!(matches!(unbounded, Err(Error::QuantileTooLarge { index: Some(1), .. })));
    assert_eq!(out, [7; 3]);
    assert_eq!(batch::poisson(rng, &[], &mut []), Ok(()));
}

#[test]
fn a_bad_scalar_has_no_index_beside_a_slice_of_any_length() {
    let rng = &mut Script(&[]);
    for len in [0, 3, 200] {
        let (n, x, out) = (&[4; 200][..len], &[0.5; 200][..len], &mut vec![7; len]);
        for (result, culprit) in [
            (batch::binomial(rng, n, 1.5, out), "p"),
            (batch::binomial_quantiles(x, n, f64::NAN, out), "p"),
            (batch::negative_binomial(rng, -1.0, x, out), "r"),
            (batch::negative_binomial(rng, x, 0.0, out), "p"),
            (batch::negative_binomial_with_mean(rng, f64::INFINITY, x, out), "mean"),
            (batch::negative_binomial_with_mean_quantiles(x, x, -2.0, out), "r"),
            (batch::poisson(rng, -1.0, out), "mean"),
        ] {
            let named = matches!(result, Err(Error::OutOfRange { name, index: None, .. }) if name == culprit);
            assert!(named, "{result:?} for {len} elements");
        }
    }
    // These scalars are bad only beside some elements.
    let sizeless = batch::negative_binomial_with_mean(rng, &[0.0, 2.0], 0.0, &mut [0; 2]);
    assert!(matches!(sizeless, Err(Error::OutOfRange { name: "r", index: Some(1), .. })));
    let huge = batch::negative_binomial_with_mean(rng, 1e30, &[1e-40, 1.0], &mut [0; 2]);
    assert!(matches!(huge, Err(Error::DrawsTooLarge { index: Some(1), .. })));
}

#[test]
fn a_geometric_law_is_a_negative_binomial_whose_errors_name_p() {
    for p in [0.0, f64::NAN, 1.5, 1e-30] {
        let message = Geometric::new(p).unwrap_err().to_string();
        assert!(message.starts_with("p = "), "{message}");
    }
    for (p, word) in [1.0, 0.3, 1e-12].into_iter().flat_map(|p| [(p, 1 << 60), (p, u64::MAX)]) {
        let law = Geometric::new(p).unwrap();
        assert_eq!((law.p(), law.variate(word)), (p, Law::NegativeBinomial(1.0, p).variate(word)));
    }
}
