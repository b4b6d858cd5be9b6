//! Where the search starts if no proposal says. A guess affects only the time. `docs/method.md`
//! lists them.

use super::Target;
use super::asymptotic::real_root;
use crate::family::Shape;
use crate::math::lanes::{Doubles, Lanes, two_to};
use crate::probability::{Model, Side, Size, WithReplacement};

/// From this tail on, a gamma quantile is far enough out for a short continued fraction.
const FAR_TAIL: f64 = two_to(-12);

/// Up to this mean, and an overdispersion of 1, a far upper tail is at most some hundreds of steps
/// away.
const SHORT_MEAN: f64 = 40.0;
const MOST_STEPS: u32 = 1500;

/// The count of a folded law that has a small mean, for a far upper tail: the first at which the
/// next mass and a geometric series of later ones are under that tail.
pub(crate) fn by_masses(shape: Shape, signed_tail: f64) -> Option<u64> {
    let Shape { mean, overdispersion, depletion } = shape;
    if !(mean < SHORT_MEAN && overdispersion <= 1.0 && (-FAR_TAIL..-1e-300).contains(&signed_tail))
    {
        return None;
    }
    let (counts, inverse) = (shape.hypergeometric_ratio(), 1.0 / (1.0 + overdispersion));
    let ratio = |k: f64| match depletion > 0.0 {
        true if k + 0.5 > counts.marked.min(counts.drawn) => 0.0,
        true => (counts.marked - k) * (counts.drawn - k) / ((k + 1.0) * (counts.rest + k)),
        false => (mean + overdispersion * k) * inverse / (k + 1.0),
    };
    // The masses are in units of the first, so their sum stands for 1.
    let (mut mass, mut sum) = (ratio(0.0), 1.0);
    (0..MOST_STEPS).map(u64::from).find(|&k| {
        let next = ratio(f64::from_signed(k) + 1.0);
        let is_reached = mass <= 0.0 || mass <= -signed_tail * sum * (1.0 - next);
        (sum, mass) = (sum + mass, mass * next);
        is_reached
    })
}

/// For any law: the quantile of the normal law that has its mode and its `variance`.
pub(crate) fn by_normal_law(mode: u64, variance: f64, target: Target) -> u64 {
    mode.saturating_add_signed((target.normal_quantile() * variance.lane_sqrt()) as i64)
}

pub(crate) fn hypergeometric(law: &impl Model, shape: Shape, target: Target) -> u64 {
    by_normal_law(law.mode(), shape.depleted_variance(), target)
}

pub(crate) fn with_replacement(law: &WithReplacement, shape: Shape, target: Target) -> u64 {
    let tail = target.smaller_tail();
    let (side, probability) = (tail.side, tail.probability());
    let scale = || 1.0 / libm::log1p(1.0 / shape.overdispersion);
    match (law.size, side) {
        // The gamma limit, which here is quicker and closer than the paper's procedure.
        (Size::NegativeBinomial(r), Side::Upper)
            if shape.overdispersion > 0.5 && r < 1e4 && probability < FAR_TAIL * r.min(1.0) =>
        {
            let z = far_gamma_quantile(r, tail.ln_threshold());
            let t = z * scale();
            (t - 0.5 * (r - 1.0) + (r - 1.0) * (r + 1.0 + z) / (24.0 * t)) as u64
        }
        // The paper needs a large r. This is the gamma limit, with the z of `math/gamma_start.rs`.
        (Size::NegativeBinomial(r), _) if r < 1.0 => {
            let start = match side {
                Side::Lower => -libm::log1p(-libm::exp(tail.ln_threshold() / r)),
                Side::Upper if probability < 1e-300 => libm::log(r) - tail.ln_threshold(),
                Side::Upper => -libm::log(-libm::expm1(libm::log1p(-probability) / r)),
            };
            (start * scale()) as u64
        }
        (size, _) => match (real_root(law, target), size, side) {
            (Some(root), _, _) => root.floor_count(),
            (None, Size::Binomial(n), Side::Upper) if law.centre().high > 1.0 => n,
            (None, _, _) => 0,
        },
    }
}

/// The z at which Gamma(r, 1) has an upper tail of this logarithm, by Newton's method on the even part of its
/// continued fraction (DLMF 8.9.2).
fn far_gamma_quantile(r: f64, ln_tail: f64) -> f64 {
    if r == 1.0 {
        return -ln_tail;
    }
    let (wanted, start) = (ln_tail + libm::lgamma(r), libm::log(r.min(1.0)) - ln_tail);
    let mut z = r + (1.5 * r * start).lane_sqrt() + 0.7 * start;
    for _ in 0..3 {
        // The tail is z^r e^-z / Gamma(r) over this.
        let step = |inner: f64, m: f64| z + (2.0 * m - 1.0) - r - m * (m - r) / inner;
        let fraction = [4.0, 3.0, 2.0, 1.0].into_iter().fold(z + 9.0 - r, step);
        z += (r * libm::log(z) - z - libm::log(fraction) - wanted) * z / fraction;
    }
    z
}
