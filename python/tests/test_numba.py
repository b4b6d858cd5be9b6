"""Compiled code gives the draws that Python does."""

import os
import re
import subprocess
import sys

import numpy as np
import pytest
from test_crate import METHODS, digest, pinned_generator, pinned_law, pinned_lines

import invariate
from invariate import variate, word

numba = pytest.importorskip("numba")


def new():
    return invariate.default_rng(1)


def medley(rng):
    counts = (
        rng.poisson(1000.0, 4),
        rng.binomial(301, 0.1, size=(2, 3)),
        rng.geometric(p=0.01, size=2),
    )
    rows = rng.multinomial(90, np.full(3, 1 / 3)), rng.multinomial(9.0, [0.1, 0.2, 0.0], (2, 2))
    ten = rng.multinomial(5, np.array([0.1] * 10 + [0.0], np.float32), 3)
    singles = rng.poisson(), rng.negative_binomial(2, 0.1), rng.hypergeometric(30, 50.0, 20)
    return (
        *counts,
        *rows,
        ten,
        *singles,
        rng.negative_binomial_with_mean(40, 0.5),
        rng.random(),
        rng.normal(),
    )


def keyed_medley(seed):
    words = np.array([word(seed, 1, i) for i in range(7)])
    return (
        variate.binomial(words[0], 50, 0.4),
        variate.poisson(words[1], 3),
        variate.geometric(words[2], 0.1),
        variate.negative_binomial(words[3], 0.5, 0.01),
        variate.negative_binomial_with_mean(words[4], r=2.0, mean=90.0),
        variate.hypergeometric(words[5], 7, 9, 8),
        variate.multinomial(words[::3], 99, (0.1, 0.2, 0.3, 0.4)),
    )


def test_compiled_draws_are_those_of_python():
    np.testing.assert_equal(numba.njit(medley)(new()), medley(new()))
    np.testing.assert_equal(numba.njit(keyed_medley)(2**63 + 5), keyed_medley(2**63 + 5))


def test_numpys_generator_is_left_alone():
    draw = numba.njit(lambda rng: rng.poisson(1000.0, 4))
    for make in (np.random.default_rng, invariate.default_rng):
        np.testing.assert_array_equal(draw(make(1)), make(1).poisson(1000.0, 4))


def test_draws_are_the_pinned_ones():
    compiled = {
        "binomial": lambda rng, a: rng.binomial(a[0], a[1], 2000),
        "hypergeometric": lambda rng, a: rng.hypergeometric(a[0], a[1], a[2], 2000),
        "negative_binomial": lambda rng, a: rng.negative_binomial(a[0], a[1], 2000),
        "negative_binomial_with_mean": lambda rng, a: rng.negative_binomial_with_mean(
            a[0], a[1], 2000
        ),
        "poisson": lambda rng, a: rng.poisson(a[0], 2000),
    }
    compiled = {name: numba.njit(function) for name, function in compiled.items()}
    for line in pinned_lines([name for name in METHODS if METHODS[name] in compiled]):
        name, parameters, fits, pinned = pinned_law(line)
        if fits:
            assert digest(compiled[METHODS[name]](pinned_generator(), tuple(parameters))) == pinned
        else:
            with pytest.raises(ValueError, match="int64"):
                compiled[METHODS[name]](pinned_generator(), tuple(parameters))


@pytest.mark.parametrize(
    "call",
    [
        lambda rng: rng.binomial(-1, 0.5),
        lambda rng: rng.binomial(2.5, 0.5, 3),
        lambda rng: rng.poisson(np.nan, 0),
        lambda rng: rng.multinomial(5, [0.9, 0.9, 0.1]),
        lambda rng: variate.poisson(np.uint64(1), -3.0),
        lambda rng: variate.multinomial([np.uint64(1)], 5, [0.2, 0.3, 0.5]),
        lambda rng: word(1, -1, 3),
    ],
)
def test_bad_parameters_raise_and_draw_no_word(call):
    rng = new()
    with pytest.raises(ValueError, match="need|must"):
        numba.njit(call)(rng)
    assert rng.bit_generator.state == new().bit_generator.state


@pytest.mark.parametrize(
    "call, message",
    [
        (
            lambda rng: rng.multivariate_hypergeometric(np.arange(3), 2),
            "not supported in compiled code",
        ),
        (lambda rng: rng.poisson(np.ones(3)), "takes scalar parameters"),
        (lambda rng: variate.poisson(0.5, 3.0), "an integer for its word"),
    ],
)
def test_what_is_not_supported_does_not_compile(call, message):
    with pytest.raises(numba.TypingError, match=re.escape(message)):
        numba.njit(call)(new())


PARALLEL = """
import sys, traceback, numba, numpy as np
from invariate import default_rng, variate, word

@numba.njit(cache=True, parallel=True)
def step(rng, means):
    out = np.zeros(len(means), np.int64)
    for i in numba.prange(len(means)):
        out[i] = variate.poisson(word(1, 2, i), means[i])
    return out, rng.binomial(1000, 0.3)

means = np.full(400, 50.0)
want = variate.poisson(word(1, 2, np.arange(400)), means)
got, single = step(default_rng(3), means)
assert (got == want).all() and single == default_rng(3).binomial(1000, 0.3)
assert len(step.stats.cache_hits) == int(sys.argv[1])

def refusal(function, *arguments):
    try:
        function(*arguments)
    except (ValueError, SystemError) as error:
        return "".join(traceback.format_exception(error))
    return ""

# In the calling thread's share, in a worker's, and in both: each raises once.
for bad in [5, 395, slice(None)] * 20:
    spoiled = means.copy()
    spoiled[bad] = -1
    assert "ValueError" in refusal(step, default_rng(3), spoiled)
    assert refusal(step, default_rng(3), means) == ""

@numba.njit(parallel=True)
def words(seeds):
    out = np.zeros(len(seeds), np.uint64)
    for i in numba.prange(len(seeds)):
        out[i] = word(seeds[i], 2, i)
    return out

words(np.array([1, 1]))
assert "ValueError" in refusal(words, np.array([1, -1]))
"""


def test_prange_is_cached_and_raises_for_a_bad_parameter(tmp_path):
    (script := tmp_path / "parallel.py").write_text(PARALLEL)
    for hits, layer in [("0", "default"), ("1", "workqueue")]:
        environment = {**os.environ, "NUMBA_NUM_THREADS": "2", "NUMBA_THREADING_LAYER": layer}
        assert subprocess.run([sys.executable, script, hits], env=environment).returncode == 0


def test_the_package_does_not_import_numba():
    code = "import sys, invariate; print('numba' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code]).strip() == b"False"


def test_the_generator_has_its_type_before_anything_is_compiled():
    code = "import invariate as i, numba.typed as t; t.List([i.default_rng(1), i.default_rng(2)])"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_the_type_serves_in_signatures_and_fields():
    from invariate.numba import generator_type

    @numba.experimental.jitclass([("rng", generator_type)])
    class Model:
        def __init__(self, rng):
            self.rng = rng

    @numba.njit(numba.int64(generator_type, numba.typeof((9, 0.5))))
    def draw(rng, arguments):
        return Model(rng).rng.binomial(*arguments)

    want = invariate.default_rng(1).binomial(10**9, 0.5)
    assert draw(invariate.default_rng(1), (10**9, 0.5)) == want


def test_a_random_word_has_64_bits_and_follows_the_seed():
    from invariate.numba import random_word

    @numba.njit
    def words(seed):
        np.random.seed(seed)
        return np.array([random_word() for _ in range(4000)])

    shares = (words(1)[:, None] >> np.arange(64, dtype=np.uint64) & np.uint64(1)).mean(axis=0)
    assert abs(shares - 0.5).max() < 0.04
    assert (words(1) == words(1)).all() and (words(1) != words(2)).all()


@pytest.mark.parametrize("dtype", [np.uint32, np.int64])
def test_a_narrow_word_does_not_compile(dtype):
    with pytest.raises(numba.TypingError, match="words of uint64"):
        numba.njit(lambda own: variate.poisson(own, 3.0))(dtype(7))


def test_no_flag_is_raised():
    draw = numba.vectorize(lambda i, lam: variate.poisson(word(1, 2, i), lam))
    indices, means = np.arange(999), np.geomspace(0.01, 1e4, 999)
    with np.errstate(all="raise"):
        assert (draw(indices, means) == variate.poisson(word(1, 2, indices), means)).all()


def test_a_numba_that_is_not_served_is_named(monkeypatch):
    monkeypatch.setattr(numba, "__version__", "0.99.0")
    with pytest.warns(RuntimeWarning, match="serves Numba 0.59 to"):
        numba.njit(lambda key: word(1, key, 3))(np.int8(2))
