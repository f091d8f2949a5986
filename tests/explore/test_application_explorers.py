import pytest

import wavelab as wl
from wavelab.explore.engine._drive import trials


@pytest.mark.parametrize(
    ("explore", "x"),
    [
        (wl.explore.compression, wl.data.nile()),
        (wl.explore.compression, wl.data.cat()[:33, :21]),
        (wl.explore.denoising, wl.data.ecg()[:9000]),
        (wl.explore.denoising, wl.data.camera()[:21, :300]),
    ],
)
def test_the_extremes_of_all_controls_give_pictures(explore, x):
    explorer = explore(x)
    for values in list(trials(explorer))[-2:]:  # all low, then all high
        before = explorer.png
        explorer.set(**values)
        assert explorer.error is None
        assert explorer.png != before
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
