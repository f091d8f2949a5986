import numpy as np
import pytest

import wavelab as wl

TIMES = np.arange(1000) / 1000


def brightest(ax):
    """The time and frequency of the pixel nearest to the top of the colour map."""
    ax.figure.canvas.draw()
    pixels = np.asarray(ax.figure.canvas.buffer_rgba())[::-1, :, :3].astype(int)
    miss = abs(pixels - (253, 231, 37)).sum(axis=2)
    return ax.transData.inverted().transform(np.argwhere(miss == miss.min()).mean(axis=0)[::-1])


@pytest.mark.parametrize("scales", [None, np.arange(2, 60, 0.5), np.geomspace(200, 2, 90)])
def test_a_burst_is_drawn_at_its_time_and_frequency(scales):
    burst = np.exp(-(((TIMES - 0.3) / 0.05) ** 2)) * np.cos(2 * np.pi * 80 * TIMES)
    t = wl.cwt(wl.data.Signal(burst, fs=1000, start=5), scales)
    ax = wl.plot.scalogram(t, part="amplitude", colorbar=False)
    assert brightest(ax) == pytest.approx([5.3, 80], rel=0.03)
    ax.set(xlim=(5.2, 5.6), ylim=(50, 300))
    time, frequency = brightest(ax)
    assert (time, frequency) == (pytest.approx(5.3, abs=0.005), pytest.approx(80, rel=0.03))


@pytest.mark.parametrize("name", ["morlet", "mexh"])
def test_amplitude_is_that_of_the_tone(name):
    t = wl.cwt(
        3 * np.cos(2 * np.pi * 20 * TIMES), None, name, fs=1000, frequencies=20, mode="periodic"
    )
    assert wl.plot.scalogram(t, part="amplitude").images[0].get_array().max() == pytest.approx(3)


def test_thinning_keeps_a_spike():
    t = wl.cwt(np.arange(100_001) == 54_321, [1, 2], "mexh")
    drawn = wl.plot.scalogram(t, part="modulus").images[0].get_array()
    assert drawn.shape[1] <= 2000 and drawn.max() == abs(t.coefficients).max()


@pytest.mark.parametrize("part", ["modulus", "amplitude", "phase", "real"])
def test_every_part_draws_even_silence_in_the_given_axes(part):
    ax = wl.plot.panels()
    assert wl.plot.scalogram(wl.cwt(np.zeros(3)), part=part, ax=ax) is ax
    ax.figure.canvas.draw()
    assert ax.figure.axes == [ax] and ax.get_title() and ax.get_xlabel() and ax.patches


def test_a_misspelt_part_gets_the_nearest():
    with pytest.raises(ValueError, match="Did you mean 'phase'"):
        wl.plot.scalogram(wl.cwt(TIMES), part="phases")
