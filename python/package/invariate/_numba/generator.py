"""The generator in compiled code. Its other methods stay Numba's, on the same stream."""

from typing import Any

import numpy as np
from numba import types
from numba.core.errors import TypingError
from numba.extending import register_jitable, register_model, typeof_impl
from numba.np.random.generator_core import NumPyRandomGeneratorTypeModel, next_uint64

from invariate._numba.laws import BAD_MULTINOMIAL, LAWS, checked_row, require_row, split
from invariate._numba.methods import overload_method
from invariate._numba.symbols import refuse, require, require_numbers


class GeneratorType(types.NumPyRandomGeneratorType):
    def __init__(self) -> None:
        super().__init__("invariate.Generator")
        self.name = "invariate.Generator"


register_model(GeneratorType)(NumPyRandomGeneratorTypeModel)
TYPE = GeneratorType()


def register(generator: type) -> None:
    """Gives the instances of this class our Numba type."""
    typeof_impl.register(generator)(lambda value, context: TYPE)


def _is_absent(size: Any) -> bool:
    if size is None or isinstance(size, types.NoneType | types.Omitted):
        return True
    axes = size if isinstance(size, types.BaseTuple) else [size]
    require(types.Integer, "size", "an integer or a tuple of them", *axes)
    return False


def _law(name: str, size: Any, *parameters: Any) -> Any:
    """A function of the bit generator, three parameters and the size."""
    require_numbers(
        name, *(own for own in parameters if not isinstance(own, float | types.Omitted))
    )
    if not _is_absent(size):
        return LAWS[name].fill
    return LAWS[name].draw


@overload_method(GeneratorType, "binomial")
def _binomial(rng: Any, n: Any, p: Any, size: Any = None) -> Any:
    law = _law("binomial", size, n, p)
    return lambda rng, n, p, size=None: law(rng.bit_generator, n, p, 0, size)


@overload_method(GeneratorType, "poisson")
def _poisson(rng: Any, lam: Any = 1.0, size: Any = None) -> Any:
    law = _law("poisson", size, lam)
    return lambda rng, lam=1.0, size=None: law(rng.bit_generator, lam, 0, 0, size)


@overload_method(GeneratorType, "negative_binomial")
def _negative_binomial(rng: Any, n: Any, p: Any, size: Any = None) -> Any:
    law = _law("negative_binomial", size, n, p)
    return lambda rng, n, p, size=None: law(rng.bit_generator, n, p, 0, size)


@overload_method(GeneratorType, "negative_binomial_with_mean")
def _negative_binomial_with_mean(rng: Any, mean: Any, r: Any, size: Any = None) -> Any:
    law = _law("negative_binomial_with_mean", size, mean, r)
    return lambda rng, mean, r, size=None: law(rng.bit_generator, mean, r, 0, size)


@overload_method(GeneratorType, "geometric")
def _geometric(rng: Any, p: Any, size: Any = None) -> Any:
    law = _law("geometric", size, p)
    return lambda rng, p, size=None: law(rng.bit_generator, p, 0, 0, size)


@overload_method(GeneratorType, "hypergeometric")
def _hypergeometric(rng: Any, ngood: Any, nbad: Any, nsample: Any, size: Any = None) -> Any:
    law = _law("hypergeometric", size, ngood, nbad, nsample)
    return lambda rng, ngood, nbad, nsample, size=None: law(
        rng.bit_generator, ngood, nbad, nsample, size
    )


@overload_method(GeneratorType, "multinomial")
def _multinomial(rng: Any, n: Any, pvals: Any, size: Any = None) -> Any:
    require_numbers("multinomial", n)
    require_row("multinomial", pvals)
    if _is_absent(size):
        return lambda rng, n, pvals, size=None: _rows(rng, n, pvals, ())
    if isinstance(size, types.Integer):
        return lambda rng, n, pvals, size=None: _rows(rng, n, pvals, (size,))
    return lambda rng, n, pvals, size=None: _rows(rng, n, pvals, size)


@register_jitable
def _rows(rng: Any, n: Any, pvals: Any, shape: Any) -> Any:
    count, weights, holds = checked_row(n, pvals)
    out = np.empty(shape + (len(weights),), np.int64)
    if not holds:
        out[...] = refuse(BAD_MULTINOMIAL)
        return out
    words = np.empty(len(weights) - 1, np.uint64)
    for row in out.reshape(out.size // len(weights), len(weights)):
        for i in range(len(words)):
            words[i] = next_uint64(rng.bit_generator)
        split(words, count, weights, row)
    return out


@overload_method(GeneratorType, "multivariate_hypergeometric")
def _unsupported(rng: Any, colors: Any, nsample: Any, size: Any = None, method: Any = None) -> Any:
    raise TypingError(
        "invariate's multivariate_hypergeometric is not supported in compiled code: "
        "draw each colour with hypergeometric, or call it outside"
    )
