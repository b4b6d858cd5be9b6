//! Batches over any iterator of laws.

use super::probabilities::{Mass, Probability};
use super::read_ahead::{Inputs, Marks, ReadAhead};
use crate::buffer::Buffer;
use crate::distribution::CountDistribution;
use crate::error::Error;
use crate::family::{Family, Kind};
use crate::inversion::{
    BLOCK, LEAST_VECTOR_LEN, Scale, SliceLevel, Tail, Words, invert_each, invert_levels, refusal,
};
use crate::math::instruction_set::best_instruction_set;
use crate::words::WordSource;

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
#[inline(always)]
pub fn draws<R: WordSource + ?Sized, D: CountDistribution>(
    rng: &mut R,
    laws: impl IntoIterator<Item = D>,
) -> impl Iterator<Item = u64> {
    let count = |slot, _| slot;
    ReadAhead::new(laws, count, move |source, counts, _| match D::Parameters::KIND {
        _ if counts.len() < LEAST_VECTOR_LEN => {
            source.fill(counts, |law| law.variate(rng.next_word()))
        }
        // How far each kind reads ahead is released: it tells where `rng` is after an early stop.
        Kind::BinomialOrPoisson => draw_ahead::<_, BLOCK>(rng, source, counts),
        Kind::NegativeBinomial | Kind::Hypergeometric => {
            draw_ahead::<_, { BLOCK / 2 }>(rng, source, counts)
        }
    })
}

/// Draws from up to `MOST` laws, and returns their number.
#[inline(never)]
fn draw_ahead<D: CountDistribution, const MOST: usize>(
    rng: &mut (impl WordSource + ?Sized),
    source: &mut Inputs<impl Iterator<Item = D>>,
    counts: &mut [u64],
) -> usize {
    let (mut laws, most) = (Buffer::<_, MOST>::Unused, counts.len().min(MOST));
    let len = source.fill(&mut laws.reserve(most)[..most], |law| *law.family());
    invert_each(&laws[..len], rng, &mut counts[..len]);
    len
}

/// The [`variate`](CountDistribution::variate) of each law for its word.
///
/// The words may come from any generator, or from [`Stream::word`](crate::Stream::word).
///
/// ```
/// use invariate::{Poisson, batch};
///
/// let law = Poisson::new(100.0)?;
/// let pairs = [1 << 62, 1 << 63, 3 << 62].map(|word| (law, word));
/// assert!(batch::variates(pairs).eq([93, 100, 107]));
/// # Ok::<(), invariate::Error>(())
/// ```
#[inline(always)]
pub fn variates<D: CountDistribution>(
    pairs: impl IntoIterator<Item = (D, u64)>,
) -> impl Iterator<Item = u64> {
    inverses(pairs, Words, |count, _| count)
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
#[inline(always)]
pub fn quantiles<D: CountDistribution>(
    pairs: impl IntoIterator<Item = (D, f64)>,
) -> impl Iterator<Item = Result<u64, Error>> {
    checked_inverses(pairs, Tail::CDF)
}

/// The [`inverse_sf`](CountDistribution::inverse_sf) of each law at its level, as [`quantiles`].
#[inline(always)]
pub fn inverse_sfs<D: CountDistribution>(
    pairs: impl IntoIterator<Item = (D, f64)>,
) -> impl Iterator<Item = Result<u64, Error>> {
    checked_inverses(pairs, Tail::SF)
}

/// The [`inverse_ln_cdf`](CountDistribution::inverse_ln_cdf) of each law at its level, as [`quantiles`].
#[inline(always)]
pub fn inverse_ln_cdfs<D: CountDistribution>(
    pairs: impl IntoIterator<Item = (D, f64)>,
) -> impl Iterator<Item = Result<u64, Error>> {
    checked_inverses(pairs, Tail::LN_CDF)
}

/// The [`inverse_ln_sf`](CountDistribution::inverse_ln_sf) of each law at its level, as [`quantiles`].
#[inline(always)]
pub fn inverse_ln_sfs<D: CountDistribution>(
    pairs: impl IntoIterator<Item = (D, f64)>,
) -> impl Iterator<Item = Result<u64, Error>> {
    checked_inverses(pairs, Tail::LN_SF)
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
#[inline(always)]
pub fn ln_pmfs<D: CountDistribution>(
    pairs: impl IntoIterator<Item = (D, u64)>,
) -> impl Iterator<Item = f64> {
    probabilities(pairs, Mass::<true>)
}

/// The [`pmf`](CountDistribution::pmf) of each law at its count, to the bit.
#[inline(always)]
pub fn pmfs<D: CountDistribution>(
    pairs: impl IntoIterator<Item = (D, u64)>,
) -> impl Iterator<Item = f64> {
    probabilities(pairs, Mass::<false>)
}

/// The [`cdf`](CountDistribution::cdf) of each law at its count, to the bit.
///
/// ```
/// use invariate::{Poisson, batch};
///
/// let (law, counts) = (Poisson::new(2.0)?, [0, 1, 2, 50]);
/// let tails: Vec<f64> = batch::cdfs(counts.map(|k| (law, k))).collect();
/// assert!(tails.is_sorted() && tails[3] == 1.0);
/// # Ok::<(), invariate::Error>(())
/// ```
#[inline(always)]
pub fn cdfs<D: CountDistribution>(
    pairs: impl IntoIterator<Item = (D, u64)>,
) -> impl Iterator<Item = f64> {
    probabilities(pairs, Tail::CDF)
}

/// The [`sf`](CountDistribution::sf) of each law at its count, to the bit.
#[inline(always)]
pub fn sfs<D: CountDistribution>(
    pairs: impl IntoIterator<Item = (D, u64)>,
) -> impl Iterator<Item = f64> {
    probabilities(pairs, Tail::SF)
}

/// The [`ln_cdf`](CountDistribution::ln_cdf) of each law at its count, to the bit.
#[inline(always)]
pub fn ln_cdfs<D: CountDistribution>(
    pairs: impl IntoIterator<Item = (D, u64)>,
) -> impl Iterator<Item = f64> {
    probabilities(pairs, Tail::LN_CDF)
}

/// The [`ln_sf`](CountDistribution::ln_sf) of each law at its count, to the bit.
#[inline(always)]
pub fn ln_sfs<D: CountDistribution>(
    pairs: impl IntoIterator<Item = (D, u64)>,
) -> impl Iterator<Item = f64> {
    probabilities(pairs, Tail::LN_SF)
}

/// Each count, or the bits of a level that is marked as refused.
#[inline(always)]
fn inverses<D: CountDistribution, T>(
    pairs: impl IntoIterator<Item = (D, impl SliceLevel)>,
    scale: impl Scale,
    finish: impl Fn(u64, Option<usize>) -> T,
) -> impl Iterator<Item = T> {
    ReadAhead::new(pairs, finish, move |source, slots, refused: &mut Marks| {
        *refused = [0; _];
        let invert = |laws: &_, slots: &mut _| invert_levels(laws, scale, slots, refused);
        match const { size_of::<D>() <= 16 } {
            true => with_laws::<_, _, BLOCK>(source, slots, invert),
            false => with_laws::<_, _, { BLOCK / 2 }>(source, slots, invert),
        }
    })
}

#[inline(always)]
fn checked_inverses<D: CountDistribution>(
    pairs: impl IntoIterator<Item = (D, f64)>,
    tail: Tail,
) -> impl Iterator<Item = Result<u64, Error>> {
    inverses(pairs, tail, move |slot, refused_at| match refused_at {
        Some(i) => Err(refusal(tail.level(slot)).at(i)),
        None => Ok(slot),
    })
}

#[inline(always)]
fn probabilities<D: CountDistribution>(
    pairs: impl IntoIterator<Item = (D, u64)>,
    function: impl Probability,
) -> impl Iterator<Item = f64> {
    let value = |bits, _| f64::from_bits(bits);
    ReadAhead::new(pairs, value, move |source, slots, _| {
        with_laws::<_, _, { BLOCK / 2 }>(source, slots, |laws, slots| {
            function.of_each(best_instruction_set, laws, slots)
        })
    })
}

/// Reads up to `MOST` laws, lets `work` turn their slots into results, and returns their number.
/// They are on the stack, so a caller keeps them within 4 KiB.
#[inline(always)]
fn with_laws<D: CountDistribution, V: SliceLevel, const MOST: usize>(
    source: &mut Inputs<impl Iterator<Item = (D, V)>>,
    slots: &mut [u64],
    work: impl FnOnce(&[D::Parameters], &mut [u64]),
) -> usize {
    source.unzip::<_, MOST>(slots, |(law, own)| (*law.family(), own.bits()), work)
}
