//! The one method that is quickest for a single draw. It is inlined where the draw is made.

use super::bounds::{is_zero_by_mean, zero_or_one};
use super::first_steps::{BAND, FirstSteps};
use super::proposal::{Method, Query};
use super::series::{Series, Sketch};
use crate::family::{Kind, Shape};

/// The count, and whether it is certain.
#[inline(always)]
pub(crate) fn shortcut(kind: Kind, shape: Shape, signed_tail: f64) -> (u64, bool) {
    let query = Query { shape, mean_rest: 0.0, signed_tail };
    match kind {
        Kind::Narrow | Kind::Urn if Sketch::suits(shape) => {
            Sketch::propose(shape, signed_tail).decide()
        }
        Kind::Overdispersed if Series::<false>::suits(shape) => {
            Series::<false>::propose(query).decide()
        }
        Kind::Urn if is_zero_by_mean(shape.mean, signed_tail) => (0, true),
        Kind::Urn if FirstSteps::<true>::suits(shape) => FirstSteps::<true>::decide(query, BAND),
        Kind::Narrow | Kind::Overdispersed if FirstSteps::<false>::suits(shape) => {
            if shape.mean < 1.0
                && let (count, true) = zero_or_one(shape, signed_tail)
            {
                return (count, true);
            }
            FirstSteps::<false>::decide(query, BAND)
        }
        _ => (0, false),
    }
}
