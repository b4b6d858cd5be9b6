"""SciPy's laws of counts, with exact probabilities, quantiles and draws.

Each is a subclass of SciPy's own law, which supplies the moments and all else that is not here.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

try:
    import scipy.stats
except ImportError as error:
    raise ImportError("invariate.stats needs SciPy: pip install scipy") from error

from invariate import _draws, _signatures
from invariate._arrays import Array, indices, joint_shape, numbers, pieces
from invariate._native import Function, evaluate

__all__ = ["binom", "hypergeom", "nbinom", "nbinom_with_mean", "poisson"]


def _methods(function: Function, name: str) -> tuple[Callable[..., Any], Callable[..., Any]]:
    """A public method, which goes round SciPy's wrapper; and the one that SciPy's code calls."""
    is_quantile = name in ("ppf", "isf")

    def private(self: "_Law", x: ArrayLike, *shapes: ArrayLike, loc: ArrayLike = 0) -> Array:
        names = ["q" if is_quantile else "k", "loc", *self._signature.harmless]
        arrays = list(map(numbers, names, [x, loc, *shapes]))
        out = np.empty(joint_shape(array.shape for array in arrays))
        for index in indices(out.shape):
            at, shift, *parameters = pieces(arrays, out.shape, index)
            is_shifted, values = shift.any(), out[index]
            if is_shifted and not is_quantile:
                at = at - shift
            evaluate(self._signature.form, function, at, parameters, values)
            if is_shifted and is_quantile:
                values += shift.item() if shift.size == 1 else shift
        return out

    def of_count(self: "_Law", k: ArrayLike, *args: ArrayLike, **kwds: ArrayLike) -> Any:
        shapes, loc, _ = self._parse_args(*args, **kwds)
        return private(self, k, *shapes, loc=loc)[()]

    def of_level(self: "_Law", q: ArrayLike, *args: ArrayLike, **kwds: ArrayLike) -> Any:
        return of_count(self, q, *args, **kwds)

    public: Callable[..., Any] = of_level if is_quantile else of_count
    public.__name__, public.__doc__ = name, getattr(scipy.stats.rv_discrete, name).__doc__
    return public, private


class _Law(scipy.stats.rv_discrete):
    _signature: _signatures.Signature

    pmf, _pmf = _methods(Function.PMF, "pmf")
    logpmf, _logpmf = _methods(Function.LOGPMF, "logpmf")
    cdf, _cdf = _methods(Function.CDF, "cdf")
    logcdf, _logcdf = _methods(Function.LOGCDF, "logcdf")
    sf, _sf = _methods(Function.SF, "sf")
    logsf, _logsf = _methods(Function.LOGSF, "logsf")
    ppf, _ppf = _methods(Function.PPF, "ppf")
    isf, _isf = _methods(Function.ISF, "isf")

    def __init__(self, *args: Any, **kwds: Any) -> None:
        super().__init__(*args, **{"shapes": ", ".join(self._signature.harmless), **kwds})

    def rvs(self, *args: Any, random_state: Any = None, **kwds: Any) -> Any:
        """Draws with the arguments of SciPy's `rvs`. Each takes one word of `random_state`."""
        shapes, loc, _, size = self._parse_args_rvs(*args, **kwds)
        if random_state is None or random_state is np.random:
            random_state = self.random_state if random_state is None else np.random.mtrand._rand
        elif not isinstance(random_state, np.random.Generator | np.random.RandomState):
            random_state = np.random.RandomState(random_state)
        out = self._rvs(*shapes, size=size, random_state=random_state)
        np.add(out, loc, out=out, casting="unsafe")
        return out if out.ndim else int(out)

    def _rvs(self, *shapes: ArrayLike, size: Any = None, random_state: Any = None) -> Any:
        return _draws.draw(random_state._bit_generator, self._signature, shapes, size)


# SciPy does not export the classes of its laws.
_SciPyBinom: Any = type(scipy.stats.binom)
_SciPyHypergeom: Any = type(scipy.stats.hypergeom)
_SciPyNbinom: Any = type(scipy.stats.nbinom)
_SciPyPoisson: Any = type(scipy.stats.poisson)


class binom_gen(_Law, _SciPyBinom):
    """Successes in `n` trials, each with probability `p`. See `scipy.stats.binom`."""

    _signature = _signatures.BINOMIAL


class hypergeom_gen(_Law, _SciPyHypergeom):
    """Marked items among `N` drawn from `M`, with `n` marked. See `scipy.stats.hypergeom`."""

    _signature = _signatures.SCIPY_URN


class nbinom_gen(_Law, _SciPyNbinom):
    """Failures before the `n`-th success, which has probability `p`. See `scipy.stats.nbinom`."""

    _signature = _signatures.NEGATIVE_BINOMIAL


class poisson_gen(_Law, _SciPyPoisson):
    """Events that occur with mean `mu`. See `scipy.stats.poisson`."""

    _signature = _signatures.SCIPY_POISSON


class nbinom_with_mean_gen(_Law):
    """The negative binomial with variance `mean + mean**2 / r`. An infinite `r` is allowed."""

    _signature = _signatures.WITH_MEAN

    def _argcheck(self, mean: Array, r: Array) -> Any:
        return (mean >= 0) & (mean < np.inf) & ((r > 0) | (r == 0) & (mean == 0))

    def _stats(self, mean: Array, r: Array) -> tuple[Array, ...]:
        with np.errstate(divide="ignore", invalid="ignore"):
            excess = np.where(mean == 0, 0, mean / r)
            variance = mean * (1 + excess)
            return mean, variance, (1 + 2 * excess) / np.sqrt(variance), 6 / r + 1 / variance

    def _shape_info(self) -> list[Any]:
        """For `scipy.stats.fit`."""
        info = type(scipy.stats.poisson._shape_info()[0])
        return [
            info("mean", False, (0, np.inf), (True, False)),
            info("r", False, (0, np.inf), (False, False)),
        ]


binom = binom_gen(name="binom")
hypergeom = hypergeom_gen(name="hypergeom")
nbinom = nbinom_gen(name="nbinom")
nbinom_with_mean = nbinom_with_mean_gen(name="nbinom_with_mean")
poisson = poisson_gen(name="poisson")
