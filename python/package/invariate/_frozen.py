"""A law with its parameters fixed."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import scipy.stats
from numpy.typing import ArrayLike

# SciPy does not export the class.
_SciPyFrozen: Any = type(scipy.stats.poisson(1))


def frozen(law: Any, ends: tuple[Any, Any], args: tuple[Any, ...], kwds: dict[str, Any]) -> Any:
    """SciPy's frozen law. Its constructor builds a new law, docstrings and all; this copies one."""
    # It has a law of its own, so that it can have its own `random_state`.
    copy, out = object.__new__(type(law)), object.__new__(_SciPyFrozen)
    copy.__dict__ = law.__dict__.copy()
    out.dist, out.args, out.kwds, (out.a, out.b) = copy, args, kwds, ends
    out.ilogcdf = partial(_at_level, copy.ilogcdf, args, kwds)
    out.ilogccdf = partial(_at_level, copy.ilogccdf, args, kwds)
    return out


def _at_level(
    method: Callable[..., Any], args: tuple[Any, ...], kwds: dict[str, Any], logp: ArrayLike
) -> Any:
    return method(logp, *args, **kwds)
