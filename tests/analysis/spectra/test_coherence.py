"""The coherence of two signals: closed forms, calibration on noise, and pycwt."""

import numpy as np
import pycwt
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.signal import lfilter

import wavelab as wl
from wavelab.analysis.spectra._coherence import _coherency


def test_the_phase_is_positive_where_x_leads():
    t = np.arange(600) / 100
    c = wl.coherence(
        np.cos(20 * np.pi * t), 5 * np.cos(20 * np.pi * t - 1), fs=100, frequencies=[10]
    )
    assert_allclose([c.values[0, 200:400], c.phase[0, 200:400]], 1, atol=1e-9)
    assert c.mask[0, 200:400].all() and c.cone[0, [0, 300, -1]].tolist() == [True, False, True]
    arrows = wl.plot.coherence(c).collections[-1]
    assert np.median(np.arctan2(arrows.V, arrows.U)) == pytest.approx(1)


@pytest.mark.parametrize(("alpha", "level"), [(0, 0.95), (0.9, 0.8)])
def test_unrelated_noise_is_flagged_as_often_as_the_level_says(rng, alpha, level):
    frequencies = np.array([0.45, 0.1, 0.03, 0.01])
    pairs = lfilter([1], [1, -alpha], rng.normal(size=(12, 2, 16000)))
    c = wl.coherence(*pairs[0], frequencies=frequencies, level=level)
    values = [abs(_coherency(*pair, frequencies, "symmetric")) ** 2 for pair in pairs]
    assert_allclose(c.values, values[0])
    flagged = np.mean(values > c.threshold[:, None], axis=(0, 2), where=~c.cone)
    assert_allclose(flagged, 1 - level, rtol=0.35)


def test_the_values_and_the_phase_are_those_of_pycwt(rng):
    x = rng.normal(size=1024)
    y = np.roll(x, 1) + rng.normal(size=1024)
    morlet = pycwt.Morlet()
    morlet.deltaj0 = 13 / 24  # half the width of its mean over scales, in octaves
    theirs, *_ = pycwt.wct(x, y, 1, s0=6 / np.pi, J=72, sig=False, wavelet=morlet)
    c = wl.coherence(x, y, frequencies=0.5 * 2 ** (-np.arange(18, 54) / 12))
    assert np.abs(c.values - theirs[18:54])[:, 300:-300].mean() < 0.01
    assert np.median(c.phase / (2 * np.pi * c.frequencies[:, None])) == pytest.approx(1, abs=0.3)


def test_the_seed_fixes_the_threshold_and_silence_is_not_coherent(rng):
    x, y = rng.normal(size=(2, 2000)) * (np.arange(2000) < 500)
    first, again, other = (wl.coherence(x, y, frequencies=[0.05], seed=s) for s in (0, 0, 1))
    assert_array_equal(first.threshold, again.threshold)
    assert 0 < abs(first.threshold - other.threshold) < 0.05
    assert not first.mask[0, 1000:].any()


X = wl.data.Signal(np.sin(np.arange(64)), fs=4, time_unit="s")


@pytest.mark.parametrize(
    ("x", "y", "options", "cause"),
    [
        (X, X[1:], {}, "64 samples and y 63"),
        (X[:-1], X[1:], {}, "false lead"),
        (X, np.ones(64), {}, "y is constant"),
        (X, np.r_[X[1:], np.nan], {}, "y"),
        (X, X, {"frequencies": [-1]}, "negative"),
        (X, X, {"frequencies": [3]}, "Nyquist"),
        (X, X, {"level": 1}, "level"),
    ],
)
def test_refusals(x, y, options, cause):
    with pytest.raises(ValueError, match=cause):
        wl.coherence(x, y, **options)
