from fractions import Fraction

import numpy as np
import pytest
import pywt
from scipy.interpolate import BSpline

import wavelab as wl

ROOT3 = np.sqrt(3)


def test_db2_has_its_closed_form_values():
    w = wl.wavelet("db2")
    x = [0, 1 / 4, 1 / 2, 1, 3 / 2, 13 / 8, 2, 5 / 2, 3]
    sixteenths = [0, 5 + 3 * ROOT3, 8 + 4 * ROOT3, 8 + 8 * ROOT3, 0, 2 - ROOT3, 8 - 8 * ROOT3]
    expected = np.array([*sixteenths, 8 - 4 * ROOT3, 0]) / 16
    assert w.phi(x) == pytest.approx(expected, abs=1e-15)
    assert w.psi(1.5) == pytest.approx(ROOT3, abs=1e-15)


def test_haar_takes_the_value_on_the_right_of_a_jump():
    w = wl.wavelet("haar")
    assert w.phi([-1e-300, 0, 1 - 2**-53, 1]).tolist() == [0, 1, 1, 0]
    assert w.psi([-1e-300, 0, 0.5, 1]).tolist() == [0, 1, -1, 0]


@pytest.mark.parametrize("N", [2, 4, 10])
def test_arbitrary_floats_are_right_to_rounding(N, rng):
    x = np.append(rng.uniform(0, 2 * N - 1, 2), 1e-20)
    ratios = [Fraction(point) for point in x]
    precise = [wl.branch(r.numerator, r.denominator.bit_length() - 1, N, digits=17) for r in ratios]
    assert wl.wavelet(f"db{N}").phi(x) == pytest.approx(np.array(precise, float), abs=3e-14)


@pytest.mark.parametrize(("name", "order", "start"), [("bior2.2", 2, 1), ("bior3.5", 3, 4)])
def test_spline_wavelets_give_b_splines_and_their_derivatives(name, order, start, rng):
    x = start + rng.uniform(0, order, 50)
    spline = BSpline.basis_element(start + np.arange(order + 1))
    for derivative in range(order):
        ours = wl.wavelet(name).phi(x, derivative=derivative)
        assert ours == pytest.approx(spline(x, derivative), abs=1e-13)


@pytest.mark.parametrize("name", ["db5", "sym6", "coif3", "bior4.4", "rbio3.9", "bior6.8"])
def test_both_sides_match_the_cascade_of_pywavelets(name):
    w, (*curves, x) = wl.wavelet(name), pywt.Wavelet(name).wavefun(level=11)
    if len(curves) == 2:
        curves *= 2
    # A cascade is early by the mean of φ; that of PyWavelets is then a step late.
    for dual, pair in (True, curves[:2]), (False, curves[2:]):
        lag = wl.moments(w, 2, dual=dual)[1] - w.orthogonal
        points = ((np.arange(len(x)) + lag) / 2**11)[::97]
        assert w.phi(points, dual=dual) == pytest.approx(pair[0][::97], abs=4e-3)
        # PyWavelets draws some biorthogonal ψ with the opposite sign to its own filters.
        sign = 1 if w.orthogonal else np.sign(w.psi(points, dual=dual) @ pair[1][::97])
        assert w.psi(points, dual=dual) == pytest.approx(sign * pair[1][::97], abs=1e-2)


@pytest.mark.parametrize(("name", "most"), [("db3", 1), ("db6", 2), ("db10", 3), ("db20", 5)])
def test_shifts_of_the_derivatives_reproduce_those_of_a_power(name, most, rng):
    w, t = wl.wavelet(name), rng.integers(0, 2**40, (20, 1)) / 2**40
    k = np.arange(len(w.rec_lo))
    for d in range(1, most + 1):
        total = w.phi(t + k, derivative=d) @ (-k) ** d
        assert total == pytest.approx(np.prod(np.arange(1, d + 1)), rel=1e-7)


def test_derivative_of_psi_is_its_slope(rng):
    w, x, h = wl.wavelet("db10"), rng.uniform(5, 14, 20), 1e-6
    slope = (w.psi(x + h) - w.psi(x - h)) / (2 * h)
    assert w.psi(x, derivative=1) == pytest.approx(slope, abs=1e-7)


# The Hölder exponents are 0, 0.550, 1.088, 1.969, 2.189, 2.761 and 3.074.
@pytest.mark.parametrize(("N", "most"), [(1, 0), (2, 0), (3, 1), (5, 1), (6, 2), (8, 2), (9, 3)])
def test_derivatives_stop_at_the_holder_exponent(N, most):
    w = wl.wavelet(f"db{N}")
    assert np.isfinite(w.phi(0.7, derivative=most))
    with pytest.raises(ValueError, match=f"too rough.*derivative={most} at most"):
        w.psi(0.7, derivative=most + 1)


@pytest.mark.parametrize("name", ["bior2.2", "bior3.1", "bior3.3"])
def test_a_discontinuous_dual_says_that_it_has_no_values(name):
    with pytest.raises(ValueError, match="not continuous, and have no point values"):
        wl.wavelet(name).phi(1.3, dual=True)


def test_points_keep_their_shape_and_precision():
    w, x = wl.wavelet("db3"), np.arange(6.0).reshape(2, 3)
    x.setflags(write=False)
    assert isinstance(w.phi(1), float)
    assert w.psi(x.T).shape == (3, 2)
    assert w.phi(x.astype(np.float32)).dtype == np.float32
    assert w.phi(x.astype(">i2")).tolist() == w.phi(x).tolist()
    assert w.psi([-1e308, 1e308]).tolist() == [0, 0]
