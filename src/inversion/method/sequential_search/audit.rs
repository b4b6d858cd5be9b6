//! What the audit needs to see of a sequential search.

use super::*;

/// A search whose centre is how far the last step was found to be above the level.
pub(crate) struct Overshoot<const HYPERGEOMETRIC: bool>;

impl<const HYPERGEOMETRIC: bool> Method for Overshoot<HYPERGEOMETRIC> {
    #[inline(always)]
    fn suits<L: Lanes>(shape: Shape<L>) -> L::Mask {
        SequentialSearch::<HYPERGEOMETRIC>::suits(shape)
    }

    #[inline(always)]
    fn admits<L: Lanes>(shape: Shape<L>) -> L::Mask {
        SequentialSearch::<HYPERGEOMETRIC>::admits(shape)
    }

    #[inline(always)]
    fn stages<R: Stages>(mut run: R) -> R::Outcome {
        SequentialSearch::<HYPERGEOMETRIC>::prepare(&mut run);
        let strides = &SearchStrides::default();
        stage!(run.finish(|query, carried| {
            let Stop { count, height } =
                SequentialSearch::<HYPERGEOMETRIC>::search(query, carried, strides);
            let band = height.splat(Limits::of::<R::Lanes>().band);
            let centre = Lanes::select(height.under(0.0), height.splat(f64::NAN), height - band);
            Proposal { base: count, centre, band }
        }))
    }
}
