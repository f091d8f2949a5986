"""The test against noise: calibrated on noise, and beside pycwt."""

import numpy as np
import pycwt
import pytest
from numpy.testing import assert_allclose
from scipy.signal import lfilter

import wavelab as wl


def red(rng, n, alpha):
    return lfilter([1], [1, -alpha], rng.normal(size=n + 500))[500:]


@pytest.mark.parametrize(
    ("wavelet", "alpha", "level"),
    [
        ("morlet", 0, 0.95),
        ("morlet", 0.9, 0.95),
        ("morlet2", -0.5, 0.95),
        ("morse", 0.7, 0.9),
        ("mexh", 0.7, 0.95),
        ("haar", 0.5, 0.8),
    ],
)
def test_noise_is_flagged_as_often_as_the_level_says(rng, wavelet, alpha, level):
    single, averaged = [], []
    for _ in range(150):
        x = 40 + 3 * red(rng, 600, alpha)
        t = wl.cwt(x, wavelet=wavelet, frequencies=[0.5, 0.3, 0.15, 0.07, 0.03])
        test = wl.significance(t, level)
        single.append(np.mean(test.mask, axis=1, where=~t.cone))
        averaged.append(test.spectrum > test.spectrum_threshold)
    assert_allclose(np.mean(single, axis=0), 1 - level, rtol=0.3)
    # The noise is fitted to the same record, which makes the test of the means a little strict.
    assert (1 - level) / 5 < np.mean(averaged) < 1.4 * (1 - level)


def test_white_noise_has_the_closed_form_thresholds(rng):
    x = rng.normal(size=500)
    morlet, hat = (wl.cwt(x, [6, 20], name) for name in ("morlet", "mexh"))
    assert_allclose(wl.significance(morlet, noise="white").threshold, x.var() * np.log(20))
    assert_allclose(wl.significance(hat, noise=0).threshold, x.var() * 1.959963985**2)


def test_the_thresholds_are_those_of_pycwt():
    x = wl.data.sunspots().values
    t = wl.cwt(x, np.geomspace(4, 30, 9))
    ours, counts = wl.significance(t, noise=0.72), np.sum(~t.cone, axis=1).astype(float)
    single, background = pycwt.significance(x.var(), 1, t.scales, alpha=0.72)
    averaged, _ = pycwt.significance(x.var(), 1, t.scales, 1, alpha=0.72, dof=counts)
    # pycwt reads the noise's spectrum at one frequency, and takes its freedom from a fitted curve.
    assert_allclose([ours.threshold, ours.background], [single, background], rtol=0.06)
    assert_allclose(ours.spectrum_threshold, averaged, rtol=0.08)


def test_a_burst_is_found_and_outlined(rng):
    k = np.arange(1000)
    t = wl.cwt(red(rng, 1000, 0.5) + 4 * np.sin(0.2 * np.pi * k) * (abs(k - 600) < 30))
    test, row = wl.significance(t, 0.9999), abs(t.frequencies - 0.1).argmin()
    assert test.mask[row, 580:620].all() and not test.mask[row, 20:550].any()
    outline = wl.plot.scalogram(t, significance=test).lines[-1].get_path()
    assert np.nanmedian(outline.vertices, axis=0) == pytest.approx((600, 0.1), rel=0.15)


def test_a_row_wholly_in_the_cone_has_no_mean(rng):
    test = wl.significance(wl.cwt(rng.normal(size=64), [4, 400]))
    assert np.isnan([test.spectrum, test.spectrum_threshold]).tolist() == [[False, True]] * 2


@pytest.mark.parametrize(
    ("x", "options", "cause"),
    [
        (np.ones(32), {}, "constant"),
        (np.arange(5), {}, "at least 8"),
        (np.exp(1j * np.arange(32)), {}, "complex"),
        (np.eye(32), {}, "one signal"),
        (np.arange(32), {"level": 95}, "such as 0.95"),
        (np.arange(32), {"level": 0.05}, "such as 0.95"),
        (np.arange(32), {"noise": "pink"}, "white"),
        (np.arange(32), {"noise": 1}, "between"),
    ],
)
def test_refusals(x, options, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        wl.significance(wl.cwt(x), **options)
