"""Prints the table of README.md. The two sides of a row are timed in turn."""

import statistics
import timeit
from typing import Any

import numba
import numpy as np
import scipy.stats
from numpy.typing import NDArray

import invariate.stats

SIZE, ROUNDS = 2**16, 21

# A name, the call, and its number of elements.
GENERATOR_CALLS = [
    ("`binomial`, mean 100 to 1e4", "it.binomial(n, p)", SIZE),
    ("`binomial`, one n and p", "it.binomial(1000, 0.3, SIZE)", SIZE),
    ("`binomial`, arrays of 40", "it.binomial(n[:40], p[:40])", 40),
    ("`binomial`, one draw", "it.binomial(1000, 0.3)", 1),
    ("`binomial`, 40 `int32` and `float32`", "it.binomial(narrow_n, narrow_p)", 40),
    ("`binomial`, 40 strided", "it.binomial(n[:80:2], p[:80:2])", 40),
    ("`binomial`, a list of 3", "it.binomial([3, 40, 500], 0.2)", 3),
    ("`poisson`, one `float32`", "it.poisson(narrow_mean)", 1),
    ("`multinomial`, one row of 4", "it.multinomial(100_000, hops)", 1),
    ("`multivariate_hypergeometric`, 15 colours", "it.multivariate_hypergeometric(n[:15], 500)", 1),
    ("`poisson`, mean 0.01 to 1e4", "it.poisson(mixed)", SIZE),
    ("`negative_binomial`, RNA-seq parameters", "it.negative_binomial(r, success)", SIZE),
    ("`hypergeometric`", "it.hypergeometric(n, 2 * n, n // 4)", SIZE),
    ("`multinomial`, 5 categories", "it.multinomial(n, [0.1, 0.1, 0.1, 0.1, 0.6])", SIZE),
]
COMPILED_CALLS = [
    ("`binomial` in Numba, mean 100 to 1e4", "binomials(it, n, p)", SIZE),
    ("`poisson` in Numba, mean 0.01 to 1e4", "poissons(it, mixed)", SIZE),
]
LAW_CALLS = [
    ("`binom.ppf`", "it.binom.ppf(u, n, p)", SIZE),
    ("`poisson.ppf`", "it.poisson.ppf(u, mixed)", SIZE),
    ("`nbinom.ppf`", "it.nbinom.ppf(u, r, success)", SIZE),
    ("`nbinom.isf`", "it.nbinom.isf(u, r, success)", SIZE),
    ("`nbinom.ppf`, frozen for 50 levels", "it.nbinom(4, 0.01).ppf(u[:50])", 50),
    ("`nbinom.ppf`, the same unfrozen", "it.nbinom.ppf(u[:50], 4, 0.01)", 50),
    ("`nbinom.cdf`", "it.nbinom.cdf(k, r, success)", SIZE),
    ("`nbinom.cdf` of 0", "it.nbinom.cdf(0, r, r / (r + 0.1))", SIZE),
    ("`geom.cdf`", "it.geom.cdf(trials, success)", SIZE),
    ("`geom.pmf`", "it.geom.pmf(trials, success)", SIZE),
    ("`geom.ppf`", "it.geom.ppf(u, success)", SIZE),
    ("`geom.isf` under 1e-10", "it.geom.isf(1e-10 * u, success)", SIZE),
    ("`multinomial.logpmf`, 5 categories", "it.multinomial.logpmf(rows, 50, [0.2] * 5)", SIZE),
    ("`nbinom.logpmf`", "it.nbinom.logpmf(k, r, success)", SIZE),
]


def binomials(rng: np.random.Generator, n: NDArray[np.int64], p: NDArray[np.float64]) -> int:
    total = 0
    for i in range(len(n)):
        total += rng.binomial(int(n[i]), float(p[i]))
    return total


def poissons(rng: np.random.Generator, means: NDArray[np.float64]) -> int:
    total = 0
    for mean in means:
        total += rng.poisson(float(mean))
    return total


def parameters() -> dict[str, Any]:
    rng = np.random.default_rng(1)

    def log_uniform(low: float, high: float) -> NDArray[np.float64]:
        return np.exp(rng.uniform(np.log(low), np.log(high), SIZE))

    p, expression = log_uniform(1e-3, 0.5), log_uniform(1, 1e4)
    r = log_uniform(0.1, 10) / (0.03 + 1 / expression)
    success = r / (r + expression)
    n = np.ceil(log_uniform(100, 1e4) / p).astype(np.int64)
    return dict(
        SIZE=SIZE,
        n=n,
        narrow_n=n[:40].astype(np.int32),
        narrow_p=p[:40].astype(np.float32),
        narrow_mean=np.float32(0.3),
        hops=np.array([0.9, 0.05, 0.05, 0.0]),
        p=p,
        mixed=log_uniform(0.01, 1e4),
        r=r,
        success=success,
        trials=rng.geometric(success),
        rows=rng.multinomial(50, [0.2] * 5, SIZE),
        k=rng.negative_binomial(r, success),
        u=rng.random(SIZE),
    )


def main() -> None:
    values = {**parameters(), "binomials": numba.njit(binomials), "poissons": numba.njit(poissons)}
    print("| Call | Theirs | invariate | Speed |\n| --- | ---: | ---: | ---: |")
    generators, modules = (
        (np.random.default_rng(1), invariate.default_rng(1)),
        (scipy.stats, invariate.stats),
    )
    for calls, sides in [(GENERATOR_CALLS + COMPILED_CALLS, generators), (LAW_CALLS, modules)]:
        for name, call, size in calls:
            timers = [timeit.Timer(call, globals={**values, "it": side}) for side in sides]
            repeats = 1 if size == SIZE else 20 if size == 50 else 1000
            rounds = [[timer.timeit(repeats) for timer in timers] for _ in range(ROUNDS)]
            theirs, ours = np.median(rounds, axis=0) * 1e9 / (repeats * size)
            ratio = statistics.median(slow / quick for slow, quick in rounds)
            print(f"| {name} | {theirs:.0f} ns | {ours:.1f} ns | {ratio:.1f}x |")


if __name__ == "__main__":
    main()
