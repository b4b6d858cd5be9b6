"""Threads, split streams, interrupts and memory."""

import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import numpy as np
import pytest

import invariate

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


@contextmanager
def soon(handler):
    if not hasattr(signal, "setitimer"):
        pytest.skip("no timer signals on this system")
    before = signal.signal(signal.SIGVTALRM, handler)
    signal.setitimer(signal.ITIMER_VIRTUAL, 0.005, 0.005)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)


@pytest.mark.parametrize(
    "method, arguments, words",
    [
        ("poisson", (1e12, 10**8), 10**8),
        ("multinomial", (10**15, np.broadcast_to(1e-7, 10**7)), 10**7 - 1),
        ("multivariate_hypergeometric", (np.broadcast_to(10**6, 10**7), 10**12), 10**7 - 1),
    ],
)
def test_an_interrupt_ends_a_call_and_frees_the_generator(method, arguments, words):
    rng = invariate.default_rng(1)

    def interrupt_once_drawing(*_):
        if rng.bit_generator.state != np.random.PCG64(1).state:
            signal.signal(signal.SIGVTALRM, signal.SIG_IGN)
            raise KeyboardInterrupt

    with soon(interrupt_once_drawing), pytest.raises(KeyboardInterrupt):
        getattr(rng, method)(*arguments)
    assert rng.bit_generator.state != np.random.PCG64(1).advance(words).state
    with ThreadPoolExecutor(1) as pool:
        assert pool.submit(rng.poisson, 0.0).result() == 0


def test_the_handler_of_a_signal_may_draw():
    rng, drawn = invariate.default_rng(1), []
    with soon(lambda *_: drawn.extend([rng.poisson(5.0), rng.random()])):
        rng.poisson(1e12, 10**7)
    assert drawn
    assert rng.bit_generator.state == np.random.PCG64(1).advance(10**7 + len(drawn)).state


@pytest.mark.parametrize("length", [1, 200_000])
def test_a_parameter_that_another_thread_spoils_gives_draws_or_an_error(length):
    rng, n, done = invariate.default_rng(1), np.full(length, 7), threading.Event()
    outcomes = {"drawn": 0, "refused": 0}

    def spoil():
        while not done.is_set():
            for n[-1] in (-1, 7):
                time.sleep(1e-3)

    with ThreadPoolExecutor(1) as pool:
        pool.submit(spoil)
        try:
            for _ in range(100_000):
                try:
                    assert (rng.binomial(n, 1.0, 200_000) == 7).all()
                    outcomes["drawn"] += 1
                except ValueError as error:
                    assert "must be a whole number" in str(error) or "changed" in str(error)
                    outcomes["refused"] += 1
                    time.sleep(1e-4)
                if min(outcomes.values()) >= 20:
                    break
        finally:
            done.set()
    assert min(outcomes.values()) >= 20


# The peak of resident memory counts Rust's allocations too. It never falls, hence the new process.
PEAK = """
import numpy as np, invariate
from invariate import stats

def peak():
    return 1024 * int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])

n, p = np.arange(3000, dtype=np.int32)[:, None], np.linspace(0, 1, 3000, dtype=np.float32)
before = peak()
out = {}
assert 0.5 * out.nbytes < peak() - before < out.nbytes + 12e6, peak() - before
"""


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
@pytest.mark.parametrize(
    "call", ["invariate.default_rng(1).binomial(n, p)", "stats.binom.ppf(0.4, n, p)"]
)
def test_broadcast_parameters_are_not_expanded(call):
    assert subprocess.run([sys.executable, "-c", PEAK.format(call)]).returncode == 0


@pytest.mark.skipif(sys.platform != "linux", reason="other systems may ignore the limit")
def test_a_lack_of_memory_is_an_error():
    program = """
import resource, numpy as np, invariate, pytest
resource.setrlimit(resource.RLIMIT_AS, (2**33, 2**33))
rng, many = invariate.default_rng(1), np.broadcast_to
for call in [
    lambda: rng.multinomial(5, many(1e-12, 10**12)),
    lambda: rng.multinomial(many(5, 10**13), [0.5, 0.5]),
    lambda: rng.multinomial(5, many([0.5, 0.5], (10**13, 2))),
    lambda: rng.multivariate_hypergeometric(many(1, 10**12), 3),
    lambda: invariate.word(1, 2, many(5, 10**13)),
]:
    pytest.raises(MemoryError, call)
assert rng.poisson(many(1.0, (10**13, 1)), (10**13, 0)).size == 0
"""
    subprocess.run([sys.executable, "-c", program], check=True)
