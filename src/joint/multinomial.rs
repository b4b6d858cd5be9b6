use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use rand::Rng;
use rand::distr::Distribution;

use super::masses;
use super::splits::{check_weights, draw_row, write_splits};
use crate::distribution::{older_rands, stored_as};
use crate::error::Error;
use crate::math::double_double::DoubleDouble;
use crate::math::lanes::two_to;
use crate::probability::WithReplacement;
use crate::words::WordSource;

/// The numbers of `n` items that fall into each of several categories.
///
/// An item falls into category i with probability `weights[i]` over the sum of the weights.
///
/// ```
/// use invariate::Multinomial;
///
/// // A voxel's 1000 molecules stay, or hop to one of four neighbours.
/// let law = Multinomial::new(1000, &[6.0, 1.0, 1.0, 1.0, 1.0])?;
/// let mut counts = [0; 5];
/// law.sample_into(&mut rand::rng(), &mut counts)?;
/// assert_eq!(counts.iter().sum::<u64>(), 1000);
/// # Ok::<(), invariate::Error>(())
/// ```
///
/// # Numerical notes
///
/// Each category but the last takes one word, always, for a binomial share of the items that are
/// left; its count rises with that word. A category that outweighs all the later ones draws
/// their share instead of its own, so a weight 1e18 times smaller than another is still right.
/// The error of [`pmf`](Self::pmf) adds up over the categories: it can pass 2e-14 with hundreds.
/// To split many counts at once, use [`batch::multinomial`](crate::batch::multinomial).
#[derive(Clone, PartialEq)]
pub struct Multinomial {
    n: u64,
    weights: Box<[f64]>,
    splits: Box<[u64]>,
}

impl Multinomial {
    /// The distribution of `n` items. The weights need not sum to 1, and some may be 0.
    ///
    /// # Errors
    ///
    /// If a weight is NaN, negative or infinite, if there are none, or if none is positive
    /// and `n` is not 0.
    pub fn new(n: u64, weights: &[f64]) -> Result<Self, Error> {
        check_weights(weights, n > 0)?;
        let mut splits = vec![0; weights.len()];
        write_splits(weights.iter().copied(), &mut splits);
        Ok(Self { n, weights: weights.into(), splits: splits.into() })
    }

    /// The number of items.
    pub fn n(&self) -> u64 {
        self.n
    }

    /// The weights, as they were given.
    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    /// Writes one draw to `out`, without allocating. The counts add up to `n`.
    ///
    /// # Errors
    ///
    /// If `out` is not as long as the weights. No word is drawn then.
    pub fn sample_into<R: WordSource + ?Sized>(
        &self,
        rng: &mut R,
        out: &mut [u64],
    ) -> Result<(), Error> {
        Error::check_length("out", out.len(), self.weights.len())?;
        out.copy_from_slice(&self.splits);
        draw_row(self.n, rng, out);
        Ok(())
    }

    /// The probability of these counts, which is 0 unless they add up to `n`.
    ///
    /// ```
    /// let law = invariate::Multinomial::new(4, &[2.0, 1.0, 0.0, 1.0])?;
    /// assert_eq!(law.pmf(&[2, 1, 0, 1])?, 0.1875);
    /// # Ok::<(), invariate::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `counts` is not as long as the weights.
    pub fn pmf(&self, counts: &[u64]) -> Result<f64, Error> {
        Ok(self.factors(counts)?.map_or(0.0, masses::pmf))
    }

    /// The logarithm of [`pmf`](Self::pmf), which is finite for all counts that can be drawn.
    ///
    /// # Errors
    ///
    /// If `counts` is not as long as the weights.
    pub fn ln_pmf(&self, counts: &[u64]) -> Result<f64, Error> {
        Ok(self.factors(counts)?.map_or(f64::NEG_INFINITY, masses::ln_pmf))
    }

    /// Each count with its binomial distribution given the earlier ones, if they add up.
    fn factors(&self, counts: &[u64]) -> Result<Option<impl masses::Factors>, Error> {
        Error::check_length("counts", counts.len(), self.weights.len())?;
        if masses::total(counts) != Some(self.n) {
            return Ok(None);
        }
        // Weights whose sum could overflow are scaled down. The tiny ones among them would lose
        // bits, so they stay as they are, and a last factor scales the chance of their items.
        let is_huge = self.weights.iter().sum::<f64>() > two_to(1020);
        let scale = if is_huge { two_to(-64) } else { 1.0 };
        let is_tiny = |weight: f64| weight < two_to(-900);
        let pairs = counts.iter().zip(&self.weights);
        let unscaled = pairs.clone().filter(|&(_, &weight)| is_tiny(weight)).map(|(k, _)| k).sum();

        let factor = move |(left, later): &mut (u64, DoubleDouble), (&k, &weight): (&u64, &f64)| {
            let own = if is_tiny(weight) { weight } else { weight * scale };
            let model = WithReplacement::binomial_by_weights(*left + k, own, *later);
            (*left, *later) = (*left + k, *later + own);
            Some((model, k))
        };
        let factors = pairs.rev().scan((0, 0.0.into()), factor);
        Ok(Some(
            factors.chain(is_huge.then(|| (WithReplacement::binomial(unscaled, scale), unscaled))),
        ))
    }
}

impl Distribution<Vec<u64>> for Multinomial {
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> Vec<u64> {
        let mut out = self.splits.to_vec();
        draw_row(self.n, rng, &mut out);
        out
    }
}

impl fmt::Debug for Multinomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Multinomial").field("n", &self.n).field("weights", &self.weights).finish()
    }
}

older_rands!([] Multinomial => Vec<u64>);

/// Stored data must open in every later release, so the names and the order here are fixed.
#[cfg(feature = "serde")]
#[derive(serde::Serialize, serde::Deserialize)]
#[serde(rename = "Multinomial", deny_unknown_fields)]
struct Stored<Weights> {
    n: u64,
    weights: Weights,
}

stored_as!([] Multinomial, Stored<Vec<f64>>,
    |law| Stored { n: law.n(), weights: law.weights() },
    |form| Self::new(form.n, &form.weights));
