"""The moments of each law, in closed form.

The formulas take arrays of floats. Those of raw moments also take arrays of exact fractions.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def with_replacement(mean: Array, dispersion: Array, asymmetry: Array) -> tuple[Array, ...]:
    """Mean, variance, skewness and excess kurtosis of a binomial, Poisson or negative binomial law.

    With d = variance / mean, the next cumulants are (2d - 1) and 6d (d - 1) + 1 times the variance.
    The first of those factors is the `asymmetry`, which the caller has without cancellation.
    """
    variance = mean * dispersion
    kurtosis = (3 * asymmetry * (asymmetry / dispersion) - 1 / dispersion) / (2 * mean)
    return mean, variance, asymmetry / (np.sqrt(mean) * np.sqrt(dispersion)), kurtosis


def hypergeometric(population: Array, marked: Array, drawn: Array) -> tuple[Array, ...]:
    """The same four. The parameters are exact, so that a small complement is."""
    unmarked, left = population - marked, population - drawn
    leans = ((unmarked - marked) * (left - drawn)).astype(float)
    total, marked, drawn, unmarked, left = (
        np.asarray(count, float) for count in (population, marked, drawn, unmarked, left)
    )
    first, second = marked * unmarked, drawn * left
    variance = first / total**2 * second / np.maximum(total - 1, 1)
    skewness = leans / (total * np.maximum(total - 2, 1) * np.sqrt(variance))
    above = (total - 1) * total**2 * (total * (total + 1) - 6 * (first + second))
    kurtosis = (above / (first * second) + 6 * (5 * total - 6)) / ((total - 2) * (total - 3))
    # A law of so few items has at most two values.
    return (
        marked * drawn / total,
        variance,
        skewness,
        np.where(total > 3, kurtosis, 1 / variance - 6),
    )


def beta_binomial(n: Array, a: Array, b: Array) -> tuple[Array, ...]:
    """The same four, in ratios that do not overflow for shapes up to 1e100."""
    size = a + b
    p, q = a / size, b / size
    variance = n * p * q * ((size + n) / (size + 1))
    skewness = (b - a) / size * ((size + 2 * n) / (size + 2)) / np.sqrt(variance)
    constant = size * (size + 6 * n - 1) + 6 * n * n
    slope = 6 * (size * size + n * (size + n) * (5 * size + 6) / (size + 1))
    kurtosis = (constant - p * q * slope) / ((size + 2) * (size + 3)) / variance
    return n * p, variance, skewness, kurtosis


def standardised(mean: Array, second: Array, third: Array, fourth: Array) -> tuple[Array, ...]:
    """The same four, from the mean and the central moments."""
    return mean, second, third / second / np.sqrt(second), fourth / second / second - 3


def central(mean: Array, variance: Array, skewness: Array, kurtosis: Array) -> tuple[Array, ...]:
    """The inverse of `standardised`."""
    third, fourth = skewness * np.sqrt(variance), (kurtosis + 3) * variance
    return mean, variance, *(np.where(variance > 0, own * variance, 0) for own in (third, fourth))


def mixed_with_zero(moments: tuple[Array, ...], zeros: Array, rest: Array) -> tuple[Array, ...]:
    """The mean and the central moments of a mixture of 0 with a law that has these `moments`.

    The two weights add up to 1. A negative one takes zeros away.
    """
    mean, second, third, fourth = moments
    # From the new mean up to the old one, and down to 0.
    up, down = zeros * mean, -rest * mean
    return (
        rest * mean,
        rest * (second + up * mean),
        rest * (third + up * (3 * second + up * up)) + zeros * down * down * down,
        rest * (fourth + up * (4 * third + up * (6 * second + up * up)))
        + zeros * down * down * down * down,
    )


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
