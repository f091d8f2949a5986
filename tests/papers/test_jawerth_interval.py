"""Jawerth and Sweldens, §11: wavelets on an interval.

The constructions here follow the paper, from the inner products of the cut scaling functions. The
library goes another way, from the coordinates of polynomials.
"""

from math import comb

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import block_diag

import wavelab as wl

X = (np.arange(2048) + 0.5) / 2048
DB2 = wl.wavelet("db2")


def largest_details(f, mode):
    c = wl.wavedec(f, "sym4", mode, 1)
    return abs(c.detail(1)).max()


def refinement(taps):
    """The shifts −2N + 2 to 0 in terms of the finer shifts −2N + 2 to 2N − 1, on x ≥ 0."""
    shifts = range(2 - len(taps), len(taps))
    return np.array(
        [[dict(enumerate(taps)).get(m - 2 * k, 0) for m in shifts] for k in shifts if k <= 0]
    )


def gram_schmidt(rows):
    R = np.linalg.qr(rows.T, mode="r")
    return R.T * np.sign(np.diag(R))


def stump_matrix(h):
    """The cut functions in terms of Meyer's orthonormal ones."""
    H, whole = refinement(h), np.eye(len(h) - 1)
    C = whole
    for _ in range(150):
        C = gram_schmidt(H @ block_diag(C, whole))
    return C


def one_step(w, n, precondition=False):
    return wl.wavedec(np.eye(n), w, "interval", 1, precondition=precondition).to_array().T


def test_padding_with_zeros_gives_a_constant_details():
    assert largest_details(X**0, "zero") > 0.1
    assert largest_details(X**0, "periodization") < 1e-14


def test_periodising_gives_a_ramp_a_jump_and_reflecting_a_corner():
    half = (np.arange(1024) + 0.5) / 1024
    for mode, ratio in ("periodization", 1), ("symmetric", 2):
        assert largest_details(half, mode) / largest_details(X, mode) == pytest.approx(ratio, 0.01)
    assert largest_details(X, "interval") < 1e-14


def test_equation_38_is_the_basis_of_the_periodic_transform():
    def periodised(j):
        pieces = [[DB2.phi(2**j * (X + m) - k) for m in range(3)] for k in range(2**j)]
        return 2 ** (j / 2) * np.sum(pieces, axis=1)

    assert_allclose(periodised(0), 1)
    assert_allclose(periodised(2) @ periodised(2).T / len(X), np.eye(4), atol=1e-4)
    # Periodization numbers the fine functions from one place earlier.
    low = wl.wavedec(np.eye(8), DB2, "periodization", 1, axis=0)[0]
    assert_allclose(low @ np.roll(periodised(3), -1, axis=0), periodised(2), atol=1e-12)


@pytest.mark.parametrize("N", [2, 3])
def test_equations_39_to_41_and_the_three_sets(N):
    w, j, shifts = wl.wavelet(f"db{N}"), 4, np.arange(-2 * N, 18)
    x = np.arange(0, 2 * N - 1, 1 / 16)
    finer = [w.phi(2 * x - k) for k in range(2 * N)]
    assert_allclose(w.phi(x), np.sqrt(2) * w.rec_lo @ finer, atol=1e-13)

    values = 2 ** (j / 2) * w.phi(2**j * X - shifts[:, None])
    meets = abs(values).max(axis=1) > 0
    assert list(shifts[meets]) == list(range(2 - 2 * N, 2**j))
    gram = values[meets] @ values[meets].T / len(X)
    stumps = 2 * N - 2
    left = (stump_matrix(w.rec_lo) @ stump_matrix(w.rec_lo).T)[:-1, :-1]
    # What one end cuts off, the other keeps.
    expected = block_diag(left, np.eye(2**j - stumps), np.eye(stumps) - left)
    assert_allclose(gram, expected, atol=1e-3)


@pytest.mark.parametrize("N", [2, 3, 4])
def test_equation_42_needs_only_n_minus_one_wavelets_at_an_end(N):
    w = wl.wavelet(f"db{N}")
    C = stump_matrix(w.rec_lo)
    finer = block_diag(C, np.eye(2 * N - 1))
    e = np.linalg.solve(C, refinement(w.rec_lo) @ finer)
    stumps = (refinement(w.rec_hi) @ finer)[:-1]
    assert np.linalg.matrix_rank(stumps - stumps @ e.T @ e, tol=1e-7) == N - 1


@pytest.mark.parametrize("N", [2, 3, 4])
def test_meyers_condition_numbers(N):
    w, x = wl.wavelet(f"db{N}"), (np.arange(1024 * (2 * N - 1)) + 0.5) / 1024
    by_quadrature = np.linalg.cond(w.phi(x - np.arange(2 - 2 * N, 1)[:, None]))
    assert np.linalg.cond(stump_matrix(w.rec_lo)) == pytest.approx(by_quadrature, rel=0.01)
    assert by_quadrature > 20 * 50 ** (N - 2)


@pytest.mark.parametrize("right", [False, True])
@pytest.mark.parametrize("N", range(2, 7))
def test_the_dyadic_construction_gives_the_librarys_filters(N, right):
    w = wl.wavelet(f"db{N}")
    h, step = w.rec_lo[:: -1 if right else 1], one_step(w, 32)[:16]
    sums = np.array([[comb(-k, i) for k in range(2 - 2 * N, 1)] for i in reversed(range(N))])
    C = stump_matrix(h)
    weights = np.linalg.solve(gram_schmidt(sums @ C), sums)
    on_stumps, on_whole = np.hsplit(weights @ refinement(h), 2)
    expected = np.hstack([on_stumps @ C @ (weights @ C).T, on_whole])
    assert_allclose((step[::-1, ::-1] if right else step)[:N, : 3 * N - 1], expected, atol=1e-8)


def test_the_edge_filters_of_db2_are_the_published_ones():
    # Cohen, Daubechies and Vial (1993). The sign of a wavelet is a convention.
    left = [
        [0.603332511928053, 0.690895531839104, -0.398312997698228, 0, 0],
        [
            0.0375174604524466,
            0.457327659851769,
            0.850088102549165,
            0.223820356983114,
            -0.129222743354319,
        ],
        [-0.796543516912183, 0.546392713959015, -0.258792248333818, 0, 0],
    ]
    right = [
        [
            0.443149049637559,
            0.767556669298114,
            0.374955331645687,
            0.190151418429955,
            -0.194233407427412,
        ],
        [0, 0, 0.230389043796969, 0.434896997965703, 0.870508753349866],
    ]
    step = one_step(DB2, 16)
    assert_allclose(step[[0, 1, 8], :5], left, atol=1e-13)
    assert_allclose(step[[6, 7], -5:], right, atol=1e-13)


@pytest.mark.parametrize("N", range(2, 7))
def test_the_dyadic_spaces_have_dimension_two_to_the_j_and_hold_the_polynomials(N):
    powers = np.linspace(-1, 1, 128) ** np.arange(N)[:, None]
    c = wl.wavedec(powers, f"db{N}", "interval", 3)
    assert [part.shape[1] for part in c] == [16, 16, 32, 64]
    assert_allclose(c.map_details(np.zeros_like).inverse(), powers, atol=1e-9)


def test_preconditioning_costs_orthogonality_at_the_ends_only():
    step = one_step(DB2, 16, precondition=True)
    gram = step.T @ step
    assert_allclose(gram[2:-2], np.eye(16)[2:-2], atol=1e-14)
    # A constant's energy at an end is the length that the edge stands for: 1/2 + ∫ x φ on the left.
    centre = (3 - np.sqrt(3)) / 2
    assert (gram[:2, :2].sum(), gram[-2:, -2:].sum()) == pytest.approx((0.5 + centre, 3.5 - centre))
