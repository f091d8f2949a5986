"""The rows that are asked for: their unit, their sign, and the band that they give back."""

import numpy as np
import pytest
from numpy.linalg import norm
from numpy.testing import assert_allclose

import wavelab as wl

pytestmark = pytest.mark.filterwarnings("error")
TIMES, BAND = np.arange(1000) / 1000, np.arange(10, 41)
FADE = np.sin(np.pi * TIMES) ** 2


def tone(hertz):
    return np.cos(2 * np.pi * hertz * TIMES)


def turning(hertz):
    return np.exp(2j * np.pi * hertz * TIMES)


def test_a_tone_above_the_band_does_not_come_back():
    t = wl.cwt(tone(50), fs=1000, frequencies=BAND)
    assert abs(t.inverse(trend=False)).max() < 0.1
    assert_allclose(t.inverse(), t.inverse(trend=False) + t.trend, atol=1e-12)
    # A sine has a corner where it is mirrored, and a corner does hold lower frequencies.
    t = wl.cwt(turning(50).imag, fs=1000, frequencies=BAND)
    assert abs(t.inverse(trend=False)[100:-100]).max() < 0.1


@pytest.mark.parametrize("mode", ["symmetric", "periodic", "zero"])
@pytest.mark.parametrize("name", ["morlet", "mexh", "gaus1", "db3"])
def test_the_inverse_of_a_band_is_that_band(name, mode):
    slow, inside, fast = (FADE * tone(hertz) for hertz in (5, 25, 50))
    t = wl.cwt(slow + inside + fast, None, name, fs=1000, frequencies=BAND, mode=mode)
    assert norm(t.inverse(trend=False) - inside) < 0.02 * norm(inside)
    assert norm(t.inverse() - slow - inside) < 0.02 * norm(inside)


def test_a_band_may_be_given_by_scales_or_lie_near_the_nyquist_frequency():
    assert abs(wl.cwt(FADE * tone(50), np.arange(24, 90)).inverse()).max() < 0.01
    t = wl.cwt(FADE * tone(400), None, "mexh", fs=1000, frequencies=np.arange(100, 301, 20))
    assert abs(t.inverse()).max() < 0.01


@pytest.mark.parametrize(("name", "first"), [("mexh", 1), ("morl", 1), ("morlet", 2)])
def test_whole_scales_from_the_finest_give_everything_back(name, first, rng):
    x = rng.normal(size=200)
    assert_allclose(wl.cwt(x, np.arange(first, 40), name).inverse(), x, atol=1e-10)


def test_one_scale_says_that_it_spans_no_band():
    with pytest.warns(UserWarning, match="single scale"):
        wl.cwt(tone(50), fs=1000, frequencies=50).inverse()


@pytest.mark.parametrize("spacing", [np.geomspace, np.linspace])
@pytest.mark.parametrize("name", ["morlet", "mexh", "db4"])
def test_scales_in_seconds_are_refused(name, spacing):
    with pytest.raises(ValueError, match=r"scales are in samples.*by fs = 1000"):
        wl.cwt(tone(50), spacing(0.002, 0.5, 40), name, fs=1000)


@pytest.mark.parametrize(
    ("scales", "name"),
    [(np.linspace(0.01, 8), "morlet"), (np.linspace(0.1, 1), "mexh"), ([1], "morlet")],
)
def test_scales_that_may_be_in_seconds_warn(scales, name):
    with pytest.warns(UserWarning, match="scales are in samples") as caught:
        wl.cwt(tone(50), scales, name, fs=100)
    assert caught[0].filename == __file__


def test_a_negative_frequency_sees_what_turns_the_other_way():
    x, f = 2 * turning(-50) + turning(120), np.array([-120, 50, -50, 120])
    t = wl.cwt(x, None, "morlet12", fs=1000, frequencies=f, mode="periodic")
    assert_allclose(t.frequencies, f)
    gains = np.sqrt(2 * t.scales[:, None]) * np.pi**0.25
    expected = [0 * x, 0 * x, 2 * turning(-50), turning(120)]
    assert_allclose(t.coefficients / gains, expected, atol=1e-9)


@pytest.mark.parametrize("mode", ["symmetric", "periodic"])
def test_both_signs_give_a_complex_signal_back(mode, rng):
    x, f = rng.normal(size=(101, 2)) @ [1, 1j], np.geomspace(0.5, 0.02, 40)
    assert_allclose(wl.cwt(x, frequencies=np.r_[-f, f[::-1]], mode=mode).inverse(), x, atol=1e-12)
    assert_allclose(wl.cwt(x.real, frequencies=-f, mode=mode).inverse(), x.real, atol=1e-12)


def test_masking_one_sign_keeps_the_other():
    f = np.geomspace(10, 200, 50)
    t = wl.cwt(turning(-50) + turning(50), fs=1000, frequencies=np.r_[-f, f], mode="periodic")
    back = t.map(lambda W: W * (t.frequencies[:, None] < 0)).inverse()
    assert_allclose(back, turning(-50), atol=1e-9)


@pytest.mark.parametrize(("scale", "offset"), [(1, 0), (1e-200, 0), (1e200, 0), (1, 1e6 - 1e6j)])
def test_the_unseen_half_of_a_complex_signal_is_reported(scale, offset):
    with pytest.warns(UserWarning, match=r"100% of its energy.*np.r_\[-f, f\]"):
        wl.cwt(scale * turning(-50) + offset, fs=1000)
    with pytest.warns(UserWarning, match="20% of its energy"):
        wl.cwt(scale * (2 * turning(-50) + turning(9)) + offset, fs=1000, frequencies=-BAND)
    wl.cwt(scale * turning(3.5) + offset, fs=1000)
    wl.cwt(scale * turning(-50) + offset, wavelet="mexh", fs=1000)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"frequencies": [0.1, 0]}, r"frequencies\[1\] is 0"),
        ({"frequencies": [0.1, -0.6]}, "-0.6 is beyond the Nyquist"),
        ({"frequencies": -0.1, "wavelet": "mexh"}, "cannot tell"),
    ],
)
def test_refusals(options, words):
    with pytest.raises(ValueError, match=words):
        wl.cwt(TIMES, **options)
