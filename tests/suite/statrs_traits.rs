//! Code that is generic over the traits of statrs.

use invariate::{Binomial, Hypergeometric, NegativeBinomial, Poisson};
use statrs::distribution::{self as theirs, Discrete, DiscreteCDF};
use statrs::statistics::{DiscreteDistribution, Distribution, Median, Mode};

use crate::support::relative_error;

fn values(law: &(impl Discrete<u64, f64> + DiscreteCDF<u64, f64> + Mode<Option<u64>>)) -> Vec<f64> {
    let counts = [law.inverse_cdf(0.9), law.min(), law.max(), law.mode().unwrap()];
    let probabilities = [law.pmf(4), law.ln_pmf(4), law.cdf(4), law.sf(4)];
    probabilities.into_iter().chain(counts.map(|k| k as f64)).collect()
}

fn moments(law: &impl Distribution<f64>) -> Vec<f64> {
    [law.mean(), law.variance(), law.std_dev(), law.skewness()].map(Option::unwrap).into()
}

fn discrete_moments(law: &impl DiscreteDistribution<f64>) -> Vec<f64> {
    [law.mean(), law.variance(), law.std_dev(), law.skewness()].map(Option::unwrap).into()
}

fn assert_close(ours: Vec<f64>, theirs: Vec<f64>) {
    let close = ours.iter().zip(&theirs).all(|(&a, &b)| relative_error(a, b) < 1e-9);
    assert!(close, "{ours:?} against {theirs:?}");
}

#[test]
fn ordinary_laws_agree_with_statrs() {
    let (ours, other) = (Binomial::new(20, 0.3).unwrap(), theirs::Binomial::new(0.3, 20).unwrap());
    assert_close(values(&ours), values(&other));
    assert_close(moments(&ours), moments(&other));
    assert_eq!(ours.median(), other.median());

    let (ours, other) = (Poisson::new(4.5).unwrap(), theirs::Poisson::new(4.5).unwrap());
    assert_close(values(&ours), values(&other));
    assert_close(moments(&ours), moments(&other));

    let ours = Hypergeometric::new(20, 14, 9).unwrap();
    let other = theirs::Hypergeometric::new(20, 14, 9).unwrap();
    assert_close(values(&ours), values(&other));
    assert_close(moments(&ours), moments(&other));

    let ours = NegativeBinomial::new(3.5, 0.4).unwrap();
    let other = theirs::NegativeBinomial::new(3.5, 0.4).unwrap();
    assert_close(discrete_moments(&ours), discrete_moments(&other));
    assert_close(
        values(&ours)[..4].into(),
        vec![other.pmf(4), other.ln_pmf(4), other.cdf(4), other.sf(4)],
    );
}

#[test]
fn a_level_outside_its_range_panics_as_the_trait_says() {
    let law = Poisson::new(4.5).unwrap();
    assert_eq!([0.0, 1.0].map(|u| law.inverse_cdf(u)), [0, u64::MAX]);
    for u in [-1.0, 1.5, f64::NAN] {
        assert!(std::panic::catch_unwind(|| law.inverse_cdf(u)).is_err(), "{u}");
    }
}
