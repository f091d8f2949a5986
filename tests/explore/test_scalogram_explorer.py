import numpy as np
import pytest

import wavelab as wl


def test_the_opening_wavelet_joins_the_menu(rng):
    explorer = wl.explore.scalogram(rng.random(8), "haar", part="real")
    assert "Real part of the haar" in explorer.figure.axes[1].get_title()
    explorer.set(wavelet="morlet24", part="phase")
    assert explorer.error is None
    assert "Phase of the morlet24" in explorer.figure.axes[1].get_title()
    explorer.close()


def test_a_long_signal_is_seen_a_stretch_at_a_time_at_its_true_times():
    explorer = wl.explore.scalogram(np.ones(10**6, np.float32), fs=1000)
    explorer.set(samples=1024, position=100)
    assert explorer.figure.axes[1].get_xlim() == pytest.approx((998.976, 1000), abs=1e-3)
    explorer.close()
