//! The batch core, as the bindings' driver calls it. This is no part of the API, and may change in
//! any release.

use crate::engine::numbers::Numbers;
use crate::engine::spans::{Reading, mark_all};
use crate::engine::{FastPaths, Levels, variates_of_fixed};
use crate::error::Error;
use crate::family::{Column, Constructor, Family, LawColumns, Laws, Limits};
use crate::inversion::Scale;
use crate::math::instruction_set::{best_instruction_set, with_best_instructions};
use crate::math::vector::{LANES, LaneSet, for_each_lane};
use crate::probability::{Model, Support};
use crate::words::Stream;
pub use crate::{
    engine::Function, family::PARAMETERS, family::Values, inversion::Tail,
    law::hypergeometric::ByKinds, law::negative_binomial::ByMean, law::zero_modified::WithZeros,
    words::WordRuns,
};

/// What becomes of each element's *slot* of 64 bits, which holds its argument and then its result.
#[derive(Clone, Copy)]
pub enum Task<'a> {
    /// A word becomes a count.
    Draw,
    /// A draw from the words of a stream, so that the slots need no argument.
    KeyedDraw(&'a Stream),
    /// A count becomes the bits of a double.
    Probability(Function),
    /// The bits of a level become a count.
    Inverse(Tail),
    /// Likewise, but only where a fast method can tell that no step is within 2^-33 of the level's smaller
    /// tail, relatively. The other levels are refused.
    RoughInverse(Tail),
}

/// The hosts' integers are signed, and one of them adds 1 to a count.
const LIMITS: Limits = Limits::of_draws_up_to((1 << 62) - 1);

/// A way to give a law by a row of parameters. But for the two tests, each function takes only rows
/// that [`Self::check`] accepts.
#[expect(private_bounds, reason = "the private supertrait is the seal")]
pub trait Row: Constructor<Family: FastPaths> {
    /// The names of the parameters; how many are counts; and values that are always in range.
    const SIGNATURE: (&[&str], usize, Values) =
        (const { &Self::NAMES }.split_at(Self::LEN).0, Self::COUNTS, Self::NEUTRAL);

    /// The test without branches. No draw of a law that passes is near 2^63.
    #[inline(always)]
    fn passes(values: Values) -> bool {
        Self::is_ordinary(values, LIMITS)
    }

    /// The whole test.
    #[inline(always)]
    fn check(values: Values) -> Result<(), Error> {
        Self::checked(values).map(drop)
    }

    /// The draw for a word.
    #[inline(always)]
    fn draw_of(values: Values, word: u64) -> u64 {
        Self::unchecked(values).draw(word)
    }

    /// Replaces each word by its draw, through a table if there are enough to repay that.
    fn draws_of(values: Values, slots: &mut [u64]) {
        variates_of_fixed(Self::unchecked(values), slots);
    }

    /// The least count, and the greatest if there is one.
    fn support_of(values: Values) -> (u64, Option<u64>) {
        let Support { first, last } = Self::unchecked(values).model().support();
        (first, last)
    }

    /// The mean, the variance, the skewness and the excess kurtosis.
    fn moments_of(values: Values) -> [f64; 4] {
        Self::unchecked(values).moments().into()
    }
}

impl<C: Constructor<Family: FastPaths>> Row for C {}

/// Whether all rows pass a `test` that has no branches.
#[inline(always)]
pub fn all_rows([a, b, c, d]: [&[u64]; PARAMETERS], test: impl Fn(Values) -> bool) -> bool {
    let (b, c, d) = (&b[..a.len()], &c[..a.len()], &d[..a.len()]);
    if a.len() < LANES {
        return (0..a.len()).all(|i| test([a[i], b[i], c[i], d[i]]));
    }
    with_best_instructions(
        #[inline(always)]
        || {
            // With no early exit, the compiler makes vector code of it.
            let mut all = true;
            for i in 0..a.len() {
                all &= test([a[i], b[i], c[i], d[i]]);
            }
            all
        },
    )
}

/// Does a task for the law of each row of parameters, which has to be valid. It overwrites the
/// parameters, and sets a bit of `refused` for each level that has no count.
#[inline(always)]
pub fn compute<C: Row>(
    task: Task,
    mut parameters: [&mut [u64]; PARAMETERS],
    slots: &mut [u64],
    refused: &mut [LaneSet],
) {
    const { assert!(C::Family::FIELDS <= PARAMETERS) };
    // The core takes the fields of a law, which mostly are its parameters already.
    let [a, b, c, d] = &mut parameters;
    for (((a, b), c), d) in a.iter_mut().zip(&mut **b).zip(&mut **c).zip(&mut **d) {
        let law = C::unchecked([*a, *b, *c, *d]);
        for (place, value) in [a, b, c, d].into_iter().enumerate().take(C::Family::FIELDS) {
            *value = law.field(place);
        }
    }
    let (set, columns) = (best_instruction_set(), &parameters.map(|column| Column::of(column)));
    let rows = LawColumns::borrowed(columns);
    let (laws, mut words) = (rows.laws(), None);
    let levels = match task {
        Task::Draw => Levels::InSlots { scale: Scale::Word, refused },
        Task::KeyedDraw(stream) => Levels::Words(words.insert(stream.clone())),
        Task::Inverse(tail) => Levels::InSlots { scale: Scale::Tail(tail), refused },
        Task::RoughInverse(tail) => return propose::<C::Family>(laws, tail, slots, refused),
        Task::Probability(function) => {
            return C::Family::evaluate_batch(set, laws, function, slots);
        }
    };
    C::Family::invert_batch(set, laws, levels, slots);
}

/// [`Task::RoughInverse`]: the kernel, and then the methods for one draw.
fn propose<F: FastPaths>(laws: Laws, tail: Tail, slots: &mut [u64], open: &mut [LaneSet]) {
    match best_instruction_set().zip(F::KERNEL).filter(|_| slots.len() >= LANES) {
        Some((set, kernel)) => kernel(set, laws, Reading::RoughLevels(tail), slots, open),
        None => mark_all(slots.len(), open),
    }
    for (first, lanes) in (0..slots.len()).step_by(LANES).zip(open) {
        for_each_lane(&[*lanes], |lane| {
            let (law, slot) = (laws.get::<F>(first + lane), &mut slots[first + lane]);
            if let Some(count) = law.propose(tail.signed_tail(f64::from_bits(*slot))) {
                (*slot, *lanes) = (count, *lanes ^ 1 << lane);
            }
        });
    }
}

#[cfg(feature = "alloc")]
pub use crate::joint::multivariate_hypergeometric::draw_without_replacement;

/// The errors of [`multinomial`](super::multinomial), for an output of `len` counts.
pub fn check_multinomial(n: &[u64], weights: &[f64], len: usize) -> Result<(), Error> {
    crate::joint::rows::check(Numbers::Wide(n), Numbers::of(weights), len).map(drop)
}

/// Writes the words of a stream from its position on.
#[inline]
pub fn write_words(stream: &Stream, words: &mut [u64]) {
    stream.fill(words);
}

/// Turns each word into the bits of its gamma draw, for the bits of shapes and scales that are valid.
pub fn draw_gammas(shapes: &[u64], scales: &[u64], slots: &mut [u64]) {
    crate::law::gamma::draw_batch([shapes, scales].map(Column::of), slots);
}
