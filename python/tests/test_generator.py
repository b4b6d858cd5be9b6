"""The generator beside NumPy's."""

import copy
import importlib.metadata
import inspect
import pickle
import re

import numpy as np
import pytest

import invariate
from invariate import stats

GRID = np.arange(24).reshape(4, 6)


@pytest.fixture
def rng():
    return invariate.default_rng(1)


@pytest.mark.parametrize(
    "method, arguments",
    [
        ("binomial", (10, 0.3)),
        ("binomial", (np.int8(10), np.float32(0.3), ())),
        ("binomial", (np.array(10), np.array(0.3))),
        ("binomial", (GRID, [0.5] * 6, (2, 4, 6))),
        ("binomial", ([[3]], 0.5)),
        ("binomial", (np.zeros((0, 3), int), 0.5)),
        ("poisson", ()),
        ("poisson", (3, 0)),
        ("poisson", (GRID.T, [6, 4])),
        ("negative_binomial", (2.5, [0.1, 1])),
        ("geometric", (0.2, np.int64(5))),
        ("hypergeometric", (GRID, 10, [[1], [2], [3], [4]])),
        ("hypergeometric", (0, 0, 0)),
        ("multinomial", (7, [1.0])),
        ("multinomial", (GRID, [0.2, 0.3, 0.5])),
        ("multinomial", (9, [[0.5, 0.5], [0.1, 0.9]], (3, 2))),
        ("multivariate_hypergeometric", ([3, 0, 9], 4, (2, 5))),
        ("multivariate_hypergeometric", ([], 0, 3)),
    ],
)
def test_shapes_and_types_are_numpys(rng, method, arguments):
    got, want = (getattr(each, method)(*arguments) for each in (rng, np.random.default_rng(1)))
    assert type(got) is type(want)
    assert (np.shape(got), np.asarray(got).dtype) == (np.shape(want), np.asarray(want).dtype)


@pytest.mark.parametrize(
    "method, arguments",
    [
        ("binomial", (40, 0.3)),
        ("poisson", (7.5,)),
        ("negative_binomial", (2.5, 0.3)),
        ("geometric", (0.2,)),
        ("hypergeometric", (30, 50, 20)),
        ("multinomial", (40, [0.1, 0.6, 0.0])),
        ("multivariate_hypergeometric", ([30, 50, 5], 20)),
    ],
)
def test_laws_are_numpys(rng, method, arguments):
    got, want = (
        getattr(each, method)(*arguments, 10**5) for each in (rng, np.random.default_rng(2))
    )
    np.testing.assert_allclose(got.mean(0), want.mean(0), rtol=0.02)
    np.testing.assert_allclose(got.std(0), want.std(0), rtol=0.02)


@pytest.mark.parametrize("bits", [np.random.PCG64, np.random.MT19937, np.random.Philox])
def test_a_draw_is_the_quantile_of_one_word(bits):
    rng, twin = invariate.Generator(bits(1)), np.random.Generator(bits(1))
    means = np.geomspace(0.01, 1e9, 3000)
    words = twin.integers(0, 2**64, len(means), np.uint64)
    is_upper = words >= 2**63
    level = (2 * np.where(is_upper, ~words, words) + np.uint64(1)).astype(float) / 2.0**65
    want = np.where(is_upper, stats.poisson.isf(level, means), stats.poisson.ppf(level, means))
    np.testing.assert_array_equal(rng.poisson(means), want)
    assert rng.normal() == twin.normal()


def test_joint_laws_take_one_word_fewer_than_they_have_categories(rng):
    assert rng.multinomial([5, 10**12], [0.25] * 4).sum(1).tolist() == [5, 10**12]
    assert rng.multivariate_hypergeometric([10**15, 7, 10**12], 10**10).sum() == 10**10
    assert rng.bit_generator.state == np.random.PCG64(1).advance(2 * 3 + 2).state


@pytest.mark.parametrize(
    "method, arguments, message",
    [
        ("binomial", (-1, 0.5), "n = -1, but it must be a whole number"),
        ("binomial", (2.5, 0.5), "n = 2.5, but it must be a whole number"),
        ("binomial", (10**30, 0.5), "n = 1e+30, but it must be a whole number"),
        (
            "binomial",
            (GRID, [[0.5], [0.5], [1.5], [0.5]]),
            "p[2, 0] = 1.5, but it must be in [0, 1]",
        ),
        ("binomial", (10**400, 0.5), "n = inf, but it must be a whole number"),
        ("negative_binomial", (np.inf, 0.5), "n = inf, but it must be positive and finite"),
        ("multinomial", (5, np.float32([0.6, 0.40001, 0])), "sum(pvals[:-1]) = 1.00001"),
        ("binomial", ([], np.nan), "p = nan"),
        ("binomial", ([1, 2], [0.1] * 3), "broadcast"),
        ("poisson", (np.append(np.ones(300_000), -1),), "lam[300000] = -1.0"),
        ("poisson", (1e19,), "lam = 1e+19 gives draws that do not fit in int64"),
        ("poisson", ([[1, 2]], 2), "size (2,) does not hold"),
        ("poisson", (1, -1), "negative"),
        ("negative_binomial", (0, 0.5), "n = 0, but it must be positive"),
        ("negative_binomial", (1, 0), "p = 0, but it must be in (0, 1]"),
        ("negative_binomial_with_mean", (1, [1, 0]), "r[1] = 0"),
        ("geometric", (1e-300,), "do not fit in int64"),
        ("hypergeometric", (3, 4, [7, 8]), "nsample[1] = 8"),
        ("multinomial", (5, [0.9, 0.9, 0.1]), "sum(pvals[:-1]) = 1.8"),
        ("multinomial", (5, [[0.5, 0.5], [0.5, -0.5]]), "pvals[1, 1] = -0.5"),
        ("multinomial", ([5, -5], [0.5, 0.5]), "n[1] = -5"),
        ("multinomial", (5, []), "at least one category"),
        ("multivariate_hypergeometric", ([3, 4], 8), "sum(colors) = 7"),
        ("multivariate_hypergeometric", ([3, -4], 1), "colors[1] = -4"),
    ],
)
def test_a_bad_value_is_named_and_draws_no_word(rng, method, arguments, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        getattr(rng, method)(*arguments)
    assert rng.bit_generator.state == np.random.PCG64(1).state


@pytest.mark.parametrize("arguments", [("3",), (None,), (1j,), ([1, None],), (1, 2.5), (1, "2")])
def test_a_bad_type_is_refused(rng, arguments):
    with pytest.raises(TypeError):
        rng.poisson(*arguments)


@pytest.mark.parametrize("size", [2**58, 2**70, (2**40, 2**40)])
def test_a_size_beyond_memory_is_an_ordinary_exception(rng, size):
    with pytest.raises((MemoryError, ValueError)):
        rng.poisson(1.0, size)


def test_copies_keep_the_class_and_the_stream(rng):
    clones = [copy.deepcopy(rng), pickle.loads(pickle.dumps(rng))]
    want = rng.poisson(1e6, 5).tolist()
    assert [clone.poisson(1e6, 5).tolist() for clone in clones] == [want, want]
    assert {type(each) for each in [copy.copy(rng), *clones, *rng.spawn(2)]} == {
        invariate.Generator
    }


def test_default_rng_takes_numpys_seeds(rng):
    assert invariate.default_rng(rng) is rng
    seeds = [np.random.SeedSequence(1), np.random.PCG64(1), np.random.default_rng(1)]
    assert {invariate.default_rng(seed).poisson(1e9) for seed in seeds} == {rng.poisson(1e9)}


@pytest.mark.parametrize("dtype, width", [(np.float32, 11), (np.float32, 3000), (np.float16, 5)])
def test_probabilities_may_exceed_1_by_their_rounding(rng, dtype, width):
    scores = np.exp(np.random.default_rng(1).normal(0, 3, (500, width)) - 9).astype(dtype)
    scores[:, -1] = 0
    pvals = scores / scores.sum(axis=1, keepdims=True)
    assert (pvals.astype(float).sum(axis=1) > 1 + 1e-12).any()
    assert (rng.multinomial(50, pvals).sum(axis=1) == 50).all()


def test_the_legacy_functions_stream_can_be_shared():
    np.random.seed(3)
    first = invariate.Generator(np.random.get_bit_generator()).poisson(1e9)
    assert first == stats.poisson.rvs(1e9, random_state=3)


def test_a_masked_array_gives_its_data(rng):
    drawn = rng.binomial(np.ma.array([5, 7], mask=[False, True]), 1.0)
    assert type(drawn) is np.ndarray and drawn.tolist() == [5, 7]


def test_the_package_describes_itself():
    assert invariate.__version__ == importlib.metadata.version("invariate")
    assert len(str(inspect.signature(invariate.Generator.binomial))) < 100


@pytest.mark.parametrize("dtype", [np.float16, np.float32, np.float64])
def test_a_last_category_of_probability_0_is_never_drawn(dtype):
    rng = invariate.default_rng(1)
    for width in [3, 10, 1000] * 10:
        weights = np.append(rng.random(width), 0).astype(dtype)
        assert not rng.multinomial(10**18, weights / weights.sum(), 3)[:, -1].any()
    assert rng.multinomial(1000, np.array([0.1, 0.2, 0], dtype))[-1] > 600
