import numpy as np
import pytest
import pywt
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import wavelab as wl
from wavelab.wavelets.filters._meyer_and_splines import FAMILIES


@pytest.mark.parametrize("wavelet", ["haar", "db4", "sym5", "coif2", "bior2.2", "rbio3.5"])
@pytest.mark.parametrize("length", [16, 37, 256])
def test_nodes_agree_with_pywavelets(wavelet, length, rng):
    x = rng.normal(size=length)
    tree, peer = wl.packets(x, wavelet, level=4), pywt.WaveletPacket(x, wavelet, "periodization", 4)
    for depth in range(1, 5):
        for order, theirs in [("natural", "natural"), ("frequency", "freq")]:
            expected = [node.data for node in peer.get_level(depth, theirs)]
            assert_allclose(tree.coefficients(depth, order), expected, atol=1e-9)
            assert_allclose([tree[node] for node in tree.nodes(depth, order)], expected, atol=1e-9)


@pytest.mark.parametrize("wavelet", sorted(FAMILIES))
def test_wavelets_beyond_pywavelets_reconstruct(wavelet, rng):
    x = rng.normal(size=64)
    basis = wl.packets(x, wavelet, level=3).basis([(1, 0), (2, 3), (3, 4), (3, 5)])
    assert_allclose(basis.inverse(), x, atol=1e-7)


@given(st.integers(2, 90), st.sampled_from(["haar", "db3", "bior2.2"]), st.randoms())
def test_any_length_comes_back_from_any_basis_and_from_its_parts(length, wavelet, random):
    x = np.random.default_rng(length).normal(size=length)
    tree = wl.packets(x, wavelet, level=min(length.bit_length() - 1, 4))

    def grow(depth, n):
        if depth == tree.level or random.random() < 0.3:
            return [(depth, n)]
        return grow(depth + 1, 2 * n + 1) + grow(depth + 1, 2 * n)

    nodes = grow(0, 0)
    assert_allclose(tree.inverse(), x, atol=1e-12)
    assert_allclose(tree.basis(nodes).inverse(), x, atol=1e-12)
    assert_allclose(sum(tree.component(*node) for node in nodes), x, atol=1e-12)


def test_the_wavelet_basis_is_the_wavelet_transform(rng):
    x = rng.normal(size=100)
    basis = wl.packets(x, "db2", level=3).basis("wavelet")
    expected = pywt.wavedec(x, "db2", "periodization", level=3)
    assert_allclose(basis.to_array(), np.concatenate(expected), atol=1e-13)
    for node, values in zip(basis.nodes, expected, strict=True):
        assert_allclose(basis[node], values, atol=1e-13)


def test_energy_is_kept():
    assert np.sum(wl.packets(range(1, 9), "db2", 3).basis(3).to_array() ** 2) == pytest.approx(204)


def test_a_60_hz_tone_is_found_in_node_4_and_labelled_56_to_64_hz():
    tone = np.sin(2 * np.pi * 60 * np.arange(256) / 128)
    tree = wl.packets(wl.data.Signal(tone, fs=128), "db8", level=3)
    assert np.argmax(np.sum(tree.coefficients(3) ** 2, axis=1)) == 4
    assert tree.band(3, 4) == (56, 64)
    assert tree.band(3, 4, fs=1) == wl.packets(tone, level=3).band(3, 4) == (7 / 16, 1 / 2)


def test_results_are_read_only_and_share_nothing_with_the_input():
    x = np.arange(8.0)
    tree = wl.packets(x)
    basis = tree.basis(0).from_array(x)
    x[:] = 0
    assert tree[0, 0][7] == basis[0, 0][7] == 7
    assert not any(a.flags.writeable for a in (tree[0, 0], tree[2, 1], basis[0, 0]))
    assert basis.inverse().flags.writeable and tree.component(0, 0).flags.writeable


@pytest.mark.parametrize("dtype", [np.float32, np.complex64, np.complex128])
@pytest.mark.parametrize("wavelet", ["haar", "db2"])
def test_precision_and_complex_values_are_kept(dtype, wavelet, rng):
    x = (rng.normal(size=32) * (1 + 2j if dtype != np.float32 else 1)).astype(dtype)
    tree = wl.packets(x, wavelet, level=3)
    back = tree.best_basis().inverse()
    assert tree[3, 5].dtype == back.dtype == tree.component(2, 1).dtype == dtype
    assert_allclose(back, x, atol=1e-5)


@pytest.mark.parametrize(
    ("length", "wavelet", "level"), [(8, "haar", 3), (1000, "db4", 7), (8, "db10", 1)]
)
def test_the_default_level_is_never_zero(length, wavelet, level):
    assert wl.packets(np.ones(length), wavelet).level == level


def test_a_tree_too_large_for_memory_is_refused_with_its_size():
    with pytest.raises(MemoryError, match=r"3\.12 GiB.*smaller level"):
        wl.packets(np.broadcast_to(1.0, 2**24), level=24)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda tree: wl.packets(range(8), level=10), r"10.*\b3\b"),
        (lambda tree: wl.packets([1, 2], "har"), "haar"),
        (lambda tree: tree[4, 0], "depth.*0 to 3"),
        (lambda tree: tree[2, 4], "0 to 3"),
        (lambda tree: tree[2, -1], "0 to 3"),
        (lambda tree: tree[2], r"pair \(depth, n\)"),
        (lambda tree: tree.band(1, 2), "0 to 1"),
        (lambda tree: tree.nodes(1, "freq"), "frequency"),
        (lambda tree: tree.basis("wavelets"), "Did you mean 'wavelet'"),
        (lambda tree: tree.basis(None), "list of pairs"),
        (lambda tree: tree.basis(1)[2, 0], "not in this basis"),
    ],
)
def test_bad_input_is_explained(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call(wl.packets(range(8)))


def test_the_bands_of_a_deep_level_rise_in_frequency_order():
    tree = wl.packets(np.ones(2**10), level=10, fs=2**11)
    assert [tree.band(*node)[0] for node in tree.nodes(10, "frequency")] == list(range(2**10))
