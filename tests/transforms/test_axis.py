"""`cwt` and `packets` along one axis of an array of signals."""

import numpy as np
import pandas as pd
import pytest
import pywt
from numpy.testing import assert_allclose, assert_array_equal

import wavelab as wl


@pytest.mark.parametrize("axis", [0, 1, -1])
@pytest.mark.parametrize("name", ["morlet", "mexh"])
def test_cwt_treats_each_signal_on_its_own(rng, axis, name):
    signals = rng.normal(size=(2, 3, 50))
    x = np.moveaxis(signals, -1, axis)
    t, one = wl.cwt(x, wavelet=name, axis=axis), wl.cwt(signals[1, 2], wavelet=name)
    assert t.coefficients.shape == pywt.cwt(x, t.scales, "mexh", axis=axis)[0].shape
    for part in "coefficients", "amplitude", "cone":
        rows = np.moveaxis(getattr(t, part), axis % 3 + 1, -1)[:, 1, 2]
        assert_array_equal(rows, getattr(one, part))
    assert len(t.times) == 50
    assert_allclose(t.inverse(), x, atol=1e-9)


@pytest.mark.parametrize("axis", [0, 1, -1])
@pytest.mark.parametrize("name", ["haar", "db3"])
def test_packets_give_the_nodes_of_pywavelets(rng, axis, name):
    x = np.moveaxis(rng.normal(size=(2, 3, 50)), -1, axis)
    tree = wl.packets(x, name, 3, axis=axis)
    theirs = pywt.WaveletPacket(x, name, "periodization", 3, axis=axis % 3)
    basis = tree.basis([(1, 0), (2, 2), (3, 6), (3, 7)])
    for node in tree[2, 2], basis[2, 2], tree.coefficients(2)[2]:
        assert_allclose(node, theirs["da"].data, atol=1e-12)
    assert_allclose(basis.map(lambda c: 2 * c).inverse(), 2 * x, atol=1e-12)
    assert_allclose(sum(tree.component(*node) for node in basis.nodes), x, atol=1e-12)
    assert basis.cost("l1") == pytest.approx(abs(basis.to_array()).sum())


def test_signals_share_the_basis_that_is_cheapest_for_all():
    spike, flat = np.eye(8)[0], np.ones(8)
    assert wl.packets([9 * spike, flat]).best_basis("l1").nodes == [(0, 0)]
    assert (3, 0) in wl.packets([spike, 9 * flat]).best_basis("l1").nodes


def test_a_table_runs_down_its_rows(rng):
    table = pd.DataFrame(rng.normal(size=(64, 2)), columns=["a", "b"])
    assert_array_equal(wl.cwt(table, [4]).coefficients[..., 1], wl.cwt(table.b, [4]).coefficients)
    assert_array_equal(wl.packets(table)[1, 1][:, 1], wl.packets(table.b)[1, 1])


def test_what_is_for_one_signal_says_so():
    t, tree = wl.cwt(np.eye(32)), wl.packets(np.eye(32))
    basis = tree.basis(1)
    calls = (t.holder, 9), (wl.plot.scalogram, t), (wl.plot.packet_tree, tree)
    for call, argument in (*calls, (wl.plot.tiling, basis), (basis.series, 0.5)):
        with pytest.raises(ValueError, match="is for one signal"):
            call(argument)
