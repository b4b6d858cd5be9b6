"""Writes the multiprecision values that tests/suite/reference.rs compares with.

A mass comes from log-gamma functions, and a tail from Gauss-Legendre quadrature of its beta or
gamma integral. The crate uses neither.
"""

import argparse
import math
import random
from collections.abc import Callable
from dataclasses import dataclass
from multiprocessing import Pool
from pathlib import Path

import mpmath as mp
from mpmath.calculus.quadrature import GaussLegendre

import rust_tables as rust

LAST_COUNT = 2**64 - 1
DIGITS = 50  # beyond those that cancel between the log-gamma functions
NODES = GaussLegendre(mp.mp).calc_nodes(4, 200)  # 24 of them, on [-1, 1]


@dataclass(frozen=True)
class Law:
    """`first, second` are n, p or r, p or mean, r; the Poisson law has an infinite r."""

    kind: str
    first: float
    second: float

    def odds(self) -> mp.mpf:
        """x / (1 - x), where x is the chance of the event that is counted."""
        first, second = mp.mpf(self.first), mp.mpf(self.second)
        if self.kind == "binomial":
            return second / (1 - second)
        return (1 - second) / second if self.kind == "negative_binomial" else first / second

    def size(self) -> float:
        return self.second if self.kind in ("with_mean", "poisson") else self.first

    def mean_and_excess(self) -> tuple[mp.mpf, mp.mpf]:
        if self.kind == "binomial":
            return self.first * mp.mpf(self.second), -mp.mpf(self.second)
        mean = self.first * self.odds() if self.kind == "negative_binomial" else self.first
        return mp.mpf(mean), self.odds()


Exponent = Callable[[mp.mpf], tuple[mp.mpf, mp.mpf, mp.mpf]]


def integral(exponent: Exponent, start: mp.mpf, direction: int) -> mp.mpf:
    """Of exp(g) from `start` to an infinity. `exponent` gives g, g' and g'' of a concave g."""
    total, position = mp.mpf(0), start
    while True:
        value, slope, curvature = exponent(position)
        if slope * direction < 0 and mp.exp(value) < abs(slope) * total * mp.mpf("1e-30"):
            return total
        half = 1 / max(1, abs(slope) / 6, mp.sqrt(-curvature))
        middle = position + direction * half
        total += half * sum(w * mp.exp(exponent(middle + half * x)[0]) for x, w in NODES)
        position = middle + direction * half


def tails(law: Law, k: int) -> tuple[mp.mpf, mp.mpf]:
    """The direct tail at k, negated if it is the lower one; and the mass at k."""
    a, size = mp.mpf(k + 1), mp.mpf(law.size())
    if mp.isinf(size):
        start, b = mp.log(law.first), size
        ln_norm = mp.loggamma(a)
        ln_mass = k * start - law.first - ln_norm

        def exponent(s: mp.mpf) -> tuple[mp.mpf, mp.mpf, mp.mpf]:
            t = mp.exp(s)
            return a * s - t - ln_norm, a - t, -t

    else:
        start, b = mp.log(law.odds()), size - k if law.kind == "binomial" else size
        ways = mp.loggamma(a + b) - mp.loggamma(b + 1)
        if law.kind != "binomial":
            ways = mp.loggamma(k + b) - mp.loggamma(b)
        ln_mass = ways - mp.loggamma(a) + k * start - (k + b) * mp.log1p(law.odds())
        if b == 0:
            return mp.mpf(0), mp.exp(ln_mass)
        ln_norm = mp.loggamma(a) + mp.loggamma(b) - mp.loggamma(a + b)

        def exponent(s: mp.mpf) -> tuple[mp.mpf, mp.mpf, mp.mpf]:
            odds = mp.exp(s)
            x, y = odds / (1 + odds), 1 / (1 + odds)
            return a * s - (a + b) * mp.log1p(odds) - ln_norm, a * y - b * x, -(a + b) * x * y

    # For b under 1 the integrand hardly falls to the right.
    direction = -1 if b < 1 or exponent(start)[1] > 0 else 1
    return -direction * integral(exponent, start, direction), mp.exp(ln_mass)


def log_uniform(rng: random.Random, low: float, high: float) -> float:
    return float(f"{math.exp(rng.uniform(math.log(low), math.log(high))):.4g}")


def binomial(rng: random.Random, least: float, most: float) -> Law:
    n = min(int(log_uniform(rng, least, most)) + rng.randrange(int(least)), LAST_COUNT)
    p = log_uniform(rng, rng.choice([0.05, 0.05, 0.01 / n, 0.01 / n, 1e-323]), 0.5)
    return Law("binomial", n, 1 - p if 1 - p < 1 and rng.random() < 0.3 else p)


def negative_binomial(rng: random.Random, least: float, most: float) -> Law:
    r = log_uniform(rng, least, most)
    if r < 1e16 and rng.random() < 0.5:
        p = log_uniform(rng, max(rng.choice([0.01, 1e-16]), r / 1e17), 0.99)
        return Law("negative_binomial", r, 1 - p if rng.random() < 0.3 else p)
    greatest = 1e17 if r < 1e-30 else min(1e17, 1e16 * r)
    return Law("with_mean", log_uniform(rng, greatest * rng.choice([1e-20, 1e-200]), greatest), r)


def poisson(rng: random.Random, least: float, most: float) -> Law:
    return Law("poisson", log_uniform(rng, least, most), math.inf)


REGIONS = {
    "n to 100": (binomial, 1, 100),
    "n to 1e6": (binomial, 100, 1e6),
    "n to 1e16": (binomial, 1e6, 1e16),
    "n to 2^64": (binomial, 1e16, 4e19),
    "r from 1e-300": (negative_binomial, 1e-300, 1e-3),
    "r from 0.001": (negative_binomial, 1e-3, 1),
    "r from 1": (negative_binomial, 1, 100),
    "r from 100": (negative_binomial, 100, 1e16),
    "r from 1e16": (negative_binomial, 1e16, 1e300),
    "Poisson mean to 0.01": (poisson, 1e-320, 0.01),
    "Poisson mean to 1000": (poisson, 0.01, 1e3),
    "Poisson mean to 1.8e19": (poisson, 1e3, 1.8e19),
}


def random_count(rng: random.Random, law: Law) -> int:
    """In the body, in a tail of up to about 1e-300, near 0, or anywhere at all."""
    mean, excess = law.mean_and_excess()
    w = rng.choice([rng.gauss(0, 1), rng.gauss(0, 4), rng.uniform(-37, 37)])
    near = mean + w * mp.sqrt(mean * (1 + excess)) + w * w * (1 + 2 * excess) / 6
    others = [rng.randrange(4), int(log_uniform(rng, 1, 4e19))]
    k = abs(int(near)) if rng.random() < 0.75 else rng.choice(others)
    return min(k, int(law.first) if law.kind == "binomial" else LAST_COUNT)


def row(task: tuple[str, str]) -> str:
    region, seed = task
    rng, (make, least, most) = random.Random(seed), REGIONS[region]
    law = make(rng, least, most)
    # Huge parameters cancel in the logarithms, and tiny ones leave a mass very close to 1.
    extremes = [abs(math.log10(x)) for x in (law.first, law.second) if math.isfinite(x)]
    mp.mp.dps = DIGITS + 20 + int(sum(extremes))
    k = random_count(rng, law)
    direct, mass = tails(law, k)
    values = [abs(direct), 1 - abs(direct)]
    logs = [mp.log(abs(direct)), mp.log1p(-abs(direct))]
    lower, upper = (0, 1) if direct < 0 else (1, 0)
    results = [mass, values[lower], values[upper], mp.log(mass), logs[lower], logs[upper]]
    fields = [region, law.kind, law.first, law.second, k, *(float(x) for x in results)]
    return ",".join(str(field) for field in fields)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=150, help="for each region")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--out", type=Path, default=rust.ROOT / "tests/data/reference.csv")
    options = parser.parse_args()
    tasks = [(name, f"{options.seed} {name} {i}") for name in REGIONS for i in range(options.rows)]
    with Pool() as pool:
        rows = pool.map(row, tasks, chunksize=10)
    header = "region,law,first,second,k,pmf,cdf,sf,ln_pmf,ln_cdf,ln_sf"
    options.out.write_text("\n".join([header, *rows, ""]))


if __name__ == "__main__":
    main()
