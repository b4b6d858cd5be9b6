"""Fits the tables of the matched gamma law, which `docs/method.md` derives.

Its g and h are functions of a tail and of alpha. A singular value decomposition writes each as a
short sum of products, of a factor for the tail and one for alpha. Each factor is a polynomial in
each cell that the leading bits of its argument pick. A band is likewise a product, of one number
for each of the two cells.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.polynomial.polynomial import polyfit, polyval
from numpy.typing import NDArray
from scipy import optimize, sparse, special

import rust_tables as rust

Array = NDArray[Any]

SAFETY = 2.0
G_TERMS, H_TERMS = 12, 4
LEAST_TRIALS = 11
LEAST_MEAN = 1 / 64
GREATEST_ALPHA = 7.0
SAMPLES = 8_000_000
NODES = (1 - np.cos(np.pi * (np.arange(8) + 0.5) / 8)) / 2

rng = np.random.default_rng(1)


@dataclass
class Axis:
    """Octaves from 2^first, each cut into equal cells."""

    first: int
    octaves: int
    parts: int

    def nodes(self) -> Array:
        """A row of Chebyshev points for each cell."""
        octave, part = np.divmod(np.arange(self.octaves * self.parts)[:, None], self.parts)
        return np.asarray(2.0 ** (self.first + octave) * (1 + (part + NODES) / self.parts))

    def locate(self, x: Array) -> tuple[Array, Array]:
        """The cell of the nearest `f32`, and the place in it from 0 to 1."""
        mantissa, exponent = np.frexp(x.astype(np.float32))
        place, part = np.modf((2 * mantissa - 1) * self.parts)
        return (exponent - 1 - self.first) * self.parts + part.astype(int), place


TAILS = Axis(-9, 8, 8)
ONE_PLUS_ALPHA = Axis(0, 3, 16)
# The cells of the lower tail come first, and then those of the upper one.
TAIL_NODES = np.concatenate([TAILS.nodes(), -TAILS.nodes()])
ALPHA_NODES = ONE_PLUS_ALPHA.nodes() - 1


def locate(signed_tail: Array, alpha: Array) -> list[tuple[Array, Array]]:
    cell, place = TAILS.locate(abs(signed_tail))
    side = (signed_tail < 0) * (len(TAIL_NODES) // 2)
    return [(cell + side, place), ONE_PLUS_ALPHA.locate(1 + alpha)]


def gamma_quantile(signed_tail: Array, a: Array) -> Array:
    signed_tail, a = np.broadcast_arrays(signed_tail, a)
    z, is_lower = np.empty(a.shape), signed_tail > 0
    z[is_lower] = special.gammaincinv(a[is_lower], signed_tail[is_lower])
    z[~is_lower] = special.gammainccinv(a[~is_lower], -signed_tail[~is_lower])
    return z


def true_g(signed_tail: Array, alpha: Array) -> Array:
    return np.asarray(alpha * (gamma_quantile(signed_tail, alpha**-2) - alpha**-2))


def true_h(signed_tail: Array, alpha: Array) -> Array:
    a = alpha**-2
    z = {i: gamma_quantile(signed_tail, a * (1 + i / 100)) for i in range(-2, 3)}
    slope = (8 * (z[1] - z[-1]) - (z[2] - z[-2])) / (0.12 * a)
    by_size = z[0] * (a * (slope - 1) / 4 - z[0] / 12)
    return np.asarray(alpha * (by_size + (a - 1) * (a + 1 + z[0]) / 24))


def factors() -> list[Array]:
    """The factors of g and then those of h, at the nodes of the tail and at those of alpha."""
    tail, alpha = TAIL_NODES.reshape(-1, 1), ALPHA_NODES.ravel()
    w = np.sign(tail) * special.ndtri(abs(tail))
    by_tail, by_alpha = [], []
    for function, at_zero, degree, terms, tail_power, alpha_power in [
        (true_g, w, 6, G_TERMS, 0.4, 2.0),
        (true_h, (w - w**3) / 48, 3, H_TERMS, 0.5, 1.5),
    ]:
        # Near alpha = 0 the formulas cancel, so there they are interpolated from their limits.
        near, anchors = alpha < 0.05, 0.05 + 0.2 * NODES
        values = function(tail, np.maximum(alpha, 0.05))
        slopes = polyfit(anchors, ((function(tail, anchors) - at_zero) / anchors).T, degree)
        values[:, near] = at_zero + alpha[near] * polyval(alpha[near], slopes)

        # An error matters less in a rare tail, and for a rare alpha.
        rows, columns = abs(tail) ** tail_power, (1 + alpha**2) ** -alpha_power
        left, sizes, right = np.linalg.svd(values * rows * columns, full_matrices=False)
        by_tail.append(left[:, :terms] * sizes[:terms] / rows)
        by_alpha.append((right[:terms] / columns).T)
    return [np.hstack(side).reshape(-1, len(NODES), 16) for side in (by_tail, by_alpha)]


def cell_of(values: Array) -> Array:
    """Cubics for the first eight factors, quadratics for the others, and a row for the bands."""
    cubics, quadratics = polyfit(NODES, values[:, :8], 3), polyfit(NODES, values[:, 8:], 2)
    return np.vstack([cubics, quadratics, np.zeros(8)]).astype(np.float32)


def fitted(tables: list[Array], signed_tail: Array, alpha: Array) -> tuple[Array, Array]:
    terms = np.ones((len(alpha), 16), np.float32)
    for table, (cell, place) in zip(tables, locate(signed_tail, alpha), strict=True):
        for columns, rows in (slice(8), range(4)), (slice(8, 16), range(4, 7)):
            factor = np.zeros((len(alpha), 8), np.float32)
            for row in reversed(rows):
                factor = factor * place[:, None] + table[cell, row]
            terms[:, columns] *= factor
    return terms[:, :G_TERMS].sum(1), terms[:, G_TERMS:].sum(1)


def set_band(tables: list[Array], lane: int, at: tuple[Array, Array], errors: Array) -> None:
    """Finds the least products that cover the errors, by a linear program in their logarithms."""
    (tail_cell, _), (alpha_cell, _) = locate(*at)
    worst = np.zeros([len(table) for table in tables])
    np.maximum.at(worst, (tail_cell, alpha_cell), errors)
    (i, j), split = np.nonzero(worst), len(worst)
    unknowns = sparse.eye(sum(worst.shape), format="csr")
    weights = abs(TAIL_NODES[:, 0]), 1 / (1 + ALPHA_NODES[:, 0])
    costs = np.concatenate([weight / weight.sum() for weight in weights])
    sums = unknowns[i] + unknowns[split + j]
    least = np.exp(optimize.linprog(costs, -sums, -np.log(worst[i, j]), bounds=(-15, 15)).x)
    tables[0][:, -1, lane], tables[1][:, -1, lane] = SAFETY * least[:split], least[split:]


def log_uniform(low: float, high: float) -> Array:
    return np.exp(rng.uniform(np.log(low), np.log(high), SAMPLES))


def random_tails() -> Array:
    return np.asarray(log_uniform(2.0**TAILS.first, 0.49999) * rng.choice([-1, 1], SAMPLES))


def random_steps() -> list[Array]:
    """The mean, sd and alpha of binomial, Poisson and negative binomial laws; and a count of each,
    with its signed tail."""
    kind, mean, r = (
        rng.integers(0, 4, SAMPLES),
        log_uniform(LEAST_MEAN, 3e3),
        log_uniform(0.02, 1e3),
    )
    p = np.where(rng.random(SAMPLES) < 0.5, rng.uniform(0, 0.5, SAMPLES), log_uniform(1e-3, 0.5))
    n, kinds = np.maximum(LEAST_TRIALS, np.ceil(mean / p)), [kind == 0, kind == 1]
    mean = np.where(kinds[0], n * p, mean)
    overdispersion = np.select(kinds, [-p, 0], mean / r)
    sd = np.sqrt(mean * (1 + overdispersion))
    alpha = (overdispersion + 0.5) / sd
    k = mean + sd * true_g(random_tails(), np.maximum(alpha, 0.01)) + rng.uniform(-1, 1, SAMPLES)
    k = np.clip(np.floor(k), 0, np.where(kinds[0], n - 1, np.inf))
    of_kinds = [special.betainc(k + 1, np.maximum(n - k, 1), p), special.gammainc(k + 1, mean)]
    sf = np.select(kinds, of_kinds, special.betainc(k + 1, r, mean / (mean + r)))
    tail = np.where(sf < 0.5, -sf, 1 - sf)
    kept = (abs(tail) > 2.0**TAILS.first) & (abs(tail) < 0.49999) & (alpha < GREATEST_ALPHA - 1e-5)
    return [column[kept] for column in (mean, sd, alpha, k, tail)]


def main() -> None:
    tables = [np.array([cell_of(values) for values in side]) for side in factors()]

    # The error of g itself. The constant stands for the roundings of alpha and of the sd.
    tail, alpha = random_tails(), 0.003 + 6.9969 * rng.random(SAMPLES) * rng.random(SAMPLES)
    errors = abs(fitted(tables, tail, alpha)[0] - true_g(tail, alpha)) + 3e-7
    set_band(tables, 0, (tail, alpha), errors)

    # What is left on a step is the omitted terms, and the error of h.
    mean, sd, alpha, k, tail = random_steps()
    (g, h), ((i, _), (j, _)) = fitted(tables, tail, alpha), locate(tail, alpha)
    q = 1 / np.maximum(sd * (1 + alpha * g), 0.4 * alpha)
    of_g = sd * tables[0][i, -1, 0] * tables[1][j, -1, 0] / SAFETY
    rest = abs(mean + sd * g + h * q - (k + 0.5)) - of_g
    set_band(tables, 1, (tail, alpha), np.maximum(rest / (q * (q * q + 0.25)), 1e-3))

    by_tail = "Eight cells for each octave of the lower tail from 2^-9, and then of the upper one."
    rust.write(
        "src/inversion/method/matched_gamma/coefficients.rs",
        __file__,
        [
            "use crate::buffer::Aligned;\n",
            rust.cells("BY_TAIL", by_tail, tables[0]),
            rust.cells("BY_ALPHA", "Sixteen cells for each octave of 1 + alpha.", tables[1]),
        ],
    )


if __name__ == "__main__":
    main()
