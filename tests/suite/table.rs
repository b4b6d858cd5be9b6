//! Guide tables give their law's own draws, beside the steps above all.

use invariate::{Table, prelude::*};
use rand::{Rng, RngExt};

use crate::support::{Law, REGIONS, Script, seeded, with};

/// Words at every distance from steps of the CDF, and at the ends.
fn words_beside_steps(law: Law) -> Vec<u64> {
    let (mut rng, mut words) = (seeded(1), vec![0, u64::MAX]);
    for _ in 0..300 {
        let word = rng.next_u64().cast_signed() >> (rng.random_range(0..40) - 16).max(0);
        let step = (law.cdf(law.variate(word.cast_unsigned())) * 2f64.powi(64)) as u64;
        for distance in [0, 1 << 12, 1 << 31, 1 << 32, 2 << 32, 3 << 32, 5 << 32, 1 << 45] {
            words.extend([step.saturating_sub(distance), step.saturating_add(distance)]);
        }
    }
    words
}

#[test]
fn tables_draw_what_their_laws_draw() {
    // The longest tables, where the recurrence has drifted most; and laws with one value.
    let others = [
        Law::Poisson(1.1e7),
        Law::Poisson(9e7),
        Law::WithMean(2300.0, 1.0),
        Law::Binomial(u64::MAX, 1.0 - 1e-13),
        Law::Binomial(u64::MAX, 1.0),
        Law::Poisson(0.0),
    ];
    for &law in REGIONS.iter().chain(&others) {
        let words = words_beside_steps(law);
        let expected: Vec<u64> = words.iter().map(|&word| law.variate(word)).collect();
        with!(law, d => {
            let tabled = Table::new(d).sample_iter(Script(&words)).take(words.len());
            assert!(tabled.eq(expected.iter().copied()), "{law:?}");
            // Long enough for `fill` to make its largest table.
            let mut out = vec![0; 15 * words.len()];
            if d.variance() < 1e7 {
                d.fill(&mut Script(&words.repeat(15)), &mut out);
                assert!(out == expected.repeat(15), "{law:?}");
            }
        });
    }
}
