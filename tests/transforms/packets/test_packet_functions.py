import numpy as np
import pytest
from numpy.testing import assert_allclose

import wavelab as wl


@pytest.mark.parametrize("name", ["haar", "db3", "bior2.2"])
def test_the_first_two_are_phi_and_psi(name):
    w, t = wl.wavelet(name), np.arange(-16, 100) / 16
    assert_allclose(wl.packet_function(0, t, w), w.phi(t), atol=1e-13)
    assert_allclose(wl.packet_function(1, t, w), w.psi(t), atol=1e-13)


def test_shapes_types_and_far_points():
    assert wl.packet_function(1, 0.75) == -1 and np.ndim(wl.packet_function(1, 0.75)) == 0
    values = wl.packet_function(5, np.zeros((2, 3), np.float32), "db2")
    assert values.shape == (2, 3) and values.dtype == np.float32
    assert not wl.packet_function(5, [-1e300, -0.01, 3, 1e300], "db2").any()


@pytest.mark.parametrize("name", ["haar", "db2", "bior2.2"])
def test_the_series_is_the_sum_over_its_packet_functions(name, rng):
    basis = wl.packets(rng.normal(size=16), name, level=3).basis([(1, 0), (3, 4), (3, 5), (2, 3)])
    t, centre = np.arange(64) / 64, len(wl.wavelet(name).rec_lo) // 2 - 1
    total = 0
    for depth, n in basis.nodes:
        count = 16 >> depth
        k = np.arange(-8, count + 8)
        copies = wl.packet_function(n, count * t[:, None] - k + centre, name)
        total = total + np.sqrt(count / 16) * copies @ basis[depth, n][k % count]
    assert_allclose(basis.series(t), total, atol=1e-12)
    assert_allclose(basis.series(t - 3), total, atol=1e-12)


def test_bad_input_is_explained():
    with pytest.raises(ValueError, match="at least 0"):
        wl.packet_function(-1, 0.5)
    with pytest.raises(ValueError, match=r"t\[1\] is NaN"):
        wl.packet_function(1, [0, np.nan])
    with pytest.raises(MemoryError, match="smaller n"):
        wl.packet_function(2**40, 0.5)
