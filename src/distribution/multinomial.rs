use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use rand::Rng;
use rand::distr::Distribution;

use crate::error::Error;
use crate::family::Trials;
use crate::inversion::count_at;
use crate::math::double_double::DoubleDouble;
use crate::math::lanes::two_to;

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
#[derive(Clone, PartialEq)]
pub struct Multinomial {
    n: u64,
    weights: Box<[f64]>,
    splits: Box<[Split]>,
}

/// How one category and all the later ones divide what is left.
#[derive(Clone, Copy, PartialEq)]
struct Split {
    /// The share of the lighter side.
    p: f64,
    later_are_lighter: bool,
}

impl Multinomial {
    /// The law of `n` items. The weights need not sum to 1, and some may be 0.
    ///
    /// # Errors
    ///
    /// If a weight is NaN, negative or infinite, or if none is positive.
    pub fn new(n: u64, weights: &[f64]) -> Result<Self, Error> {
        for (i, &weight) in weights.iter().enumerate() {
            Error::check_amount("weight", weight).map_err(|error| error.at(i))?;
        }
        let largest = weights.iter().fold(0f64, |largest, &weight| largest.max(weight));
        let (Some((&last, others)), true) = (weights.split_last(), largest > 0.0) else {
            return Err(Error::NoPositiveWeight);
        };

        // Scaled so that no sum overflows.
        let scale = if largest > two_to(900) { two_to(-100) } else { 1.0 };
        let mut later = DoubleDouble::from(last * scale);
        let mut splits = vec![Split { p: 0.0, later_are_lighter: false }; others.len()];
        for (split, weight) in splits.iter_mut().zip(others).rev() {
            let own = weight * scale;
            let total = later + own;
            if own > 0.0 {
                let p = own.min(later.high) / total.high;
                *split = Split { p, later_are_lighter: later.high < own };
            }
            later = total;
        }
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
    pub fn sample_into<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [u64]) -> Result<(), Error> {
        Error::check_length("out", out.len(), self.weights.len())?;
        self.draw(rng, out);
        Ok(())
    }

    fn draw<R: Rng + ?Sized>(&self, rng: &mut R, out: &mut [u64]) {
        let mut left = self.n;
        for (count, split) in out.iter_mut().zip(&self.splits) {
            let (law, word) = (Trials { n: left, p: split.p }, rng.next_u64());
            let lighter = count_at(law, if split.later_are_lighter { !word } else { word });
            *count = if split.later_are_lighter { left - lighter } else { lighter };
            left -= *count;
        }
        out[self.splits.len()] = left;
    }
}

impl Distribution<Vec<u64>> for Multinomial {
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> Vec<u64> {
        let mut out = vec![0; self.weights.len()];
        self.draw(rng, &mut out);
        out
    }
}

impl fmt::Debug for Multinomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Multinomial").field("n", &self.n).field("weights", &self.weights).finish()
    }
}
