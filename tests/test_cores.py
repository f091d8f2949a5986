"""Large work on several threads: the same bits, within the limits, and with errors passed on."""

import contextlib
import os
import threading

import numpy as np
import pytest
import pywt
from numpy.testing import assert_allclose, assert_array_equal

import wavelab as wl
from wavelab import _cores

X = np.random.default_rng(0).normal(size=2**18 + 2)
WORKS = {
    "haar": lambda: wl.wavedec(X, "haar", level=2).to_array(),
    "db4 back": lambda: wl.wavedec(X.astype("f"), "db4", level=2).inverse(),
    "picture": lambda: wl.wavedec2(X[2:].reshape(512, -1), "db10", level=1).to_array(),
    "swt": lambda: wl.swt(X, "sym4", 3).to_array(),
    "cwt": lambda: wl.cwt(X[:8192], np.geomspace(2, 99, 40)).coefficients,
    "real cwt": lambda: wl.cwt(X[:8191], np.geomspace(2, 99, 40), "mexh").coefficients,
    "denoise": lambda: wl.denoise(X[2:].reshape(512, -1), level=2),
}


@pytest.fixture
def cores(monkeypatch):
    for name in _cores.LIMITS:
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(4), raising=False)
    monkeypatch.setattr(_cores, "LARGE", 2**17)  # so that the short works here are shared
    return monkeypatch


@pytest.mark.parametrize("name", WORKS)
def test_any_number_of_threads_gives_the_same_bits(cores, name):
    on_four = WORKS[name]()
    cores.setenv("OMP_NUM_THREADS", "1")
    assert_array_equal(WORKS[name](), on_four)


@pytest.mark.parametrize("name", ["db2", "db4", "db10", "db38"])
def test_long_signals_give_the_numbers_of_pywavelets(cores, name):
    c = wl.wavedec(X[:-1], name, level=2)
    assert_allclose(c.to_array(), np.hstack(pywt.wavedec(X[:-1], name, level=2)), atol=1e-11)
    assert_allclose(c.inverse(), X[:-1], atol=1e-11)


def workers(size):
    """How many threads take a piece, when each waits a moment for the others."""
    seen, barrier = set(), threading.Barrier(4)

    def work(_):
        seen.add(threading.get_ident())
        with contextlib.suppress(threading.BrokenBarrierError):
            barrier.wait(5 if _cores.threads() == 4 and size > 9 else 0.05)

    _cores.share(work, range(4), size)
    return len(seen)


@pytest.mark.parametrize("limit", _cores.LIMITS)
def test_small_work_and_a_limit_of_one_start_no_thread(cores, limit):
    assert (workers(2**20), workers(9)) == (4, 1)
    cores.setenv(limit, "1")
    assert workers(2**20) == 1


def test_a_browser_has_one_thread_and_a_strange_limit_is_no_limit(cores):
    cores.setenv("OMP_NUM_THREADS", "3,1")
    cores.setenv("MKL_NUM_THREADS", "many")
    assert _cores.threads() == 3
    cores.setattr(_cores, "IN_BROWSER", True)
    assert _cores.threads() == 1


@pytest.mark.parametrize("name", ["haar", "db4"])
def test_an_overflow_at_the_far_end_is_refused(cores, name):
    x = np.zeros(2**19)
    x[-4000:-3900] = 1.7e308 * (-1) ** np.arange(100)
    with pytest.raises(OverflowError):
        wl.wavedec(x, name, level=2)


def test_work_inside_work_does_not_wait_for_itself(cores):
    done = []
    _cores.share(
        lambda i: _cores.share(done.append, range(i, i + 9), 2**20), range(0, 90, 9), 2**20
    )
    assert sorted(done) == list(range(90))
