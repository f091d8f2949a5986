import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

import wavelab as wl
from wavelab.plot._curves import _Curve


def ink(draw, xlim):
    canvas = FigureCanvasAgg(Figure((3, 2)))
    draw(ax := canvas.figure.add_axes((0.1, 0.1, 0.8, 0.8)))
    ax.set(xlim=xlim, ylim=(-4, 4))
    ax.set_axis_off()
    canvas.draw()
    return 1 - np.asarray(canvas.buffer_rgba())[..., 0] / 255


@pytest.mark.parametrize("xlim", [(0, 2400), (600, 1500), (-900, 3000)])
def test_a_dense_curve_is_painted_where_a_line_would_be(xlim, rng, monkeypatch):
    x = rng.normal(size=2400) * np.linspace(0, 2, 2400)
    stroked = ink(lambda ax: ax.plot(x, color="black", lw=1.2), xlim)
    monkeypatch.delattr(_Curve.__base__, "draw")  # so that it cannot be stroked
    painted = ink(lambda ax: wl.plot.signal(x, ax=ax, color="black"), xlim)
    assert abs(painted - stroked).sum() < 0.15 * stroked.sum()


@pytest.mark.parametrize("masked", [False, True])
def test_a_gap_stays_open_and_a_spike_beside_it_is_kept(masked):
    x = np.zeros(10**5)
    x[54_321], x[54_322] = np.nan, 9
    (line,) = wl.plot.signal(np.ma.masked_invalid(x) if masked else x).lines
    times, values = line.get_data()
    assert (times[np.isnan(values)], times[values == 9]) == (54_321, 54_322)
    assert len(times) < 4000
