import numpy as np
import pytest

import wavelab as wl


def test_the_dot_of_the_decay_curve_is_the_result(rng):
    result = wl.compress(rng.normal(size=4096).cumsum(), "db2", terms=777)
    (line,) = wl.plot.decay(result).lines
    np.testing.assert_allclose(line.get_xydata()[line.get_markevery()], [[777, result.error]])


def test_the_identity_is_drawn_as_a_diagonal():
    ax = wl.plot.operator(wl.compress_operator(np.eye(512), form="standard"))
    assert np.array_equal(~ax.images[0].get_array().mask, np.eye(256))
    assert ax.figure.axes == [ax]


def test_pictures_of_nothing_can_be_drawn():
    wl.plot.decay(wl.compress(np.zeros(8), terms=0)).figure.canvas.draw()
    ax = wl.plot.operator(wl.compress_operator(np.zeros((8, 8))))
    ax.figure.canvas.draw()
    assert ax.images[0].get_array().mask.all()


def test_burgers_shows_the_step_asked_for():
    flow = wl.burgers(np.sin(np.arange(64) * np.pi / 32), viscosity=0.05, duration=0.2, steps=4)
    top, bottom = wl.plot.burgers(flow, step=2)
    assert np.array_equal(top.lines[1].get_ydata(), flow.values[2])
    assert len(bottom.lines[0].get_xdata()) == flow.active[2].sum() - 1  # less the mean
    with pytest.raises(ValueError, match="to 4"):
        wl.plot.burgers(flow, step=5)
