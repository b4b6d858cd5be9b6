//! How the batches over iterators read their input. Their answers are among the properties.

use std::cell::Cell;

use invariate::{Error, batch, prelude::*};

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
fn every_way_to_consume_them_agrees() {
    for len in [0, 1, 15, 16, 255, 256, 257, 700] {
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
fn a_refused_level_has_its_own_error() {
    let mut u = [0.5; 600];
    (u[7], u[300]) = (f64::NAN, 1.0);
    let law = Poisson::new(10.0).unwrap();
    let counts: Vec<_> = batch::quantiles(u.map(|u| (law, u))).collect();
    assert!(matches!(counts[7], Err(Error::OutOfRange { name: "level", index: Some(7), .. })));
    assert!(matches!(counts[300], Err(Error::QuantileTooLarge { index: Some(300), .. })));
    assert_eq!(counts.iter().filter(|&&count| count == Ok(10)).count(), 598);
}
