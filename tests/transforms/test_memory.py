"""Memory grows with the result and not with the level, and a refusal comes before the work."""

import tracemalloc

import numpy as np
import pytest

import wavelab as wl
from wavelab import _inputs


def peak_of(call):
    tracemalloc.start()
    try:
        call()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_a_long_filter_at_the_deepest_level_needs_little_beside_the_result(rng):
    x, w = rng.normal(size=20_001), wl.wavelet("db38")
    c = wl.swt(x, w, 15)
    assert peak_of(lambda: wl.swt(x, w, 15)) < (16 + 20) * x.nbytes
    assert peak_of(c.inverse) < 30 * x.nbytes
    np.testing.assert_allclose(c.inverse(), x, atol=1e-11)


@pytest.mark.parametrize(
    "call",
    [
        lambda x: wl.swt(x, "db38", 16),
        lambda x: wl.swt2(x.reshape(256, -1), "db2", 8),
        lambda x: wl.packets(x, "db2", 16),
        lambda x: wl.cwt(x, np.arange(2, 30)),
        lambda x: wl.wavedecn(x.reshape(16, 16, 16, 16), "db38"),
        lambda x: wl.wavedecn(x.reshape(16, 64, 64), "db38", decomposition="rectangular"),
    ],
)
def test_a_refusal_comes_at_once(call, monkeypatch):
    monkeypatch.setattr(_inputs, "MEMORY_LIMIT", 2**22)
    x = np.ones(2**16)

    def refused():
        with pytest.raises(MemoryError, match="the limit is"):
            call(x)

    refused()  # which builds the wavelet
    assert peak_of(refused) < x.nbytes


def test_map_refuses_before_it_copies(monkeypatch):
    t = wl.cwt(np.ones(1000))
    monkeypatch.setattr(_inputs, "MEMORY_LIMIT", 1.1 * t.coefficients.nbytes)
    with pytest.raises(MemoryError, match="copies of map"):
        t.map(lambda W: pytest.fail("the work began"))
