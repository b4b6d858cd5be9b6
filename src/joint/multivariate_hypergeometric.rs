use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use rand::Rng;
use rand::distr::Distribution;

use super::masses;
use crate::distribution::{older_rands, stored_as};
use crate::engine::FastPaths;
use crate::error::Error;
use crate::law::hypergeometric::model::HypergeometricParameters;
use crate::words::WordSource;

/// The numbers of items of each category among those that are drawn, without replacement.
///
/// ```
/// use invariate::MultivariateHypergeometric;
///
/// // A cell's reads of four genes, downsampled to 100.
/// let law = MultivariateHypergeometric::new(&[700, 0, 250, 50], 100)?;
/// let mut kept = [0; 4];
/// law.sample_into(&mut rand::rng(), &mut kept)?;
/// assert_eq!(kept.iter().sum::<u64>(), 100);
/// # Ok::<(), invariate::Error>(())
/// ```
///
/// # Numerical notes
///
/// Each category but the last takes one word, always, for a
/// [`Hypergeometric`](crate::Hypergeometric) share of the draws that are left. Its count rises with
/// that word.
#[derive(Clone, Debug, PartialEq)]
pub struct MultivariateHypergeometric {
    counts: Box<[u64]>,
    population: u64,
    drawn: u64,
}

impl MultivariateHypergeometric {
    /// The distribution of `drawn` items from a population that has `counts[i]` of category i.
    ///
    /// # Errors
    ///
    /// If there are no counts, or their sum does not fit in `u64`, or is less than `drawn`.
    pub fn new(counts: &[u64], drawn: u64) -> Result<Self, Error> {
        if counts.is_empty() {
            return Err(Error::NoCategories);
        }
        let population = masses::total(counts).ok_or(Error::PopulationTooLarge)?;
        Error::check_part("drawn", drawn, population)?;
        Ok(Self { counts: counts.into(), population, drawn })
    }

    /// The number of items of each category.
    pub fn counts(&self) -> &[u64] {
        &self.counts
    }

    /// The number of items that are drawn.
    pub fn drawn(&self) -> u64 {
        self.drawn
    }

    /// Writes one draw to `out`, without allocating. It adds up to `drawn`.
    ///
    /// # Errors
    ///
    /// If `out` is not as long as the counts. No word is drawn then.
    pub fn sample_into<R: WordSource + ?Sized>(
        &self,
        rng: &mut R,
        out: &mut [u64],
    ) -> Result<(), Error> {
        Error::check_length("out", out.len(), self.counts.len())?;
        self.draw_into(rng, out);
        Ok(())
    }

    fn draw_into(&self, words: &mut (impl WordSource + ?Sized), out: &mut [u64]) {
        draw_without_replacement(words, &self.counts, (self.population, self.drawn), out);
    }

    /// The probability of this draw, which is 0 unless it adds up to `drawn`.
    ///
    /// # Errors
    ///
    /// If `draw` is not as long as the counts.
    pub fn pmf(&self, draw: &[u64]) -> Result<f64, Error> {
        Ok(self.factors(draw)?.map_or(0.0, masses::pmf))
    }

    /// The logarithm of [`pmf`](Self::pmf), which is finite for every draw that is possible.
    ///
    /// # Errors
    ///
    /// If `draw` is not as long as the counts.
    pub fn ln_pmf(&self, draw: &[u64]) -> Result<f64, Error> {
        Ok(self.factors(draw)?.map_or(f64::NEG_INFINITY, masses::ln_pmf))
    }

    /// Each count with its distribution given the later ones, if the draw is possible.
    fn factors(&self, draw: &[u64]) -> Result<Option<impl masses::Factors>, Error> {
        Error::check_length("draw", draw.len(), self.counts.len())?;
        let pairs = draw.iter().zip(&self.counts);
        let fits =
            masses::total(draw) == Some(self.drawn) && pairs.clone().all(|(k, most)| k <= most);
        let factors = pairs.scan(HypergeometricParameters::default(), |law, (&k, &marked)| {
            *law = HypergeometricParameters {
                population: law.population + marked,
                marked,
                drawn: law.drawn + k,
            };
            Some((*law, k))
        });
        Ok(fits.then_some(factors))
    }
}

/// Draws one row as a chain of hypergeometric draws. The `counts` add up to the `population`.
pub fn draw_without_replacement(
    words: &mut (impl WordSource + ?Sized),
    counts: &[u64],
    (mut population, mut drawn): (u64, u64),
    out: &mut [u64],
) {
    let Some((last, others)) = out.split_last_mut() else { return };
    words.for_each_word(others, |i, count, word| {
        let law = HypergeometricParameters { population, marked: counts[i], drawn };
        *count = if law.last() == 0 { 0 } else { law.draw(word) };
        (population, drawn) = (population - law.marked, drawn - *count);
    });
    *last = drawn;
}

impl Distribution<Vec<u64>> for MultivariateHypergeometric {
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> Vec<u64> {
        let mut out = vec![0; self.counts.len()];
        self.draw_into(rng, &mut out);
        out
    }
}

older_rands!([] MultivariateHypergeometric => Vec<u64>);

/// Stored data must open in every later release, so the names and the order here are fixed.
#[cfg(feature = "serde")]
#[derive(serde::Serialize, serde::Deserialize)]
#[serde(rename = "MultivariateHypergeometric", deny_unknown_fields)]
struct Stored<Counts> {
    counts: Counts,
    drawn: u64,
}

stored_as!([] MultivariateHypergeometric, Stored<Vec<u64>>,
    |law| Stored { counts: law.counts(), drawn: law.drawn() },
    |form| Self::new(&form.counts, form.drawn));
