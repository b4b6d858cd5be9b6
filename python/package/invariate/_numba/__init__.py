"""Teaches Numba the generator's laws, `word` and `variate`. This file does not import Numba."""

import sys

import numpy as np

from invariate._numba.versions import unserved

_is_started = False


class Compilable(np.random.Generator):
    """A generator that compiled code takes for invariate's."""

    @property  # type: ignore[misc]
    def __class__(self) -> type["Compilable"]:
        # Numba asks this to find a value's type, and may do so before it loads any extension.
        if not _is_started and hasattr(sys.modules.get("numba"), "__all__"):
            initialise()
        return type(self)


def initialise() -> None:
    """Numba's entry point."""
    global _is_started
    _is_started = True
    try:
        from invariate._numba import generator, keyed  # noqa: F401
    except (ImportError, AttributeError) as error:
        raise ImportError(unserved() or f"invariate cannot extend Numba: {error}") from error
    generator.register(Compilable)
