"""Jawerth and Sweldens, §12. Their ψ^L_{e_1, ..., e_L} is our W_n with n = Σ e_i 2^(i−1)."""

from itertools import product

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import circulant

import wavelab as wl


def number(digits):
    return sum(e << i for i, e in enumerate(digits))


def atoms(name, size, nodes):
    """The vectors of a basis, as rows."""
    basis = wl.packets(np.zeros(size), name, level=3).basis(nodes)
    return np.array([basis.from_array(unit).inverse() for unit in np.eye(size)])


def fourier(values, t, omega):
    return np.exp(-1j * np.outer(omega, t)) @ values * (t[1] - t[0])


def m(e, w, omega):
    taps = w.rec_hi if e else w.rec_lo
    return np.exp(-1j * np.outer(omega, np.arange(len(taps)))) @ taps / np.sqrt(2)


def test_the_splitting_trick_gives_a_riesz_basis():
    # Shifted hat functions have these inner products, and the Riesz bounds 1/3 and 1.
    gram = circulant([2 / 3, 1 / 6] + 29 * [0] + [1 / 6])

    def bounds(name, depth):
        split = atoms(name, 32, depth)
        return np.linalg.eigvalsh(split @ gram @ split.T)[[0, -1]]

    for name, depth in product(["haar", "db2"], [1, 3]):
        assert_allclose(bounds(name, depth), [1 / 3, 1])
    # Filters that are not orthogonal give a basis too, but each split loosens its bounds.
    lower, upper = np.transpose([bounds("bior2.2", depth) for depth in (1, 2, 3)])
    assert lower.min() > 0 and np.all(np.diff(upper / lower) > 0)


def test_the_fourier_transform_of_a_packet_is_a_product_of_filters():
    w, omega = wl.wavelet("db2"), np.array([0.7, 3.0, 9.0, 20.0])
    t = np.arange(3 * 64) / 64
    # Sums over grids of step 1/64 and 1/8 obey the identity exactly, as the integrals do.
    phi_hat = fourier(w.phi(t[::8]), t[::8], omega / 8)
    for digits in product((0, 1), repeat=3):
        filters = np.prod([m(e, w, omega / 2**i) for i, e in enumerate(digits, 1)], axis=0)
        packet_hat = fourier(wl.packet_function(number(digits), t, w), t, omega)
        assert_allclose(packet_hat, filters * phi_hat, atol=1e-13)


def test_phi_and_psi_are_packets_only_if_m_0_is_the_low_pass_filter():
    w, t, zero = wl.wavelet("db2"), np.arange(48) / 16, np.zeros(1)
    assert_allclose(wl.packet_function(number([0, 0, 0]), t, w), w.phi(t), atol=1e-14)
    assert_allclose(wl.packet_function(number([1, 0, 0]), t, w), w.psi(t), atol=1e-14)
    # The text's m_e = H^e G^(1 − e) makes m_0 = G, and then ψ_{0,...,0} has integral 0, not 1.
    assert_allclose([m(0, w, zero), m(1, w, zero)], [[1], [0]], atol=1e-15)


@pytest.mark.parametrize(
    ("packets", "nodes"),
    [
        ([(0,), (1, 1), (0, 0, 1), (1, 0, 1)], [(1, 0), (3, 4), (3, 5), (2, 3)]),
        ([(0, 0, 0), (1, 0, 0), (1, 0), (1,)], [(3, 0), (3, 1), (2, 1), (1, 1)]),
    ],
    ids=["bold", "dashed"],
)
def test_figure_4_bases_of_v3(packets, nodes):
    assert wl.packets(range(8)).basis([(len(e), number(e)) for e in packets]).nodes == nodes
    x = np.arange(8) / 8
    functions = [
        2 ** ((3 - depth) / 2) * wl.packet_function(n, 2 ** (3 - depth) * x - k)
        for depth, n in nodes
        for k in range(2 ** (3 - depth))
    ]
    assert_allclose(np.inner(functions, functions) / 8, np.eye(8), atol=1e-14)
    assert_allclose(atoms("haar", 8, nodes) * np.sqrt(8), functions, atol=1e-14)


def test_the_dual_packets_follow_the_same_procedure():
    nodes = [(1, 0), (3, 4), (3, 5), (2, 3)]
    assert_allclose(
        atoms("bior2.2", 32, nodes) @ atoms("rbio2.2", 32, nodes).T, np.eye(32), atol=1e-13
    )


def test_a_split_halves_the_band():
    tree = wl.packets(np.eye(512)[0], "db20", level=3)
    frequencies = np.fft.rfftfreq(512)
    for depth, n in tree.nodes(1) + tree.nodes(2) + tree.nodes(3):
        (low, high), parent = tree.band(depth, n), tree.band(depth - 1, n // 2)
        assert {low, high} < {*parent, sum(parent) / 2}
        unit = tree.basis(depth).from_array(np.eye(512)[n * (512 >> depth)])
        power = np.abs(np.fft.rfft(unit.inverse())) ** 2
        assert power[(low <= frequencies) & (frequencies <= high)].sum() > 0.7 * power.sum()


def test_the_tree_has_m_log_m_entries_and_a_basis_m(rng):
    tree = wl.packets(rng.normal(size=64))
    assert sum(tree.coefficients(depth).size for depth in range(1, tree.level + 1)) == 64 * 6
    assert tree.best_basis().to_array().size == 64
