//! The number of tails that a search evaluates, which is what bounds the time of a call.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::cases::{Random, far_target, log_uniform, random_word};
use crate::family::Classical;
use crate::inversion::search::PROBES;
use crate::inversion::{Level, Target};
use crate::law::binomial::family::BinomialParameters;
use crate::law::hypergeometric::model::HypergeometricParameters;
use crate::law::negative_binomial::family::NegativeBinomialParameters;
use crate::law::poisson::family::PoissonParameters;
use crate::probability::Side;

/// The last bisection in a very wide law may take up to 23 more.
const MOST_PROBES: u32 = 12;

/// Far out, up to 2^14 counts can share a logarithm.
const MOST_PROBES_OF_LOGARITHM: u32 = MOST_PROBES + 15;

fn check(law: impl Classical + Random, target: Target) {
    PROBES.set(0);
    law.invert(target.as_level());
    let shape = law.shape();
    let bisection =
        ((shape.variance().sqrt() + shape.overdispersion).log2() - 41.0).clamp(0.0, 23.0);
    let probes = PROBES.get();
    let most = if target.is_ln { MOST_PROBES_OF_LOGARITHM } else { MOST_PROBES };
    assert!(probes <= most + bisection as u32, "{law:?} at {target:?}: {probes} probes");
}

fn check_family<F: Classical + Random>(rng: &mut Pcg64Mcg) {
    for _ in 0..10_000 {
        let (law, far) = (F::random(rng), far_target(rng));
        let subnormal =
            f64::from_bits(rng.random_range(1..1u64 << 52) >> rng.random_range(0..52) | 1);
        check(law, far);
        check(law, Target::of(far.side, subnormal));
        check(law, Level::word(random_word(rng)).target());
        let ln = -log_uniform(
            rng,
            &[(1e-320, 1.0), (0.1, 1e3), (500.0, 1e7), (1e6, 1e21), (1e19, 1e308)],
        );
        check(law, Target { level: ln, is_ln: true, ..far });
    }
}

#[test]
fn a_search_takes_few_probes_at_any_level() {
    let [population, marked, drawn] = [10, 5, 4].map(|tenths| tenths * 10u64.pow(17));
    check(HypergeometricParameters { population, marked, drawn }, Target::of(Side::Lower, 1e-320));

    let rng = &mut Pcg64Mcg::seed_from_u64(4);
    check_family::<BinomialParameters>(rng);
    check_family::<NegativeBinomialParameters>(rng);
    check_family::<PoissonParameters>(rng);
    check_family::<HypergeometricParameters>(rng);
}
