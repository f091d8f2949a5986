"""P_j and Q_j for wavelets with infinite filters."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.interpolate import CubicSpline

import wavelab as wl

X = np.linspace(0, 1, 17)


@pytest.mark.parametrize("name", ["battle-lemarie3", "chui-wang4", "cardinal-spline4", "meyer"])
@pytest.mark.parametrize("of", ["phi", "psi"])
def test_coefficients_of_a_tone_are_values_of_the_dual_spectrum(name, of):
    p = wl.project(lambda x: np.exp(5j * x), name, 1)
    p = p.detail() if of == "psi" else p
    gain = getattr(wl, f"{of}_hat")(name, 2.5, dual=True).conjugate() / np.sqrt(2)
    assert_allclose(p.coefficients, gain * np.exp(2.5j * p.shifts), atol=1e-10)


def test_the_projection_depends_on_the_space_and_not_on_its_basis():
    def jump(x):
        return np.sin(x) + (x > 0.3)

    p, q = wl.project(jump, "battle-lemarie4", 3), wl.project(jump, "chui-wang4", 3)
    assert_allclose(p(X), q(X), atol=1e-9)
    assert_allclose(p(X) + q.detail()(X), wl.project(jump, "chui-wang4", 4)(X), atol=1e-9)


def test_cardinal_splines_interpolate():
    knots = np.arange(-60, 61) / 4
    p, expected = wl.project(np.cos, "cardinal-spline4", 2), CubicSpline(knots, np.cos(knots))
    assert_allclose(p(X + 2), expected(X + 2), atol=1e-13)
    assert p(0.3, derivative=2) == pytest.approx(expected(0.3, 2))


def test_meyer_keeps_low_frequencies_and_shannon_is_refused():
    assert wl.project(np.cos, "meyer", 0).error() < 1e-12
    with pytest.raises(ValueError, match="meyer"):
        wl.project(np.cos, "shannon", 0)
