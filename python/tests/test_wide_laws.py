"""Every method of the laws against mpmath, on laws that are too wide for SciPy's own."""

import math

import mpmath as mp
import numpy as np
import pytest

from invariate import stats

mp.mp.dps = 400


def ln_choices(n, k):
    return mp.loggamma(n + 1) - mp.loggamma(k + 1) - mp.loggamma(n - k + 1)


def ln_mass(name, shapes, k):
    k, (a, *rest) = mp.mpf(k), map(mp.mpf, shapes)
    if name == "poisson":
        return k * mp.log(a) - a - mp.loggamma(k + 1)
    if name == "hypergeom":
        return (
            ln_choices(rest[0], k) + ln_choices(a - rest[0], rest[1] - k) - ln_choices(a, rest[1])
        )
    if name == "binom":
        return ln_choices(a, k) + k * mp.log(rest[0]) + (a - k) * mp.log1p(-rest[0])
    r, p = (a, rest[0]) if name == "nbinom" else (rest[0], rest[0] / (rest[0] + a))
    return ln_choices(k + r - 1, k) + r * mp.log(p) + k * mp.log1p(-p)


def generating_function(name, shapes):
    """E z^X, for the laws with replacement."""
    a, b = map(mp.mpf, (*shapes, 0)[:2])
    return {
        "poisson": lambda z: mp.exp(a * (z - 1)),
        "binom": lambda z: (1 + b * (z - 1)) ** a,
        "nbinom": lambda z: (b / (1 - (1 - b) * z)) ** a,
        "nbinom_with_mean": lambda z: (1 - a / b * (z - 1)) ** -b,
    }[name]


def raw_moments(name, shapes, most):
    if name != "hypergeom":
        return list(mp.diffs(lambda t: generating_function(name, shapes)(mp.exp(t)), 0, most))
    falling = [
        mp.ff(shapes[1], j) * mp.ff(shapes[2], j) / (mp.ff(shapes[0], j) or 1)
        for j in range(most + 1)
    ]
    return [sum(mp.stirling2(m, j) * falling[j] for j in range(m + 1)) for m in range(most + 1)]


def assert_close(got, want, tolerance=1e-13):
    np.testing.assert_allclose(got, np.array(want, float), rtol=tolerance)


LAWS = [
    ("binom", (12, 0.3)),
    ("binom", (10**12, 0.25)),
    ("binom", (10**7, 1 - 1e-6)),
    ("poisson", (1e-25,)),
    ("poisson", (1e5,)),
    ("poisson", (3e14,)),
    ("nbinom", (0.02, 1e-7)),
    ("nbinom", (40.0, 1e-9)),
    ("nbinom_with_mean", (500.0, 4.0)),
    ("nbinom_with_mean", (1e12, 1e-5)),
    ("hypergeom", (3, 1, 1)),
    ("hypergeom", (8 * 10**9, 5 * 10**9, 3 * 10**9)),
    ("hypergeom", (2**62 + 9, 2**62, 2**60)),
]


@pytest.mark.parametrize("name, shapes", LAWS)
def test_moments(name, shapes):
    law, raw = getattr(stats, name)(*shapes), raw_moments(name, shapes, 6)

    def about(centre, m):
        return sum(mp.binomial(m, j) * raw[j] * (-centre) ** (m - j) for j in range(m + 1))

    second, third, fourth = (about(raw[1], m) for m in (2, 3, 4))
    assert_close(law.stats("mvsk"), [raw[1], second, third / second**1.5, fourth / second**2 - 3])
    assert_close([law.mean(), law.var(), law.std()], [raw[1], second, mp.sqrt(second)])
    assert_close([law.moment(m) for m in range(7)], raw)
    centre = int(raw[1]) + 1
    assert_close(getattr(stats, name).moment(5, *shapes, loc=-centre), about(centre, 5))


@pytest.mark.parametrize("name, shapes", LAWS[:-1])
def test_expectations(name, shapes):
    law, raw = getattr(stats, name)(*shapes), raw_moments(name, shapes, 6)
    assert_close(law.expect(), raw[1], 1e-12)
    if law.isf(1e-20) - law.ppf(1e-20) > 1e8:
        with pytest.raises(ValueError, match="this sum needs"):
            law.expect(lambda k: k**6)
        return
    assert_close(law.expect(lambda k: k**6), raw[6], 1e-12)
    k = law.isf(1e-40) - 1
    assert_close(law.expect(lambda counts: counts > k), law.sf(k), 1e-11)
    low, high = law.interval(0.9)
    assert_close(law.expect(lambda _: 1, low, high), law.cdf(high) - law.cdf(low - 1), 1e-12)


def test_expectations_with_a_shift_a_condition_or_a_rough_function():
    assert_close(stats.poisson.expect(args=(7,), loc=np.uint8(250)), 257)
    # The geometric law has no memory, even where its masses underflow.
    assert_close(stats.nbinom.expect(None, (1, 0.25), lb=10**4, conditional=True), 10**4 + 3, 1e-12)
    assert_close(stats.poisson(1e9).expect(lambda k: k % 2), 0.5)
    assert_close(stats.poisson(3).expect(np.exp), math.exp(3 * (math.e - 1)))
    assert_close([stats.poisson(1e25).expect(), stats.poisson(1e40).expect()], [1e25, 1e40])
    assert stats.binom(5, 0.5).expect(lb=7) == 0 and np.isnan(stats.binom(5, 1.5).expect())


def test_a_sum_is_right_or_refused():
    gene = stats.nbinom_with_mean(50_000, 0.5)
    inside = gene.expect(lambda k: (k >= 150_000) & (k <= 150_500))
    assert_close(inside, gene.sf(149_999) - gene.sf(150_500), 1e-11)
    with pytest.raises(ValueError, match="no double holds"):
        stats.betabinom.entropy(10**18, 0.01, 0.01)
    with pytest.raises(ValueError, match="no double holds"):
        stats.binom.expect(lambda k: k % 2, (10**17 + 1, 1.0))


@pytest.mark.parametrize("name, shapes", [LAWS[i] for i in (0, 2, 3, 4, 8, 10, 12)])
def test_entropy_is_the_sum(name, shapes):
    law = getattr(stats, name)(*shapes)
    first, last = int(law.ppf(1e-30)), int(law.isf(1e-30))
    with mp.workdps(70):
        logs = [ln_mass(name, shapes, k) for k in range(first, last + 1)] if last < 2**53 else None
        if logs is None:
            logs = [ln_mass(name, shapes, shapes[2] - j) for j in range(10)]
        assert_close(law.entropy(), -sum(mp.exp(ln) * ln for ln in logs))


def test_entropy_of_wide_laws():
    for p in (0.0146, 1e-9, 1e-25):
        assert_close(stats.nbinom.entropy(1, p), -math.log(p) - (1 - p) / p * math.log1p(-p))
    # The known series for the Poisson law, on both sides of the normal limit's border.
    for mean in (9e7, 2e8, 1e30):
        assert_close(
            stats.poisson.entropy(mean), math.log(math.tau * math.e * mean) / 2 - 1 / (12 * mean)
        )
    assert_close(
        stats.binom.entropy([10**12, 0, -1], 0.5),
        [math.log(math.tau * math.e * 2.5e11) / 2, 0, np.nan],
    )


@pytest.mark.parametrize(
    "name, shapes, counts",
    [
        ("poisson", (math.exp(45),), [0, 3, math.exp(45), math.exp(45) + 2e10, 1e30]),
        ("poisson", (3,), [1e20, 1e100, 1e300]),
        ("poisson", (1e300,), [0, 3, 1e300, 1.1e300]),
        ("poisson", (1e80,), [1e80, 1e79]),
        ("nbinom", (1, 1e-18), [0, 3, 1e18, 1e21]),
        ("nbinom", (0.3, 1e-200), [0, 5, 1e200, 1e203]),
        ("nbinom", (1e25, 0.5), [0, 1e25, 1e25 + 1e13]),
        ("nbinom_with_mean", (1e9, 1e-10), [0, 1, 1e20]),
        ("nbinom_with_mean", (1e40, 2.5), [0, 7, 1e40]),
        ("binom", (1e20, 1e-19), [0, 3, 50, 1e20]),
        ("binom", (1e30, 0.5), [3, 5e29, 5e29 + 1e15]),
    ],
)
def test_masses_beyond_64_bits(name, shapes, counts):
    law, want = getattr(stats, name)(*shapes), [ln_mass(name, shapes, k) for k in counts]
    assert_close(law.logpmf(counts), want, 2e-14)
    assert_close(
        law.pmf(counts),
        [mp.exp(ln) if ln > -690 else law.pmf(k) for ln, k in zip(want, counts, strict=True)],
        2e-14,
    )


def test_tails_and_quantiles_beyond_64_bits():
    for p, k in [(1e-18, 3), (1e-18, 1e21), (1e-200, 1e199)]:
        ln_tail = (mp.mpf(k) + 1) * mp.log1p(-mp.mpf(p))
        assert_close(
            [stats.nbinom.logsf(k, 1, p), stats.nbinom.cdf(k, 1, p)], [ln_tail, -mp.expm1(ln_tail)]
        )
    assert_close(stats.nbinom.isf(1e-30, 1, 1e-25), mp.log(1e30) * 1e25)
    assert_close(stats.binom.cdf(3, 1e25, 1e-24), stats.poisson.cdf(3, 10))
    assert_close(stats.poisson.logsf(1e20, 3), ln_mass("poisson", (3,), 10**20 + 1))
    for mean in (1e20, 1e80, 1e300):
        assert_close([stats.poisson.cdf(mean, mean), stats.poisson.median(mean)], [0.5, mean], 1e-9)
        assert_close(stats.poisson.logcdf(2, mean), -mean)
    # At such a mean the skewness of 1e-15 is all that parts the law from the normal one.
    assert_close(stats.poisson.sf(2.0**100 + 2.0**51, 2.0**100), mp.ncdf(-2))
    assert stats.binom.ppf([0, 1], 1e20, 0.5).tolist() == [-1, 1e20]
