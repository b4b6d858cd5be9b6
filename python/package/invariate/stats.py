"""SciPy's laws of counts, with exact probabilities, quantiles, moments and draws.

Each is a subclass of SciPy's own law, so it serves wherever that does.
"""

from __future__ import annotations

from typing import Any

import numpy as np

try:
    import scipy.stats
except ImportError as error:
    raise ImportError("invariate.stats needs SciPy: pip install scipy") from error

from invariate import _private
from invariate._law import Law as _Law
from invariate._law import exact, narrowed
from invariate._moments import Array
from invariate._native import Form, Function, evaluate
from invariate._zeros import hurdle, zero_inflated

__all__ = [
    "betabinom",
    "binom",
    "gamma",
    "geom",
    "hurdle",
    "hypergeom",
    "multinomial",
    "nbinom",
    "nbinom_with_mean",
    "poisson",
    "zero_inflated",
]

# SciPy does not export the classes of its laws.
_SciPyBetabinom: Any = type(scipy.stats.betabinom)
_SciPyBinom: Any = type(scipy.stats.binom)
_SciPyGamma: Any = type(scipy.stats.gamma)
_SciPyGeom: Any = type(scipy.stats.geom)
_SciPyHypergeom: Any = type(scipy.stats.hypergeom)
_SciPyMultinomial: Any = type(scipy.stats.multinomial)
_SciPyNbinom: Any = type(scipy.stats.nbinom)
_SciPyPoisson: Any = type(scipy.stats.poisson)


class betabinom_gen(_Law, _SciPyBetabinom):
    """Successes in `n` trials that share a probability from Beta(`a`, `b`).

    One shape may be 0 or infinite. See `scipy.stats.betabinom`.
    """

    _form, _names = Form.BETA_BINOMIAL, ("n", "a", "b")

    def _falling_factor(self, i: int, *shapes: Array) -> Any:
        n, a, b = shapes
        return (n - i) * (1 / (1 + b / (a + i)))

    def _nearest_zero(self, *shapes: Any) -> tuple[Any, ...]:
        n, a, b = shapes
        return n, min(a, b), max(a, b)


class binom_gen(_Law, _SciPyBinom):
    """Successes in `n` trials, each with probability `p`. See `scipy.stats.binom`."""

    _form, _names = Form.BINOMIAL, ("n", "p")

    def _falling_factor(self, i: int, *shapes: Array) -> Any:
        n, p = shapes
        return (n - i) * p

    def _nearest_zero(self, *shapes: Any) -> tuple[Any, ...]:
        n, p = shapes
        return n, min(float(p), 1 - float(p))


class geom_gen(_Law, _SciPyGeom):
    """Trials up to the first success, which has probability `p`. See `scipy.stats.geom`."""

    _form, _names = Form.GEOMETRIC, ("p",)

    def _falling_factor(self, i: int, *shapes: Array) -> Any:
        p = shapes[0]
        return (i + 1) * (1 - p) / p if i else 1 / p


class hypergeom_gen(_Law, _SciPyHypergeom):
    """Marked items among `N` drawn from `M`, with `n` marked. See `scipy.stats.hypergeom`."""

    _form, _names = Form.SCIPY_HYPERGEOMETRIC, ("M", "n", "N")

    def _falling_factor(self, i: int, *shapes: Array) -> Any:
        population, marked, drawn = shapes
        return (marked - i) * (drawn - i) / np.maximum(population - i, 1)

    def _nearest_zero(self, *shapes: Any) -> tuple[Any, ...]:
        population, *parts = map(int, shapes)
        return population, *(min(part, population - part) for part in parts)

    def _get_support(self, M: Array, n: Array, N: Array) -> tuple[Any, Any]:
        counts = [exact(own) for own in (M, n, N)]
        kind = np.result_type(*counts)
        population, marked, drawn = (own.astype(kind, copy=False) for own in counts)
        first = np.asarray(drawn - (population - marked), kind)
        return narrowed(np.where(first > 0, first, 0)), narrowed(np.minimum(marked, drawn))


class nbinom_gen(_Law, _SciPyNbinom):
    """Failures before the `n`-th success, which has probability `p`. See `scipy.stats.nbinom`."""

    _form, _names = Form.NEGATIVE_BINOMIAL, ("n", "p")

    def _falling_factor(self, i: int, *shapes: Array) -> Any:
        r, p = shapes
        return (r + i) * (1 - p) / p


class poisson_gen(_Law, _SciPyPoisson):
    """Events that occur with mean `mu`. See `scipy.stats.poisson`."""

    _form, _names = Form.SCIPY_POISSON, ("mu",)

    def _falling_factor(self, i: int, *shapes: Array) -> Any:
        return shapes[0]


class nbinom_with_mean_gen(_Law):
    """The negative binomial with variance `mean + mean**2 / r`. An infinite `r` is allowed."""

    _form, _names = Form.WITH_MEAN, ("mean", "r")

    def _falling_factor(self, i: int, *shapes: Array) -> Any:
        mean, r = shapes
        is_poisson = (r == 0) | (r == np.inf)
        return mean + np.where(is_poisson, 0, i * mean / np.where(is_poisson, 1, r))

    def _argcheck(self, mean: Array, r: Array) -> Any:
        return (mean >= 0) & (mean < np.inf) & ((r > 0) | (r == 0) & (mean == 0))

    def _shape_info(self) -> list[Any]:
        return [_private.real_shape("mean", True), _private.real_shape("r", False)]


class gamma_gen(_SciPyGamma):
    """`scipy.stats.gamma`, whose `ppf` and `isf` keep their digits for every shape."""

    def _ppf(self, q: Array, a: Array) -> Any:
        return evaluate(Form.GAMMA, Function.PPF, q, (a, 1.0), 0)

    def _isf(self, q: Array, a: Array) -> Any:
        return evaluate(Form.GAMMA, Function.ISF, q, (a, 1.0), 0)


class multinomial_gen(_SciPyMultinomial):
    """`scipy.stats.multinomial`, whose `pmf` and `logpmf` keep their digits for a large `n`."""

    def __call__(self, n: Any, p: Any, seed: Any = None) -> Any:
        return _private.with_log_mass(super().__call__(n, p, seed), _log_mass_of_row)

    def _logpmf(self, x: Array, n: Array, p: Array) -> Any:
        return _log_mass_of_row(x, n, p)


def _log_mass_of_row(x: Array, n: Array, p: Array) -> Any:
    """That of independent Poisson counts, given their sum. No large terms cancel in this form."""
    means = np.multiply(np.asarray(n)[..., None], p, dtype=float)
    counts = evaluate(Form.SCIPY_POISSON, Function.LOGPMF, x, (means,), 0).sum(axis=-1)
    return np.minimum(counts - evaluate(Form.SCIPY_POISSON, Function.LOGPMF, n, (n,), 0), 0.0)


betabinom = betabinom_gen(name="betabinom")
binom = binom_gen(name="binom")
gamma = gamma_gen(a=0.0, name="gamma")
geom = geom_gen(a=1, name="geom")
multinomial = multinomial_gen()
hypergeom = hypergeom_gen(name="hypergeom")
nbinom = nbinom_gen(name="nbinom")
nbinom_with_mean = nbinom_with_mean_gen(name="nbinom_with_mean")
poisson = poisson_gen(name="poisson")
