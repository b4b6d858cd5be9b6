//! The two forms whose draws are reals. They take their words in their slots, never from a stream.

use invariate::batch::hidden::{Task, Values, draw_gammas};
use invariate::{Error, Gamma, uniform};

use crate::driver::CHUNK;
use crate::form::Form;

/// A number in (0, 1), which has no parameters.
pub const UNIFORM: Form = Form {
    name: "UNIFORM",
    names: &[],
    counts: 0,
    neutral: [0; _],
    is_real: true,
    is_hurdle: None,
    modified: None,
    is_ordinary: |_| true,
    are_ordinary: |_| true,
    check: |_| Ok(()),
    compute: |_, _, slots, _| UNIFORM_DRAWS([0; _], slots),
    variate: |_, word| uniform(word).to_bits(),
    variates: UNIFORM_DRAWS,
    unbounded: |_| None,
    moments: |_| [f64::NAN; 4],
    support: |_| (0, None),
};

const UNIFORM_DRAWS: fn(Values, &mut [u64]) =
    |_, slots| slots.iter_mut().for_each(|slot| *slot = uniform(*slot).to_bits());

/// The gamma law.
pub const GAMMA: Form = Form {
    name: "GAMMA",
    names: &["shape", "scale"],
    is_ordinary: |values| gamma(values).is_ok(),
    are_ordinary: |[a, b, ..]| a.iter().zip(b).all(|(&a, &b)| gamma([a, b, 0, 0]).is_ok()),
    check: |values| gamma(values).map(drop),
    compute: |task, [shapes, scales, ..], slots, _| match task {
        Task::Inverse(tail) => (0..slots.len()).for_each(|i| {
            let inverse = if tail.is_upper() { Gamma::inverse_sf } else { Gamma::quantile };
            let x = gamma([shapes[i], scales[i], 0, 0])
                .and_then(|law| inverse(&law, f64::from_bits(slots[i])));
            slots[i] = x.unwrap_or(f64::INFINITY).to_bits();
        }),
        _ => draw_gammas(shapes, scales, slots),
    },
    variate: |values, word| gamma(values).map_or(f64::NAN, |law| law.variate(word)).to_bits(),
    variates: |[shape, scale, ..], slots| {
        slots
            .chunks_mut(CHUNK)
            .for_each(|slots| draw_gammas(&[shape; CHUNK], &[scale; CHUNK], slots))
    },
    ..UNIFORM
};

#[inline]
fn gamma([shape, scale, ..]: Values) -> Result<Gamma, Error> {
    Gamma::new(f64::from_bits(shape), f64::from_bits(scale))
}
