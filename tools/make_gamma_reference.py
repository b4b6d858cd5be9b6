"""Writes quantiles of the gamma law from mpmath, over all shapes and both far tails."""

import argparse
import math
from multiprocessing import Pool
from pathlib import Path
from random import Random

import mpmath as mp

import rust_tables as rust
from fit_gamma import GREATEST_ETA, GREATEST_START, SPLIT
from reference_values import gamma_quantile


def log_uniform(rng: Random, ranges: list[tuple[float, float]]) -> float:
    return math.exp(rng.uniform(*map(math.log, rng.choice(ranges))))


def random_row(seed: str) -> str:
    """One row in four is at a border: of the two fits, of the vectors, or of Newton's method."""
    rng, near = Random(seed), Random(f"near {seed}").uniform(0.999, 1.001)
    shape = log_uniform(rng, [(0.05, 30), (0.05, 30), (1e-4, 1e4), (1e3, 1e12), (1e-100, 1e100)])
    tail = log_uniform(rng, [(0.01, 0.5), (1e-4, 0.5), (1e-20, 1e-4), (1e-300, 1e-20)])
    sign = rng.choice([-1, 1])
    match rng.randrange(16):
        case 0:
            shape = SPLIT * near
        case 1:
            tail = 2**-13 * near
        case 2 if shape < SPLIT:
            tail, sign = shape * math.exp(-GREATEST_START) * near, -1
        case 2 | 3 if SPLIT < shape < 400:
            tail = float(mp.ncdf(-GREATEST_ETA * math.sqrt(shape) * near))
    x = gamma_quantile(mp.mpf(shape), mp.mpf(sign * tail))
    return f"{shape!r},{sign * tail!r},{float(x)!r}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=1000)
    parser.add_argument("--out", type=Path, default=rust.ROOT / "tests/data/gamma.csv")
    options = parser.parse_args()
    with Pool() as pool:
        rows = pool.map(random_row, map(str, range(options.rows)), chunksize=10)
    options.out.write_text("\n".join(["shape,signed_tail,quantile", *rows, ""]))


if __name__ == "__main__":
    main()
