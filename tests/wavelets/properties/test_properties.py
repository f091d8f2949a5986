"""Moments and Fourier transforms against closed forms and plain integration."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import wavelab as wl

SMOOTH = ["db6", "bior3.9", "battle-lemarie3", "battle-lemarie8", "chui-wang4", "meyer"]


def integrate(name, of, dual, weight):
    """Gauss's rule on cells of 1/16, which is exact for the splines."""
    w = wl.wavelet(name)
    reach = (0, len(w.rec_lo)) if w.compact else (-260, 260)
    step = 1 / 16 if w.compact else 1 / 2
    nodes, weights = np.polynomial.legendre.leggauss(10)
    x = np.arange(*reach, step)[:, None] + step * (nodes + 1) / 2
    return np.sum(weight(x) * getattr(w, of)(x, dual=dual) * weights, axis=(-2, -1)) * step / 2


@pytest.mark.parametrize("name", SMOOTH)
@pytest.mark.parametrize("of", ["phi", "psi"])
@pytest.mark.parametrize("dual", [False, True])
def test_transforms_and_moments_belong_to_the_point_values(name, of, dual):
    omega = np.array([0, -1.3, 2.9, 5.0])
    found = integrate(name, of, dual, lambda x: np.exp(-1j * omega[:, None, None] * x))
    close = 2e-5 if wl.wavelet(name).compact else 1e-9
    assert_allclose(getattr(wl, f"{of}_hat")(name, omega, dual=dual), found, atol=close)
    found = integrate(name, of, dual, lambda x: (x - 1) ** np.arange(3)[:, None, None])
    assert_allclose(wl.moments(name, 3, of=of, dual=dual, about=1), found, atol=1e-4)


def test_high_moments_of_the_hat():
    p = np.arange(30)
    exact = (2.0 ** (p + 2) - 2) / ((p + 1) * (p + 2))
    assert_allclose(wl.moments([1, 2, 1], 30), exact, rtol=1e-13)
    assert_allclose(wl.moments("bspline2", 20), exact[:20], rtol=1e-7)


def test_first_moment_of_battle_lemarie_that_does_not_vanish():
    # ψ̂(ω) ≈ (ω/4)^m √F(π) near 0, and F(π) = 17/315 for cubic splines.
    found = wl.moments("battle-lemarie4", 5, of="psi")
    assert_allclose(abs(found), [0, 0, 0, 0, 24 / 4**4 * np.sqrt(17 / 315)], atol=1e-13)


def test_far_frequencies_shapes_and_precision():
    assert_allclose(abs(wl.phi_hat("haar", 1001 * np.pi)), 2 / (1001 * np.pi), rtol=1e-10)
    for name in "db2", "chui-wang3", "shannon":
        for function in wl.phi_hat, wl.psi_hat, wl.riesz_function:
            assert np.ndim(function(name, 1)) == 0
            values = function(name, np.ones((2, 3), np.float32))
            assert values.shape == (2, 3)
            assert values.real.dtype == np.float32


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: wl.phi_hat([1, -1], 0), "low-pass"),
        (lambda: wl.phi_hat(np.ones(999), 0), "at most 256"),
        (lambda: wl.psi_hat("meier", 0), "meyer"),
        (lambda: wl.moments("db2", 0), "count is 0"),
        (lambda: wl.moments("db2", 2, of="chi"), "phi"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(ValueError, match=words):
        call()
