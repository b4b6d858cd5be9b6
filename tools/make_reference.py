"""Writes the multiprecision values that tests/suite/reference.rs compares with."""

import argparse
import math
import random
from collections.abc import Callable
from multiprocessing import Pool
from pathlib import Path

import mpmath as mp

import rust_tables as rust
from reference_corners import CORNERS, WORST, Case, hypergeometric_case
from reference_values import Law, probabilities, set_precision

LAST_COUNT = 2**64 - 1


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

HYPERGEOMETRIC_VARIANCES = {
    "hypergeometric variance to 1": (1e-6, 1),
    "hypergeometric variance to 1e4": (1, 1e4),
    "hypergeometric variance to 1e18": (1e4, 2e18),
}


def random_count(rng: random.Random, law: Law) -> int:
    """In the body, in a tail of up to about 1e-300, near 0, or anywhere at all."""
    mean, overdispersion = law.mean_and_overdispersion()
    w = rng.choice([rng.gauss(0, 1), rng.gauss(0, 4), rng.uniform(-37, 37)])
    near = mean + w * mp.sqrt(mean * (1 + overdispersion)) + w * w * (1 + 2 * overdispersion) / 6
    others = [rng.randrange(4), int(log_uniform(rng, 1, 4e19))]
    k = abs(int(near)) if rng.random() < 0.75 else rng.choice(others)
    return min(k, int(law.first) if law.kind == "binomial" else LAST_COUNT)


def beta_binomial_case(rng: random.Random, least: float, most: float) -> Case:
    """Shapes between these, and a count within 20,000 of an end whose mass is over 1e-300."""
    while True:
        n = min(int(log_uniform(rng, 1, rng.choice([100, 4e4, 4e4, 4e19]))), LAST_COUNT)
        a, b = log_uniform(rng, least, most), log_uniform(rng, least, most)
        b = min(b * n / log_uniform(rng, 1, 1e4), 1e100) if n > 4e4 and rng.random() < 0.7 else b
        mean = n * a / (a + b)
        sd = math.sqrt(mean * b / (a + b) * (a + b + n) / (a + b + 1))
        near = abs(mean + sd * rng.gauss(0, rng.choice([1, 8])))
        k = min(int(rng.choice([near, near, log_uniform(rng, 0.5, 2e4)])), n)
        law = Law("beta_binomial", n, a, b)
        if rng.random() < 0.5:
            law, k = Law("beta_binomial", n, b, a), n - k
        if min(k, n - k) <= 20_000 and probabilities(law, k)[0] > 1e-300:
            return law, k


def zero_modified_case(rng: random.Random, kind: str) -> Case:
    mean = log_uniform(rng, rng.choice([0.01, 0.01, 1e-200]), rng.choice([100, 1e6]))
    inner = Law("with_mean", mean, rng.choice([log_uniform(rng, 0.01, 1e3), math.inf]))
    zeros = rng.choice([round(rng.uniform(0.01, 0.99), 3), log_uniform(rng, 1e-30, 0.1)])
    set_precision(inner)
    return Law(kind, inner.first, inner.second, zeros), random_count(rng, inner)


def vast_case(rng: random.Random) -> Case:
    """Any doubles as parameters; and a count at the mean, some widths or a factor off, or any."""

    def amount() -> float:
        low, high = rng.choice([(1e-323, 1.79e308), (1e300, 1.79e308), (1e15, 1e120), (0.01, 1e3)])
        return log_uniform(rng, low, high)

    size, kind = amount(), rng.choice(["binomial", "negative_binomial", "with_mean", "poisson"])
    p = rng.choice([log_uniform(rng, 1e-323, 0.9), rng.uniform(0.01, 0.99), 0.5, 1 - 2**-50])
    p = rng.choice([p, p, min(max(amount() / size, 1e-323), 0.7)])
    second = {"with_mean": amount(), "poisson": math.inf}.get(kind, p)
    law = Law(kind, math.ceil(size) if kind == "binomial" else size, second)
    set_precision(law)
    mean, overdispersion = law.mean_and_overdispersion()
    near = mean + rng.gauss(0, 5) * mp.sqrt(mean * (1 + overdispersion))
    k = rng.choice([mean, near, near, mean * log_uniform(rng, 0.1, 10), amount(), rng.randrange(3)])
    return law, int(float(min(abs(k), law.first if kind == "binomial" else 1.79e308)))


OTHER_REGIONS: dict[str, Callable[[random.Random], Case]] = {
    "shapes from 0.1 to 100": lambda rng: beta_binomial_case(rng, 0.1, 100),
    "shapes from 100 to 1e8": lambda rng: beta_binomial_case(rng, 100, 1e8),
    "shapes to 1": lambda rng: beta_binomial_case(rng, rng.choice([1e-3, 1e-99]), 1),
    "any shapes": lambda rng: beta_binomial_case(rng, 1e-99, 1e99),
    "zero-inflated": lambda rng: zero_modified_case(rng, "inflated"),
    "hurdle": lambda rng: zero_modified_case(rng, "hurdle"),
    "beyond u64": vast_case,
}


def random_case(region: str, rng: random.Random) -> Case:
    if region in CORNERS:
        return CORNERS[region](rng)
    if region in OTHER_REGIONS:
        return OTHER_REGIONS[region](rng)
    if region in HYPERGEOMETRIC_VARIANCES:
        w = rng.choice([rng.gauss(0, 1), rng.gauss(0, 4), rng.uniform(-37, 37)])
        return hypergeometric_case(rng, log_uniform(rng, *HYPERGEOMETRIC_VARIANCES[region]), w)
    make, least, most = REGIONS[region]
    law = make(rng, least, most)
    set_precision(law)
    return law, random_count(rng, law)


def row(region: str, law: Law, k: int) -> str:
    fields = [region, law.kind, law.first, law.second, law.third or "", k, *probabilities(law, k)]
    return ",".join(str(float(x) if isinstance(x, int) and x > LAST_COUNT else x) for x in fields)


def random_row(region: str, seed: str) -> str:
    return row(region, *random_case(region, random.Random(seed)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=150, help="for each region")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--corners", action="store_true", help="scan the methods' corners instead")
    parser.add_argument("--only", default="", help="the regions whose names contain this")
    parser.add_argument("--out", type=Path, default=rust.ROOT / "tests/data/reference.csv")
    options = parser.parse_args()
    regions = [*REGIONS, *HYPERGEOMETRIC_VARIANCES, *OTHER_REGIONS]
    names = [name for name in (CORNERS if options.corners else regions) if options.only in name]
    tasks = [(name, f"{options.seed} {name} {i}") for name in names for i in range(options.rows)]
    with Pool() as pool:
        rows = pool.starmap(random_row, tasks, chunksize=10)
    rows += [row("worst known", *case) for case in WORST]
    header = "region,law,first,second,third,k,pmf,cdf,sf,ln_pmf,ln_cdf,ln_sf"
    options.out.write_text("\n".join([header, *rows, ""]))


if __name__ == "__main__":
    main()
