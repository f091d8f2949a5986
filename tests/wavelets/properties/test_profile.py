"""The summary of a wavelet's properties."""

import numpy as np
import pytest
from numpy.polynomial import Polynomial
from numpy.testing import assert_allclose

import wavelab as wl

FLAGS = "orthogonal", "semiorthogonal", "symmetric", "interpolating", "bandlimited"


@pytest.mark.parametrize(
    ("wavelet", "flags"),
    [
        ("haar", "xxxx."),
        ("sym8", "xx..."),
        ("coif2", "xx..."),
        ("shannon", "xxxxx"),
        ("battle-lemarie7", "xxx.."),
        ("chui-wang2", ".xxx."),
        ("chui-wang8", ".xx.."),
        ("bior4.4", "..x.."),
        ("rbio3.1", "..x.."),
        ("deslauriers-dubuc6", "..xx."),
        ("cardinal-spline8", "..xx."),
        ([1, 0, 0, 1], "..x.."),
        ([1], "..x.."),
        ([1, 3, 4], "....."),
    ],
)
def test_flags(wavelet, flags):
    found = wl.properties(wavelet)
    assert "".join(".x"[getattr(found, flag)] for flag in FLAGS) == flags


def test_a_bare_filter_may_have_any_sum_and_is_left_alone():
    h = np.array([1 + 3**0.5, 3 + 3**0.5, 3 - 3**0.5, 1 - 3**0.5])
    before = h.copy()
    assert wl.properties(h).orthogonal
    assert np.array_equal(h, before)


def test_residuals_of_the_hat():
    residuals = wl.properties([1, 2, 1]).residuals
    assert residuals["orthogonal filter"] == pytest.approx(1 / 2)  # 2 cos⁴(π/4) against 1
    assert residuals["orthonormal phi"] == pytest.approx(2 / 3)


@pytest.mark.parametrize("name", ["db4", "bior4.4", "chui-wang4", "cardinal-spline4"])
def test_a_cubic_is_reproduced(name):
    A, x, k = Polynomial([1, -2, 0.5, 0.25]), np.linspace(0, 1, 7), np.arange(-40, 41)
    B = wl.reproduce_polynomial(name, A)
    assert_allclose(wl.wavelet(name).phi(x[:, None] - k) @ B(k), A(x), atol=1e-9)


def test_too_high_a_degree_is_refused():
    with pytest.raises(ValueError, match="db3"):
        wl.reproduce_polynomial("db2", [0, 0, 1])


def test_a_symmetric_phi_does_not_make_psi_symmetric():
    box, lopsided = np.array([1, 1]) / 2**0.5, np.array([-0.1, 0.1, 1, 1]) / 2**0.5
    assert not wl.properties(wl.Wavelet(box, lopsided)).symmetric
