"""Times every function of every law beside NumPy, Numba or SciPy, on small counts and on wide laws.

It prints the median speed of each function, and then each cell that loses, the worst first.
"""

import statistics
import timeit
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numba
import numpy as np
import scipy.stats
from numpy.typing import NDArray

import invariate.stats

LENGTHS, ROUNDS = (1, 100, 2**16), 5
SIZE = LENGTHS[-1]
OF_COUNTS, OF_LEVELS = ["pmf", "logpmf", "cdf", "sf", "logsf"], ["ppf", "isf"]
OF_LAWS = ["support", "mean", "var", "freeze", "rvs"]

# SciPy takes from tens of microseconds to milliseconds for each element of some of their calls.
SLOW_LAWS = ("hypergeom", "betabinom")

Array = NDArray[Any]
Call = Callable[[], object]

# The function, the law, the length, and the two calls.
Cell = tuple[str, str, int, Call, Call]

rng = np.random.default_rng(1)


def spread(low: float, high: float) -> Array:
    return np.exp(rng.uniform(np.log(low), np.log(high), SIZE))


def shapes_of(n: Array, p: Array, mean: Array, r: Array) -> dict[str, tuple[Array, ...]]:
    part = (n * p).astype(np.int64) + 5
    return {
        "binom": (n, p),
        "poisson": (mean,),
        "nbinom": (r, r / (r + mean)),
        "geom": (1 / (1 + mean),),
        "hypergeom": (3 * part + 9, part, part + 3),
        "betabinom": (part, spread(0.3, 30), spread(0.3, 30)),
    }


def laws() -> Iterator[tuple[str, str, tuple[Array, ...]]]:
    few, any_p = rng.integers(1, 51, SIZE), rng.uniform(0.05, 0.95, SIZE)
    small = shapes_of(few, any_p, spread(0.01, 5), spread(0.1, 10))
    p, reads = spread(1e-3, 0.5), spread(1, 1e4)
    trials = np.ceil(spread(100, 1e4) / p).astype(np.int64)
    wide = shapes_of(trials, p, reads, spread(0.1, 10) / (0.03 + 1 / reads))
    for size, table in [("small", small), ("wide", wide)]:
        yield from ((f"{size} {name}", name, shapes) for name, shapes in table.items())
    yield "fair binom", "binom", (few, np.full(SIZE, 0.5))


def first(length: int, arrays: tuple[Array, ...]) -> list[Any]:
    return [array[:length] if length > 1 else array[0].item() for array in arrays]


def stats_cells(label: str, name: str, shapes: tuple[Array, ...]) -> Iterator[Cell]:
    theirs, ours = (getattr(module, name) for module in (scipy.stats, invariate.stats))
    k, u = ours.rvs(*shapes, random_state=1), rng.random(SIZE)
    for methods, arrays in (OF_COUNTS, (k, *shapes)), (OF_LEVELS, (u, *shapes)), (OF_LAWS, shapes):
        for method in methods:
            is_slow = name in SLOW_LAWS and method not in ("logpmf", "support", "mean", "var")
            for length in LENGTHS[: 2 if is_slow else 3]:
                peer, own = (
                    partial(getattr(law, method), *first(length, arrays)) for law in (theirs, ours)
                )
                yield f"`stats` `{method}`", label, length, peer, own


def generator_cells(label: str, name: str, shapes: tuple[Array, ...]) -> Iterator[Cell]:
    methods = {"binom": "binomial", "nbinom": "negative_binomial", "geom": "geometric"}
    method = {**methods, "hypergeom": "hypergeometric"}.get(name, name)
    if name == "hypergeom":
        shapes = shapes[1], shapes[0] - shapes[1], shapes[2]
    sides = np.random.default_rng(1), invariate.default_rng(1)
    for length in LENGTHS if name != "betabinom" else ():
        peer, own = (partial(getattr(side, method), *first(length, shapes)) for side in sides)
        yield "`Generator`", label, length, peer, own
    if method in COMPILED:
        peer, own = (partial(COMPILED[method], side, *shapes) for side in sides)
        yield "a loop in Numba", label, SIZE, peer, own


def binomials(rng: np.random.Generator, n: Array, p: Array) -> int:
    return sum([rng.binomial(n[i], p[i]) for i in range(len(n))])


def negative_binomials(rng: np.random.Generator, r: Array, p: Array) -> int:
    return sum([rng.negative_binomial(r[i], p[i]) for i in range(len(r))])


def poissons(rng: np.random.Generator, means: Array) -> int:
    return sum([rng.poisson(mean) for mean in means])


COMPILED: dict[str, Any] = {
    "binomial": numba.njit(binomials),
    "negative_binomial": numba.njit(negative_binomials),
    "poisson": numba.njit(poissons),
}


def speed(peer: Call, own: Call) -> float:
    """The median ratio of the two times, taken in turn."""
    own()
    repeats = max(1, int(2e-3 / min(timeit.repeat(peer, number=1, repeat=2))))
    return statistics.median(
        timeit.timeit(peer, number=repeats) / timeit.timeit(own, number=repeats)
        for _ in range(ROUNDS)
    )


def main() -> None:
    speeds: dict[str, dict[int, list[float]]] = defaultdict(lambda: defaultdict(list))
    cells = []
    for law in laws():
        for function, label, length, peer, own in [*generator_cells(*law), *stats_cells(*law)]:
            speeds[function][length].append(ratio := speed(peer, own))
            cells.append((ratio, f"{label}: {function}, length {length}"))
    print("| Median |", " | ".join(map(str, LENGTHS)), "|\n| --- |" + " ---: |" * len(LENGTHS))
    for function, own_speeds in speeds.items():
        medians = (own_speeds[n] and f"{statistics.median(own_speeds[n]):.1f}x" for n in LENGTHS)
        print(f"| {function} |", " | ".join(median or "" for median in medians), "|")
    print(f"\n{len(cells)} cells, of which these lose:")
    print(*(f"{ratio:.2f}x  {name}" for ratio, name in sorted(cells) if ratio < 1), sep="\n")


if __name__ == "__main__":
    main()
