import numpy as np
import pytest

import wavelab as wl


@pytest.mark.parametrize(
    ("shape", "wavelet", "settings"),
    [
        ((101,), "db3", {"level": 7, "mode": "antireflect", "view": "parts"}),
        ((2,), "meyer", {"wavelet": "db8"}),
        ((20, 27, 3), "haar", {"level": 5, "mode": "zero", "wavelet": "bior4.4"}),
    ],
)
def test_the_picture_follows_the_controls_to_their_ends(shape, wavelet, settings, rng):
    explorer = wl.explore.wavedec(rng.random(shape), wavelet)
    assert explorer.values["wavelet"] == wavelet
    before = explorer.png
    explorer.set(**settings)
    assert explorer.error is None and explorer.png != before
    explorer.close()


def test_each_row_stands_beside_its_band():
    explorer = wl.explore.wavedec(np.arange(16.0) % 3, "haar", level=2, fs=128)
    ax = explorer.figure.axes[1]
    heights = {text.get_text(): text.get_position()[1] for text in ax.texts}
    rows = [line.get_ydata()[0] for line in ax.lines[1:]]  # the foot of each first stem
    assert [heights[band] for band in ("a2: 0–16", "d2: 16–32", "d1: 32–64")] == pytest.approx(rows)
    explorer.close()
