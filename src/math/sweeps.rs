//! The errors of the vector functions of one `f32`, on every instruction set. The long sweep takes
//! every input, so the bounds here are facts.

use std::{println, vec::Vec};

use fearless_simd::Simd;

use super::elementary::{exp, ln, ln_1p, ln_1p_ratio};
use super::gamma_start::GammaStart;
use super::instruction_set::{InstructionSet, instruction_sets, on_vectors};
use super::lanes::{Lanes, two_to};
use super::normal::F32_QUANTILE_BAND;
use super::normal::{Normal, deviate};
use super::vector::{Float, LANES};

const CHUNK: usize = 1024;

/// Each function has the number of terms that its method gives it.
#[derive(Clone, Copy, Debug)]
enum Function {
    Exp,
    Ln,
    Ln1p,
    Ln1pRatio,
    GammaStart,
    NormalQuantile,
}

/// A function, the sign and the range of magnitudes that the methods pass, and its bound.
const SWEEPS: [(Function, f32, [f32; 2], f64); 10] = [
    (Function::Exp, -1.0, [1e-30, 17.0], 1e-6),
    (Function::Ln, 1.0, [1e-4, 1.0], 4e-7),
    (Function::Ln1p, 1.0, [1e-16, 1e30], 4e-7),
    (Function::Ln1p, -1.0, [1e-16, 0.5], 4e-7),
    (Function::GammaStart, 1.0, [3e-5, 2.0], 7e-7),
    (Function::GammaStart, 1.0, [2.0, 31.0], 3e-6),
    (Function::Ln1pRatio, 1.0, [1e-30, 1.0], 4e-7),
    (Function::Ln1pRatio, -1.0, [1e-30, 0.5], 4e-7),
    (Function::NormalQuantile, 1.0, [(two_to(-13) as f32).next_up(), 0.5], 0.6),
    (Function::NormalQuantile, -1.0, [(two_to(-13) as f32).next_up(), 0.5], 0.6),
];

impl Function {
    #[inline(always)]
    fn on<S: Simd>(self, simd: S, inputs: &[f64; CHUNK]) -> [f64; CHUNK] {
        let mut outputs = [0.0; CHUNK];
        for (to, from) in outputs.as_chunks_mut().0.iter_mut().zip(inputs.as_chunks::<LANES>().0) {
            let x = f32::load(simd, &from.map(f32::bits_of));
            let y = match self {
                Self::Exp => exp(x, 7),
                Self::Ln => ln(x, 4),
                Self::Ln1p => ln_1p(x, 4),
                Self::Ln1pRatio => ln_1p_ratio(x, 7),
                Self::GammaStart => x.gamma_start(),
                Self::NormalQuantile => x.quick_quantile(x.normal_ln()),
            };
            *to = f32::store(y).map(|bits| f32::from_bits(bits).into());
        }
        outputs
    }

    /// The true value, and the unit of its error: itself, or the band of a normal quantile.
    fn truth(self, x: f64) -> (f64, f64) {
        let y = match self {
            Self::Exp => x.exp(),
            Self::Ln => x.ln(),
            Self::Ln1p => x.ln_1p(),
            Self::Ln1pRatio => x.ln_1p() / x,
            Self::GammaStart if x < 1.0 => -(-(-x).exp_m1()).ln(),
            Self::GammaStart => -(-(-x).exp()).ln_1p(),
            Self::NormalQuantile => {
                let w = -deviate(x.abs()).times_sign_of(x);
                return (w, (w * w).polynomial(F32_QUANTILE_BAND));
            }
        };
        (y, y.abs().max(f64::MIN_POSITIVE))
    }
}

#[inline(never)]
fn evaluate(function: Function, set: InstructionSet, inputs: &[f64; CHUNK]) -> [f64; CHUNK] {
    on_vectors!(set, simd => function.on(simd, inputs))
}

/// Tries one input in `stride`.
fn sweep(stride: usize) {
    let (sets, mut faults) = (instruction_sets(), Vec::new());
    for (function, sign, [least, most], bound) in SWEEPS {
        let (mut worst, last) = (0f64, most.to_bits());
        for first in (least.to_bits()..=last).step_by(CHUNK * stride) {
            let input = |i: usize| sign * f32::from_bits(last.min(first + (i * stride) as u32));
            let inputs = core::array::from_fn(|i| f64::from(input(i)));
            let truths = inputs.map(|x| function.truth(x));
            for &(_, set) in &sets {
                for (got, (truth, unit)) in evaluate(function, set, &inputs).iter().zip(&truths) {
                    assert!(got.is_finite(), "{function:?} near {}", inputs[0]);
                    worst = worst.max((got - truth).abs() / unit);
                }
            }
        }
        println!("{function:?} from {:e} to {:e}: {worst:.2e}", sign * least, sign * most);
        faults.extend((worst > bound).then_some((function, worst)));
    }
    assert!(faults.is_empty(), "{faults:?}");
}

#[test]
fn f32_is_within_its_bounds() {
    sweep(9973);
}

#[test]
#[ignore = "4e9 inputs: takes minutes"]
fn f32_is_within_its_bounds_for_every_input() {
    sweep(1);
}
