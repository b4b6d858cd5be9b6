//! The batch core, as the bindings' driver calls it. This is no part of the API, and may change in
//! any release.

use bytemuck::cast;

use crate::distribution::CountDistribution;
pub use crate::engine::Function;
use crate::engine::numbers::Numbers;
use crate::engine::{FastPaths, Levels, variates_of_fixed};
use crate::error::Error;
use crate::family::{Column, Constructor, Family, LawColumns, Limits};
use crate::inversion::Scale;
pub use crate::inversion::Tail;
use crate::law::beta_binomial::model::BetaBinomialParameters;
use crate::law::binomial::family::BinomialParameters;
use crate::law::hypergeometric::model::HypergeometricParameters;
use crate::law::negative_binomial::family::{ByMean, ByProbability};
use crate::law::poisson::family::PoissonParameters;
use crate::law::zero_modified::family::ZeroModifiedParameters;
use crate::law::{BetaBinomial, Binomial, Hypergeometric, NegativeBinomial, Poisson, ZeroModified};
use crate::math::instruction_set::{best_instruction_set, with_best_instructions};
use crate::math::vector::{LANES, LaneSet};
use crate::probability::{Model, Support};
use crate::words::Stream;
pub use crate::words::WordRuns;

/// The most parameters that a binding's law has.
pub const PARAMETERS: usize = 4;

/// The parameters of one element, each a count or the bits of a double. A law that has fewer ignores
/// the last.
pub type Values = [u64; PARAMETERS];

/// What becomes of each element's *slot* of 64 bits, which holds its argument and then its result.
#[derive(Clone, Copy)]
pub enum Task<'a> {
    /// A word becomes a count.
    Draw,
    /// The same with the words of a stream, so that the slots need no argument.
    KeyedDraw(&'a Stream),
    /// A count becomes the bits of a double.
    Probability(Function),
    /// The bits of a level become a count.
    Inverse(Tail),
}

/// A law, and whether it passes its constructor's quick test. If it does not, it may be invalid, and
/// may be used only once that constructor has accepted its parameters.
pub type Unchecked<D> = (D, bool);

/// The hosts' integers are signed, and one of them adds 1 to a count.
const LIMITS: Limits = Limits::of_draws_up_to(1 << 62);

#[inline(always)]
fn unchecked<C: Constructor>(first: u64, second: f64) -> Unchecked<C::Family> {
    (C::unchecked(cast(first), second), C::is_ordinary(cast(first), second, LIMITS))
}

/// The constructors of these names, without branches. No draw of a law that passes is near 2^63.
#[expect(missing_docs)]
pub mod quick {
    use super::*;

    #[inline(always)]
    pub fn binomial(n: u64, p: f64) -> Unchecked<Binomial> {
        let (law, passes) = unchecked::<BinomialParameters>(n, p);
        (Binomial(law), passes & (n >> 62 == 0))
    }

    #[inline(always)]
    pub fn poisson(mean: f64) -> Unchecked<Poisson> {
        let (law, passes) = unchecked::<PoissonParameters>(mean.to_bits(), 0.0);
        (Poisson(law), passes)
    }

    #[inline(always)]
    pub fn negative_binomial(r: f64, p: f64) -> Unchecked<NegativeBinomial> {
        let (law, passes) = unchecked::<ByProbability>(r.to_bits(), p);
        (NegativeBinomial(law), passes)
    }

    #[inline(always)]
    pub fn with_mean(mean: f64, r: f64) -> Unchecked<NegativeBinomial> {
        let (law, passes) = unchecked::<ByMean>(mean.to_bits(), r);
        (NegativeBinomial(law), passes)
    }

    #[inline(always)]
    pub fn hypergeometric(population: u64, marked: u64, drawn: u64) -> Unchecked<Hypergeometric> {
        let passes = (population >> 62 == 0) & (marked <= population) & (drawn <= population);
        (Hypergeometric(HypergeometricParameters { population, marked, drawn }), passes)
    }

    #[inline(always)]
    pub fn beta_binomial(n: u64, alpha: f64, beta: f64) -> Unchecked<BetaBinomial> {
        let passes = (n >> 62 == 0) & BetaBinomialParameters::are_plain(alpha, beta);
        (BetaBinomial(BetaBinomialParameters { n, alpha, beta }), passes)
    }

    #[inline(always)]
    pub fn zero_modified<D: CountDistribution>(
        (law, passes): Unchecked<D>,
        zeros: f64,
        is_hurdle: bool,
    ) -> Unchecked<ZeroModified<D>> {
        let has_rest = !is_hurdle || law.family().can_surely_be_truncated(LIMITS);
        let passes = passes & has_rest & (0.0..=1.0).contains(&zeros);
        (ZeroModified(ZeroModifiedParameters::unchecked(law, zeros, is_hurdle)), passes)
    }
}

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

/// Does a task for the `law` of each row of parameters, which has to be valid. It overwrites the
/// parameters, and sets a bit of `refused` for each level that has no count.
#[inline(always)]
pub fn compute<D: CountDistribution>(
    task: Task,
    law: impl Fn(Values) -> D,
    mut parameters: [&mut [u64]; PARAMETERS],
    slots: &mut [u64],
    refused: &mut [LaneSet],
) {
    const { assert!(D::Parameters::FIELDS <= PARAMETERS) };
    // The core takes the fields of a law, which mostly are its parameters already.
    let [a, b, c, d] = &mut parameters;
    for (((a, b), c), d) in a.iter_mut().zip(&mut **b).zip(&mut **c).zip(&mut **d) {
        let law = law([*a, *b, *c, *d]).family();
        for (place, value) in [a, b, c, d].into_iter().enumerate().take(D::Parameters::FIELDS) {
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
        Task::Probability(function) => {
            return D::Parameters::evaluate_batch(set, laws, function, slots);
        }
    };
    D::Parameters::invert_batch(set, laws, levels, slots);
}

/// Replaces each word by its draw from one law, through a table if there are enough to repay that.
pub fn variates(law: impl CountDistribution, slots: &mut [u64]) {
    variates_of_fixed(law.family(), slots);
}

/// The least count of a law, and its greatest if it has one.
pub fn support(law: impl CountDistribution) -> (u64, Option<u64>) {
    let Support { first, last } = law.family().model().support();
    (first, last)
}

/// The mean, the variance, the skewness and the excess kurtosis.
#[inline]
pub fn moments(law: impl CountDistribution) -> [f64; 4] {
    law.family().moments().into()
}

/// Draws a row of [`MultivariateHypergeometric`](crate::MultivariateHypergeometric) without copying
/// its `counts`, which add up to the `population`.
#[cfg(feature = "alloc")]
pub fn draw_without_replacement(
    words: &mut (impl crate::WordSource + ?Sized),
    counts: &[u64],
    population_and_drawn: (u64, u64),
    out: &mut [u64],
) {
    crate::joint::multivariate_hypergeometric::draw_without_replacement(
        words,
        counts,
        population_and_drawn,
        out,
    );
}

/// The errors of [`multinomial`](super::multinomial), for an output of `len` counts.
pub fn check_multinomial(n: &[u64], weights: &[f64], len: usize) -> Result<(), Error> {
    crate::joint::rows::check(Numbers::Wide(n), Numbers::of(weights), len).map(drop)
}

/// Writes the words of a stream from its position on.
#[inline]
pub fn write_words(stream: &Stream, words: &mut [u64]) {
    stream.fill(words);
}
