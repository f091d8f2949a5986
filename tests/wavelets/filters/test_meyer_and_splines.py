"""Point values of the families that are built in the frequency domain."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import quad
from scipy.interpolate import BSpline, CubicSpline

import wavelab as wl

X = np.linspace(-5.03, 9, 57)


@pytest.mark.parametrize("m", range(2, 9))
def test_bsplines_are_scipys(m):
    expected = np.nan_to_num(BSpline.basis_element(range(m + 1), extrapolate=False)(X))
    assert_allclose(wl.wavelet(f"bspline{m}").phi(X), expected, atol=1e-14)


def test_the_cardinal_spline_is_scipys_interpolant_of_an_impulse():
    k = np.arange(-60, 61)
    expected = CubicSpline(k, k == 0)
    for n in range(3):
        assert_allclose(
            wl.wavelet("cardinal-spline4").phi(X, derivative=n), expected(X, n), atol=1e-12
        )


@pytest.mark.parametrize("x", [0, 0.377, 5.21, 60.5])
def test_meyer_is_the_integral_of_its_spectrum(x):
    def ramp(omega):
        t = omega * 1.5 / np.pi - 1
        rise, fall = np.exp(-1 / t), np.exp(-1 / (1 - t))
        return np.cos(np.pi / 2 * rise / (rise + fall)) * np.cos(omega * x)

    edge = quad(ramp, 2 * np.pi / 3, 4 * np.pi / 3, epsabs=1e-13, epsrel=0, limit=200)[0]
    expected = 2 / 3 * np.sinc(2 * x / 3) + edge / np.pi
    assert wl.wavelet("meyer").phi(x) == pytest.approx(expected, abs=1e-13)


@pytest.mark.parametrize("name", ["shannon", "meyer", "battle-lemarie8"])
@pytest.mark.parametrize("n", range(4))
def test_derivatives_match_differences(name, n):
    w, h = wl.wavelet(name), 1e-4
    for f in w.phi, w.psi:
        slope = (f(X + h, derivative=n) - f(X - h, derivative=n)) / (2 * h)
        assert_allclose(f(X, derivative=n + 1), slope, atol=1e-5 * np.abs(slope).max())


def test_what_has_no_values_says_so():
    with pytest.raises(ValueError, match="Dirac"):
        wl.wavelet("cardinal-spline4").phi(0, dual=True)
    with pytest.raises(ValueError, match="not continuous"):
        wl.wavelet("deslauriers-dubuc4").phi(0, dual=True)
    with pytest.raises(ValueError, match="derivative"):
        wl.wavelet("battle-lemarie3").phi(0, derivative=3)
    with pytest.raises(ValueError, match="infinitely long"):
        wl.wavelet("meyer").rec_lo  # noqa: B018


@pytest.mark.parametrize("name", ["shannon", "meyer", "chui-wang3"])
def test_numbers_precision_far_points_and_copies(name):
    w = wl.wavelet(name)
    assert isinstance(w.psi(1), float)
    assert w.phi(X.astype(np.float32)).dtype == np.float32
    assert abs(w.psi(1e15)) < 1e-14
    assert pickle.loads(pickle.dumps(w)).psi(1.25) == w.psi(1.25)
