import numpy as np
import pytest

import wavelab as wl


def tallest(line):
    x, y = line.get_data()
    return x[np.nanargmax(abs(y - y[0]))]


def test_an_impulse_is_drawn_at_its_true_time():
    ax = wl.plot.coefficients(wl.wavedec(np.eye(256)[128], "db8", level=3))
    assert [abs(tallest(line) - 128) <= 4 for line in ax.lines[1:]] == [True] * 4


def test_rows_carry_their_bands_in_hertz():
    ax = wl.plot.components(wl.wavedec(np.arange(64), "db2", level=2, fs=128))
    labels = [label.get_text() for label in ax.get_yticklabels()]
    assert labels == ["a2: 0–16", "d2: 16–32", "d1: 32–64"]
    assert "Hz" in ax.get_ylabel() and ax.get_xlabel() == "time (s)"


@pytest.mark.parametrize("picture", [wl.plot.coefficients, wl.plot.components])
def test_rounding_error_is_not_magnified(picture):
    ax = picture(wl.wavedec(np.arange(64.0), "db2", "smooth", 2), rescale=True)
    assert np.nanmax(abs(ax.lines[-1].get_ydata() + 2)) == 0


def test_a_long_signal_is_thinned():
    ax = wl.plot.coefficients(wl.wavedec(np.sin(np.arange(2**18)), "db2", level=2))
    assert max(len(line.get_xdata()) for line in ax.lines) < 10_000


def test_filters_show_the_taps_and_the_gain():
    low, _, response = wl.plot.filters("haar")
    np.testing.assert_allclose(low.lines[-1].get_ydata()[1::3], [0.5**0.5] * 2)
    omega, gain = response.lines[0].get_data()
    np.testing.assert_allclose(gain, np.cos(omega / 2), atol=1e-15)
    assert len(wl.plot.filters("bior2.2")[2].lines) == 4
    assert np.nanmax(wl.plot.filters("shannon")[0].lines[-1].get_ydata()) == pytest.approx(
        0.5**0.5, abs=1e-3
    )


def test_the_mosaic_puts_a_horizontal_edge_at_the_bottom_left():
    x = np.zeros((8, 8, 3))
    x[3:] = 1
    ax = wl.plot.mosaic(wl.wavedec2(x, "haar", level=1, axes=(0, 1)))
    expected = np.zeros((8, 8))
    expected[5, :4] = -1
    np.testing.assert_allclose(ax.images[0].get_array(), expected)
    assert len(ax.figure.axes) == 1


def test_the_wrong_kind_of_result_is_explained():
    image = np.ones((8, 8))
    with pytest.raises(ValueError, match="mosaic"):
        wl.plot.coefficients(wl.wavedec2(image, "haar"))
    with pytest.raises(ValueError, match="wavedec2"):
        wl.plot.mosaic(wl.wavedec(image, "haar"))
    with pytest.raises(ValueError, match="stationary"):
        wl.plot.mosaic(wl.swt2(image, "haar"))
    with pytest.raises(TypeError, match="complex"):
        wl.plot.components(wl.wavedec([1j, 2], "haar"))
