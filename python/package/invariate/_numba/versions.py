"""The releases of Numba that the extension serves."""

import sys
import warnings

# The first and the last release that is tested. We use Numba's internals, which any may change.
SERVED = (0, 59), (0, 68)


def warn_if_unserved() -> None:
    """Call this only as our functions are compiled, so that other programs hear nothing."""
    if message := unserved():
        warnings.warn(message, RuntimeWarning, stacklevel=2)


def unserved() -> str | None:
    version = getattr(sys.modules.get("numba"), "__version__", None)
    first, last = SERVED
    if version is None or first <= tuple(map(int, version.split(".")[:2])) <= last:
        return None
    return (
        f"invariate serves Numba {first[0]}.{first[1]} to {last[0]}.{last[1]}, and this is "
        f"{version}: pip install 'invariate[numba]' gets one of those"
    )
