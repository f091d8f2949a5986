"""Jawerth and Sweldens, §3 and §4: Calderón's formula and the continuous transform."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import zeta

import wavelab as wl

STEP = 0.02
X = np.arange(-15, 15, STEP) + STEP / 2


def hat(x):
    return (1 - 2 * x**2) * np.exp(-(x**2))


def hat_spectrum(omega):
    return np.sqrt(np.pi) / 2 * omega**2 * np.exp(-(omega**2) / 4)


def copy(x, a, b):
    return hat((x - b) / a) / np.sqrt(abs(a))


HAT = wl.ContinuousWavelet(hat, hat_spectrum)
TIME = np.arange(-400, 400)
BURST = np.exp(-((TIME / 40) ** 2)) * np.cos(TIME / 4 + 1)


def test_the_mexican_hat_has_two_vanishing_moments():
    psi = wl.continuous_wavelet("gaus2").psi(X)
    psi = psi / wl.continuous_wavelet("gaus2").psi(0)
    assert_allclose(psi, hat(X), atol=1e-14)
    assert_allclose([psi @ X**p * STEP for p in range(3)], [0, 0, -np.sqrt(np.pi)], atol=1e-13)


def test_the_norm_does_not_depend_on_the_scale():
    rows = wl.cwt(TIME == 0, [5, 17.3, 60], HAT).coefficients
    assert_allclose(np.sum(rows**2, axis=1), 0.75 * np.sqrt(np.pi / 2))


def test_equation_1_is_an_inner_product():
    scales, shifts = [4, 7.7, 30], [-31, 0, 12]
    expected = [[BURST @ copy(TIME, a, b) for b in shifts] for a in scales]
    assert_allclose(
        wl.cwt(BURST, scales, HAT).coefficients[:, np.add(shifts, 400)], expected, atol=1e-12
    )


def test_equation_2_needs_the_spectrum_of_f():
    a, b, omega = 7.7, 12, X / 10
    spectrum = np.exp(-1j * np.outer(omega, TIME)) @ BURST
    wavelet = np.sqrt(a) * np.exp(-1j * omega * b) * hat_spectrum(a * omega)
    W = wl.cwt(BURST, a, HAT).coefficients[0, b + 400]
    assert np.vdot(wavelet, spectrum) * STEP / 10 == pytest.approx(2 * np.pi * W)


def test_the_spectrum_of_a_mirrored_copy_has_the_modulus_of_the_scale():
    a, b, omega = -2, 1, 0.8
    integral = copy(X, a, b) @ np.exp(-1j * omega * X) * STEP
    printed = a / np.sqrt(abs(a)) * np.exp(-1j * omega * b) * HAT.spectrum(a * omega)
    assert integral == pytest.approx(-printed)


def test_the_box_of_the_mexican_hat():
    box = HAT.box
    assert (box.x, box.omega) == pytest.approx((0, 0), abs=1e-12)
    assert (box.delta_x**2, box.delta_omega**2) == pytest.approx((7 / 12, 5), rel=1e-12)
    assert box.area == pytest.approx(6.8313, abs=5e-5)


def test_a_box_moves_and_stretches_with_its_wavelet():
    w, a, b = wl.continuous_wavelet("morlet"), 2.5, 1.5
    moved = wl.ContinuousWavelet(
        lambda x: w.psi((x - b) / a), lambda o: a * np.exp(-1j * o * b) * w.spectrum(a * o)
    )
    expected = b, 6 / a, a / np.sqrt(2), 1 / a / np.sqrt(2)
    for box in w.box.at(a, b), moved.box:
        assert (box.x, box.omega, box.delta_x, box.delta_omega) == pytest.approx(expected)


def test_no_box_is_smaller_than_two():
    names = ["morlet1", "morlet3", "morl", "mexh", "gaus1", "gaus8", "db4"]
    assert all(wl.continuous_wavelet(name).box.area > 2 for name in names)
    assert wl.continuous_wavelet("morlet12").box.area == pytest.approx(2, abs=1e-12)


def test_admissibility_needs_the_modulus_of_omega():
    assert HAT.admissibility == pytest.approx(np.pi, rel=1e-12)
    assert np.sum(HAT.spectrum(X) ** 2 / X) == pytest.approx(0, abs=1e-10)


def test_a_wavelet_must_have_mean_zero():
    with pytest.raises(ValueError, match="not admissible"):
        wl.ContinuousWavelet(lambda x: np.exp(-(x**2)), lambda o: np.pi**0.5 * np.exp(-(o**2) / 4))


def test_equation_3_as_a_plain_double_sum():
    scales = 2 ** np.arange(-1, 6, 0.25)
    t = wl.cwt(BURST, scales, HAT)
    over_b = [
        np.convolve(W, copy(np.arange(-300, 301), a, 0), "same") / a**2
        for a, W in zip(scales, t.coefficients, strict=True)
        if a > 1  # narrower hats are too narrow for a sum over whole b
    ]
    # The negative scales add as much again.
    plain = 2 / np.pi * (scales[scales > 1] * np.log(2) / 4) @ over_b
    assert_allclose(plain, BURST, atol=2e-3)
    assert_allclose(wl.icwt(t, trend=False), BURST, atol=1e-6)


def test_calderons_formula_with_two_different_functions():
    # ψ is the hat and its partner the Gaussian exp(−x²) / π, whose spectra give ∫ dt / t = 1 / 2.
    scales = 2 ** np.arange(-2, 6, 0.25)
    smoothed = wl.cwt(BURST, scales, HAT).coefficients / np.sqrt(scales[:, None])  # ψ_t * f
    omega = 2 * np.pi * np.fft.fftfreq(len(BURST))
    partners = np.exp(-((scales[:, None] * omega) ** 2) / 4) / np.sqrt(np.pi)
    total = np.fft.ifft(np.sum(np.fft.fft(smoothed) * partners, axis=0)) * np.log(2) / 4
    assert_allclose(2 * total, BURST, atol=3e-3)


def test_the_dyadic_grid_gives_the_discrete_transform():
    def f(x):
        return np.exp(-((x - 3) ** 2))

    j, k, fs = 1, np.arange(-2, 8), 64
    W = wl.cwt(f(np.arange(-10 * fs, 20 * fs) / fs), fs / 2**j, "db3").coefficients[0]
    # The transform moves ψ to its centre, 5/2, and counts x in samples.
    on_grid = W[((k + 2.5) * fs / 2**j).astype(int) + 10 * fs] / np.sqrt(fs)
    u = np.arange(0, 5, 2**-10)
    psi = wl.wavelet("db3").psi(u)
    assert_allclose(on_grid, f((u + k[:, None]) / 2**j) @ psi * 2**-10 / 2 ** (j / 2), atol=1e-7)


@pytest.mark.parametrize("alpha", [0.25, 0.5, 0.75])
def test_a_cusp_decays_like_the_scale_to_alpha_plus_a_half(alpha):
    scales = np.array([64, 128, 256])
    t = wl.cwt(abs(np.arange(-2000, 2001)) ** alpha, scales, HAT)
    expected = -alpha * math.gamma((alpha + 1) / 2) * scales ** (alpha + 0.5)
    expected += 2 * zeta(-alpha) / np.sqrt(scales)  # what sampling adds, by Euler and Maclaurin
    assert_allclose(t.coefficients[:, 2000], expected, rtol=1e-6)
    assert t.holder(2000, scales=(64, 256)) == pytest.approx(alpha, abs=0.01)


@pytest.mark.parametrize(("moments", "reading"), [(1, 1), (2, 2), (3, 2.5), (4, 2.5)])
def test_vanishing_moments_limit_the_order_that_is_seen(moments, reading):
    x = np.linspace(-1, 1, 4097)
    t = wl.cwt(abs(x) ** 2.5 + 20 * x**2 + 500 * x, 2 ** np.arange(3, 7.0), f"gaus{moments}")
    assert t.holder(2048, scales=(8, 64)) == pytest.approx(reading, abs=0.02)
