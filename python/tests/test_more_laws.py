"""The beta-binomial, extra zeros and hurdles, against plain sums of masses."""

import pickle

import numpy as np
import pytest
import scipy.optimize
import scipy.stats
from numpy.testing import assert_allclose, assert_array_equal

import invariate
from invariate import stats, variate

COUNTS = np.arange(3000)
PLAIN = [
    ("betabinom", (40, 0.4, 2.5)),
    ("binom", (30, 0.02)),
    ("geom", (0.3,)),
    ("hypergeom", (50, 45, 12)),
    ("nbinom", (0.7, 0.2)),
    ("poisson", (1e-7,)),
    ("poisson", (900.0,)),
]


def assert_has_masses(frozen, masses):
    assert_allclose(frozen.pmf(COUNTS), masses, rtol=1e-10, atol=1e-280)
    mean = COUNTS @ masses
    second, third, fourth = ((COUNTS - mean) ** power @ masses for power in (2, 3, 4))
    moments = [mean, second, third / second**1.5, fourth / second**2 - 3]
    assert_allclose(frozen.stats("mvsk"), moments, rtol=1e-7, atol=1e-8)
    assert_allclose([frozen.moment(3), frozen.expect(np.sqrt)], [COUNTS**3, COUNTS**0.5] @ masses)
    assert_allclose(frozen.entropy(), scipy.stats.entropy(masses))
    assert frozen.support()[0] <= np.flatnonzero(masses)[0]
    assert_array_equal(pickle.loads(pickle.dumps(frozen)).rvs(9, 1), frozen.rvs(9, 1))


@pytest.mark.parametrize("shapes", [(40, 2.5, 7.0), (1, 0.3, 0.3), (900, 0.01, 0.02)])
def test_the_beta_binomial_is_scipys(shapes):
    assert_has_masses(stats.betabinom(*shapes), scipy.stats.betabinom.pmf(COUNTS, *shapes))


@pytest.mark.parametrize(("name", "shapes"), PLAIN)
@pytest.mark.parametrize("zeros", [0, 0.3])
def test_any_law_can_have_its_zeros_changed(name, shapes, zeros):
    law, masses = getattr(stats, name), getattr(scipy.stats, name).pmf(COUNTS, *shapes)
    at_zero, positive = zeros * (COUNTS == 0), masses * (COUNTS > 0)
    assert_has_masses(stats.zero_inflated(law)(*shapes, zeros), at_zero + (1 - zeros) * masses)
    hurdle = stats.hurdle(law)(*shapes, zeros=zeros)
    assert_has_masses(hurdle, at_zero + (1 - zeros) * positive / positive.sum())
    assert hurdle.support()[0] == hurdle.ppf(0) + 1


def test_sums_find_a_narrow_peak_far_from_zero():
    law = stats.zero_inflated(stats.poisson)(1e10, 0.25)
    assert_allclose(law.expect(lambda k: k), 0.75e10)
    assert_allclose(law.entropy(), scipy.stats.entropy([1, 3]) + 0.75 * stats.poisson.entropy(1e10))
    assert_allclose(stats.betabinom.entropy(10**9, 1, 1), np.log(10**9 + 1))


def test_changed_zeros_reach_beyond_u64():
    law = stats.zero_inflated(stats.poisson)
    assert_allclose(law.cdf([0, 1e30, 2e30], 1e30, 0.2), [0.2, 0.6, 1])
    assert_array_equal(law.ppf([0.1, 0.6], 1e30, 0.2), [0, 1e30])
    assert_allclose(stats.hurdle(stats.binom).pmf(1, 1e30, 1e-30, 0), 1 / np.expm1(1))


def test_limits_are_laws():
    hurdle = stats.hurdle(stats.poisson)
    assert_array_equal(hurdle.pmf([0, 1, 0], 0, [0.75, 0.75, 1]), [0.75, 0.25, 1])
    assert [hurdle.moment(3, 0, 0.75), hurdle.cdf(1e306, 1e-309, 0)] == [0.25, 1]
    assert_array_equal(stats.zero_inflated(stats.geom).pmf([0, 1], 1.0, 0.25), [0.25, 0.75])
    assert_allclose(stats.betabinom.pmf([4, 2], 4, [10, 1e150], [0, 1e150]), [1, 0.375])
    assert stats.hurdle(stats.nbinom).rvs(3, np.array([]), 0.2).size == 0


@pytest.mark.parametrize("r", [1e-20, 1e-310])
@pytest.mark.parametrize("p", [0.1, 0.7, 1 - 1e-9])
def test_a_hurdle_has_the_moments_of_the_logarithmic_law(r, p):
    masses = scipy.stats.logser.pmf(k := np.arange(1, 999), 1 - p)
    second, third, fourth = (masses @ (k - 1 - masses @ (k - 1)) ** power for power in (2, 3, 4))
    want = [masses @ k, second, third / second**1.5, fourth / second**2 - 3]
    assert_allclose(stats.hurdle(stats.nbinom).stats(r, p, 0, moments="mvsk"), want, 1e-11)


@pytest.mark.skipif(not hasattr(scipy.stats, "Binomial"), reason="SciPy has no such discrete laws")
def test_make_distribution():
    make = scipy.stats.make_distribution
    assert make(stats.geom)(p=0.01).mode() == 1
    assert make(stats.betabinom)(n=100, a=2, b=20).mode() == 5
    assert make(stats.hurdle(stats.poisson))(mu=3.0, zeros=0.25).cdf(0) == 0.25


def test_bad_shapes():
    assert np.isnan(stats.betabinom.sf(1, [5, 5, 2.5], [-1, 0, 1], [1, 0, 1])).all()
    assert np.isnan(stats.hurdle(stats.poisson).pmf(1, [-1, 1, 1], [0.5, 1.5, np.nan])).all()
    with pytest.raises(ValueError, match=r"b\[1\] = -1, but it must be at least 0"):
        invariate.default_rng(1).beta_binomial(5, 1, [1, -1])
    with pytest.raises(ValueError, match="extra_zeros = 2"):
        stats.zero_inflated(stats.poisson).rvs(1, 2)
    with pytest.raises(ValueError, match="without trials"):
        stats.hurdle(stats.binom).rvs(0, 0.5, 0.5)
    for law in (scipy.stats.poisson, stats.poisson(1), stats.hurdle(stats.poisson)):
        with pytest.raises(TypeError, match="plain law"):
            stats.hurdle(law)


def test_a_beta_binomial_draw_takes_one_word():
    words, n = np.random.PCG64(4).random_raw(999), np.arange(999)
    drawn = invariate.Generator(np.random.PCG64(4)).beta_binomial(n, 0.7, 3.0)
    assert_array_equal(drawn, variate.beta_binomial(words, n, 0.7, 3.0))


def test_scipy_fits_a_modified_law():
    law = stats.zero_inflated(stats.poisson)
    counts = law.rvs(4, 0.3, size=2000, random_state=1)

    def optimizer(*args, **kwds):
        return scipy.optimize.differential_evolution(*args, **kwds, seed=1)

    fit = scipy.stats.fit(law, counts, {"mu": (1, 9)}, optimizer=optimizer)
    assert_allclose(fit.params, [4, 0.3, 0], rtol=0.1)
