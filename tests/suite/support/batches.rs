//! The batch functions, for any law.

use std::any::Any;

use invariate::{Error, batch};
use rand::Rng;

use super::{Law, with};

/// The words or the levels of a batch.
pub enum Source<'a> {
    Words(&'a mut dyn Rng),
    Levels(&'a [f64]),
}

/// Calls the batch function on slices for these laws, which must share their constructor. For laws
/// that have none, it calls the one on iterators.
pub fn batch(laws: &[Law], source: Source, out: &mut [u64]) -> Result<(), Error> {
    let (mut n, mut first, mut second) = (vec![], vec![], vec![]);
    for &law in laws {
        match law {
            Law::Binomial(trials, p) => (n.push(trials), second.push(p)),
            Law::NegativeBinomial(a, b) | Law::WithMean(a, b) => (first.push(a), second.push(b)),
            Law::Poisson(mean) => (first.push(mean), ()),
            _ => (law.check()?, ()),
        };
    }
    let (n, a, b) = (&n[..], &first[..], &second[..]);
    match (laws[0], source) {
        (Law::Binomial(..), Source::Words(rng)) => batch::binomial(rng, n, b, out),
        (Law::Binomial(..), Source::Levels(u)) => batch::binomial_quantiles(u, n, b, out),
        (Law::NegativeBinomial(..), Source::Words(rng)) => batch::negative_binomial(rng, a, b, out),
        (Law::NegativeBinomial(..), Source::Levels(u)) => {
            batch::negative_binomial_quantiles(u, a, b, out)
        }
        (Law::WithMean(..), Source::Words(rng)) => {
            batch::negative_binomial_with_mean(rng, a, b, out)
        }
        (Law::WithMean(..), Source::Levels(u)) => {
            batch::negative_binomial_with_mean_quantiles(u, a, b, out)
        }
        (Law::Poisson(_), Source::Words(rng)) => batch::poisson(rng, a, out),
        (Law::Poisson(_), Source::Levels(u)) => batch::poisson_quantiles(u, a, out),
        (_, source) => {
            out.copy_from_slice(
                &by_iterators(laws, source).into_iter().collect::<Result<Vec<_>, _>>()?,
            );
            Ok(())
        }
    }
}

/// As [`batch`], by the functions on iterators.
pub fn by_iterators(laws: &[Law], source: Source) -> Vec<Result<u64, Error>> {
    with!(laws[0], first => match source {
        Source::Words(rng) => batch::draws(rng, all_like(first, laws)).map(Ok).collect(),
        Source::Levels(u) => batch::quantiles(all_like(first, laws).zip(u.iter().copied())).collect(),
    })
}

/// The distributions of these laws, which must all have the type of the first argument.
pub fn all_like<D: Copy + 'static>(_: D, laws: &[Law]) -> impl Iterator<Item = D> {
    laws.iter().map(|&law| with!(law, law => *(&law as &dyn Any).downcast_ref().unwrap()))
}
