"""Draws `epidemic.png`: the error that Sobol points save in a chain-binomial epidemic."""

from collections.abc import Callable

import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import NDArray
from scipy.stats import qmc

from invariate.stats import binom, gamma

POPULATION, FIRST_CASES, REPRODUCTION_NUMBER = 10_000, 50, 1.5
GENERATIONS, REPEATS = 32, 30
NOISE_SHAPE = 100  # transmission varies by a tenth between generations


def final_sizes(levels: NDArray[np.float64]) -> NDArray[np.float64]:
    """Reed and Frost's model. Each row is one epidemic, with two levels for each generation."""
    infectious = np.full(len(levels), float(FIRST_CASES))
    susceptible: NDArray[np.float64] = POPULATION - infectious
    # At a level of exactly 0, SciPy's quantiles are -1.
    for v, u in np.maximum(levels.T, 1e-300).reshape(GENERATIONS, 2, -1):
        noise = gamma.ppf(v, NOISE_SHAPE, scale=1 / NOISE_SHAPE)
        risk = -np.expm1(-REPRODUCTION_NUMBER * noise * infectious / POPULATION)
        infectious = binom.ppf(u, susceptible, risk)
        susceptible -= infectious
    return POPULATION - susceptible


def main() -> None:
    rng, runs = np.random.default_rng(1), [2**power for power in range(5, 14)]
    sources: dict[str, Callable[[int], NDArray[np.float64]]] = {
        "random points": lambda count: rng.random((count, 2 * GENERATIONS)),
        "Sobol points": lambda count: qmc.Sobol(2 * GENERATIONS, seed=rng).random(count),
    }
    for name, points in sources.items():
        means = [[final_sizes(points(count)).mean() for _ in range(REPEATS)] for count in runs]
        errors = np.std(means, axis=1, ddof=1)
        print(f"{name}: {np.mean(means[-1]):.2f} cases, +- {errors[-1]:.3f} from {runs[-1]} runs")
        plt.loglog(runs, errors, "o-", label=name)
    plt.xlabel("simulated epidemics")
    plt.ylabel("standard error of the mean final size")
    plt.legend()
    plt.savefig("epidemic.png")


if __name__ == "__main__":
    main()
