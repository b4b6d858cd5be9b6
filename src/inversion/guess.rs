//! Where the search starts if no proposal says. A guess affects only the time.

use super::asymptotic::real_root;
use super::level::{Level, Target};
use crate::family::Shape;
use crate::math::lanes::{Lanes, two_to};
use crate::math::normal::deviate;
use crate::probability::{Ending, Model, Side, Spread};

/// From this tail on, a gamma quantile is far enough out for a short continued fraction.
const FAR_TAIL: f64 = two_to(-12);

pub(super) fn first_guess(model: &Model, shape: Shape, target: Target) -> u64 {
    match model {
        Model::Point(value) => *value,
        Model::Spread(law) => with_replacement(law, shape, target),
        Model::Urn(law) => {
            let tail = target.signed_tail();
            let offset = -deviate(tail.abs()).copysign(tail) * shape.depleted_variance().root();
            law.mode().saturating_add_signed(offset as i64)
        }
    }
}

fn with_replacement(law: &Spread, shape: Shape, target: Target) -> u64 {
    let Target { side, probability } = target.smaller_tail();
    let scale = || 1.0 / libm::log1p(1.0 / shape.excess);
    match (law.ending, side) {
        // The gamma limit, which is quicker than the paper and nearer.
        (Ending::AfterSuccesses(r), Side::Upper)
            if shape.excess > 0.5 && r < 1e4 && probability < FAR_TAIL * r.min(1.0) =>
        {
            let z = far_gamma_quantile(r, probability);
            let t = z * scale();
            (t - 0.5 * (r - 1.0) + (r - 1.0) * (r + 1.0 + z) / (24.0 * t)) as u64
        }
        // The paper needs a large r. This is the gamma limit at its crudest.
        (Ending::AfterSuccesses(r), _) if r < 1.0 => {
            let depth = match side {
                Side::Lower => -libm::log1p(-libm::pow(probability, 1.0 / r)),
                Side::Upper => -libm::log(-libm::expm1(libm::log1p(-probability) / r)),
            };
            (depth * scale()) as u64
        }
        (ending, _) => match (real_root(law, target), ending, side) {
            (Some(root), _, _) => root.floor_count(),
            (None, Ending::AfterTrials(n), Side::Upper) if law.centre().high > 1.0 => n,
            (None, _, _) => 0,
        },
    }
}

/// The z at which Gamma(r, 1) has this upper tail, by Newton's method on Legendre's fraction.
fn far_gamma_quantile(r: f64, tail: f64) -> f64 {
    let ln_tail = libm::log(tail);
    let (wanted, depth) = (ln_tail + libm::lgamma(r), libm::log(r.min(1.0)) - ln_tail);
    let mut z = r + (1.5 * r * depth).root() + 0.7 * depth;
    for _ in 0..3 {
        // The tail is z^r e^-z / Gamma(r) over this.
        let level = |inner: f64, m: f64| z + (2.0 * m - 1.0) - r - m * (m - r) / inner;
        let fraction = [4.0, 3.0, 2.0, 1.0].into_iter().fold(z + 9.0 - r, level);
        z += (r * libm::log(z) - z - libm::log(fraction) - wanted) * z / fraction;
    }
    z
}
