"""The laws beside SciPy's."""

import pickle

import numpy as np
import pytest
import scipy.stats

import invariate
from invariate import stats

# The first element of each is ordinary, and the last ones give no law.
SHAPES = {
    "binom": {"n": [40, 10, 0, -1, 2.5, 9], "p": [0.6, 0.3, 0.5, 0.5, 0.5, 1.5]},
    "nbinom": {"n": [12, 0.5, 0, -1, 3, 3], "p": [0.6, 0.2, 0.5, 0.5, 0, np.nan]},
    "geom": {"p": [0.15, 0.9, 0, 1.5, np.nan]},
    "poisson": {"mu": [20, 0.25, -1, np.nan]},
    "hypergeom": {"M": [50, 20, 0, 5, 5], "n": [20, 15, 0, 6, 1.5], "N": [12, 12, 0, 1, 1]},
}
LEVELS = np.array([0, 1e-9, 0.31, 0.77, 1, -0.1, 1.1, np.nan])[:, None]
COUNTS = np.array([-np.inf, -1, 0, 2, 9, 30, np.nan])[:, None]


def ordinary(name):
    return {key: values[0] for key, values in SHAPES[name].items()}


def assert_agree(got, want):
    assert type(got) is type(want)
    np.testing.assert_allclose(got, want, rtol=1e-9, atol=1e-13)


@pytest.mark.parametrize("name", SHAPES)
@pytest.mark.parametrize("method", ["pmf", "logpmf", "cdf", "logcdf", "sf", "logsf", "ppf", "isf"])
@pytest.mark.parametrize("loc", [0, 3])
def test_values_are_scipys(name, method, loc):
    ours, theirs, shapes = getattr(stats, name), getattr(scipy.stats, name), SHAPES[name]
    at = LEVELS if method in ("ppf", "isf") else COUNTS
    with np.errstate(all="ignore"):
        want = getattr(theirs, method)(at, **shapes, loc=loc)
    # Past the last count, SciPy's logcdf is 0 even for parameters that give no law.
    want[:, np.isnan(theirs.pmf(1, **shapes))] = np.nan
    assert_agree(getattr(ours, method)(at, **shapes, loc=loc), want)
    assert_agree(getattr(ours(*map(np.array, shapes.values()), loc), method)(at), want)
    assert_agree(getattr(ours, method)(at[3, 0], **ordinary(name), loc=loc), want[3, 0])


@pytest.mark.parametrize("name", SHAPES)
def test_between_and_beyond_the_counts(name):
    law = getattr(stats, name)(**ordinary(name))
    assert (law.pmf(7.5), law.cdf(7.5), law.sf(7.5)) == (0, law.cdf(7), law.sf(7))
    assert (law.pmf(np.inf), law.cdf(np.inf), law.sf(1e30)) == (0, 1, 0)


@pytest.mark.parametrize("name", SHAPES)
def test_the_rest_of_a_law_is_scipys(name):
    ours, theirs = getattr(stats, name), getattr(scipy.stats, name)
    assert isinstance(ours, type(theirs))
    ours, theirs = pickle.loads(pickle.dumps(ours(**ordinary(name)))), theirs(**ordinary(name))
    assert type(ours) is type(theirs)
    for method, *arguments in [
        ("stats", "mvsk"),
        ("interval", 0.9),
        ("median",),
        ("entropy",),
        ("support",),
        ("moment", 5),
        ("expect", np.sqrt),
    ]:
        assert_agree(getattr(ours, method)(*arguments), getattr(theirs, method)(*arguments))


def test_a_law_by_its_mean_is_the_negative_binomial():
    ours, theirs = stats.nbinom_with_mean(8, 12), scipy.stats.nbinom(12, 0.6)
    assert_agree(ours.cdf(COUNTS), theirs.cdf(COUNTS))
    assert_agree(ours.stats("mvsk"), theirs.stats("mvsk"))
    assert_agree(stats.nbinom_with_mean.sf(COUNTS, 8, np.inf), scipy.stats.poisson.sf(COUNTS, 8))


def test_scipy_fits_a_law():
    data = invariate.default_rng(1).negative_binomial_with_mean(20, 3, 1000)

    def optimizer(*arguments, **keywords):
        return scipy.optimize.differential_evolution(*arguments, **keywords, seed=1)

    fit = scipy.stats.fit(stats.nbinom_with_mean, data, [(1, 99), (0.1, 99)], optimizer=optimizer)
    np.testing.assert_allclose(fit.params, [20, 3, 0], rtol=0.15)


def test_rvs_takes_the_words_of_its_random_state():
    want = invariate.default_rng(1).binomial([5, 500], 0.3, (3, 2))
    got = stats.binom.rvs([5, 500], 0.3, loc=2, size=(3, 2), random_state=np.random.default_rng(1))
    np.testing.assert_array_equal(got, want + 2, strict=True)

    law = stats.poisson(1e9)
    np.random.seed(1)
    assert law.rvs() == law.rvs(random_state=1) == law.rvs(None, np.random.RandomState(1))
    assert type(law.rvs()) is int
    with pytest.raises(ValueError, match="mu = -1"):
        stats.poisson.rvs(-1)


@pytest.mark.parametrize("loc", ["1", np.nan, 2**63 - 5, np.uint64(2**64 - 1), [1, 2, 3]])
def test_rvs_refuses_a_bad_loc_before_it_draws(loc):
    rng = np.random.default_rng(1)
    with pytest.raises((TypeError, ValueError)):
        stats.poisson.rvs(30, loc=loc, size=2, random_state=rng)
    assert rng.bit_generator.state == np.random.PCG64(1).state


@pytest.mark.parametrize(
    "arguments, keywords",
    [(([3],), {}), (([[3, 4]], 1), {}), ((3, [[1], [2]], (2, 5)), {}), ((), {"mu": 3, "size": ()})],
)
def test_rvs_has_scipys_shapes(arguments, keywords):
    got, want = (module.poisson.rvs(*arguments, **keywords) for module in (stats, scipy.stats))
    assert (type(got), np.shape(got)) == (type(want), np.shape(want))


@pytest.mark.parametrize(
    "arguments, keywords",
    [((1,), {}), ((1, 2, 3, 4, 5), {}), ((1, 2, 0.5), {"n": 2}), ((1, 2), {"q": 0.5})],
)
def test_wrong_arguments_are_a_type_error(arguments, keywords):
    with pytest.raises(TypeError):
        stats.binom.pmf(*arguments, **keywords)


@pytest.mark.skipif(not hasattr(scipy.stats, "Binomial"), reason="needs SciPy 1.16")
@pytest.mark.parametrize("name", ["binom", "nbinom", "poisson"])
def test_make_distribution_takes_a_law(name):
    ours, theirs = (
        scipy.stats.make_distribution(getattr(module, name))(**ordinary(name))
        for module in (stats, scipy.stats)
    )
    for method in ["pmf", "logpmf", "cdf", "logcdf", "ccdf", "logccdf"]:
        assert_agree(getattr(ours, method)(COUNTS[1:-1]), getattr(theirs, method)(COUNTS[1:-1]))
    assert_agree(ours.icdf(LEVELS), theirs.icdf(LEVELS))
    assert ours.iccdf(0.2) == getattr(scipy.stats, name).isf(0.2, **ordinary(name))
    for method in [
        "mean",
        "variance",
        "skewness",
        "kurtosis",
        "median",
        "entropy",
        "support",
    ]:
        assert_agree(getattr(ours, method)(), getattr(theirs, method)())
    assert ours.sample((3, 2), rng=1).shape == (3, 2)


def test_no_integer_wraps():
    assert stats.hypergeom.mean(8 * 10**9, 5 * 10**9, 4 * 10**9) == 2.5e9
    assert stats.hypergeom.support(*np.uint32([100, 30, 10])) == (0, 10)
    assert stats.hypergeom(*np.uint8([100, 30, 10])).a == 0
    assert stats.binom.support(np.uint8(200), 0.5, np.uint8(100)) == (100, 300)
    assert stats.poisson.cdf(np.uint8(0), 3, loc=np.uint8(2)) == 0
    assert stats.poisson.pmf(2**62 + 3, 2.0, loc=2**62) == stats.poisson.pmf(3, 2.0)
    assert stats.poisson.nnlf((3, np.uint8(2)), np.uint8([0, 5])) == np.inf


@pytest.mark.parametrize(
    ("name", "shapes"),
    [("binom", (900, 0.3)), ("poisson", (40,)), ("nbinom", (2, 0.1)), ("hypergeom", (90, 40, 30))],
)
def test_an_odd_level_changes_no_other_quantile(name, shapes):
    """A block of ordinary levels takes a path of its own."""
    law, loc = getattr(stats, name), np.arange(2500)
    levels = np.random.default_rng(1).random(len(loc))
    expected = np.array([law.ppf([level, 0], *shapes)[0] for level in levels]) + loc
    levels[1500] = expected[1500] = np.nan
    np.testing.assert_array_equal(law.ppf(levels, *shapes, loc=loc), expected)


@pytest.mark.parametrize("name", SHAPES)
@pytest.mark.parametrize("loc", [0, -4])
def test_logarithms_are_inverted(name, loc):
    law = getattr(stats, name)(**ordinary(name), loc=loc)
    counts = np.arange(1, 11.0) + loc
    np.testing.assert_array_equal(law.ilogcdf(law.logcdf(counts)), counts)
    np.testing.assert_array_equal(law.ilogccdf(law.logsf(counts)), counts)
    odd_logs, odd_levels = [-np.inf, 0, 0.1, np.nan], [0, 1, 2, np.nan]
    np.testing.assert_array_equal(law.ilogcdf(odd_logs), law.ppf(odd_levels))
    np.testing.assert_array_equal(law.ilogccdf(odd_logs), law.isf(odd_levels))


def test_a_logarithm_reaches_where_no_double_does():
    assert stats.poisson.ilogccdf(stats.poisson.logsf(10**6, 3), 3) == 10**6
    assert stats.poisson.ilogccdf(-1e30, 3) == pytest.approx(1.59e28, rel=0.01)


def test_a_frozen_law_has_its_own_random_state():
    law, before = stats.poisson(5), stats.poisson.random_state
    law.random_state = 1
    assert stats.poisson.random_state is before is not law.random_state


@pytest.mark.parametrize("method", ["pmf", "logpmf"])
def test_multinomial_masses_are_scipys(method):
    rows, n = [[3, 0, 4], [0, 0, 7], [1, 1, 5], [8, -1, 0], [0, 0, 0]], [[7], [0]]
    for p in ([0.25, 0.125, 0.625], [0.5, 0, 0.5], [0, 0, 1]):
        with np.errstate(all="ignore"):
            want = getattr(scipy.stats.multinomial, method)(rows, n, p)
        assert_agree(getattr(stats.multinomial, method)(rows, n, p), want)
        assert_agree(getattr(stats.multinomial(7, p), method)(rows), want[0])


def test_a_large_multinomial_keeps_its_digits():
    n, k = 10**15, 25 * 10**13 + 10**7
    got = stats.multinomial(n, [0.25, 0.75]).logpmf([k, n - k])
    assert got == pytest.approx(stats.binom.logpmf(k, n, 0.25), rel=1e-13)
