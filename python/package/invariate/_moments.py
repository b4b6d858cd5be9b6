"""Raw moments of any order, from arrays of floats or of exact fractions."""

import math
from collections.abc import Callable
from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]


def raw(order: int, factor: Callable[[int], Any], loc: Any) -> Any:
    """E (X + loc)^order, where E X (X - 1) ... (X - j + 1) is the product of `factor(i)` for i < j.

    A power is a sum of such falling products, with Stirling's numbers of the second kind as weights
    (DLMF 26.8.10). No term is negative unless `loc` is.
    """
    falling: list[Any] = [1]
    for i in range(order):
        falling.append(falling[-1] * factor(i))
    total, stirling = 0, [1]
    for power in range(order + 1):
        moment = sum(weight * product for weight, product in zip(stirling, falling, strict=False))
        total = total + math.comb(order, power) * loc ** (order - power) * moment
        pairs = zip([*stirling, 0], [0, *stirling], strict=True)
        stirling = [j * own + before for j, (own, before) in enumerate(pairs)]
    return total
