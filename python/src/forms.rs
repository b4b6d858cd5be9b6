//! The ways in which NumPy and SciPy give each law.

use invariate::{Error, Hypergeometric, batch, prelude::*};
use pyo3::prelude::*;

use crate::column::Block;
use crate::words::Words;

#[pyclass(frozen, from_py_object, rename_all = "SCREAMING_SNAKE_CASE")]
#[derive(Clone, Copy)]
pub enum Form {
    Binomial,
    Geometric,
    NegativeBinomial,
    Poisson,
    WithMean,
    /// SciPy's: the population, and the marked and the drawn items.
    Urn,
    /// NumPy's: the marked, the unmarked and the drawn items.
    UrnByColour,
}

/// Calls a function that is generic over `Parameters`.
macro_rules! for_form {
    ($form:expr, $function:ident $arguments:tt) => {{
        use $crate::forms::*;
        match $form {
            Form::Binomial => $function::<Trials> $arguments,
            Form::Geometric => $function::<Geometric> $arguments,
            Form::NegativeBinomial => $function::<ByProbability> $arguments,
            Form::Poisson => $function::<Rate> $arguments,
            Form::WithMean => $function::<ByMean> $arguments,
            Form::Urn => $function::<Urn> $arguments,
            Form::UrnByColour => $function::<UrnByColour> $arguments,
        }
    }};
}
pub(crate) use for_form;

/// Why some parameters give no law.
#[derive(Clone, Copy)]
pub enum Refusal {
    /// The place of a parameter, and what it must be.
    Range(usize, &'static str),
    DrawsTooLarge,
}

pub trait Parameters {
    type Law: CountDistribution + Copy;
    /// How many of the parameters are counts. They come first.
    const COUNTS: usize = 0;
    /// What is added to each draw.
    const OFFSET: u64 = 0;

    fn laws(block: &Block) -> impl Iterator<Item = Checked<Self::Law>>;

    /// For a block that has been checked. The crate's functions on slices are quicker than this.
    fn draw(words: &mut Words, block: &Block, out: &mut [u64]) -> Result<(), Error> {
        let counts = batch::draws(words, Self::laws(block).flatten());
        out.iter_mut().zip(counts).for_each(|(slot, count)| *slot = count);
        Ok(())
    }

    /// True of ordinary laws, and of none whose last draw is over 9e18.
    fn is_surely_short(law: &Self::Law) -> bool;

    /// The support by SciPy's account.
    fn ends(_law: &Self::Law) -> (f64, f64) {
        (0.0, f64::INFINITY)
    }
}

pub type Checked<T> = Result<T, Refusal>;

const SHORT: f64 = 1e17;

#[inline]
fn count(place: usize, count: Option<u64>) -> Checked<u64> {
    count.ok_or(Refusal::Range(place, "a whole number from 0 to 2**64 - 1"))
}

/// `names` are those that the crate has for the parameters.
#[cold]
fn refusal(error: Error, names: &[&str]) -> Refusal {
    let (name, expected) = match error {
        Error::OutOfRange { name, expected, .. } => (name, expected),
        Error::ExceedsPopulation { name, .. } => (name, "at most the number of items"),
        _ => return Refusal::DrawsTooLarge,
    };
    Refusal::Range(names.iter().position(|&known| known == name).unwrap_or(0), expected)
}

fn real_pairs(block: &Block) -> impl Iterator<Item = (f64, f64)> {
    block.reals[0].iter().copied().zip(block.reals[1].iter().copied())
}

fn count_triples(block: &Block) -> impl Iterator<Item = Checked<[u64; 3]>> {
    let [a, b, c] = block.counts.each_ref().map(|counts| counts.iter());
    a.zip(b).zip(c).map(|((a, b), c)| Ok([count(0, a)?, count(1, b)?, count(2, c)?]))
}

pub struct Trials;

impl Parameters for Trials {
    type Law = Binomial;
    const COUNTS: usize = 1;

    fn laws(block: &Block) -> impl Iterator<Item = Checked<Binomial>> {
        let pairs = block.counts[0].iter().zip(block.reals[1].iter().copied());
        pairs.map(|(n, p)| Binomial::new(count(0, n)?, p).map_err(|e| refusal(e, &["n", "p"])))
    }

    fn draw(words: &mut Words, block: &Block, out: &mut [u64]) -> Result<(), Error> {
        batch::binomial(words, &*block.counts[0].values, &*block.reals[1], out)
    }

    fn is_surely_short(law: &Binomial) -> bool {
        law.n() < SHORT as u64
    }

    fn ends(law: &Binomial) -> (f64, f64) {
        (0.0, law.n() as f64)
    }
}

pub struct Rate;

impl Parameters for Rate {
    type Law = Poisson;

    fn laws(block: &Block) -> impl Iterator<Item = Checked<Poisson>> {
        let means = block.reals[0].iter().copied();
        means.map(|mean| Poisson::new(mean).map_err(|error| refusal(error, &["mean"])))
    }

    fn draw(words: &mut Words, block: &Block, out: &mut [u64]) -> Result<(), Error> {
        batch::poisson(words, &*block.reals[0], out)
    }

    fn is_surely_short(law: &Poisson) -> bool {
        law.mean() < SHORT
    }
}

pub struct ByProbability;

impl Parameters for ByProbability {
    type Law = NegativeBinomial;

    fn laws(block: &Block) -> impl Iterator<Item = Checked<Self::Law>> {
        real_pairs(block).map(|(r, p)| match r > 0.0 {
            true => NegativeBinomial::new(r, p).map_err(|error| refusal(error, &["r", "p"])),
            false => Err(Refusal::Range(0, "positive")),
        })
    }

    fn draw(words: &mut Words, block: &Block, out: &mut [u64]) -> Result<(), Error> {
        batch::negative_binomial(words, &*block.reals[0], &*block.reals[1], out)
    }

    #[inline]
    fn is_surely_short(law: &NegativeBinomial) -> bool {
        law.r() + 1.0 < SHORT * law.p()
    }
}

pub struct ByMean;

impl Parameters for ByMean {
    type Law = NegativeBinomial;

    fn laws(block: &Block) -> impl Iterator<Item = Checked<Self::Law>> {
        let law = |(mean, r)| NegativeBinomial::with_mean(mean, r);
        real_pairs(block).map(law).map(|law| law.map_err(|e| refusal(e, &["mean", "r"])))
    }

    fn draw(words: &mut Words, block: &Block, out: &mut [u64]) -> Result<(), Error> {
        batch::negative_binomial_with_mean(words, &*block.reals[0], &*block.reals[1], out)
    }

    #[inline]
    fn is_surely_short(law: &NegativeBinomial) -> bool {
        ByProbability::is_surely_short(law) || law.r() >= 1.0 && law.mean() < SHORT
    }
}

/// It counts the trials, of which the last is no failure.
pub struct Geometric;

impl Parameters for Geometric {
    type Law = NegativeBinomial;
    const OFFSET: u64 = 1;

    fn laws(block: &Block) -> impl Iterator<Item = Checked<Self::Law>> {
        let chances = block.reals[0].iter().copied();
        chances.map(|p| NegativeBinomial::new(1.0, p).map_err(|error| refusal(error, &["p"])))
    }

    fn is_surely_short(law: &NegativeBinomial) -> bool {
        ByProbability::is_surely_short(law)
    }
}

pub struct Urn;

#[inline]
fn urn([population, marked, drawn]: [u64; 3]) -> Checked<Hypergeometric> {
    let names = ["population", "marked", "drawn"];
    Hypergeometric::new(population, marked, drawn).map_err(|error| refusal(error, &names))
}

impl Parameters for Urn {
    type Law = Hypergeometric;
    const COUNTS: usize = 3;

    fn laws(block: &Block) -> impl Iterator<Item = Checked<Self::Law>> {
        count_triples(block).map(|counts| match counts? {
            [0, ..] => Err(Refusal::Range(0, "positive")),
            counts => urn(counts),
        })
    }

    fn is_surely_short(law: &Hypergeometric) -> bool {
        law.drawn() < SHORT as u64
    }

    fn ends(law: &Hypergeometric) -> (f64, f64) {
        (*law.support().start() as f64, *law.support().end() as f64)
    }
}

pub struct UrnByColour;

impl Parameters for UrnByColour {
    type Law = Hypergeometric;
    const COUNTS: usize = 3;

    fn laws(block: &Block) -> impl Iterator<Item = Checked<Self::Law>> {
        count_triples(block).map(|counts| {
            let [marked, unmarked, drawn] = counts?;
            let too_many = Refusal::Range(1, "under 2**64 - ngood");
            urn([marked.checked_add(unmarked).ok_or(too_many)?, marked, drawn])
        })
    }

    fn is_surely_short(law: &Hypergeometric) -> bool {
        Urn::is_surely_short(law)
    }
}
