//! The batches of binomials that a group of multinomials takes.

use crate::engine::spans::invert_spans;
use crate::engine::workspace::with_workspace;
use crate::engine::{FastPaths, Levels, block};
use crate::family::Laws;
use crate::inversion::{Level, Scale};
use crate::law::binomial::family::BinomialParameters;
use crate::math::instruction_set::InstructionSet;
use crate::math::vector::LaneSet;

/// Turns the words in some slots into the draws of their binomials.
pub(super) type DrawBinomials<'a> = &'a mut dyn FnMut(Laws, &mut [u64]);

/// Lets `work` make many batches of up to `len` binomials, none of which has more than `most_trials`.
/// They share one workspace: clearing one for each category would add a tenth to a multinomial (bench "molecules").
#[inline(never)]
pub(super) fn with_binomials(
    set: InstructionSet,
    len: usize,
    most_trials: u64,
    work: &mut dyn FnMut(DrawBinomials),
) {
    type Binomial = BinomialParameters;
    let words = || Levels::InSlots { scale: Scale::Word, refused: &mut [] };
    // From this many trials, a binomial can be too wide for `f32`.
    if most_trials >= 1 << 31 {
        return work(&mut |laws, slots| Binomial::invert_batch(Some(set), laws, words(), slots));
    }
    with_workspace::<f32>(len, true, &mut |space| {
        work(&mut |laws, slots| {
            let kernel = |set, laws: Laws, reading, slots: &mut [u64], open: &mut [LaneSet]| {
                block::run_in_workspace::<Binomial, f32>(set, space, laws, reading, slots, open)
            };
            let draw =
                |law: &Binomial, word| law.invert_out_of_line(Level::word(word)).unwrap_or(0);
            invert_spans(
                Some((set, kernel)),
                draw,
                Binomial::invert_out_of_line,
                laws,
                words(),
                slots,
            )
        })
    });
}
