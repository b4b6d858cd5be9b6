"""`word` and `variate` in compiled code."""

from typing import Any

import numpy as np
from numba import types

from invariate import variate
from invariate._numba.laws import BAD_MULTINOMIAL, LAWS, checked_row, require_row, split
from invariate._numba.symbols import overload, refuse, require, require_numbers, symbol
from invariate._word import word

_word = symbol("word", *[types.uint64] * 3)


@overload(word)
def _of_word(seed: Any, key: Any, index: Any) -> Any:
    require(types.Integer, "word", "scalar integers", seed, key, index)

    def compiled(seed: Any, key: Any, index: Any) -> Any:
        if seed < 0 or key < 0 or index < 0:
            return np.uint64(refuse("a seed, a key and an index must not be negative"))
        return np.uint64(_word(np.uint64(seed), np.uint64(key), np.uint64(index)))

    return compiled


def _require_word(name: str, word: Any) -> None:
    wanted = f"words of uint64, as from word() or invariate.numba.random_word(), not {word}"
    require(types.Integer if word == types.uint64 else (), name, wanted, word)


def _law(name: str, word: Any, *parameters: Any) -> Any:
    _require_word(name, word)
    require_numbers(name, *parameters)
    return LAWS[name].variate


@overload(variate.binomial)
def _binomial(word: Any, n: Any, p: Any) -> Any:
    law = _law("binomial", word, n, p)
    return lambda word, n, p: law(word, n, p, 0)


@overload(variate.poisson)
def _poisson(word: Any, lam: Any) -> Any:
    law = _law("poisson", word, lam)
    return lambda word, lam: law(word, lam, 0, 0)


@overload(variate.negative_binomial)
def _negative_binomial(word: Any, n: Any, p: Any) -> Any:
    law = _law("negative_binomial", word, n, p)
    return lambda word, n, p: law(word, n, p, 0)


@overload(variate.negative_binomial_with_mean)
def _negative_binomial_with_mean(word: Any, mean: Any, r: Any) -> Any:
    law = _law("negative_binomial_with_mean", word, mean, r)
    return lambda word, mean, r: law(word, mean, r, 0)


@overload(variate.geometric)
def _geometric(word: Any, p: Any) -> Any:
    law = _law("geometric", word, p)
    return lambda word, p: law(word, p, 0, 0)


@overload(variate.hypergeometric)
def _hypergeometric(word: Any, ngood: Any, nbad: Any, nsample: Any) -> Any:
    law = _law("hypergeometric", word, ngood, nbad, nsample)
    return lambda word, ngood, nbad, nsample: law(word, ngood, nbad, nsample)


@overload(variate.gamma)
def _gamma(words: Any, shape: Any, scale: Any = 1.0) -> Any:
    is_omitted = isinstance(scale, float | types.Omitted)
    law = _law("gamma", words, shape, *([] if is_omitted else [scale]))
    return lambda words, shape, scale=1.0: np.int64(law(words, shape, scale, 0)).view(np.float64)


@overload(variate.uniform)
def _uniform(words: Any) -> Any:
    law = _law("uniform", words)
    return lambda words: np.int64(law(words, 0, 0, 0)).view(np.float64)


@overload(variate.multinomial)
def _multinomial(words: Any, n: Any, pvals: Any) -> Any:
    require_row("multinomial", words)
    require_row("multinomial", pvals)
    _require_word("multinomial", words.dtype)
    require_numbers("multinomial", n)

    def compiled(words: Any, n: Any, pvals: Any) -> Any:
        (count, weights, holds), given = checked_row(n, pvals), np.asarray(words)
        out = np.empty(len(weights), np.int64)
        if not holds:
            out[:] = refuse(BAD_MULTINOMIAL)
        elif len(given) != len(weights) - 1 or (len(given) > 1 and given.strides[0] == 0):
            out[:] = refuse("each category but the last needs a word of its own")
        elif len(given) >= 4 and given.max() < np.uint64(2**32):
            out[:] = refuse("all words are under 2**32, so they lack 64 random bits")
        else:
            split(given.astype(np.uint64), count, weights, out)
        return out

    return compiled
