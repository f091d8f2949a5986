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
