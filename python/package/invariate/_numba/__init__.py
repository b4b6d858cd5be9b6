"""Teaches Numba the generator's laws, `word` and `variate`. This file does not import Numba."""

import sys
import warnings

# The first and the last release that is tested. We use Numba's internals, which any may change.
SERVED = (0, 59), (0, 68)

_is_started = False


def initialise() -> None:
    """Numba's entry point."""
    global _is_started
    _is_started = True
    try:
        from invariate._numba import generator, keyed  # noqa: F401
    except (ImportError, AttributeError) as error:
        raise ImportError(_unserved() or f"invariate cannot extend Numba: {error}") from error


def initialise_if_imported() -> None:
    if not _is_started and hasattr(sys.modules.get("numba"), "__all__"):
        initialise()


def warn_if_unserved() -> None:
    """It is called when our functions are compiled, so that other programs hear nothing."""
    if message := _unserved():
        warnings.warn(message, RuntimeWarning, stacklevel=2)


def _unserved() -> str | None:
    version = getattr(sys.modules.get("numba"), "__version__", None)
    first, last = SERVED
    if version is None or first <= tuple(map(int, version.split(".")[:2])) <= last:
        return None
    return (
        f"invariate serves Numba {first[0]}.{first[1]} to {last[0]}.{last[1]}, and this is "
        f"{version}: pip install 'invariate[numba]' gets one of those"
    )
