//! The usual Rust alternatives, as laws on `u64`.

use rand::Rng;
use rand::distr::Distribution;

pub fn binomial(n: u64, p: f64) -> impl Distribution<u64> {
    rand_distr::Binomial::new(n, p).unwrap()
}

pub fn poisson(mean: f64) -> impl Distribution<u64> {
    rand_distr::Poisson::new(mean).unwrap().map(|count: f64| count as u64)
}

/// rand_distr has no negative binomial: its users draw a gamma mean and then a Poisson count.
pub fn negative_binomial(r: f64, scale: f64) -> impl Distribution<u64> {
    struct Mixture(rand_distr::Gamma<f64>);

    impl Distribution<u64> for Mixture {
        fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> u64 {
            // A gamma draw can underflow to 0, which is refused as a mean.
            rand_distr::Poisson::new(self.0.sample(rng)).map_or(0, |law| law.sample(rng) as u64)
        }
    }
    Mixture(rand_distr::Gamma::new(r, scale).unwrap())
}

pub fn hypergeometric([population, marked, drawn]: [u64; 3]) -> Option<impl Distribution<u64>> {
    // Its set-up underflows for some ordinary laws. The time until then is still counted.
    rand_distr::Hypergeometric::new(population, marked, drawn).ok()
}

/// A multinomial as simulators write it, from binomials.
pub fn split(rng: &mut impl Rng, mut n: u64, weights: &[f64], out: &mut [u64]) {
    let (mut left, last) = (weights.iter().sum::<f64>(), out.len() - 1);
    for (count, weight) in out[..last].iter_mut().zip(weights) {
        *count = binomial(n, (weight / left).min(1.0)).sample(rng);
        (n, left) = (n - *count, left - weight);
    }
    out[last] = n;
}

/// The first count of a draw.
pub fn multinomial(n: u64, weights: &[f64]) -> impl Distribution<u64> + use<> {
    let law = statrs::distribution::Multinomial::new(weights.to_vec(), n).unwrap();
    Distribution::<nalgebra::DVector<u64>>::map(law, |counts| counts[0])
}
