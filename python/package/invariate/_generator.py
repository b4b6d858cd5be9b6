"""NumPy's generator, with its laws of counts drawn by inversion."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, SupportsIndex, TypeVar, cast, overload

import numpy as np
from numpy.random import Generator as NumPy
from numpy.typing import ArrayLike, NDArray

from invariate import _native
from invariate._native import Bits, Form, draw
from invariate._numba import Compilable

Size = SupportsIndex | Iterable[SupportsIndex] | None
_Method = TypeVar("_Method")

# A global is found sooner than an attribute of a class, which shows in a single draw.
_BINOMIAL = Form.BINOMIAL
_NUMPY_POISSON = Form.NUMPY_POISSON
_NEGATIVE_BINOMIAL = Form.NEGATIVE_BINOMIAL
_WITH_MEAN = Form.WITH_MEAN
_GEOMETRIC = Form.GEOMETRIC
_NUMPY_HYPERGEOMETRIC = Form.NUMPY_HYPERGEOMETRIC


def _typed_as(_original: _Method) -> Callable[[Callable[..., Any]], _Method]:
    """Type checkers then see NumPy's own overloads."""
    return lambda method: cast(_Method, method)


class Generator(Compilable):
    """A `numpy.random.Generator` whose counts are exact quantiles, of one word each.

    The words are those of `integers(0, 2**64, size, dtype=np.uint64)`, and a draw rises with its
    word. Arguments broadcast as in NumPy. A bad one raises ValueError or TypeError, and no word
    has been drawn then. Every method that is not listed here is NumPy's own, on the same stream.
    """

    def __init__(self, bit_generator: np.random.BitGenerator) -> None:
        super().__init__(bit_generator)
        self._bits = Bits(bit_generator)

    def __reduce__(self) -> Any:
        return type(self), (self.bit_generator,)

    @_typed_as(NumPy.binomial)
    def binomial(self, n: ArrayLike, p: ArrayLike, size: Size = None) -> Any:
        """Successes in `n` trials, each with probability `p`."""
        return draw(_BINOMIAL, self._bits, (n, p), size)

    @overload
    def beta_binomial(self, n: int, a: float, b: float, size: None = None) -> int: ...
    @overload
    def beta_binomial(
        self, n: ArrayLike, a: ArrayLike, b: ArrayLike, size: Size = None
    ) -> NDArray[np.int64]: ...
    def beta_binomial(self, n: ArrayLike, a: ArrayLike, b: ArrayLike, size: Size = None) -> Any:
        """Successes in `n` trials that share a probability from Beta(`a`, `b`)."""
        return draw(Form.BETA_BINOMIAL, self._bits, (n, a, b), size)

    @_typed_as(NumPy.poisson)
    def poisson(self, lam: ArrayLike = 1.0, size: Size = None) -> Any:
        """Events that occur with mean `lam`."""
        return draw(_NUMPY_POISSON, self._bits, (lam,), size)

    @_typed_as(NumPy.negative_binomial)
    def negative_binomial(self, n: ArrayLike, p: ArrayLike, size: Size = None) -> Any:
        """Failures before the `n`-th success, which has probability `p`."""
        return draw(_NEGATIVE_BINOMIAL, self._bits, (n, p), size)

    @overload
    def negative_binomial_with_mean(self, mean: float, r: float, size: None = None) -> int: ...
    @overload
    def negative_binomial_with_mean(
        self, mean: ArrayLike, r: ArrayLike, size: Size = None
    ) -> NDArray[np.int64]: ...
    def negative_binomial_with_mean(self, mean: ArrayLike, r: ArrayLike, size: Size = None) -> Any:
        """Counts with variance `mean + mean**2 / r`. An infinite `r` gives the Poisson law."""
        return draw(_WITH_MEAN, self._bits, (mean, r), size)

    @_typed_as(NumPy.geometric)
    def geometric(self, p: ArrayLike, size: Size = None) -> Any:
        """Trials up to and including the first success, which has probability `p`."""
        return draw(_GEOMETRIC, self._bits, (p,), size)

    @_typed_as(NumPy.hypergeometric)
    def hypergeometric(
        self, ngood: ArrayLike, nbad: ArrayLike, nsample: ArrayLike, size: Size = None
    ) -> Any:
        """Good items among `nsample` that are drawn without replacement."""
        return draw(_NUMPY_HYPERGEOMETRIC, self._bits, (ngood, nbad, nsample), size)

    @_typed_as(NumPy.multinomial)
    def multinomial(self, n: ArrayLike, pvals: ArrayLike, size: Size = None) -> Any:
        """Splits `n` items among the categories of the last axis of `pvals`.

        The last category takes whatever the others leave, and each other one takes a word.
        """
        return _native.multinomial(self._bits, n, pvals, size)

    @_typed_as(NumPy.multivariate_hypergeometric)
    def multivariate_hypergeometric(
        self, colors: ArrayLike, nsample: int, size: Size = None, method: str = "marginals"
    ) -> Any:
        """Items of each colour among `nsample` that are drawn without replacement.

        Each colour but the last takes a word. Both of NumPy's methods give the same draws.
        """
        if method not in ("marginals", "count"):
            raise ValueError(f"method = {method!r}, but it must be 'marginals' or 'count'")
        return _native.multivariate_hypergeometric(self._bits, colors, nsample, size)


def default_rng(seed: Any = None) -> Generator:
    """As `numpy.random.default_rng`. Given NumPy's generator, it shares that one's stream."""
    if isinstance(seed, Generator):
        return seed
    return Generator(np.random.default_rng(seed).bit_generator)
