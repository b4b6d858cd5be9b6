"""Sums over all the counts of a law, however wide it is."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import NDArray

Floats = NDArray[np.float64]

# The outer terms are dropped once they are this share of all terms.
_NEGLIGIBLE = 1e-17

# A panel of counts is summed as a polynomial through this many of them, and is split until its
# halves agree with it to the tolerance. A panel as short as the last is summed term by term.
_NODES, _TOLERANCE, _SHORT_PANEL = 24, 1e-14, 1024
_PLACES = np.cos(np.pi * np.arange(_NODES) / (_NODES - 1))[::-1]

# A sum that needs more panels is refused.
_MOST_PANELS = 100_000

# The counts whose terms are in memory together.
_CHUNK = 2**18


@dataclass
class Summation:
    """`term` gives the terms of some counts. It sums them one by one, and refuses over `most`."""

    term: Callable[[Floats], Floats]
    most: int
    magnitude: float = 0.0
    summed: float = 0.0

    def over(self, support: tuple[float, float], body: tuple[float, float]) -> float:
        """The sum over the `support`, from the `body` outwards for as long as terms matter."""
        low, high = (min(max(end, support[0]), support[1]) for end in body)
        parts = [self._run(low, high)]
        for edge, end, direction in [(high, support[1], 1), (low, support[0], -1)]:
            step = max(32.0, math.floor((high - low) / 8), 64 * math.ulp(edge))
            while edge != end:
                far = edge + direction * min(step, abs(end - edge))
                before = self.magnitude
                parts.append(self._run(*sorted([edge + direction, far])))
                if not self.magnitude - before >= _NEGLIGIBLE * before:
                    break
                edge, step = far, 2 * step
        return float(np.sum(parts))

    def _run(self, low: float, high: float) -> float:
        self.summed += high - low + 1
        if high > 2**53:
            raise ValueError("this sum needs counts beyond 2**53, which no double holds")
        if self.summed > self.most:
            raise ValueError(
                f"this sum needs over {self.most} counts: narrow it, or raise maxcount"
            )
        starts = np.arange(low, high + 1, _CHUNK)
        parts = [self._exactly(start, min(start + _CHUNK - 1, high)) for start in starts]
        self.magnitude += sum(magnitude for _, magnitude in parts)
        return float(np.sum([total for total, _ in parts]))

    def _exactly(self, low: float, high: float) -> tuple[float, float]:
        """The sum of the terms, and the sum of their magnitudes."""
        terms = self.term(low + np.arange(high - low + 1))
        return float(terms.sum()), float(np.abs(terms).sum())


@dataclass
class SmoothSummation(Summation):
    """For terms that are known to be smooth. It interpolates a run of over `most` counts."""

    panels: int = 0

    def _run(self, low: float, high: float) -> float:
        if high - low < self.most:
            total, magnitude = self._exactly(low, high)
            self.magnitude += magnitude
            return total
        # Panels that double in length, since a long tail can follow a steep start.
        panels, length = [], max(float(_SHORT_PANEL), 2**16 * math.ulp(low))
        while low <= high:
            end = high if high - low < 2 * length else low + length - 1
            panels.append((low, end, *self._estimate(low, end)))
            low, length = (end + 1, 2 * length) if end < high else (math.inf, 0)
        self.magnitude += sum(magnitude for *_, magnitude in panels)
        return float(np.sum([self._refined(*panel[:3]) for panel in panels]))

    def _refined(self, low: float, high: float, estimate: float) -> float:
        if high - low < max(_SHORT_PANEL, 2**12 * math.ulp(high)):
            return estimate
        middle = float(math.floor(low + (high - low) / 2))
        (first, _), (second, _) = self._estimate(low, middle), self._estimate(middle + 1, high)
        if not abs(first + second - estimate) > _TOLERANCE * self.magnitude:
            return first + second
        return self._refined(low, middle, first) + self._refined(middle + 1, high, second)

    def _estimate(self, low: float, high: float) -> tuple[float, float]:
        """As `_exactly`, for the polynomial through the nodes."""
        self.panels += 1
        if self.panels > _MOST_PANELS:
            raise ValueError("the terms are too rough to be summed over so wide a law")
        length = high - low + 1
        if length <= _SHORT_PANEL:
            return self._exactly(low, high)
        counts = low + np.round((_PLACES + 1) / 2 * (high - low))
        # The sum of each Legendre polynomial over the panel: its integral, and the first two
        # corrections of the Euler-Maclaurin formula (DLMF 2.10.1), in its form for midpoints.
        j = np.arange(_NODES)
        slopes, thirds = j * (j + 1.0), (j - 2.0) * (j - 1) * j * (j + 1) * (j + 2) * (j + 3) / 24
        sums = np.where(j % 2, 0, 7 / 720 * thirds / length / length - slopes / 12) / length
        sums[0] = length
        places = (2 * (counts - low) + 1) / length - 1
        weights = np.linalg.lstsq(legendre.legvander(places, _NODES - 1).T, sums, rcond=None)[0]
        terms = weights * self.term(counts)
        return float(terms.sum()), float(np.abs(terms).sum())
