//! A law for each region, and what is pinned of it.

use invariate::{Gamma, Stream, batch, prelude::*};
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

use super::{Law, with};

/// Laws in each method's region, and on both sides of each boundary.
pub const REGIONS: &[Law] = &[
    // Zero or one, and the sequential search.
    Law::Binomial(1, 0.3),
    Law::Binomial(1000, 2e-5),
    Law::Binomial(100, 0.0099),
    Law::Binomial(100, 0.0101),
    Law::Binomial(40, 0.97),
    Law::Binomial(u64::MAX, 1e-19),
    Law::Poisson(0.2),
    Law::NegativeBinomial(3.0, 0.4),
    Law::WithMean(0.5, 0.01),
    // A variance of 4, where the series starts, and a mean of 12, where the sequential search ends.
    Law::Binomial(15, 0.5),
    Law::Binomial(17, 0.5),
    Law::Poisson(3.99),
    Law::Poisson(4.01),
    Law::Poisson(11.9),
    Law::Poisson(12.1),
    Law::WithMean(11.9, 20.0),
    Law::WithMean(12.1, 20.0),
    // The series.
    Law::Binomial(100, 0.4),
    Law::Binomial(5000, 0.98),
    Law::Binomial(1_000_000, 0.3),
    Law::Poisson(700.0),
    Law::NegativeBinomial(50.0, 0.4),
    Law::WithMean(30.0, f64::INFINITY),
    // Variances of 2^12 and 2^29 and a mean of 2^31, towards the wide series.
    Law::Poisson(4090.0),
    Law::Poisson(4100.0),
    Law::Poisson(5.3e8),
    Law::Poisson(5.4e8),
    Law::Binomial(4_200_000_000, 0.5),
    Law::Binomial(4_300_000_000, 0.5),
    Law::Binomial(u64::MAX, 0.75),
    Law::Poisson(1e19),
    Law::WithMean(1e15, 1e14),
    // The gamma limit: an overdispersion of 1 and of 8, an r of 3, and the skew that ends the
    // series.
    Law::WithMean(2.9, 3.0),
    Law::WithMean(3.1, 3.0),
    Law::WithMean(7.9, 1.0),
    Law::WithMean(8.1, 1.0),
    Law::WithMean(300.0, 2.99),
    Law::WithMean(300.0, 3.01),
    Law::WithMean(500.0, 12.0),
    Law::WithMean(500.0, 15.0),
    Law::NegativeBinomial(0.5, 0.001),
    Law::WithMean(40.0, 0.02),
    Law::WithMean(2e4, 40.0),
    // So wide that the search decides.
    Law::WithMean(1e10, 1.5),
    Law::NegativeBinomial(8.0, 1e-15),
    // The hypergeometric law: each way to fold it, and each way to its tails.
    Law::Hypergeometric(52, 4, 5),
    Law::Hypergeometric(100, 50, 49),
    Law::Hypergeometric(100, 90, 30),
    Law::Hypergeometric(100, 30, 90),
    Law::Hypergeometric(1000, 970, 800),
    Law::Hypergeometric(62, 31, 31),
    Law::Hypergeometric(66, 33, 33),
    Law::Hypergeometric(6390, 3195, 3195),
    Law::Hypergeometric(6410, 3205, 3205),
    Law::Hypergeometric(10_000, 1000, 3000),
    Law::Hypergeometric(5_000_000_000_000_000, 70_000_000, 300_000_000),
    Law::Hypergeometric(1_000_000_000_000, 700_000_000_000, 200_000_000_000),
    Law::Hypergeometric(u64::MAX, u64::MAX / 3, 40),
    Law::Hypergeometric(u64::MAX, u64::MAX / 3, u64::MAX / 5 * 3),
    // The beta-binomial: few trials, whole shapes, a U, a J, the fraction, and the integral.
    Law::BetaBinomial(12, 2.5, 4.0),
    Law::BetaBinomial(40, 3.0, 2.0),
    Law::BetaBinomial(300, 0.02, 0.05),
    Law::BetaBinomial(100, 0.24, 166.0),
    Law::BetaBinomial(2000, 90.0, 0.6),
    Law::BetaBinomial(5000, 7.5, 20.0),
    Law::BetaBinomial(50_000, 9000.0, 4000.5),
    Law::BetaBinomial(1000, 1e60, 3e60),
    Law::BetaBinomial(1_000_000_000_000, 1.5, 6.0),
    Law::BetaBinomial(u64::MAX, 400.0, 30.0),
    // Changed zeros: a step at 0 on each side of 1/2, and positive counts that are likely or not.
    Law::Inflated(10.0, 2.0, 0.3),
    Law::Inflated(700.0, f64::INFINITY, 0.8),
    Law::Hurdle(0.8, 0.5, 0.6),
    Law::Hurdle(300.0, 3.0, 0.1),
    Law::Hurdle(0.2, f64::INFINITY, 0.0),
    Law::Hurdle(1e-9, 4.0, 0.25),
    Law::BinomialHurdle(40, 0.97, 0.5),
    Law::BinomialHurdle(1000, 0.002, 0.0),
];

/// Mixes every value into one number, in order.
pub fn digest(values: impl Iterator<Item = u64>) -> u64 {
    values.fold(0, |sum, value| (sum ^ value).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29))
}

pub const PINNED_DRAWS: usize = 2000;

/// Digests of seeded draws, of the tails that define them, and of the same draws from a batch.
pub fn digests(law: Law) -> [u64; 3] {
    let rng = || Pcg64Mcg::seed_from_u64(1);
    with!(law, law => {
        let draws = || law.sample_iter(rng()).take(PINNED_DRAWS);
        let tails = draws().flat_map(|k| [law.cdf(k), law.sf(k)].map(f64::to_bits));
        [digest(draws()), digest(tails), digest(batch::draws(&mut rng(), [law; PINNED_DRAWS]))]
    })
}

/// The digest of draws from a keyed stream, across the end of its positions: Poisson counts, and
/// the rows that split them.
pub fn keyed_digest() -> u64 {
    let mut stream = Stream::new(2011, 1 << 40 | 7).at(u64::MAX - 100);
    let means: [f64; 300] = core::array::from_fn(|i| (i * i) as f64 / 1024.0);
    let (mut n, mut rows) = ([0; 300], [0; 1500]);
    batch::poisson(&mut stream, &means, &mut n).unwrap();
    batch::multinomial(&mut stream, &n, &[12.0, 1.0, 1.0, 1.0, 1.0], &mut rows).unwrap();
    digest(rows.into_iter().chain([stream.word(stream.position())]))
}

pub const PINNED_KEYED_DIGEST: u64 = 46_331_501_511_892_798;

/// The digest of gamma draws over a range of shapes: a batch, and single draws in both far tails.
pub fn gamma_digest() -> u64 {
    let shapes: [f64; 300] = core::array::from_fn(|i| (i * i * i + 1) as f64 / 4096.0);
    let mut draws = [0.0; 300];
    batch::gamma(&mut Stream::new(2011, 8), &shapes, 1.5, &mut draws).unwrap();
    let far = |shape| {
        [77, 1 << 45, 1 << 62, !77].map(|word| Gamma::new(shape, 1.0).unwrap().variate(word))
    };
    digest(draws.into_iter().chain(shapes.into_iter().flat_map(far)).map(f64::to_bits))
}

pub const PINNED_GAMMA_DIGEST: u64 = 10_160_114_456_972_998_574;
