//! The one law of reals. It has no steps to certify, so it needs none of the traits of a family.

mod far_tails;

use far_tails::any_quantile;
use rand::distr::Distribution;

use crate::distribution::{older_rands, shown_and_stored};
use crate::error::Error;
use crate::family::Column;
use crate::inversion::Level;
use crate::math::gamma_quantile::gamma_quantile;
use crate::math::instruction_set::{best_instruction_set, on_vectors};
use crate::math::lanes::Lanes;
use crate::math::vector::{Float, LANES, write_lanes};

/// The gamma distribution, whose draws are reals by inversion, of one word each.
///
/// Its density is in proportion to x^(shape - 1) e^(-x / scale), and its mean is shape times scale.
/// Use it for the noise, delays and weights of a model whose counts come from this crate, so that
/// all of the model stays in step between scenarios.
///
/// ```
/// use invariate::{Gamma, Stream, prelude::*};
///
/// // A rate of 40 with 20% of noise, and a count at that rate.
/// let words = Stream::new(1, 0);
/// let noise = Gamma::new(25.0, 1.0 / 25.0)?.variate(words.word(0));
/// let cases = Poisson::new(40.0 * noise)?.variate(words.word(1));
/// assert!((Gamma::new(1.0, 1.0)?.quantile(0.5)? - 2f64.ln()).abs() < 1e-15);
/// # Ok::<(), invariate::Error>(())
/// ```
///
/// # Numerical notes
///
/// A draw is the quantile at its word's level, times the scale. With a scale of 1 its relative error
/// is under 3e-14, or that times 1 - ln x for an x under 1, down to 1e-300. It rises with the word, to
/// that error. Every path and platform gives the same bits.
#[derive(Clone, Copy, PartialEq)]
#[doc(alias("qgamma", "gammaincinv"))]
pub struct Gamma {
    shape: f64,
    scale: f64,
}

impl Gamma {
    /// The distribution with this shape and scale. If either is 0, so is every draw.
    ///
    /// # Errors
    ///
    /// If either is NaN, negative or infinite, if a positive `shape` is not from 1e-100 to 1e100, or if
    /// a draw might overflow.
    #[inline]
    pub fn new(shape: f64, scale: f64) -> Result<Self, Error> {
        if !is_ordinary(shape, scale) {
            check(shape, scale)?;
        }
        Ok(Self { shape, scale: scale.abs() })
    }

    /// The shape, which is 1 for an exponential distribution.
    pub fn shape(&self) -> f64 {
        self.shape
    }

    /// The scale, which is one over the rate.
    pub fn scale(&self) -> f64 {
        self.scale
    }

    /// The draw for a word of 64 random bits: the quantile at (`word` + 1/2) / 2^64.
    #[inline]
    pub fn variate(&self, word: u64) -> f64 {
        standard_variate(self.shape, word) * self.scale
    }

    /// The x with P(X <= x) = `u`.
    ///
    /// # Errors
    ///
    /// If `u` is NaN or outside [0, 1], or if the answer is infinite.
    #[doc(alias("inverse_cdf", "ppf"))]
    pub fn quantile(&self, u: f64) -> Result<f64, Error> {
        self.inverse(u, 1.0)
    }

    /// The x with P(X > x) = `v`, which reaches upper tails that are too small for `quantile`.
    ///
    /// # Errors
    ///
    /// If `v` is NaN or outside [0, 1], or if the answer is infinite.
    #[doc(alias = "isf")]
    pub fn inverse_sf(&self, v: f64) -> Result<f64, Error> {
        self.inverse(v, -1.0)
    }

    /// The `sign` is that of the level's own tail.
    fn inverse(&self, level: f64, sign: f64) -> Result<f64, Error> {
        Error::check_probability("level", level)?;
        let signed_tail = sign * if level > 0.5 { -(1.0 - level) } else { level.abs() };
        let x = match signed_tail {
            _ if self.shape == 0.0 || self.scale == 0.0 => 0.0,
            0.0 if signed_tail.is_sign_positive() => 0.0,
            0.0 => f64::INFINITY,
            _ => any_quantile(self.shape, signed_tail) * self.scale,
        };
        if x.is_finite() { Ok(x) } else { Err(Error::QuantileTooLarge { level, index: None }) }
    }
}

impl Distribution<f64> for Gamma {
    #[inline]
    fn sample<R: rand::Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        self.variate(rng.next_u64())
    }
}

older_rands!([] Gamma => f64);
shown_and_stored!(Gamma { shape: f64, scale: f64 });

/// A test without branches, which passes no bad parameters.
#[inline(always)]
fn is_ordinary(shape: f64, scale: f64) -> bool {
    ((1e-100..=1e100).contains(&shape) | (shape == 0.0)) & (0.0..=1e200).contains(&scale)
}

#[cold]
fn check(shape: f64, scale: f64) -> Result<(), Error> {
    Error::unless(is_ordinary(shape, 0.0), "shape", shape, "0, or from 1e-100 to 1e100")?;
    Error::check_amount("scale", scale)?;
    // The margin is for the error by which an earlier word's draw may be greater.
    let greatest = standard_variate(shape, u64::MAX) * (1.0 + 1e-13) * scale;
    Error::unless(greatest.is_finite(), "scale", scale, "so small that no draw overflows")
}

#[inline(never)]
fn standard_variate(shape: f64, word: u64) -> f64 {
    match gamma_quantile(shape, Level::word(word).signed_tail_by_bits()) {
        _ if shape == 0.0 => 0.0,
        z if z.is_nan() => any_quantile(shape, Level::word(word).target().signed_tail()),
        z => z,
    }
}

/// Turns each word into the bits of its draw, for parameters that are valid.
pub(crate) fn draw_batch([shapes, scales]: [Column; 2], slots: &mut [u64]) {
    let set = best_instruction_set();
    for (at, slots) in (0..).step_by(LANES).zip(slots.chunks_mut(LANES)) {
        let (shape, len) = (shapes.padded_lanes(at, slots.len()), slots.len());
        let words = Column::of(slots).padded_lanes(0, len);
        let mut draws = set.filter(|_| len > 3).map_or([f64::NAN.to_bits(); LANES], |set| {
            on_vectors!(set, simd => {
                let tails = f64::from_words(f64::load(simd, &words).bits());
                f64::store(gamma_quantile(f64::load(simd, &shape), tails))
            })
        });
        for (i, bits) in draws[..len].iter_mut().enumerate() {
            let (shape, z) = (f64::from_bits(shape[i]), f64::from_bits(*bits));
            let z = if z.is_nan() || shape == 0.0 { standard_variate(shape, words[i]) } else { z };
            *bits = (z * f64::from_bits(scales.get(at + i)).abs()).to_bits();
        }
        write_lanes(draws, slots);
    }
}
