import numpy as np
import pytest
from matplotlib.colors import to_hex
from numpy.testing import assert_allclose

import wavelab as wl
from wavelab.plot._parts import outline


def brightest(ax):
    """The time and frequency at the middle of the strongest tile."""
    image = ax.images[0]
    values, (left, right, bottom, top) = image.get_array(), image.get_extent()
    row, column = (np.argwhere(values == values.max()).mean(axis=0) + 0.5) / values.shape
    return left + column * (right - left), bottom + row * (top - bottom)


@pytest.mark.parametrize("wavelet", ["haar", "db8", "db20", "bior4.4"])
def test_every_tile_sits_at_the_time_of_its_function(wavelet):
    basis, ax = wl.packets(np.zeros(512), wavelet, level=3).basis(3), wl.plot.panels()
    for n in range(8):
        single = basis.from_array(np.eye(512)[64 * n + 30])
        centre = np.average(np.arange(512) + 0.5, weights=single.inverse() ** 2)
        ax.clear()
        time, frequency = brightest(wl.plot.tiling(single, ax=ax))
        assert abs(time - centre) <= 8
        assert frequency == pytest.approx(np.mean(basis.tree.band(3, n)))


def test_a_60_hz_tone_is_drawn_between_56_and_64_hz():
    tone = wl.data.Signal(
        np.sin(2 * np.pi * 60 * np.arange(200) / 128), 128, time_unit="s", start=5
    )
    ax = wl.plot.tiling(wl.packets(tone, "db8", level=3).basis(3))
    assert brightest(ax)[1] == 60
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("time (s)", "frequency (Hz)")
    assert_allclose([*ax.get_xlim(), *ax.get_ylim()], [5, 5 + 200 / 128, 0, 64])
    assert len(ax.figure.axes) == 1


def test_shades_are_decibels_of_energy():
    ax = wl.plot.tiling(wl.packets([10, -1, 0.1, 0]).basis(0), decibels=60)
    assert_allclose(ax.images[0].get_array(), [[0, -20, -40, -60]])


@pytest.mark.parametrize("depth", [0, 12])
def test_a_tile_smaller_than_a_pixel_is_not_lost(depth):
    basis = wl.packets(np.zeros(2**16), level=12).basis(depth)
    values = np.zeros(2**16)
    values[40_003] = 1
    ax = wl.plot.tiling(basis.from_array(values))
    n, k = divmod(40_003, 2**16 >> depth)
    time, frequency = brightest(ax)
    assert ax.images[0].get_array().size < 300_000
    assert time == pytest.approx((k + 0.5) * 2**depth, abs=128)
    assert frequency == pytest.approx(np.mean(basis.tree.band(depth, n)), abs=0.002)


@pytest.mark.parametrize(("order", "numbers"), [("frequency", "0132"), ("natural", "0123")])
def test_the_tree_marks_the_nodes_of_a_basis(order, numbers):
    ax = wl.plot.packet_tree(wl.packets(range(4)).basis([(1, 0), (2, 2), (2, 3)]), order=order)
    assert [*ax.collections[0].get_paths()] == [*map(outline, "001" + numbers)]
    colours = [[to_hex(c).upper() for c in row] for row in ax.images[0].get_array()]
    assert colours[1][:2] == 2 * [wl.plot.APPROXIMATION]
    assert colours[2][2:] == 2 * [wl.plot.DETAIL]
    assert set(colours[0] + colours[1][2:] + colours[2][:2]) == {"#E8E8E8"}


def test_the_numbers_can_be_left_out():
    assert not wl.plot.packet_tree(wl.packets(range(4)), numbers=False).collections[0].get_paths()


def test_the_whole_tree_is_shaded_by_energy():
    ax = wl.plot.packet_tree(wl.packets([1, 5, 4, 6]))
    assert_allclose(78 * ax.images[0].get_array(), [4 * [78], [68, 68, 10, 10], [64, 4, 1, 9]])


def test_a_complex_signal_is_drawn_by_its_energy():
    real, turned = (wl.packets(np.arange(9) * unit).basis(2) for unit in (1, 1j))
    assert_allclose(*(wl.plot.tiling(basis).images[0].get_array() for basis in (real, turned)))
