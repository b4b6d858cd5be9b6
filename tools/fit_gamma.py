"""Fits the quantile of the gamma law to the last bits, by Chebyshev interpolation in mpmath."""

from collections.abc import Callable
from functools import cache
from multiprocessing import Pool

import mpmath as mp

import rust_tables as rust
from reference_values import gamma_quantile

mp.mp.dps = 40

SPLIT = 5.0  # the shape at which the two fits meet
GREATEST_START = 10.75  # a tail of 2^-13 at that shape
GREATEST_ETA = 1.65  # likewise
SHAPE_PIVOT, START_PIVOT = 5.0, 8.0
GREATEST_LN = 7.63  # -ln(4 t (1 - t)) for that tail
NEGLIGIBLE = 2.5e-16


def nodes(count: int) -> list[mp.mpf]:
    return [mp.cospi(mp.mpf(2 * i + 1) / (2 * count)) for i in range(count)]


@cache
def chebyshev_polynomial(degree: int) -> list[int]:
    if degree < 2:
        return [0] * degree + [1]
    higher, lower = (
        [0, *chebyshev_polynomial(degree - 1)],
        [*chebyshev_polynomial(degree - 2), 0, 0],
    )
    return [2 * a - b for a, b in zip(higher, lower, strict=True)]


def transform(values: list[mp.mpf]) -> list[mp.mpf]:
    """The Chebyshev series that has these values at the nodes."""
    n = len(values)
    cosines = [[mp.cospi(mp.mpf(j * (2 * i + 1)) / (2 * n)) for i in range(n)] for j in range(n)]
    return [mp.fdot(row, values) * (2 - (j == 0)) / n for j, row in enumerate(cosines)]


def fit(
    function: Callable[[mp.mpf, mp.mpf], mp.mpf], rows: int, columns: int
) -> list[list[mp.mpf]]:
    """A polynomial on the square from -1 to 1. Rows go by powers of the first variable."""
    with Pool() as pool:
        flat = pool.starmap(function, [(x, y) for x in nodes(rows) for y in nodes(columns)])
    by_rows = [transform(flat[i * columns : (i + 1) * columns]) for i in range(rows)]
    series = [transform(list(column)) for column in zip(*by_rows, strict=True)]
    kept = [(i, j) for j in range(columns) for i in range(rows) if abs(series[j][i]) > NEGLIGIBLE]
    assert all(i < rows - 1 and (j < columns - 1 or columns == 1) for i, j in kept)
    lengths = [max((j + 1 for k, j in kept if k >= i), default=0) for i in range(rows)]
    powers = [[mp.mpf(0)] * length for length in lengths if length]
    for i, length in enumerate(lengths):
        for j in range(length):
            for a, first in enumerate(chebyshev_polynomial(i)):
                for b, second in enumerate(chebyshev_polynomial(j)):
                    powers[a][b] += series[j][i] * first * second
    return powers


def by_fours(powers: list[list[mp.mpf]]) -> list[list[mp.mpf]]:
    """A row for each four powers of the second variable, which runs through those of the first."""
    return [
        [term for row in powers if len(row) > j for term in [*row, 0, 0, 0][j : j + 4]]
        for j in range(0, len(powers[0]), 4)
    ]


def unit_map(pivot: float, greatest: float) -> list[float]:
    """The numbers with which (first v - pivot) / (v + pivot) takes [0, greatest] to [-1, 1]."""
    return [1 + 2 * pivot / greatest, pivot]


def unmapped(x: mp.mpf, pivot: float, greatest: float) -> mp.mpf:
    return pivot * (1 + x) / (unit_map(pivot, greatest)[0] - x)


def small_shape(x: mp.mpf, y: mp.mpf) -> mp.mpf:
    start, shape = unmapped(x, START_PIVOT, GREATEST_START), unmapped(y, SHAPE_PIVOT, SPLIT)
    ln_level = shape * mp.log(-mp.expm1(-start))
    tail = mp.exp(ln_level) if ln_level < -0.7 else mp.expm1(ln_level)
    return gamma_quantile(shape, tail) / start


def large_shape(x: mp.mpf, y: mp.mpf) -> mp.mpf:
    shape = 2 * SPLIT / (1 + x)
    w = y * GREATEST_ETA * mp.sqrt(shape)
    return gamma_quantile(shape, -mp.sign(w) * mp.ncdf(-abs(w))) / shape


def normal(x: mp.mpf, _: mp.mpf) -> mp.mpf:
    centred = mp.sqrt(-mp.expm1(-GREATEST_LN * (1 + x) / 2))
    return mp.sqrt(2) * mp.erfinv(centred) / centred


def main() -> None:
    mapping = "is mapped to (first v - second) / (v + second)."
    rust.write(
        "src/math/gamma_quantile/coefficients.rs",
        __file__,
        [
            rust.number("SPLIT", "The shape at which the two fits meet.", SPLIT),
            rust.number("GREATEST_START", "The end of the fit for small shapes.", GREATEST_START),
            rust.number("GREATEST_ETA", "The end of the fit for large shapes.", GREATEST_ETA),
            rust.number("GREATEST_LN", "The end of the fit of w.", GREATEST_LN),
            rust.array("START_MAP", f"A start v {mapping}", unit_map(START_PIVOT, GREATEST_START)),
            rust.array("SHAPE_MAP", f"A shape v {mapping}", unit_map(SHAPE_PIVOT, SPLIT)),
            rust.ragged(
                "SMALL_SHAPE",
                "z / start, in the mapped start x and the mapped shape y.",
                by_fours(fit(small_shape, 34, 30)),
            ),
            rust.ragged(
                "LARGE_SHAPE",
                "z / a, in x = 2 SPLIT / a - 1 and y = w / (sqrt(a) GREATEST_ETA).",
                by_fours(fit(large_shape, 16, 30)),
            ),
            rust.array(
                "NORMAL",
                "w / (2 u - 1), in -2 ln(4 u (1 - u)) / GREATEST_LN - 1.",
                [row[0] for row in fit(normal, 36, 1)],
            ),
        ],
    )


if __name__ == "__main__":
    main()
