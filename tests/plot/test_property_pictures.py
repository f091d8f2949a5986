"""What the pictures in the frequency domain draw."""

import numpy as np
from numpy.testing import assert_allclose

import wavelab as wl


def test_spectra_of_haar():
    (omega, low), (_, high) = (line.get_data() for line in wl.plot.spectra("haar").lines)
    assert_allclose(low, np.abs(np.sinc(omega / (2 * np.pi))), atol=1e-14)
    assert_allclose(high, np.abs(np.sin(omega / 4) * np.sinc(omega / (4 * np.pi))), atol=1e-14)


def test_riesz_of_a_bare_filter_on_given_axes():
    ax = wl.plot.panels()
    assert wl.plot.riesz([1, 2, 1], ax=ax) is ax
    omega, F = ax.lines[0].get_data()
    assert_allclose(F, (2 + np.cos(omega)) / 3)
    assert ax.get_title() == "F of this filter: A = 0.333, B = 1"
