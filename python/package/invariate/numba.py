"""Names for code that Numba compiles. Of the public modules, this alone imports Numba."""

from typing import Any

import numpy as np

try:
    import numba
except ImportError as error:
    raise ImportError("invariate.numba needs Numba: pip install 'invariate[numba]'") from error

from invariate import _numba
from invariate._numba.versions import warn_if_unserved

_numba.initialise()
warn_if_unserved()

from invariate._numba.generator import TYPE  # noqa: E402

__all__ = ["generator_type", "random_word"]

generator_type: Any = TYPE
"""The Numba type of `invariate.Generator`, for signatures, typed lists and `jitclass` fields."""


@numba.njit
def random_word() -> np.uint64:
    """64 random bits for `variate`, from the state that `np.random.seed` sets in compiled code."""
    high = np.uint64(np.random.randint(0, 1 << 32))
    return high << np.uint64(32) | np.uint64(np.random.randint(0, 1 << 32))
