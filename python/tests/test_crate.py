"""The package gives the crate's answers: those of its pinned draws and its reference rows."""

import csv
import re
from pathlib import Path

import numpy as np
import pytest

import invariate
from invariate import stats

DATA = Path(__file__).resolve().parents[2] / "tests" / "data"

# With an increment of 0, NumPy's PCG64 is Rust's `Pcg64Mcg`. This is its state for the seed 1.
PINNED_STATE = {"state": 0x2E78CE42F83B9C894E10265D721DD8EB, "inc": 0}

METHODS = {
    "BetaBinomial": "beta_binomial",
    "Binomial": "binomial",
    "Hypergeometric": "hypergeometric",
    "NegativeBinomial": "negative_binomial",
    "Poisson": "poisson",
    "WithMean": "negative_binomial_with_mean",
}
LAWS = {
    "beta_binomial": stats.betabinom,
    "binomial": stats.binom,
    "hurdle": stats.hurdle(stats.nbinom_with_mean),
    "inflated": stats.zero_inflated(stats.nbinom_with_mean),
    "hypergeometric": stats.hypergeom,
    "negative_binomial": stats.nbinom,
    "poisson": stats.poisson,
    "with_mean": stats.nbinom_with_mean,
}
MODIFIED = {
    "BinomialHurdle": stats.hurdle(stats.binom),
    "Hurdle": LAWS["hurdle"],
    "Inflated": LAWS["inflated"],
}


def pinned_lines(names):
    lines = (DATA / "pinned.txt").read_text().splitlines()
    return [line for line in lines if line.split("(")[0] in names]


def number(text):
    return np.uint64(text) if text.isdigit() else float(text)


def pinned_generator():
    bits = np.random.PCG64()
    bits.state = {**bits.state, "state": PINNED_STATE}
    return invariate.Generator(bits)


def digest(values):
    total = 0
    for value in map(int, values):
        total = (total ^ value) * 0x9E3779B97F4A7C15 % 2**64
        total = (total << 29 | total >> 35) % 2**64
    return f"{total:016x}"


def pinned_law(line):
    """Its name, NumPy's parameters, whether its draws fit in int64, and their digest."""
    name, parameters, last, pinned = re.match(r"(\w+)\((.*)\) \[.* (\d+)\] (\w+)", line).groups()
    parameters = [number(text) for text in parameters.split(", ")]
    if name == "Hypergeometric":
        population, marked, drawn = parameters
        parameters = [marked, population - marked, drawn]
    return name, parameters, int(last) < 2**63, pinned


@pytest.mark.parametrize("line", pinned_lines(METHODS))
def test_draws_are_those_of_rust(line):
    name, parameters, fits, pinned = pinned_law(line)

    def method():
        return getattr(pinned_generator(), METHODS[name])

    if not fits:
        with pytest.raises(ValueError, match="do not fit in int64"):
            method()(*parameters)
        return
    one = method()
    assert digest(one(*parameters) for _ in range(2000)) == pinned
    assert digest(method()(*parameters, size=2000)) == pinned
    assert digest(method()(*(np.full(2000, value) for value in parameters))) == pinned


@pytest.mark.parametrize("line", pinned_lines(METHODS))
def test_tails_have_the_bits_of_rust(line):
    name, parameters, fits, _ = pinned_law(line)
    if not fits or (name == "NegativeBinomial" and parameters[0] == 0):
        pytest.skip("Python has no such draws")
    counts = getattr(pinned_generator(), METHODS[name])(*parameters, size=2000)
    if name == "Hypergeometric":
        marked, unmarked, drawn = parameters
        parameters = [marked + unmarked, marked, drawn]
    law = LAWS[METHODS[name].removeprefix("negative_binomial_")]
    tails = np.stack([law.cdf(counts, *parameters), law.sf(counts, *parameters)], axis=1)
    assert digest(tails.view(np.uint64).flat) == line.split()[-1]


@pytest.mark.parametrize("line", pinned_lines(MODIFIED))
def test_modified_draws_are_those_of_rust(line):
    name, parameters, _, pinned = pinned_law(line)
    for shapes in (parameters, [np.full(2000, value) for value in parameters]):
        draws = MODIFIED[name].rvs(*shapes, size=2000, random_state=pinned_generator())
        assert digest(draws) == pinned


def reference_rows(kind, is_beyond_u64=False):
    with open(DATA / "reference.csv") as file:
        rows = [row for row in csv.DictReader(file) if row["law"] == kind]
    rows = [row for row in rows if (row["region"] == "beyond u64") == is_beyond_u64]
    names = ["first", "second", "third"][: LAWS[kind].numargs]
    parameters = [[number(row[name]) for row in rows] for name in names]
    return rows, np.array([number(row["k"]) for row in rows]), list(map(np.array, parameters))


@pytest.mark.parametrize("kind", LAWS)
@pytest.mark.parametrize("column", ["pmf", "cdf", "sf", "ln_pmf", "ln_cdf", "ln_sf"])
def test_probabilities_are_accurate(kind, column):
    rows, k, parameters = reference_rows(kind)
    got = getattr(LAWS[kind], column.replace("ln_", "log"))(k, *parameters)
    np.testing.assert_allclose(got, [float(row[column]) for row in rows], rtol=2e-14, atol=2e-314)


@pytest.mark.parametrize("kind", ["binomial", "negative_binomial", "poisson", "with_mean"])
def test_probabilities_beyond_u64_are_accurate(kind):
    rows, k, parameters = reference_rows(kind, is_beyond_u64=True)
    for column in ["ln_pmf", "ln_cdf", "ln_sf"]:
        got = getattr(LAWS[kind], column.replace("ln_", "log"))(k, *parameters)
        want = [float(row[column]) for row in rows]
        np.testing.assert_allclose(got, want, rtol=2e-14, atol=2e-314)


@pytest.mark.parametrize("kind", LAWS)
def test_quantiles_are_the_true_ones(kind):
    rows, k, parameters = reference_rows(kind)
    mass, cdf, sf = (np.array([float(row[name]) for row in rows]) for name in ("pmf", "cdf", "sf"))
    law = LAWS[kind]
    for function, tail, level in [(law.ppf, cdf, cdf - mass / 2), (law.isf, sf, sf + mass / 2)]:
        is_resolved = (mass > 1e-12 * tail) & (mass > 1e-300)
        assert is_resolved.sum() > 50
        np.testing.assert_array_equal(
            function(level, *parameters)[is_resolved], k[is_resolved].astype(float)
        )
