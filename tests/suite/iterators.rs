//! How the batches over iterators read their input. Their answers are among the properties.

use std::cell::Cell;

use invariate::{Error, Stream, batch, prelude::*};

use crate::support::{Script, seeded};

#[test]
fn they_are_lazy_and_read_256_laws_ahead() {
    let (rng, taken) = (&mut seeded(1), Cell::new(0));
    let endless =
        std::iter::repeat(Poisson::new(5.0).unwrap()).inspect(|_| taken.update(|n| n + 1));
    let mut draws = batch::draws(rng, endless);
    assert_eq!(taken.get(), 0);
    draws.nth(255);
    assert_eq!(taken.get(), 256);
    draws.next();
    assert_eq!(taken.get(), 512);
}

#[test]
fn a_stream_moves_by_the_draws_that_are_taken() {
    let (mut stream, law) = (Stream::new(1, 2), Poisson::new(1e6).unwrap());
    let mut drawn = vec![];
    for (offered, taken) in [(usize::MAX, 100), (5, 2), (300, 0), (700, 257), (40, 40)] {
        drawn.extend(batch::draws(&mut stream, std::iter::repeat_n(law, offered)).take(taken));
    }
    batch::draws(&mut stream, [law; 300]).for_each(|k| drawn.push(k));
    assert_eq!(stream.position(), 699);
    assert!((0..699).map(|i| law.variate(stream.word(i))).eq(drawn));
}

#[test]
fn every_way_to_consume_them_agrees() {
    for len in [0, 1, 11, 12, 15, 16, 255, 256, 257, 269, 700] {
        let pairs = (0..len).map(|i| (Binomial::new(i, 0.3).unwrap(), i << 54));
        let expected: Vec<u64> = pairs.clone().map(|(law, word)| law.variate(word)).collect();
        let mut variates = batch::variates(pairs);
        let mut got: Vec<u64> = variates.by_ref().take(3).collect();
        let left = expected.len() - got.len();
        assert_eq!(variates.size_hint(), (left, Some(left)));
        variates.for_each(|k| got.push(k));
        assert_eq!(got, expected);
    }
    assert_eq!(batch::draws(&mut Script(&[]), None::<Poisson>).next(), None);
}

#[test]
fn a_law_without_size_gives_0_among_poisson_laws() {
    let laws = [(0.0, 0.0), (2.0, f64::INFINITY)]
        .map(|(mean, r)| NegativeBinomial::with_mean(mean, r).unwrap());
    let pairs = (0..64).map(|i| (laws[usize::from(i % 16 > 0)], (i + 1) << 57));
    assert!(batch::variates(pairs.clone()).eq(pairs.map(|(law, word)| law.variate(word))));
}

#[test]
fn a_refused_level_has_its_own_error() {
    let mut u = [0.5; 600];
    (u[7], u[300]) = (f64::NAN, 1.0);
    let law = Poisson::new(10.0).unwrap();
    let counts: Vec<_> = batch::quantiles(u.map(|u| (law, u))).collect();
    assert!(matches!(counts[7], Err(Error::OutOfRange { name: "level", index: Some(7), .. })));
    assert!(matches!(counts[300], Err(Error::QuantileTooLarge { index: Some(300), .. })));
    assert_eq!(counts.iter().filter(|&&count| count == Ok(10)).count(), 598);
}

#[test]
fn the_ends_of_logarithms_are_those_of_levels() {
    let (bounded, endless) = (Binomial::new(50, 0.3).unwrap(), Poisson::new(3.0).unwrap());
    let ends = [f64::NEG_INFINITY, 0.0, -0.0];
    assert!(batch::inverse_ln_cdfs(ends.map(|ln| (bounded, ln))).eq([0, 50, 50].map(Ok)));
    assert!(batch::inverse_ln_sfs(ends.map(|ln| (bounded, ln))).eq([50, 0, 0].map(Ok)));

    // Empty laws are skipped, but their levels are still checked.
    let mut pairs = [(Poisson::new(0.0).unwrap(), -1.0); 300];
    (pairs[5].1, pairs[6].1, pairs[290]) = (1e-300, f64::NAN, (endless, -1e300));
    let counts: Vec<_> = batch::inverse_ln_sfs(pairs).collect();
    let message = "level = 1e-300, but it must be a logarithm, at most 0 (at index 5)";
    assert_eq!(counts[5].unwrap_err().to_string(), message);
    assert!(matches!(counts[6], Err(Error::OutOfRange { index: Some(6), .. })));
    assert!(matches!(counts[290], Err(Error::QuantileTooLarge { index: Some(290), .. })));
    assert_eq!(counts.iter().filter(|&&count| count == Ok(0)).count(), 297);
}
