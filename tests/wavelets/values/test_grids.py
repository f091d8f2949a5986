import numpy as np
import pytest
import pywt

import wavelab as wl

GUESSES = {"hat": lambda x: np.maximum(1 - abs(x), 0), "box": lambda x: 1.0 * ((x >= 0) & (x < 1))}


@pytest.mark.parametrize("start", GUESSES)
def test_cascade_is_the_plain_iteration_at_any_point(start, rng):
    mask = np.sqrt(2) * np.array(pywt.Wavelet("db2").rec_lo)

    def v(x, steps):
        if steps == 0:
            return GUESSES[start](x)
        return sum(c * v(2 * x - l, steps - 1) for l, c in enumerate(mask))

    x = rng.uniform(-1, 4, 200)
    for steps in 0, 1, 3:
        assert wl.cascade("db2", steps, start=start)(x) == pytest.approx(v(x, steps), abs=1e-14)


def test_cascade_shows_a_dual_that_has_no_values():
    peaks = [wl.cascade("bior2.2", steps, dual=True).values.max() for steps in (4, 8, 12)]
    assert np.diff(peaks).min() > 1
    with pytest.raises(ValueError, match="no point values"):
        wl.dyadic_values("bior2.2", 3, dual=True)


@pytest.mark.parametrize("method", ["convolution", "eigensystem", "branch"])
def test_a_padded_filter_gives_its_hat_in_place(method):
    grid = wl.dyadic_values("bior2.2", 3, method=method)
    assert grid.values == pytest.approx(GUESSES["hat"](grid.x - 2), abs=1e-15)


def test_bad_requests_are_refused():
    with pytest.raises(MemoryError, match="just the points you need"):
        wl.dyadic_values("db2", 40)
    with pytest.raises(ValueError, match="Did you mean 'hat'"):
        wl.cascade("db2", 3, start="hut")
    with pytest.raises(ValueError, match="infinitely long"):
        wl.cascade("meyer", 3)
