"""All that the package takes from NumPy and SciPy by a private name.

The hooks that SciPy documents for subclasses, such as `_pmf`, are not counted as private.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.stats


def bit_generator_of(legacy: np.random.RandomState) -> np.random.BitGenerator:
    return legacy._bit_generator


def real_shape(name: str, includes_zero: bool, most: float = np.inf) -> Any:
    """What `scipy.stats.fit` has to know of a shape that may be any number from 0 to `most`."""
    describe = type(scipy.stats.poisson._shape_info()[0])
    return describe(name, False, (0, most), (includes_zero, most < np.inf))


def with_log_mass(frozen_multinomial: Any, log_mass: Callable[..., Any]) -> Any:
    """SciPy gives each frozen multinomial a law of its own, which is of SciPy's class."""
    frozen_multinomial._dist._logpmf = log_mass
    return frozen_multinomial
