import numpy as np
import pytest
import pywt
from numpy.testing import assert_allclose

import wavelab as wl

ANALYTIC = [
    "mexh",
    "morl",
    "morlet",
    "morlet1",
    "morlet12",
    "cmor1.5-1.0",
    "gaus1",
    "gaus4",
    "gaus7",
]


@pytest.mark.parametrize("name", ANALYTIC)
def test_the_spectrum_is_the_fourier_integral(name):
    w, x, omega = wl.continuous_wavelet(name), np.arange(-12, 12, 0.02), np.arange(-15, 15.0)
    assert_allclose(
        w.spectrum(omega), np.exp(-1j * np.outer(omega, x)) @ w.psi(x) * 0.02, atol=1e-12
    )
    assert abs(w.spectrum(0)) < 1e-16
    assert w.real == np.isrealobj(w.psi(x))


@pytest.mark.parametrize(
    "name", ["mexh", "morl", "cmor1.5-1.0", *(f"gaus{p}" for p in range(1, 9))]
)
def test_a_name_from_pywavelets_is_the_same_function(name):
    psi, x = pywt.ContinuousWavelet(name).wavefun(8)
    # The Morlet wavelets differ by the constant that makes their mean exactly zero.
    assert_allclose(wl.continuous_wavelet(name).psi(x), psi, atol=4e-6 if "mor" in name else 1e-12)


@pytest.mark.parametrize("name", ["morlet", "morlet2", "mexh", "gaus3"])
def test_norm_one(name):
    psi = wl.continuous_wavelet(name).psi(np.arange(-12, 12, 0.02))
    assert np.sum(abs(psi) ** 2) * 0.02 == pytest.approx(1, abs=1e-12)


@pytest.mark.parametrize(
    ("name", "omega"),
    [("mexh", 2**0.5), ("gaus1", 2**0.5), ("gaus8", 4), ("morlet", 6), ("shannon", 1.5 * np.pi)],
)
def test_the_frequency_is_the_spectral_peak(name, omega):
    assert wl.continuous_wavelet(name).frequency == pytest.approx(omega / (2 * np.pi), rel=1e-4)


@pytest.mark.parametrize("name", ["haar", "db3", "sym8", "meyer"])
def test_every_orthonormal_wavelet_has_admissibility_two_ln_two(name):
    assert wl.continuous_wavelet(name).admissibility == pytest.approx(2 * np.log(2), rel=1e-5)


def test_a_box_is_infinite_where_the_integral_diverges():
    haar, shannon = (wl.continuous_wavelet(name).box for name in ("haar", "shannon"))
    assert (haar.x, haar.delta_x) == pytest.approx((0.5, 12**-0.5), rel=1e-5)
    assert shannon.delta_omega == pytest.approx(np.pi * (7 / 3) ** 0.5, rel=1e-3)
    assert haar.delta_omega == shannon.delta_x == wl.continuous_wavelet("db2").box.area == np.inf


@pytest.mark.parametrize("a", [3, 0.5, -2])
def test_the_box_at_a_scale_is_that_of_the_stretched_wavelet(a):
    def moved(a, b):
        w = wl.continuous_wavelet("morlet")
        return wl.ContinuousWavelet(
            lambda x: w.psi((x - b) / a),
            lambda omega: abs(a) * w.spectrum(a * omega) * np.exp(-1j * b * omega),
        )

    # A Morlet wavelet centred on 1.5, so that the centre has something to scale.
    expected = (2 + 1.5 * a, 6 / a, abs(a) / 2**0.5, 1 / abs(a) / 2**0.5)
    for box in moved(1, 1.5).box.at(a, 2), moved(a, 2 + 1.5 * a).box:
        assert (box.x, box.omega, box.delta_x, box.delta_omega) == pytest.approx(expected, rel=1e-5)


def test_a_wavelet_without_point_values_is_still_centred():
    box = wl.continuous_wavelet("rbio2.2").box
    assert box.x == pytest.approx(2.5) and box.delta_x < 1.5  # half the length of its support
    x = np.arange(20.0) % 7
    assert_allclose(wl.cwt(x, wavelet="rbio2.2").inverse(), x, atol=1e-12)


def test_the_box_of_db3_has_the_energy_of_its_derivative():
    # The connection coefficients ∫ φ′(x) φ′(x − l) dx of db3, from Beylkin (1992).
    r = np.array([295 / 56, -356 / 105, 92 / 105, -4 / 35, -3 / 560, 0])
    g, k = wl.wavelet("db3").rec_hi, np.arange(6)
    expected = np.sqrt(4 * g @ r[abs(k - k[:, None])] @ g)
    assert wl.continuous_wavelet("db3").box.delta_omega == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("given", "error", "words"),
    [
        ("mexhat", ValueError, "Did you mean 'mexh'"),
        ("gaus9", ValueError, "gaus8"),
        ("sim4", ValueError, "sym4"),
        ("morlet0", ValueError, "morlet1 to morlet50"),
        ("cmor0-1", ValueError, "out of range"),
        ("deslauriers-dubuc4", ValueError, "not admissible"),
        ("rbio3.1", ValueError, "does not die away"),
        ([1, -1], TypeError, "Give a name"),
    ],
)
def test_refusals(given, error, words):
    with pytest.raises(error, match=words):
        wl.continuous_wavelet(given)


def test_any_case_and_any_kind_of_argument():
    assert wl.continuous_wavelet(" MexH") is wl.continuous_wavelet("mexh")
    assert wl.continuous_wavelet(wl.wavelet("db2")).name == wl.continuous_wavelet("Daub4").name
