//! Batches over any iterator of laws.

use super::read_ahead::{Inputs, ReadAhead, fill_from};
use crate::buffer::Buffer;
use crate::distribution::CountDistribution;
use crate::error::Error;
use crate::family::{Family, Kind};
use crate::inversion::{
    BLOCK, LEAST_VECTOR_LEN, Level, checked_quantile, invert_each, is_ordinary_level,
};
use crate::math::instruction_set::{best_instruction_set, on_vectors};
use crate::words::WordSource;

/// An answer is twice as large as a count, so that stack holds fewer of them.
const ANSWERS: usize = BLOCK / 2;

/// Fewer masses than this do not fill a vector.
const LEAST_VECTOR_MASSES: usize = 4;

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
    ReadAhead::<_, _, _, BLOCK>::new(laws, move |source, counts| match D::Parameters::KIND {
        _ if counts.len() < LEAST_VECTOR_LEN => {
            source.fill(counts, |law| law.variate(rng.next_word()))
        }
        Kind::BinomialOrPoisson => draw_ahead::<_, BLOCK>(rng, source, counts),
        // These have larger kernels or more parameters, so the stack can hold fewer of them.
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
    ReadAhead::<_, _, _, BLOCK>::new(pairs, |source, counts| {
        if counts.len() < LEAST_VECTOR_LEN {
            return source.fill(counts, |(law, word)| law.variate(word));
        }
        let columns = &mut Default::default();
        let (laws, words) = source.unzip::<_, _, BLOCK>(counts.len(), columns, by_family);
        invert_each(laws, words, &mut counts[..laws.len()]);
        laws.len()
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
#[inline(always)]
pub fn quantiles<D: CountDistribution>(
    pairs: impl IntoIterator<Item = (D, f64)>,
) -> impl Iterator<Item = Result<u64, Error>> {
    let answers = ReadAhead::<_, _, _, ANSWERS>::new(pairs, |source, answers: &mut [Answer]| {
        if answers.len() < LEAST_VECTOR_LEN {
            return source.fill(answers, |(law, u)| Answer::new(law.family(), u));
        }
        let columns = &mut Default::default();
        let (laws, u) = source.unzip::<_, _, ANSWERS>(answers.len(), columns, by_family);
        if !u.iter().fold(true, |all, &u| all & is_ordinary_level(u)) {
            return fill_from(answers, laws.iter().zip(u).map(|(law, &u)| Answer::new(law, u)));
        }
        let mut counts = Buffer::<_, ANSWERS>::Unused;
        invert_each(laws, u, &mut counts.reserve(u.len())[..u.len()]);
        fill_from(answers, counts[..u.len()].iter().map(|&count| Answer(Ok(count))))
    });
    answers.enumerate().map(|(i, answer)| answer.0.map_err(|level| Error::of_level(level).at(i)))
}

/// A quantile, or the level that was refused: a whole error would take too much of the stack.
#[derive(Clone, Copy)]
struct Answer(Result<u64, f64>);

impl Default for Answer {
    #[inline]
    fn default() -> Self {
        Self(Ok(0))
    }
}

impl Answer {
    #[inline]
    fn new(law: &impl Family, u: f64) -> Self {
        Self(checked_quantile(law, u.target()).map_err(|_| u))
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
#[inline(always)]
pub fn ln_pmfs<D: CountDistribution>(
    pairs: impl IntoIterator<Item = (D, u64)>,
) -> impl Iterator<Item = f64> {
    ReadAhead::<_, _, _, BLOCK>::new(pairs, |source, logs| {
        if logs.len() < LEAST_VECTOR_MASSES {
            return source.fill(logs, |(law, k)| law.ln_pmf(k));
        }
        let columns = &mut Default::default();
        let (laws, counts) = source.unzip::<_, _, BLOCK>(logs.len(), columns, by_family);
        ln_masses(laws, counts, logs);
        laws.len()
    })
}

#[inline(always)]
fn by_family<D: CountDistribution, T>((law, other): (D, T)) -> (D::Parameters, T) {
    (*law.family(), other)
}

fn ln_masses<F: Family>(laws: &[F], counts: &[u64], logs: &mut [f64]) {
    on_vectors!(best_instruction_set(), _simd => {
        for ((ln, law), &k) in logs.iter_mut().zip(laws).zip(counts) {
            *ln = law.saddle_point(k).ln();
        }
    });
    for ((ln, law), &k) in logs.iter_mut().zip(laws).zip(counts) {
        if ln.is_nan() {
            *ln = law.model().mass(k).ln();
        }
    }
}
