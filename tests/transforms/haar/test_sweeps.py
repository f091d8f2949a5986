import tracemalloc
from fractions import Fraction

import numpy as np
import pytest
import pywt
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.collections import PolyCollection
from numpy.testing import assert_allclose, assert_array_equal

import wavelab as wl
from wavelab.plot._parts import outline

LAYOUTS = ["ordered", "in-place"]
fraction_lists = st.integers(0, 4).flatmap(
    lambda n: st.lists(st.fractions(max_denominator=50), min_size=2**n, max_size=2**n)
)


@given(fraction_lists, st.sampled_from(LAYOUTS))
def test_fractions_are_exact(samples, layout):
    s = wl.haar_sweeps(samples, layout)
    assert s.coefficients[0] == sum(samples) / len(samples) and list(s.inverse()) == samples
    assert all(type(value) is Fraction for stage in s.stages for value in stage)


def test_sweeps_are_the_haar_transform_rescaled(rng):
    x = rng.normal(size=256)
    s, peer = wl.haar_sweeps(x), pywt.wavedec(x, "haar")
    for j in range(1, 9):
        assert_allclose(s.details(j) * 2 ** (j / 2), peer[-j], atol=1e-13)


def test_in_place_needs_no_second_array(rng):
    x = rng.normal(size=2**18)
    original = x.copy()
    tracemalloc.start()
    wl.sweep_in_place(x)
    wl.sweep_in_place(x, inverse=True)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < x.nbytes / 8
    assert_allclose(x, original, atol=1e-13)


@pytest.mark.parametrize("x", [[1.0, 2], np.arange(4), np.ones(3), np.array([1, np.nan])])
def test_a_refused_array_is_left_as_it_was(x):
    before = np.array(x)
    with pytest.raises((TypeError, ValueError), match=r"writable|power of two|sample 1 is NaN"):
        wl.sweep_in_place(x)
    assert_array_equal(x, before)


def test_another_length_is_told_what_to_do():
    with pytest.raises(ValueError, match=r"there are 6.*x\[:4\].*pad to 8.*wavedec"):
        wl.haar_sweeps(range(6))


def test_a_changed_copy_inverts():
    s = wl.haar_sweeps([1, 5, 4, 6])
    assert_array_equal(s.from_array([4, -1, 0, 0]).inverse(), [3, 3, 5, 5])
    assert_array_equal(s.inverse(), [1, 5, 4, 6])
    thirds = wl.haar_sweeps([Fraction(1), 5]).map(lambda c: c / 3)
    assert list(thirds.inverse()) == [Fraction(1, 3), Fraction(5, 3)]


def test_formula_in_latex():
    s = wl.haar_sweeps([Fraction(0), 1])
    assert s.formula(latex=True) == r"1/2\,\varphi_{[0, 1)} - 1/2\,\psi_{[0, 1)}"


def test_step_function_edges():
    f = wl.step_function([Fraction(1, 3), 2], times=[0, 2])
    assert list(f([-1, 0, 2, 3.9, 4])) == [0, Fraction(1, 3), 2, 2, 0]
    with pytest.raises(ValueError, match=r"times\[2\] is not later"):
        wl.step_function([1, 2], times=[0, 1, 1])


def test_the_steps_of_a_signal_stand_at_its_own_times():
    f = wl.step_function(wl.data.Signal([1, 5, 4], fs=2, start=10))
    assert_array_equal(f.edges, [10, 10.5, 11, 11.5])


def test_pictures_show_the_numbers():
    s = wl.haar_sweeps([1, 5, 4, 6], "in-place")
    last_row = [path for c in wl.plot.stages(s).collections[:-1] for path in c.get_paths()][-4:]
    for path, word in zip(last_row, ["4", "−2", "−1", "−1"], strict=True):
        assert_array_equal(path.vertices, outline(word, word == "4").vertices)
    rows = [c.get_paths() for c in wl.plot.expansion(s).collections if type(c) is PolyCollection]
    # An outline leaves its baseline, has two corners to a step, comes back, and closes.
    steps = [np.hstack([p.vertices[1:-2:2, 1] - p.vertices[0, 1] for p in row]) for row in rows]
    heights = [np.repeat(row, 4 // len(row)) for row in steps]
    assert_allclose([sum(heights[:-1]), heights[-1]], [[1, 5, 4, 6]] * 2)


def test_the_last_step_is_as_wide_as_the_one_before():
    assert wl.step_function([1, 5, 4], times=[0, 1, 4]).edges.tolist() == [0, 1, 4, 7]
