"""Stachura and Hunter, §2: the equations for the filter coefficients, and Table 1."""

import itertools

import mpmath
import numpy as np
import pytest
import sympy as sp

import wavelab as wl
from wavelab.wavelets.filters._daubechies import daubechies_filter

R2, R3, R5 = sp.sqrt(2), sp.sqrt(3), sp.sqrt(5)
R = sp.sqrt(10 + 4 * sp.sqrt(10))
TABLE_1 = {
    1: [1 / R2, 1 / R2],
    2: [tap / (4 * R2) for tap in (1 + R3, 3 + R3, 3 - R3, 1 - R3)],
    3: [
        (R2 + 2 * R5 + R) / 32,
        (5 * R2 + 2 * R5 + 3 * R) / 32,
        (5 * R2 - 2 * R5 + R) / 16,
        (5 * R2 - 2 * R5 - R) / 16,
        (5 * R2 + 2 * R5 - 3 * R) / 32,
        (R2 + 2 * R5 - R) / 32,
    ],
}
DAUB8 = [0.23037781330889673, 0.7148465705529157, 0.6308807679298589, -0.027983769416859854]
DAUB8 += [-0.18703481171909309, 0.030841381835560764, 0.0328830116668852, -0.010597401785069032]


def equations(a, root2):
    """The left sides less the right sides of (1), (2) and (3)."""
    taps, N = list(enumerate(a)), len(a) // 2
    return [
        sum(a) - root2,
        *(sum(u * v for u, v in zip(a, a[2 * n :], strict=False)) - int(n == 0) for n in range(N)),
        *(sum((-1) ** j * j**m * u for j, u in taps) for m in range(N)),
    ]


@pytest.mark.parametrize("N", TABLE_1)
def test_table_1_closed_forms(N):
    assert [sp.expand(e) for e in equations(TABLE_1[N], R2)] == [0] * (2 * N + 1)
    assert list(wl.wavelet(f"daub{2 * N}").rec_lo) == [float(tap.n(30)) for tap in TABLE_1[N]]


def test_table_1_daub8():
    error = abs(wl.wavelet("daub8").rec_lo - DAUB8)
    assert error[1:].max() < 2e-16
    # The text reads ...889673 for a_0, whose digits are ...889650.
    assert 2e-16 < error[0] < 3e-16


@pytest.mark.parametrize("N", [1, 2, 4, 10, 38])
def test_equations_1_to_4(N):
    a = daubechies_filter(N, 120)
    assert len(a) == 2 * N and all(a)
    np.testing.assert_allclose(wl.wavelet(f"db{N}").rec_lo, np.array(a, float), atol=1e-15)
    with mpmath.workdps(150):
        assert max(map(abs, equations(a, mpmath.sqrt(2)))) < 1e-50


def test_only_haar_is_a_unique_solution():
    for N, expected in (1, [TABLE_1[1]]), (2, [TABLE_1[2], TABLE_1[2][::-1]]):
        a = sp.symbols(f"a:{2 * N}")
        found = np.array(sp.solve(equations(a, R2), a), float)
        np.testing.assert_allclose(
            sorted(found.tolist()), sorted(np.array(expected, float).tolist())
        )


@pytest.mark.parametrize("N", [2, 3, 4, 5, 6])
def test_each_choice_of_zeros_is_another_solution(N):
    choices = map("".join, itertools.product("01", repeat=N // 2))
    solutions = {tuple(map(float, daubechies_filter(N, 20, choice))) for choice in choices}
    assert len(solutions) == 2 ** (N // 2)
    for a in solutions:
        np.testing.assert_allclose(equations(a, np.sqrt(2)), 0, atol=1e-11)


@pytest.mark.parametrize("N", [1, 2, 3, 4])
def test_definition_2_2(N):
    w, j = wl.wavelet(f"daub{2 * N}"), np.arange(2 * N)
    x, step = np.linspace(-1, 2 * N, 256 * (2 * N + 1) + 1, retstep=True)
    fine = np.sqrt(2) * w.phi(2 * x[:, None] - j)
    np.testing.assert_allclose(fine @ w.rec_lo, w.phi(x), atol=1e-12)
    np.testing.assert_allclose(fine @ ((-1) ** j * w.rec_lo[::-1]), w.psi(x), atol=1e-12)
    assert not w.psi(x)[(x < 0) | (x > 2 * N - 1)].any()
    assert w.phi(x).sum() * step == pytest.approx(1)
    np.testing.assert_allclose(x ** np.arange(N)[:, None] @ w.psi(x) * step, 0, atol=1e-10)


@pytest.mark.parametrize("name", ["daub2", "daub6"])
def test_definition_2_1_orthonormal_shifts(name):
    x = np.arange(0, 5, 2.0**-10)
    shifts = wl.wavelet(name).phi(x - np.arange(5)[:, None])
    np.testing.assert_allclose(shifts @ shifts[0] * 2.0**-10, np.eye(5)[0], atol=1e-5)
