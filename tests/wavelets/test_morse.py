"""The Morse wavelets against closed forms, and the amplitude that a tone reads."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import quad

import wavelab as wl


@pytest.mark.parametrize("m", [1, 4, 30])
def test_gamma_one_is_pauls_wavelet(m):
    x = np.array([-300, -2, 0, 0.1, 1, 7])
    height = 2**m * math.factorial(m) / math.sqrt(np.pi * math.factorial(2 * m))
    paul = height * (1 - 1j * x) ** -(m + 1)
    assert_allclose(wl.continuous_wavelet(f"morse1-{m}").psi(x), paul, atol=1e-13)


@pytest.mark.parametrize(("gamma", "beta"), [(3, 20), (2, 3), (10, 1), (1, 100), (10, 100)])
def test_peak_norm_and_values(gamma, beta):
    w, peak = wl.continuous_wavelet(f"morse{gamma}-{beta}"), (beta / gamma) ** (1 / gamma)
    assert w.frequency == pytest.approx(peak / (2 * np.pi), rel=1e-5)
    assert w.spectrum(-peak) == 0 and not w.real

    def mean(f):
        return quad(f, 0, 8 * peak, points=[peak], complex_func=True, limit=200)[0] / (2 * np.pi)

    assert mean(lambda omega: w.spectrum(omega) ** 2) == pytest.approx(1)
    x = -3 / peak
    assert w.psi(x) == pytest.approx(mean(lambda omega: w.spectrum(omega) * np.exp(1j * omega * x)))


def test_the_morse_transform_has_an_inverse_and_a_range():
    x = wl.data.doppler()
    assert_allclose(wl.cwt(x, wavelet="morse").inverse(), x, atol=1e-9)
    with pytest.raises(ValueError, match="γ from 1 to 10"):
        wl.continuous_wavelet("morse60-3")


@pytest.mark.parametrize("name", ["morlet", "morlet12", "morse", "cmor1.5-1.0", "mexh"])
@pytest.mark.parametrize("hertz", [5, 50, 200])
def test_a_tone_reads_its_own_amplitude(name, hertz):
    tone = 7 * np.cos(2 * np.pi * hertz * np.arange(1000) / 1000).astype(np.float32)
    read = wl.cwt(tone, wavelet=name, fs=1000, frequencies=[hertz], mode="periodic").amplitude
    assert read.dtype == np.float32 and read.max() == pytest.approx(7, rel=1e-5)
    assert name == "mexh" or read.min() == pytest.approx(7, rel=1e-5)
