//! Random laws, words and levels for the property tests.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::Union;
use proptest::test_runner::RngSeed;

use super::Law;

pub fn config(scale: u32) -> ProptestConfig {
    let default = ProptestConfig::default();
    let rng_seed = RngSeed::Fixed(1);
    ProptestConfig { cases: scale * default.cases, rng_seed, failure_persistence: None, ..default }
}

fn log_uniform(low: f64, high: f64) -> impl Strategy<Value = f64> + Clone {
    (low.ln()..high.ln()).prop_map(f64::exp)
}

/// Of any length, up to the first normal numbers.
fn subnormal() -> impl Strategy<Value = f64> + Clone {
    (0..1u64 << 53, 0..53).prop_map(|(bits, shift)| f64::from_bits(bits >> shift))
}

/// Any bit pattern, with the special values and the positive numbers made common.
pub fn any_double() -> impl Strategy<Value = f64> + Clone {
    let special = [0.0, 5e-324, f64::MIN_POSITIVE, 0.5, 1.0, 2.0, 2f64.powi(64), f64::MAX];
    let nearby = |x: f64| [x, -x, x.next_up(), x.next_down()];
    prop_oneof![
        1 => any::<u64>().prop_map(f64::from_bits),
        1 => select(special.map(nearby).concat()),
        1 => select(vec![f64::NAN, f64::INFINITY, f64::NEG_INFINITY]),
        4 => (0..f64::MAX.to_bits()).prop_map(f64::from_bits),
        2 => subnormal(),
        1 => log_uniform(1e290, f64::MAX),
        4 => log_uniform(1e-20, 1e20),
    ]
}

/// Of any length, and as often near the top as near 0.
pub fn any_word() -> impl Strategy<Value = u64> + Clone {
    prop_oneof![
        any::<u64>(),
        (any::<i64>(), 0..64).prop_map(|(bits, shift)| (bits >> shift) as u64)
    ]
}

pub fn probability() -> impl Strategy<Value = f64> + Clone {
    let small = prop_oneof![3 => 0.0..1.0, 3 => log_uniform(1e-19, 1.0), 3 => log_uniform(5e-324, 1.0), 1 => subnormal()];
    (small, any::<bool>()).prop_map(|(p, flip)| if flip { 1.0 - p } else { p })
}

fn amount() -> impl Strategy<Value = f64> + Clone {
    // From 5 to 60 standard deviations of a Poisson law under 2^64, where far quantiles do not fit.
    let near_the_end = (5.0..60.0).prop_map(|widths: f64| 2f64.powi(64) - widths * 2f64.powi(32));
    prop_oneof![4 => log_uniform(0.01, 1e3), 4 => log_uniform(1e-6, 2e19), 2 => any_double(), 1 => near_the_end]
}

/// A population, and its marked and drawn items.
pub fn hypergeometric_counts() -> impl Strategy<Value = [u64; 3]> {
    let share = prop_oneof![3 => 0.0..1.0, 1 => probability()];
    (prop_oneof![0..200u64, any_word()], [share.clone(), share], any_word()).prop_map(
        |(population, shares, bits)| {
            let part =
                |share: f64| ((population as f64 * share) as u64 ^ (bits & 3)).min(population);
            [population, part(shares[0]), part(shares[1])]
        },
    )
}

fn shape() -> impl Strategy<Value = f64> + Clone {
    let whole = (1..40).prop_map(f64::from);
    prop_oneof![4 => log_uniform(0.01, 1e3), 2 => log_uniform(1e-8, 1e20), 1 => log_uniform(1e-99, 1e99), 1 => any_double(), 1 => whole]
}

const CONSTRUCTORS: usize = 9;

/// Valid laws from one constructor.
fn family(constructor: usize) -> impl Strategy<Value = Law> {
    let trials = prop_oneof![0..200u64, any_word()];
    let zeros = prop_oneof![1 => Just(0.0), 4 => probability()];
    let laws = match constructor {
        0 => (trials, probability()).prop_map(|(n, p)| Law::Binomial(n, p)).boxed(),
        1 => (amount(), probability()).prop_map(|(r, p)| Law::NegativeBinomial(r, p)).boxed(),
        2 => (amount(), amount()).prop_map(|(mean, r)| Law::WithMean(mean, r)).boxed(),
        3 => amount().prop_map(Law::Poisson).boxed(),
        4 => hypergeometric_counts()
            .prop_map(|[all, marked, drawn]| Law::Hypergeometric(all, marked, drawn))
            .boxed(),
        5 => (trials, shape(), shape()).prop_map(|(n, a, b)| Law::BetaBinomial(n, a, b)).boxed(),
        6 => (amount(), amount(), zeros).prop_map(|(m, r, z)| Law::Inflated(m, r, z)).boxed(),
        7 => (amount(), amount(), zeros).prop_map(|(m, r, z)| Law::Hurdle(m, r, z)).boxed(),
        _ => (trials, probability(), zeros)
            .prop_map(|(n, p, z)| Law::BinomialHurdle(n, p, z))
            .boxed(),
    };
    laws.prop_map(|law| if law.check().is_ok() { law } else { degenerate(law) })
}

fn degenerate(law: Law) -> Law {
    match law {
        Law::Binomial(n, _) => Law::Binomial(n, 1.0),
        Law::NegativeBinomial(..) => Law::NegativeBinomial(0.0, 0.5),
        Law::WithMean(..) => Law::WithMean(0.0, 0.0),
        Law::Poisson(_) => Law::Poisson(0.0),
        Law::Hypergeometric(..) => Law::Hypergeometric(0, 0, 0),
        Law::BetaBinomial(..) => Law::BetaBinomial(0, 1.0, 1.0),
        Law::Inflated(.., zeros) => Law::Inflated(0.0, 0.0, zeros),
        Law::Hurdle(..) => Law::Hurdle(1.0, 1.0, 1.0),
        Law::BinomialHurdle(..) => Law::BinomialHurdle(1, 0.5, 1.0),
    }
}

fn empty(law: Law) -> Law {
    if let Law::Binomial(_, p) = law { Law::Binomial(0, p) } else { degenerate(law) }
}

pub fn law() -> impl Strategy<Value = Law> {
    Union::new((0..CONSTRUCTORS).map(family))
}

/// Laws from one constructor, each with a word. The lengths span the scalar and vector paths.
pub fn elements() -> impl Strategy<Value = (Vec<Law>, Vec<u64>)> {
    let of = |constructor| {
        let pair = move || (family(constructor), any_word());
        // Most laws of a sparse batch have one value.
        let sparse =
            prop_oneof![1 => pair(), 30 => pair().prop_map(|(law, word)| (empty(law), word))];
        prop_oneof![3 => vec(pair(), 1..400), 1 => vec(pair(), 1..40), 1 => vec(sparse, 1..400)]
    };
    Union::new((0..CONSTRUCTORS).map(of)).prop_map(|pairs| pairs.into_iter().unzip())
}

pub fn unchecked_law() -> impl Strategy<Value = Law> {
    let zeros = prop_oneof![any_double(), probability()];
    (0..CONSTRUCTORS, [any_word(), any_word(), any_word()], any_double(), any_double(), zeros)
        .prop_map(|(constructor, [n, marked, drawn], a, b, zeros)| {
            [
                Law::Binomial(n, a),
                Law::NegativeBinomial(a, b),
                Law::WithMean(a, b),
                Law::Poisson(a),
                Law::Hypergeometric(n, marked, drawn),
                Law::BetaBinomial(n, a, b),
                Law::Inflated(a, b, zeros),
                Law::Hurdle(a, b, zeros),
                Law::BinomialHurdle(n, a, zeros),
            ][constructor]
        })
}
