"""Exact draws of counts by inversion, one random word each.

`default_rng` and `Generator` stand in for NumPy's, and `invariate.stats` for SciPy's laws.
"""

from invariate._generator import Generator, default_rng

__all__ = ["Generator", "default_rng"]
