import numpy as np
import pytest

import wavelab as wl
from wavelab.explore._drive import drive


def test_every_setting_draws(rng):
    explorer = wl.explore.scalogram(rng.random(40), "haar")
    assert drive(explorer)["faults"] == []
    explorer.close()


def test_a_long_signal_is_seen_a_stretch_at_a_time_at_its_true_times():
    explorer = wl.explore.scalogram(np.ones(10**6, np.float32), fs=1000)
    explorer.set(samples=1024, position=100)
    assert explorer.figure.axes[1].get_xlim() == pytest.approx((998.976, 1000), abs=1e-3)
    explorer.close()


def test_a_few_samples_are_refused():
    with pytest.raises(ValueError, match="at least 8"):
        wl.explore.scalogram([1, 2, 3])
