"""`word` and `variate` on arrays, and on a cluster."""

import re
from pathlib import Path

import numpy as np
import pytest

import invariate
from invariate import variate, word

INDICES = np.arange(3000)
N, P = INDICES**2, (INDICES % 97 + 1) / 100
LAWS = {
    "binomial": (N, P),
    "geometric": (P,),
    "hypergeometric": (N, N + 5, N // 2),
    "negative_binomial": (N + 0.5, P),
    "negative_binomial_with_mean": (N, P),
    "poisson": (N,),
}


def test_words_are_the_published_ones():
    words = word(0, 0, [0, 1])
    assert words.dtype == np.uint64 and words.tolist() == [0xE169C58D6627E8D5, 0x9B00DBD8BC57AC4C]
    assert type(word(0, 0, 1)) is np.uint64


def test_words_broadcast_and_keep_all_64_bits():
    indices = np.uint64(2**64 - 1500) + INDICES.astype(np.uint64)
    words = word([[1], [2**63 + 1]], 2**64 - 1, indices)
    assert words.tolist() == [
        [word(seed, 2**64 - 1, int(i)) for i in indices] for seed in (1, 2**63 + 1)
    ]
    assert len(np.unique(words)) == words.size


@pytest.mark.parametrize("name", LAWS)
def test_a_variate_is_the_generators_draw(name):
    words = np.random.default_rng(1).integers(0, 2**64, len(INDICES), np.uint64)
    for shapes in (LAWS[name], [shape[77] for shape in LAWS[name]]):
        want = getattr(invariate.default_rng(1), name)(*shapes, len(words))
        np.testing.assert_array_equal(getattr(variate, name)(words, *shapes), want, strict=True)
    single = getattr(variate, name)(int(words[0]), *shapes)
    assert type(single) is int and single == want[0]


def test_a_row_takes_a_word_for_each_category_but_the_last():
    words, pvals = (
        np.random.default_rng(1).integers(0, 2**64, (3000, 2), np.uint64),
        [0.2, 0.5, 0.3],
    )
    want = invariate.default_rng(1).multinomial(N, pvals)
    np.testing.assert_array_equal(variate.multinomial(words, N, pvals), want)
    shared = np.broadcast_to(words[9], (2, 2))
    np.testing.assert_array_equal(variate.multinomial(shared, [N[9]] * 2, pvals), want[[9, 9]])
    assert variate.multinomial([], 4, [1.0]).tolist() == [4]


@pytest.mark.parametrize(
    "call, kind, message",
    [
        (lambda: word(1, -2, 3), ValueError, "key = -2"),
        (lambda: word(2**64, 2, 3), ValueError, "seed must be integers"),
        (lambda: word(1, 2, np.ones(3)), TypeError, "index must be integers"),
        (lambda: variate.poisson(0.5, 3.0), TypeError, "word must be integers"),
        (lambda: variate.poisson([1, -1], 3.0), ValueError, "word[1] = -1"),
        (lambda: variate.binomial([1, 2], 5, [0.5, 1.5]), ValueError, "p[1] = 1.5"),
        (lambda: variate.multinomial([1], 5, [0.2, 0.3, 0.5]), ValueError, "2 long"),
    ],
)
def test_bad_input_is_named(call, kind, message):
    with pytest.raises(kind, match=re.escape(message)):
        call()


def readme_code(heading):
    text = (Path(__file__).parents[1] / "README.md").read_text()
    return re.search(rf"## {heading}\n.*?```python\n(.*?)```", text, re.S)[1]


@pytest.mark.parametrize("heading", ["Extra zeros", "Keyed draws", "Numba", "xarray"])
def test_the_readme_runs(heading):
    if heading in ("Numba", "xarray"):
        pytest.importorskip(heading.lower())
    assert "assert" in readme_code(heading)
    exec(readme_code(heading), {"__name__": "readme"})


@pytest.mark.filterwarnings("ignore::ResourceWarning", "ignore::DeprecationWarning")
def test_the_readmes_step_is_the_same_for_any_chunks_and_workers():
    distributed = pytest.importorskip("distributed")
    recipe = {"__name__": "readme"}
    exec(readme_code("Dask"), recipe)
    start = invariate.default_rng(1).poisson(6.0, (60, 50))
    results = []
    for workers, chunks in [(1, (60, 50)), (1, (7, 50)), (2, (25, 16))]:
        options = {"threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
        with distributed.Client(n_workers=workers, **options):
            results.append(recipe["step"](recipe["da"].from_array(start, chunks), 42, 0).compute())
    assert all((result == results[0]).all() for result in results)
    assert results[0].sum() == start.sum() and (results[0] != start).any()


@pytest.mark.parametrize("dtype", [np.uint32, np.int64])
def test_words_of_a_narrow_type_are_refused(dtype):
    for words in np.array([7, 8], dtype), dtype(7), [2**63, dtype(7)]:
        with pytest.raises(TypeError, match="64 random bits"):
            variate.poisson(words, 100.0)


def test_words_that_are_all_small_are_refused():
    with pytest.raises(ValueError, match="64 random bits"):
        variate.poisson(np.random.MT19937(1).random_raw(4), 100.0)
    assert variate.poisson([0, 1, 2, 2**63], 100.0)[3] == 100


def test_each_draw_needs_a_word_of_its_own():
    cells, means, pvals = word(1, 2, np.arange(9)), np.full((4, 9), 12.0), [0.5, 0.3, 0.2]
    for few in cells, cells[0]:
        with pytest.raises(ValueError, match="broadcast_to"):
            variate.poisson(few, means)
    assert (
        variate.poisson(np.broadcast_to(cells, (4, 9)), means) == variate.poisson(cells, 12)
    ).all()
    with pytest.raises(ValueError, match="broadcast_to"):
        variate.multinomial(cells[:2], [100, 100], pvals)
    with pytest.raises(ValueError, match="needs its own"):
        variate.multinomial(np.broadcast_to(cells[:, None], (9, 2)), 100, pvals)
    assert variate.multinomial([2**63, 2**63], 100, pvals).tolist() == [50, 30, 20]
