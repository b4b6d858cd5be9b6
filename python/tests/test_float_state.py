"""A call leaves the floating-point flags alone, and ignores the modes."""

import ctypes
import ctypes.util
import platform

import numpy as np
import pytest

import invariate
from invariate import stats, variate, word

CALLS = [
    lambda x: invariate.default_rng(1).binomial(5000, x),
    lambda x: invariate.default_rng(1).multinomial(5000, [x, 0, 0])[0],
    lambda x: variate.negative_binomial(word(1, 2, np.arange(99)), 0.5, x).sum(),
    lambda x: stats.nbinom.ppf([1e-200, 0.3] * 20, 2.5, x).sum(),
    lambda x: stats.binom.logsf(np.arange(99), 99, x)[30],
]


@pytest.mark.parametrize("call", CALLS)
def test_no_flag_is_raised(call):
    with np.errstate(all="raise"):
        assert np.vectorize(call)([0.3, 1.0])[0] == call(0.3)


@pytest.mark.skipif(platform.machine() != "x86_64", reason="the constant is that of x86")
@pytest.mark.parametrize("call", CALLS)
def test_the_rounding_mode_changes_nothing_and_stays(call):
    libm, upward, want = ctypes.CDLL(ctypes.util.find_library("m")), 0x800, call(0.3)
    libm.fesetround(upward)
    got, mode = call(0.3), libm.fegetround()
    libm.fesetround(0)
    assert (got, mode) == (want, upward)
