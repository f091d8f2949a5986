"""Luhanga and Luhanga's packet pyramid. Their node (j, n) is our (N − j, n), for 2^N samples."""

from contextlib import suppress
from functools import reduce
from itertools import combinations

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.linalg import block_diag

import wavelab as wl

R = np.sqrt(2)
TABLE_1 = [4, 6, 8, 10, 12, 14, 16, 18]
TABLE_2 = {
    3: [TABLE_1],
    2: [[5 * R, 9 * R, 13 * R, 17 * R], [-R, -R, -R, -R]],
    1: [[14, 30], [-4, -4], [-2, -2], [0, 0]],
    0: [[22 * R], [-8 * R], [-4 * R], [0], [-2 * R], [0], [0], [0]],
}
THETA = np.array([[1, 1], [1, -1]]) / R
W = wl.packet_function


def midpoints(count):
    return (np.arange(count) + 0.5) / count


def packet(j, n, t):
    """The functions (12) that live on [0, 1), as rows."""
    return 2 ** (j / 2) * W(n, 2**j * t - np.arange(2**j)[:, None])


def test_1_to_4_7_and_12_a_space_is_the_orthogonal_sum_of_its_children():
    t = midpoints(64)
    for j, n in [(1, 0), (3, 0), (2, 1), (2, 5)]:
        parent = packet(j, n, t) / 8
        children = np.vstack([packet(j - 1, 2 * n + e, t) for e in (0, 1)]) / 8
        assert_allclose(children @ children.T, np.eye(2**j), atol=1e-14)
        assert_allclose(children.T @ children, parent.T @ parent, atol=1e-14)


@pytest.mark.parametrize("name", ["haar", "db2"])
def test_5_and_8_to_11_two_scale_relations(name):
    w, t = wl.wavelet(name), np.arange(-8, 100) / 32
    for n in range(6):
        copies = W(n, 2 * t[:, None] - np.arange(len(w.rec_lo)), w)
        assert_allclose(W(2 * n, t, w), R * copies @ w.rec_lo, atol=1e-12)
        assert_allclose(W(2 * n + 1, t, w), R * copies @ w.rec_hi, atol=1e-12)


def test_6_has_the_opposite_sign_to_15b():
    h = wl.wavelet("haar").rec_lo
    printed = np.array([(-1) ** (1 - k) * h[1 - k] for k in (0, 1)])
    assert_allclose(printed, -THETA[1])
    assert_allclose(wl.wavelet("haar").rec_hi, THETA[1])


def test_13_and_18_to_21_coefficients_are_inner_products_times_root_m(rng):
    f = rng.normal(size=16)
    tree = wl.packets(f)
    for j in range(5):
        for n in range(2 ** (4 - j)):
            integrals = packet(j, n, midpoints(16)) @ f / 16
            assert_allclose(tree[4 - j, n], np.sqrt(16) * integrals, atol=1e-13)


def test_14_the_pyramid_with_a_longer_filter(rng):
    w = wl.wavelet("db2")
    tree = wl.packets(rng.normal(size=32), w, level=3)
    for depth, n in [(0, 0), (1, 1), (2, 2)]:
        parent = tree[depth, n]
        # Periodization centres four taps, so they start one place before 2k.
        windows = parent[(np.arange(0, len(parent), 2)[:, None] + np.arange(4) - 1) % len(parent)]
        assert_allclose(tree[depth + 1, 2 * n], windows @ w.rec_lo, atol=1e-14)
        assert_allclose(tree[depth + 1, 2 * n + 1], windows @ w.rec_hi, atol=1e-14)


def test_15_and_16_theta_makes_the_children(rng):
    tree = wl.packets(rng.normal(size=16))
    for depth, n in [(0, 0), (1, 1), (3, 6)]:
        children = [tree[depth + 1, 2 * n], tree[depth + 1, 2 * n + 1]]
        assert_allclose(children, THETA @ tree[depth, n].reshape(-1, 2).T, atol=1e-14)


def test_17_the_last_shift_is_needed():
    j, t = 2, midpoints(8)
    assert_array_equal(sum(W(0, 2**j * t - k) for k in range(2**j)), 1)
    assert sum(W(0, 2**j * t - k) for k in range(2**j - 1))[-1] == 0


def test_22_to_26_each_pair_of_factors_gives_the_next_level():
    h3, p4, h2, p8, h1 = (factor.toarray() for factor in wl.walsh_factors(8))
    for h in (h1, h2, h3):
        assert_allclose(h, block_diag(*4 * [THETA]))
    assert_array_equal(p8 @ np.arange(8), [0, 2, 4, 6, 1, 3, 5, 7])
    assert_array_equal(p4, block_diag(*2 * [np.eye(4)[[0, 2, 1, 3]]]))
    assert_allclose(h1 @ TABLE_1, np.transpose(TABLE_2[2]).ravel())
    assert_allclose(p8 @ h1 @ TABLE_1, np.ravel(TABLE_2[2]))
    assert_allclose(h2 @ p8 @ h1 @ TABLE_1, [14, -4, 30, -4, -2, 0, -2, 0], atol=1e-14)
    assert_allclose(p4 @ h2 @ p8 @ h1 @ TABLE_1, np.ravel(TABLE_2[1]), atol=1e-14)


@pytest.mark.parametrize("size", [2, 8, 128])
def test_27_to_30_the_product_is_the_transform_and_its_transpose_the_inverse(size, rng):
    f, factors = rng.normal(size=size), wl.walsh_factors(size)
    c = reduce(lambda a, b: a @ b, factors) @ f
    assert_allclose(c, wl.walsh(f), atol=1e-13)
    assert_allclose(c, wl.packets(f).coefficients(size.bit_length() - 1).ravel(), atol=1e-13)
    assert_allclose(reduce(lambda v, factor: factor.T @ v, factors, c), f, atol=1e-13)
    assert_allclose(wl.iwalsh(c), f, atol=1e-13)
    h = factors[0].toarray()
    assert_array_equal(h, h.T)
    assert_allclose(h @ h, np.eye(size), atol=1e-15)


def test_the_factors_hold_order_m_log_m_entries():
    for N in (3, 6, 10):
        assert sum(f.nnz for f in wl.walsh_factors(2**N)) == (3 * N - 1) * 2**N


def test_haar_packets_are_walsh_functions_in_paley_order():
    t = midpoints(64)
    rademacher = np.sign(np.sin(2 * np.pi * 2 ** np.arange(6)[:, None] * t))
    paley = [np.prod([rademacher[i] ** (n >> i & 1) for i in range(6)], axis=0) for n in range(64)]
    assert_array_equal([W(n, t) for n in range(64)], paley)
    assert_allclose(8 * wl.walsh(np.eye(64), axis=0), paley)


@pytest.mark.parametrize("m", range(4))
def test_31_the_series_at_each_level(m):
    t, j = np.arange(8) / 8, 3 - m
    total = sum(np.array(TABLE_2[j][n]) @ packet(j, n, t) for n in range(2**m)) / np.sqrt(8)
    assert_allclose(total, TABLE_1)
    assert_allclose(wl.packets(TABLE_1).basis(m).series(t), TABLE_1)


@pytest.mark.parametrize("name", ["haar", "db10"])
def test_32_the_bands_come_in_gray_code_order(name):
    loudest = []
    for band in range(8):
        tree = wl.packets(np.cos(np.pi * (band + 0.5) / 8 * np.arange(256) + 1), name, level=3)
        loudest.append(np.argmax(np.sum(tree.coefficients(3) ** 2, axis=1)))
        assert_allclose(
            tree.band(3, loudest[-1], fs=2 * np.pi), np.array([band, band + 1]) * np.pi / 8
        )
    assert loudest == [0, 1, 3, 2, 6, 7, 5, 4]


def test_tables_1_and_2_and_figure_2():
    tree = wl.packets(TABLE_1)
    for j, rows in TABLE_2.items():
        assert_allclose(tree.coefficients(3 - j), rows, atol=1e-14)


def test_the_two_zeros_belong_to_the_packets_not_the_wavelet_transform():
    tree = wl.packets(TABLE_1, level=2)
    assert tree.basis(2).cost("threshold", threshold=0) == 6
    assert tree.basis("wavelet").cost("threshold", threshold=0) == 8


def test_figure_1_the_rows_of_the_wavelet_transform():
    tree = wl.packets(TABLE_1)
    rows = [(3 - depth, n) for depth, n in tree.basis("wavelet").nodes]
    assert rows == [(0, 0), (0, 1), (1, 1), (2, 1)]
    with pytest.raises(ValueError, match="not a basis"):
        tree.basis([(3 - j, n) for j, n in [(2, 0), (1, 0), (0, 0), (0, 1)]])


def test_the_library_of_admissible_trees():
    def count(depth):
        tree = wl.packets(np.zeros(2**depth))
        nodes = [node for d in range(depth + 1) for node in tree.nodes(d)]
        # The library's own test of admissibility is put to every set whose sizes add up.
        sets = (c for size in range(2**depth + 1) for c in combinations(nodes, size))
        total = 0
        for chosen in (c for c in sets if sum(2.0**-d for d, _ in c) == 1):
            with suppress(ValueError):
                total += bool(tree.basis(chosen))
        return total

    assert [count(depth) for depth in (1, 2, 3)] == [2, 5, 26]


def test_33_the_expansion_in_a_tree_of_mixed_levels():
    t = np.arange(32) / 32
    printed = sum(c * R * 2 * W(0, 4 * t - k) for k, c in enumerate([5, 9, 13, 17]))
    printed = (printed - 2 * R * W(2, 2 * t) - 2 * R * W(2, 2 * t - 1)) / (2 * R)
    basis = wl.packets(TABLE_1).basis([(3 - j, n) for j, n in [(2, 0), (1, 2), (1, 3)]])
    assert_allclose(printed, np.repeat(TABLE_1, 4))
    assert_allclose(basis.series(t), printed)
    assert_allclose(basis.to_array(), [5 * R, 9 * R, 13 * R, 17 * R, -2, -2, 0, 0], atol=1e-14)


def test_34_and_35():
    t = np.arange(-4, 36) / 32
    assert_array_equal(W(2, 2 * t), W(1, 4 * t) + W(1, 4 * t - 1))
    assert_array_equal(W(2, 2 * t - 1), W(1, 4 * t - 2) + W(1, 4 * t - 3))
