import numpy as np
import pytest

import wavelab as wl


@pytest.mark.parametrize("name", ["haar", "db3", "db20", "coif1", "bior2.2", "bior4.4"])
def test_sup_norm_is_just_above_a_fine_grid(name):
    w = wl.wavelet(name)
    x = np.arange(len(w.rec_lo) * 64) / 64
    near = x[np.abs(w.psi(x)).argmax()] + np.arange(-2048, 2049) / 2**17
    assert -1e-13 < wl.sup_norm(name) - np.abs(w.psi(near)).max() < 1e-5


@pytest.mark.parametrize(
    "smoothness", [{"lipschitz": 3}, {"holder": (2, 0.01)}, {"derivatives": {2: 5, 3: 40}}]
)
@pytest.mark.parametrize("error", [1e-2, 1e-9])
def test_scale_for_error_is_the_least_that_will_do(smoothness, error):
    n = wl.scale_for_error(2, error, **smoothness)
    assert wl.error_bound(2, n, **smoothness) <= error < wl.error_bound(2, n - 1, **smoothness)


def test_a_constant_needs_no_detail():
    assert wl.scale_for_error(3, 1e-9, lipschitz=0) == 0


@pytest.mark.parametrize(
    ("smoothness", "words"),
    [
        ({}, "exactly one"),
        ({"lipschitz": 1, "holder": (1, 1)}, "exactly one"),
        ({"lipschitz": -1}, "0 or more"),
        ({"holder": 0.5}, r"\(C, alpha\)"),
        ({"holder": (1, 1.5)}, "alpha ≤ 1"),
        ({"derivatives": [1, 2]}, "each order"),
        ({"derivatives": {4: 1}}, "order 2 is missing"),
        ({"derivatives": {2: np.nan}}, "finite"),
    ],
)
def test_bad_smoothness_names_the_cure(smoothness, words):
    with pytest.raises((TypeError, ValueError), match=words):
        wl.error_bound(2, 4, **smoothness)
