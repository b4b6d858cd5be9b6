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

pub fn statrs_binomial(n: u64, p: f64) -> statrs::distribution::Binomial {
    statrs::distribution::Binomial::new(p, n).unwrap()
}

/// The first count of a draw.
pub fn multinomial(n: u64, weights: &[f64]) -> impl Distribution<u64> + use<> {
    let law = statrs::distribution::Multinomial::new(weights.to_vec(), n).unwrap();
    Distribution::<nalgebra::DVector<u64>>::map(law, |counts| counts[0])
}
