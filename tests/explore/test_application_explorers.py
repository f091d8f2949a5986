import numpy as np
import pytest

import wavelab as wl
from wavelab.explore._drive import drive


@pytest.mark.parametrize(
    ("explore", "x"),
    [
        (wl.explore.compression, wl.data.nile()),
        (wl.explore.compression, wl.data.cat()[:33, :21]),
        (wl.explore.denoising, wl.data.ecg()[:9000]),
        (wl.explore.denoising, wl.data.camera()[:21, :300]),
    ],
)
def test_every_control_gives_a_picture(explore, x):
    explorer = explore(x)
    assert drive(explorer)["faults"] == []
    explorer.close()


def test_the_window_keeps_the_time_axis():
    explorer = wl.explore.denoising(wl.data.ecg())
    explorer.set(first_sample=3600)
    assert explorer.figure.axes[0].lines[0].get_xdata()[0] == 10
    explorer.close()


def test_doing_nothing_gains_nothing(rng):
    clean = wl.data.doppler(256)
    explorer = wl.explore.denoising(clean + 0.1 * rng.normal(size=256), clean=clean)
    explorer.set(factor=0)
    assert explorer.figure.axes[0].get_title().endswith("gain 0.0 dB")
    explorer.close()


def test_a_batch_is_refused():
    with pytest.raises(ValueError, match="Pick one"):
        wl.explore.compression(np.ones((500, 2)))
