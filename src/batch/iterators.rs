//! Batches over any iterator of distributions.

use super::read_ahead::{Inputs, Marks, ReadAhead};
use crate::distribution::CountDistribution;
use crate::engine::{BLOCK, FastPaths, Function, LEAST_VECTOR_LEN, Levels, refusal};
use crate::error::Error;
use crate::inversion::{Scale, Tail};
use crate::math::instruction_set::best_instruction_set;
use crate::words::{Source, WordSource};

/// One draw from each distribution, as [`sample`](rand::distr::Distribution::sample) gives them in
/// turn.
///
/// A [`Stream`](crate::Stream) moves by the draws that you take. A generator cannot step back, so if
/// you stop early it has also given words for up to 255 distributions that were read ahead. Those
/// words are used nowhere; to save them, put `take` on the distributions.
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
    let take = |rng: &mut &mut R, count, _| {
        R::shift(rng, 1);
        count
    };
    ReadAhead::new(laws, rng, take, |rng, source, counts, _| {
        let len = match counts.len() {
            ..LEAST_VECTOR_LEN => source.fill(counts, |law| law.variate(R::next_word(rng))),
            _ => draw_ahead(&mut (**rng).erased(), source, counts),
        };
        R::shift(rng, -len.cast_signed());
        len
    })
}

/// Draws from the next distributions, and returns their number.
#[inline(never)]
fn draw_ahead<D: CountDistribution>(
    words: &mut dyn Source,
    source: &mut Inputs<impl Iterator<Item = D>>,
    counts: &mut [u64],
) -> usize {
    let split = |law: D| (law.family(), None);
    source.with_laws((counts, BLOCK), split, |laws, counts| {
        D::Parameters::invert_batch(best_instruction_set(), laws, Levels::Words(words), counts)
    })
}

/// The [`variate`](CountDistribution::variate) of each distribution for its word.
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
    inverses(pairs, |word| word, Scale::Word, |count, _| count)
}

/// The [`quantile`](CountDistribution::quantile) of each distribution at its level.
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
    checked_inverses(pairs, Tail::Cdf)
}

/// The [`inverse_sf`](CountDistribution::inverse_sf) of each distribution at its level, as
/// [`quantiles`].
#[inline(always)]
pub fn inverse_sfs<D: CountDistribution>(
    pairs: impl IntoIterator<Item = (D, f64)>,
) -> impl Iterator<Item = Result<u64, Error>> {
    checked_inverses(pairs, Tail::Sf)
}

/// The [`inverse_ln_cdf`](CountDistribution::inverse_ln_cdf) of each distribution at its level, as
/// [`quantiles`].
#[inline(always)]
pub fn inverse_ln_cdfs<D: CountDistribution>(
    pairs: impl IntoIterator<Item = (D, f64)>,
) -> impl Iterator<Item = Result<u64, Error>> {
    checked_inverses(pairs, Tail::LnCdf)
}

/// The [`inverse_ln_sf`](CountDistribution::inverse_ln_sf) of each distribution at its level, as
/// [`quantiles`].
#[inline(always)]
pub fn inverse_ln_sfs<D: CountDistribution>(
    pairs: impl IntoIterator<Item = (D, f64)>,
) -> impl Iterator<Item = Result<u64, Error>> {
    checked_inverses(pairs, Tail::LnSf)
}

/// The [`ln_pmf`](CountDistribution::ln_pmf) of each distribution at its count, to the bit.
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
    probabilities(pairs, Function::LnPmf)
}

/// The [`pmf`](CountDistribution::pmf) of each distribution at its count, to the bit.
#[inline(always)]
pub fn pmfs<D: CountDistribution>(
    pairs: impl IntoIterator<Item = (D, u64)>,
) -> impl Iterator<Item = f64> {
    probabilities(pairs, Function::Pmf)
}

/// The [`cdf`](CountDistribution::cdf) of each distribution at its count, to the bit.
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
    probabilities(pairs, Function::Tail(Tail::Cdf))
}

/// The [`sf`](CountDistribution::sf) of each distribution at its count, to the bit.
#[inline(always)]
pub fn sfs<D: CountDistribution>(
    pairs: impl IntoIterator<Item = (D, u64)>,
) -> impl Iterator<Item = f64> {
    probabilities(pairs, Function::Tail(Tail::Sf))
}

/// The [`ln_cdf`](CountDistribution::ln_cdf) of each distribution at its count, to the bit.
#[inline(always)]
pub fn ln_cdfs<D: CountDistribution>(
    pairs: impl IntoIterator<Item = (D, u64)>,
) -> impl Iterator<Item = f64> {
    probabilities(pairs, Function::Tail(Tail::LnCdf))
}

/// The [`ln_sf`](CountDistribution::ln_sf) of each distribution at its count, to the bit.
#[inline(always)]
pub fn ln_sfs<D: CountDistribution>(
    pairs: impl IntoIterator<Item = (D, u64)>,
) -> impl Iterator<Item = f64> {
    probabilities(pairs, Function::Tail(Tail::LnSf))
}

/// `finish` gets each count; or the bits of a level that is refused, and its index.
#[inline(always)]
fn inverses<D: CountDistribution, V, T>(
    pairs: impl IntoIterator<Item = (D, V)>,
    bits: impl Fn(V) -> u64,
    scale: Scale,
    finish: impl Fn(u64, Option<usize>) -> T,
) -> impl Iterator<Item = T> {
    let finish = move |_: &mut (), slot, index| finish(slot, index);
    ReadAhead::new(pairs, (), finish, move |_, source, slots, refused: &mut Marks| {
        *refused = [0; _];
        let split = |(law, level): (D, V)| (law.family(), Some(bits(level)));
        source.with_laws((slots, BLOCK), split, |laws, slots| {
            let levels = Levels::InSlots { scale, refused };
            D::Parameters::invert_batch(best_instruction_set(), laws, levels, slots)
        })
    })
}

#[inline(always)]
fn checked_inverses<D: CountDistribution>(
    pairs: impl IntoIterator<Item = (D, f64)>,
    tail: Tail,
) -> impl Iterator<Item = Result<u64, Error>> {
    inverses(pairs, f64::to_bits, Scale::Tail(tail), move |slot, refused_at| match refused_at {
        Some(i) => Err(refusal(tail.at(f64::from_bits(slot))).at(i)),
        None => Ok(slot),
    })
}

#[inline(always)]
fn probabilities<D: CountDistribution>(
    pairs: impl IntoIterator<Item = (D, u64)>,
    function: Function,
) -> impl Iterator<Item = f64> {
    let value = |_: &mut (), bits, _| f64::from_bits(bits);
    ReadAhead::new(pairs, (), value, move |_, source, slots, _| {
        let split = |(law, k): (D, u64)| (law.family(), Some(k));
        source.with_laws((slots, BLOCK / 2), split, |laws, slots| {
            D::Parameters::evaluate_batch(best_instruction_set(), laws, function, slots)
        })
    })
}
