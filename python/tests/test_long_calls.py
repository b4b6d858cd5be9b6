"""Threads, split streams, interrupts and memory."""

import signal
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import invariate
from invariate import stats

MEANS = np.geomspace(0.1, 1e6, 300_000)


def test_two_threads_take_whole_runs_of_one_stream():
    rng, twin = invariate.default_rng(1), invariate.default_rng(1)
    with ThreadPoolExecutor(2) as pool:
        drawn = {out.tobytes() for out in pool.map(rng.poisson, [MEANS] * 8)}
    assert drawn == {twin.poisson(MEANS).tobytes() for _ in range(8)}


def test_a_split_stream_equals_the_serial_run():
    def part(start):
        return invariate.Generator(np.random.PCG64(1).advance(start)).poisson(
            MEANS[start:][:70_000]
        )

    with ThreadPoolExecutor(2) as pool:
        parts = list(pool.map(part, range(0, len(MEANS), 70_000)))
    np.testing.assert_array_equal(np.concatenate(parts), invariate.default_rng(1).poisson(MEANS))


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="no timer signals on this system")
def test_an_interrupt_ends_a_call_and_frees_the_generator():
    rng, size = invariate.default_rng(1), 10**8
    before = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_VIRTUAL, 0.01)
            rng.poisson(1e12, size)
    finally:
        signal.signal(signal.SIGVTALRM, before)
    assert rng.bit_generator.state != np.random.PCG64(1).advance(size).state
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(rng.poisson, 0.0).result() == 0


@pytest.mark.parametrize(
    "function", [invariate.default_rng(1).binomial, lambda n, p: stats.binom.ppf(0.4, n, p)]
)
def test_broadcast_parameters_are_not_expanded(function):
    n, p = np.arange(2000, dtype=np.int32)[:, None], np.linspace(0, 1, 2000, dtype=np.float32)
    tracemalloc.start()
    out = function(n, p)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < out.nbytes + 8e6
