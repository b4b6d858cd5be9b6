//! The procedure of Gil, Segura and Temme in full: the steps of their sections 3.1 and 6.
//!
//! The paper solves for xi. Here the unknown is a = x + 1, which is nu xi for the binomial and
//! nu (1 - xi) for the negative binomial, and eta is replaced by w = -/+ eta sqrt(nu). In these
//! terms its two algorithms are the same one, and a keeps its low bits at any size.

use super::Target;
use crate::math::double_double::DoubleDouble;
use crate::math::lanes::Lanes;
use crate::probability::{Beta, Model, Side, Size, WithReplacement};

/// Under this eta / lambda, the closed form of eta_1 cancels more than its series omits.
const SERIES_REACH: f64 = 1e-4;

/// Newton's method has converged when w is this close: the next step then squares the error.
const TOLERANCE: f64 = 1e-7;

/// Enough steps to creep up on an end of the range until it is reached to rounding.
const STEP_BOUND: usize = 48;

/// The paper's real x at the level `u`.
pub(crate) fn asymptotic_quantile(law: &WithReplacement, u: f64) -> Option<f64> {
    let has_root = u > 0.0 && u < 1.0 && !law.support().is_one_count();
    let root = has_root.then(|| real_root(law, Target::of(Side::Lower, u)))??;
    Some((root - 1.0).high)
}

/// The paper's x + 1 for a level inside its range, if its equations have a solution.
pub(super) fn real_root(law: &WithReplacement, target: Target) -> Option<DoubleDouble> {
    // Step 1: eta_0 from (24), or (37).
    let w = target.normal_quantile();
    // Step 2: xi_0.
    let first = law.beta(solve(law, w)?);
    // Steps 3 to 5: eta = eta_0 + eta_1 / nu, (25), and its xi.
    solve(law, w + correction(&first, w))
}

/// The change that eta_1 / nu makes to w: ln f(eta_0) / w, by (29) and (11).
fn correction(beta: &Beta, w: f64) -> f64 {
    let root_size = beta.effective_size().lane_sqrt();
    let theta = -w / root_size;
    if theta.abs() > SERIES_REACH {
        return libm::log(w * root_size / beta.gap.high) / w;
    }
    // The first two terms of (30), whose constant is printed with the wrong sign.
    let xi = beta.a.high / beta.nu();
    ((1.0 - 2.0 * xi) / 3.0 + (5.0 * xi * (xi - 1.0) - 1.0) / 36.0 * theta) / root_size
}

/// The a at which nu eta^2 = w^2, above the centre for a positive w: Newton's method on (12).
fn solve(law: &WithReplacement, w: f64) -> Option<DoubleDouble> {
    let side = if w < 0.0 { Side::Lower } else { Side::Upper };
    let centre = law.centre();
    let solvable = 0.5 * w * w < law.exponent_at_end(side) && centre.high.is_normal();
    if !solvable {
        return None;
    }
    // The first two terms of the paper's series for xi, (17) or (42).
    let (sd, s) = law.deviation_and_asymmetry();
    let mut step = sd * w + s * w * w / 6.0;
    if w.abs() * s.abs().max(1.0) < TOLERANCE * sd {
        return Some(centre + step);
    }
    if step * w < 0.0 {
        step = sd * w;
    }

    let (mut a, mut beta) = (centre, law.beta(centre));
    for _ in 0..STEP_BOUND {
        // Stay inside the range, and on this side of the centre.
        let (mut down, mut up) = (a.high, law.greatest_increase(&beta));
        match side {
            Side::Lower => up = (centre - a).high,
            Side::Upper => down = (a - centre).high,
        }
        a = a + step.max(-0.875 * down).min(0.875 * up);
        beta = law.beta(a);

        let (reached, slope) = deviate_and_slope(law, &beta);
        let reached = reached.copysign(w);
        step = (w - reached) * reached / slope;
        if (w - reached).abs() < TOLERANCE * w.abs() {
            return Some(a + step).filter(|a| a.high > 0.0);
        }
    }
    None
}

/// |w| at this `beta`, and the derivative of w^2 / 2 in a.
fn deviate_and_slope(law: &WithReplacement, beta: &Beta) -> (f64, f64) {
    let [(own, own_ln), (other, other_ln)] =
        [beta.deviance_and_ln(), beta.swapped().deviance_and_ln()];
    let slope = if let Size::Binomial(_) = law.size { own_ln - other_ln } else { own_ln };
    ((2.0 * (own + other)).lane_sqrt(), slope)
}
