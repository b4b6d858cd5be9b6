//! The draws for given words. They are part of the API: a change here breaks users' results.

use std::fmt::Write;

use rand::Rng;

use crate::support::{Law, REGIONS, Source, batch, seeded};

/// Both ends, both far tails, and the middle.
const WORDS: [u64; 5] = [0, 1 << 44, 0x6a09_e667_f3bc_c908, !(1 << 54), u64::MAX];

/// Mixes every value into one number, in order.
fn digest(values: impl Iterator<Item = u64>) -> u64 {
    values.fold(0, |sum, value| (sum ^ value).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29))
}

/// The draws for `WORDS`, and digests of 2,000 seeded draws and of the tails that define them.
fn line(law: Law) -> String {
    let mut rng = seeded(1);
    let draws: Vec<u64> = (0..2000).map(|_| law.variate(rng.next_u64())).collect();
    let tails = draws.iter().flat_map(|&k| [law.cdf(k), law.sf(k)].map(f64::to_bits));
    let mut line = format!("{law:?} {:?}", WORDS.map(|word| law.variate(word)));
    write!(line, " {:016x} {:016x}", digest(draws.iter().copied()), digest(tails)).unwrap();
    line
}

#[test]
fn draws_are_as_pinned() {
    let pinned: Vec<&str> = include_str!("../data/pinned.txt").lines().collect();
    let drawn: Vec<String> = REGIONS.iter().map(|&law| line(law)).collect();
    let new: Vec<&str> = drawn.iter().map(String::as_str).filter(|l| !pinned.contains(l)).collect();
    assert!(new.is_empty(), "not in tests/data/pinned.txt:\n{}", new.join("\n"));
    let lost: Vec<_> = pinned.iter().filter(|&kept| !drawn.iter().any(|l| l == kept)).collect();
    assert!(lost.is_empty(), "pinned, but no longer in REGIONS: {lost:#?}");
}

#[test]
fn batches_give_the_pinned_draws() {
    for &law in REGIONS {
        let (mut rng, mut out) = (seeded(1), [0; 2000]);
        batch(&[law; 2000], Source::Words(&mut rng), &mut out).unwrap();
        assert!(line(law).contains(&format!("] {:016x} ", digest(out.into_iter()))), "{law:?}");
    }
}

#[cfg(feature = "alloc")]
#[test]
fn multinomial_draws_are_as_pinned() {
    use rand::distr::Distribution;

    let law = invariate::Multinomial::new(1_000_000, &[6.0, 1e-5, 0.0, 1.0, 2.0]).unwrap();
    assert_eq!(
        law.sample(&mut crate::support::Script(&WORDS[1..])),
        [664_419, 1, 0, 114_365, 221_215]
    );
}
