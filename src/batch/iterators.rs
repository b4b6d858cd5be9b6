//! Batches over any iterator of laws.

use rand::Rng;

use super::read_ahead::{ReadAhead, unzip_into};
use crate::distribution::CountDistribution;
use crate::error::Error;
use crate::family::{Family, Kind};
use crate::inversion::{BLOCK, Level, checked_quantile, invert_each, is_plain_level};
use crate::math::instruction_set::{best_instruction_set, on_vectors};

/// Two blocks share the cost of setting one up, where a stack of 32 KiB has room for them.
const TWO_BLOCKS: usize = 2 * BLOCK;

/// One draw from each law, as [`sample`](rand::distr::Distribution::sample) gives them in turn.
///
/// It takes up to 256 laws at a time, and a word for each. So if you stop early, `rng` has moved on
/// by up to 255 words more than you saw draws. To avoid that, put `take` on the laws, not on the
/// draws.
///
/// ```
/// use invariate::{Binomial, batch};
///
/// let (infected, recovery): ([u32; 3], [f32; 3]) = ([120, 0, 45_000], [0.1, 0.2, 0.15]);
/// let law = |(n, p): (u32, f32)| Binomial::new(n.into(), p.into()).unwrap();
/// let laws = infected.into_iter().zip(recovery).map(law);
/// let recovered: Vec<u32> = batch::draws(&mut rand::rng(), laws).map(|k| k as u32).collect();
/// assert_eq!(recovered[1], 0);
/// ```
#[inline]
pub fn draws<R: Rng + ?Sized, D: CountDistribution>(
    rng: &mut R,
    laws: impl IntoIterator<Item = D>,
) -> impl Iterator<Item = u64> {
    ReadAhead::new(laws, 0, move |source, counts: &mut [u64; TWO_BLOCKS]| {
        let mut draw = |laws: &mut [D::Parameters]| {
            let len =
                unzip_into(source.map(|law| (*law.family(), ())), laws, &mut [(); TWO_BLOCKS]);
            let rng = &mut *rng;
            invert_each(&laws[..len], move |_| rng.next_u64(), &mut counts[..len]);
            len
        };
        match D::Parameters::KIND {
            // Its laws are half as large again.
            Kind::Urn => draw(&mut [Default::default(); BLOCK]),
            _ => draw(&mut [Default::default(); TWO_BLOCKS]),
        }
    })
}

/// The [`variate`](CountDistribution::variate) of each law for its word.
///
/// The words may come from any generator, or from a hash of an agent and a step.
///
/// ```
/// use invariate::{Poisson, batch};
///
/// let law = Poisson::new(100.0)?;
/// let pairs = [1 << 62, 1 << 63, 3 << 62].map(|word| (law, word));
/// assert!(batch::variates(pairs).eq([93, 100, 107]));
/// # Ok::<(), invariate::Error>(())
/// ```
#[inline]
pub fn variates<D: CountDistribution>(
    pairs: impl IntoIterator<Item = (D, u64)>,
) -> impl Iterator<Item = u64> {
    ReadAhead::new(pairs, 0, |source, counts: &mut [u64; BLOCK]| {
        let (mut laws, mut words) = ([D::Parameters::default(); BLOCK], [0; BLOCK]);
        let len =
            unzip_into(source.map(|(law, word)| (*law.family(), word)), &mut laws, &mut words);
        invert_each(&laws[..len], |i| words[i % BLOCK], &mut counts[..len]);
        len
    })
}

/// The [`quantile`](CountDistribution::quantile) of each law at its level.
///
/// A level that is refused gives an error with its index, and the others are still answered.
///
/// ```
/// use invariate::{Poisson, batch};
///
/// let law = Poisson::new(100.0)?;
/// let counts: Vec<_> = batch::quantiles([0.5, 1.5, 0.75].map(|u| (law, u))).collect();
/// assert!(matches!(counts[..], [Ok(100), Err(_), Ok(107)]));
/// # Ok::<(), invariate::Error>(())
/// ```
#[inline]
pub fn quantiles<D: CountDistribution>(
    pairs: impl IntoIterator<Item = (D, f64)>,
) -> impl Iterator<Item = Result<u64, Error>> {
    // To spare the stack, only the level of an error is kept.
    let answers =
        ReadAhead::new(pairs, Ok(0), |source, answers: &mut [Result<u64, f64>; BLOCK]| {
            let (mut laws, mut u) = ([D::Parameters::default(); BLOCK], [0.0; BLOCK]);
            let len = unzip_into(source.map(|(law, u)| (*law.family(), u)), &mut laws, &mut u);
            let (laws, mut counts) = (&laws[..len], [0; BLOCK]);
            if u.iter().fold(true, |all, &u| all & is_plain_level(u)) {
                invert_each(laws, |i| u[i % BLOCK], &mut counts[..len]);
                answers.iter_mut().zip(&counts).for_each(|(answer, &count)| *answer = Ok(count));
            } else {
                one_by_one(laws, &u, answers);
            }
            len
        });
    answers.enumerate().map(|(i, answer)| answer.map_err(|level| Error::of_level(level).at(i)))
}

#[cold]
fn one_by_one(laws: &[impl Family], u: &[f64], answers: &mut [Result<u64, f64>]) {
    for ((answer, law), &u) in answers.iter_mut().zip(laws).zip(u) {
        *answer = checked_quantile(law, u.target()).map_err(|_| u);
    }
}

/// The [`ln_pmf`](CountDistribution::ln_pmf) of each law at its count, to the bit.
///
/// ```
/// use invariate::{NegativeBinomial, batch};
///
/// let (means, reads) = ([10.0, 250.0], [7, 301]);
/// let laws = means.iter().map(|&mean| NegativeBinomial::with_mean(mean, 4.0).unwrap());
/// let ln_likelihood: f64 = batch::ln_pmfs(laws.zip(reads)).sum();
/// assert!(ln_likelihood < 0.0);
/// ```
#[inline]
pub fn ln_pmfs<D: CountDistribution>(
    pairs: impl IntoIterator<Item = (D, u64)>,
) -> impl Iterator<Item = f64> {
    ReadAhead::new(pairs, 0.0, |source, logs: &mut [f64; TWO_BLOCKS]| {
        let (mut laws, mut counts) = ([D::Parameters::default(); TWO_BLOCKS], [0; TWO_BLOCKS]);
        let len = unzip_into(source.map(|(law, k)| (*law.family(), k)), &mut laws, &mut counts);
        ln_masses(&laws[..len], &counts[..len], &mut logs[..len]);
        len
    })
}

fn ln_masses<F: Family>(laws: &[F], counts: &[u64], logs: &mut [f64]) {
    on_vectors!(best_instruction_set(), _simd => {
        for ((ln, law), &k) in logs.iter_mut().zip(laws).zip(counts) {
            *ln = law.saddle(k).ln();
        }
    });
    for ((ln, law), &k) in logs.iter_mut().zip(laws).zip(counts) {
        if ln.is_nan() {
            *ln = law.model().mass(k).ln();
        }
    }
}
