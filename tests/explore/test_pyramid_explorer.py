import numpy as np
import pytest

import wavelab as wl
from wavelab.explore._drive import drive


@pytest.mark.parametrize(
    ("shape", "wavelet"), [((101,), "db3"), ((2,), "meyer"), ((20, 27, 3), "haar")]
)
def test_every_setting_draws(shape, wavelet, rng):
    explorer = wl.explore.wavedec(rng.random(shape), wavelet)
    assert explorer.values["wavelet"].name == wavelet
    assert drive(explorer)["faults"] == []
    explorer.close()


def test_a_column_is_not_taken_for_a_picture():
    with pytest.raises(ValueError, match="axis 1"):
        wl.explore.wavedec(np.ones((64, 1)))
