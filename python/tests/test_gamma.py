"""Gamma and uniform numbers."""

import pickle

import numba
import numpy as np
import pytest
import scipy.stats

from invariate import stats, variate, word

WORDS = word(1, 2, np.arange(2000))
SHAPES = np.geomspace(0.05, 1e4, 2000)


def test_a_draw_is_the_quantile_at_its_uniform_number():
    u = variate.uniform(WORDS)
    np.testing.assert_array_equal(u, ((WORDS >> np.uint64(12)) + 0.5) / 2**52)
    want = scipy.stats.gamma.ppf(u, SHAPES, scale=3)
    np.testing.assert_allclose(variate.gamma(WORDS, SHAPES, 3), want, rtol=1e-10)
    np.testing.assert_allclose(stats.gamma.ppf(u, SHAPES, scale=3), want, rtol=1e-12)
    np.testing.assert_allclose(stats.gamma.isf(1 - u, SHAPES, scale=3), want, rtol=1e-12)


def test_every_path_gives_the_same_bits():
    @numba.njit
    def compiled(words, shapes):
        return [
            (variate.gamma(own, a), variate.gamma(own, 2, scale=0.5), variate.uniform(own))
            for own, a in zip(words, shapes)  # noqa: B905
        ]

    want = [variate.gamma(WORDS, SHAPES), variate.gamma(WORDS, 2, 0.5), variate.uniform(WORDS)]
    np.testing.assert_array_equal(np.transpose(compiled(WORDS, SHAPES)), want)
    assert variate.gamma(int(WORDS[7]), SHAPES[7]) == want[0][7]
    assert variate.uniform(0) == 2.0**-53


@pytest.mark.parametrize("bad", [-1.0, np.nan, np.inf])
def test_bad_parameters(bad):
    with pytest.raises(ValueError, match=r"shape\[1\]"):
        variate.gamma(WORDS[:2], [1, bad])
    with pytest.raises(ValueError, match="scale"):
        variate.gamma(WORDS, 1, bad)
    with pytest.raises(ValueError, match="gamma needs"):
        numba.njit(lambda own, a: variate.gamma(own, a))(WORDS[0], bad)
    assert np.isnan(stats.gamma.ppf(0.5, bad))


def test_each_draw_needs_a_word():
    with pytest.raises(ValueError, match="broadcast_to"):
        variate.gamma(WORDS[0], SHAPES)


def test_the_law_is_otherwise_scipys():
    law = pickle.loads(pickle.dumps(stats.gamma(3, loc=1, scale=2)))
    assert (law.mean(), *law.ppf([0, 1])) == (7, 1, np.inf)
    assert law.cdf(law.median()) == pytest.approx(0.5, rel=1e-14)
