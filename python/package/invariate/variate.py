"""The draw of each law for a word of your own, such as one from `invariate.word`.

Each count is the generator's draw for that word, with its parameters and its errors. A word is a
`uint64` or a Python integer, all of whose 64 bits are random. The parameters broadcast to the
words, so that each draw has its own. In Numba all are scalars, but for a multinomial's one row.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from invariate import _native
from invariate._native import Form, draw

__all__ = [
    "beta_binomial",
    "binomial",
    "gamma",
    "geometric",
    "hypergeometric",
    "multinomial",
    "negative_binomial",
    "negative_binomial_with_mean",
    "poisson",
    "uniform",
]


def binomial(word: ArrayLike, n: ArrayLike, p: ArrayLike) -> Any:
    """Successes in `n` trials, each with probability `p`."""
    return draw(Form.BINOMIAL, word, (n, p), None)


def beta_binomial(word: ArrayLike, n: ArrayLike, a: ArrayLike, b: ArrayLike) -> Any:
    """Successes in `n` trials that share a probability from Beta(`a`, `b`). Not in Numba."""
    return draw(Form.BETA_BINOMIAL, word, (n, a, b), None)


def poisson(word: ArrayLike, lam: ArrayLike) -> Any:
    """Events that occur with mean `lam`."""
    return draw(Form.NUMPY_POISSON, word, (lam,), None)


def negative_binomial(word: ArrayLike, n: ArrayLike, p: ArrayLike) -> Any:
    """Failures before the `n`-th success, which has probability `p`."""
    return draw(Form.NEGATIVE_BINOMIAL, word, (n, p), None)


def negative_binomial_with_mean(word: ArrayLike, mean: ArrayLike, r: ArrayLike) -> Any:
    """Counts with variance `mean + mean**2 / r`. An infinite `r` gives the Poisson law."""
    return draw(Form.WITH_MEAN, word, (mean, r), None)


def geometric(word: ArrayLike, p: ArrayLike) -> Any:
    """Trials up to and including the first success, which has probability `p`."""
    return draw(Form.GEOMETRIC, word, (p,), None)


def hypergeometric(word: ArrayLike, ngood: ArrayLike, nbad: ArrayLike, nsample: ArrayLike) -> Any:
    """Good items among `nsample` that are drawn without replacement."""
    return draw(Form.NUMPY_HYPERGEOMETRIC, word, (ngood, nbad, nsample), None)


def multinomial(words: ArrayLike, n: ArrayLike, pvals: ArrayLike) -> NDArray[np.int64]:
    """Splits `n` items among the categories of the last axis of `pvals`.

    The last axis of `words` has a word for each category but the last.
    """
    return _native.multinomial(words, n, pvals, None)


def gamma(words: ArrayLike, shape: ArrayLike, scale: ArrayLike = 1.0) -> Any:
    """Reals with mean `shape * scale`: each is the quantile at its word's level."""
    return draw(Form.GAMMA, words, (shape, scale), None)


def uniform(words: ArrayLike) -> Any:
    """Reals in (0, 1): each is `(word // 2**12 + 0.5) / 2**52`."""
    return draw(Form.UNIFORM, words, (), None)
