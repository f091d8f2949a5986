import numpy as np
import pytest

import wavelab as wl


@pytest.mark.parametrize("mode", ["periodic", "zero"])
def test_coefficients_are_drawn_at_their_true_time(mode):
    result = wl.HaarFrame([-1, 2, -1], s=0).analyze(np.eye(256)[128], [1, 5, 21], mode)
    ax = wl.plot.haar_transform(result)
    assert [np.flatnonzero(row > 1).mean() for row in ax.images[0].get_array()] == [128] * 3
    assert [label.get_text() for label in ax.get_yticklabels()] == ["1", "5", "21"]
    assert ax.figure.axes == [ax]


def test_a_spike_in_a_long_signal_stays_in_the_picture():
    result = wl.HaarFrame([1]).analyze(np.arange(10**5) == 54321, 2)
    assert wl.plot.haar_transform(result).images[0].get_array().max() == pytest.approx(1)


@pytest.mark.parametrize("psi", [[1, -1], [[1, 2], [0, 1]]])
@pytest.mark.parametrize("s", [0, 2])
def test_an_unbounded_symbol_is_drawn(psi, s):
    assert wl.plot.symbol(wl.HaarFrame(psi, s)).get_title().endswith("B = ∞")


def test_period_is_drawn_in_the_signals_units_on_one_or_two_axes():
    scores, shape = wl.plot.period(wl.find_period(wl.data.co2()))
    assert (scores.get_xlabel(), shape.get_ylabel()) == ("period (year)", "CO₂ (ppm)")
    assert scores.lines[-1].get_xdata()[0] == pytest.approx(1, abs=0.01)
    alone = wl.plot.period(wl.find_period(np.ones(8)), ax=wl.plot.panels())
    assert alone.get_title() == "No period"
