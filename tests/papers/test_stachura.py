"""Stachura and Hunter, "A quantitative method for choosing optimal Daubechies wavelets" (2018)."""

from fractions import Fraction
from math import factorial

import numpy as np
import pytest
import pywt
import sympy

import wavelab as wl

ROOT3 = sympy.sqrt(3)
TABLE_2 = [1, 1.73205, 1.70112, 1.35907, 1.19308, 1.12634, 1.12161, 1.10919, 1.06982, 1.02596]
FINE_GRID = [1, 1.732051, 1.701137, 1.359178, 1.193089, 1.126345, 1.121622, 1.109187, 1.069828]
C4 = dict.fromkeys([1, 2, 3, 4], 1)


def filter_of(N):
    return np.array(pywt.Wavelet(f"db{N}").rec_lo)


def slope(errors):
    """The order of convergence of errors at successive scales."""
    return -np.polyfit(np.arange(len(errors)), np.log2(errors), 1)[0]


def wave(x):
    return np.sin(5 * x)


def cusp(alpha):
    return lambda x: np.minimum(abs(x - 0.5), 1) ** alpha


def test_definition_2_1_shifts_are_orthonormal():
    phi = wl.dyadic_values("db4", 10).values
    products = [phi[1024 * k :] @ phi[: len(phi) - 1024 * k] / 1024 for k in range(7)]
    assert products == pytest.approx(np.eye(7)[0], abs=1e-8)


@pytest.mark.parametrize("N", [1, 2, 5])
def test_definition_2_2_and_equation_5(N, rng):
    w, a, x = wl.wavelet(f"db{N}"), filter_of(N), rng.integers(-(2**30), N * 2**31, 99) / 2**30
    halves = np.sqrt(2) * w.phi(2 * x[:, None] - np.arange(2 * N))
    assert w.phi(x) == pytest.approx(halves @ a, abs=1e-13)
    assert w.psi(x) == pytest.approx(halves @ (a[::-1] * (-1) ** np.arange(2 * N)), abs=1e-13)
    assert not w.psi(x[(x < 0) | (x > 2 * N - 1)]).any()


@pytest.mark.parametrize("N", [1, 2, 3, 8])
def test_lemma_2_3_and_proposition_2_4(N, rng):
    for k in range(6):
        assert wl.dyadic_values(f"db{N}", k).values.sum() == pytest.approx(2**k, rel=1e-13)
    shifts = rng.integers(0, 2**40, (20, 1)) / 2**40 + np.arange(2 * N)
    assert wl.wavelet(f"db{N}").phi(shifts).sum(1) == pytest.approx(1, abs=1e-13)


@pytest.mark.parametrize("start", ["hat", "box"])
def test_figure_1_cascade_converges_at_the_rate_0_550(start):
    phi = wl.dyadic_values("db2", 15)
    errors = [
        abs(wl.cascade("db2", j, start=start)(phi.x) - phi.values).max() for j in range(8, 14)
    ]
    assert slope(errors) == pytest.approx(0.550, abs=0.01)


@pytest.mark.parametrize("N", [2, 3, 4, 7])
def test_equation_7_integer_values_are_an_eigenvector(N):
    a, size = filter_of(N), 2 * N
    A = [[a[2 * i - j] if 0 <= 2 * i - j < size else 0 for j in range(size)] for i in range(size)]
    values, vectors = np.linalg.eig(A)
    v = vectors[:, np.abs(values - 2**-0.5).argmin()].real
    assert wl.dyadic_values(f"db{N}", 0).values == pytest.approx(v / v.sum(), abs=1e-12)


@pytest.mark.parametrize("N", [1, 2, 3, 4, 10, 20])
def test_equation_8_three_methods_agree(N):
    grid = wl.dyadic_values(f"db{N}", 6, method="eigensystem").values
    for method in "convolution", "branch":
        assert wl.dyadic_values(f"db{N}", 6, method=method).values == pytest.approx(grid, abs=1e-12)
    assert [wl.branch(i, 6, N) for i in range(0, len(grid), 7)] == pytest.approx(
        grid[::7], abs=1e-12
    )


def test_remark_3_1_haar():
    assert [wl.branch(i, 2, N=1, exact=True) for i in range(-1, 6)] == [0, 1, 1, 1, 1, 0, 0]
    assert wl.dyadic_values("haar", 2, method="eigensystem").values.tolist() == [1, 1, 1, 1, 0]


@pytest.mark.parametrize(("i", "k", "N"), [(13, 3, 2), (77, 6, 2), (45, 4, 3), (101, 5, 4)])
def test_algorithm_1_and_remark_4_2(i, k, N):
    a, at_integers, calls = filter_of(N), wl.dyadic_values(f"db{N}", 0).values, []

    def BM(i, k):
        x = Fraction(i, 2**k)
        if not 0 < x < 2 * N - 1:  # φ is 0 at the two ends, and Figure 4 leaves them out
            return 0
        calls.append(x)
        if x.denominator == 1:
            return at_integers[int(x)]
        return np.sqrt(2) * sum(a[j] * BM(i - j * 2 ** (k - 1), k - 1) for j in range(2 * N))

    value = BM(i, k)
    plain, remembered = wl.branch_tree(i, k, N, memory=False), wl.branch_tree(i, k, N)
    assert [plain.value, remembered.value] == pytest.approx([value, value], abs=1e-13)
    assert wl.branch(i, k, N) == pytest.approx(value, abs=1e-13)
    assert sorted(node.x for node in plain.nodes) == sorted(calls)
    assert remembered.evaluations == len(set(calls)) <= 1 + (2 * N - 1) * k


def test_figure_3_exact_values():
    values = [wl.branch(i, 2, exact=True) for i in (1, 2, 6, 10)]
    assert values == [(5 + 3 * ROOT3) / 16, (2 + ROOT3) / 4, 0, (2 - ROOT3) / 4]


def test_remark_4_1_dyadic_neighbours_approach_any_point():
    # 1/3 = 0.010101... in binary, so φ at 1/3, 4/3 and 7/3 is the fixed vector of two rounds.
    c = np.pad(np.sqrt(2) * filter_of(2), (0, 4))
    T0, T1 = (np.array([[c[2 * m - n + b] for n in range(3)] for m in range(3)]) for b in (0, 1))
    v = np.linalg.svd(T0 @ T1 - np.eye(3))[2][-1]
    for k in 5, 20, 60:
        assert abs(wl.branch(2**k // 3, k) - v[0] / v.sum()) < 2 * 2 ** (-0.55 * k)
    assert wl.wavelet("db2").phi(1 / 3) == pytest.approx(v[0] / v.sum(), abs=1e-8)


def test_example_1_and_figure_4():
    assert [wl.branch(n, 0, exact=True) for n in range(4)] == [
        0,
        (1 + ROOT3) / 2,
        (1 - ROOT3) / 2,
        0,
    ]
    assert wl.branch(13, 3, exact=True) == (2 - ROOT3) / 16
    nodes = wl.branch_tree(13, 3, memory=False).nodes

    def paths(node):
        below = [f"{l}{rest}" for l, child in node.branches for rest in paths(nodes[child])]
        return below or [f":{node.x}"]

    printed = ["123:2", "131:2", "132:1", "203:2", "211:2", "212:1", "220:1", "300:1"]
    assert sorted(paths(nodes[0])) == printed


@pytest.mark.parametrize("N", [1, 2, 4])
def test_definition_5_1_is_the_projection(N, rng):
    x, scales = rng.uniform(0, 1, 40), [wl.project(wave, f"db{N}", j) for j in range(5)]
    D_4 = scales[0](x) + sum(p.detail()(x) for p in scales[:4])
    assert pytest.approx(scales[4](x), abs=1e-12) == D_4


CASES = {
    "kink": (cusp(1), {"lipschitz": 1}),
    "zigzag": (lambda x: abs((3 * x) % 2 - 1), {"lipschitz": 3}),
    "square root": (cusp(0.5), {"holder": (1, 0.5)}),
    "fourth root": (cusp(0.25), {"holder": (1, 0.25)}),
    "wave as Lipschitz": (wave, {"lipschitz": 5}),
    "wave as C2": (wave, {"derivatives": {1: 5, 2: 25}}),
    "wave as C5": (wave, {"derivatives": {i: 5**i for i in range(1, 6)}}),
    "joined parabolas": (lambda x: (x - 0.4) * abs(x - 0.4), {"derivatives": {1: 40, 2: 2}}),
}


@pytest.mark.parametrize("case", CASES)
def test_bounds_10_to_14_hold(case):
    f, smoothness = CASES[case]
    for N in 1, 2, 3, 4, 7:
        for n in 0, 3, 6:
            p = wl.project(f, f"db{N}", n, tolerance=1e-10)
            assert p.error() <= wl.error_bound(N, n, **smoothness)
            assert abs(p.detail().coefficients).max() <= wl.coefficient_bound(N, n, **smoothness)


@pytest.mark.parametrize("N", [1, 2, 5])
def test_bounds_are_the_formulas_of_the_paper(N):
    L, psi, C, alpha, n = 2 * N - 1, wl.sup_norm(f"db{N}"), 3, 0.4, 5
    orders = range(min(N, 4), 5)
    sum_13 = sum(
        (N - 0.5) ** (i + 0.5) / (2 ** (n * i) * factorial(i) * (2 * i + 1) ** 0.5) for i in orders
    )
    sum_14 = sum(
        (2 * i + 1) ** 0.5 * L ** (i + 1.5) / (2 ** (n * i) * (4**i - 1) * factorial(i))
        for i in orders
    )
    pairs = [
        (wl.coefficient_bound(N, n, lipschitz=C), C * (L / 2**n) ** 1.5),
        (wl.error_bound(N, n, lipschitz=C), C * L**2.5 * psi * 2 ** (1 - n)),
        (wl.coefficient_bound(N, n, holder=(C, alpha)), C * (L / 2**n) ** (alpha + 0.5)),
        (
            wl.error_bound(N, n, holder=(C, alpha)),
            C * L ** (alpha + 1.5) * psi * 2 ** (alpha * (1 - n)) / (2**alpha - 1),
        ),
        (wl.coefficient_bound(N, n, derivatives=C4), 2 ** ((1 - n) / 2) * sum_13),
        (wl.error_bound(N, n, derivatives=C4, printed=True), psi * sum_14),
    ]
    for ours, printed in pairs:
        assert ours == pytest.approx(printed, rel=1e-12)


def test_equation_14_does_not_follow_from_13():
    derived, printed = (wl.error_bound(4, 6, derivatives={4: 1}, printed=p) for p in (False, True))
    tail = sum(2 ** (j / 2) * wl.coefficient_bound(4, j, derivatives={4: 1}) for j in range(6, 40))
    assert derived == pytest.approx(7 * wl.sup_norm("db4") * tail, rel=1e-12)
    with_table_2 = np.array([derived, printed]) * TABLE_2[3] / wl.sup_norm("db4")
    assert with_table_2 == pytest.approx([3.33532e-6, 1.76576e-6], rel=1e-5)


@pytest.mark.parametrize(
    ("f", "N", "order"),
    [
        *((wave, N, N) for N in range(1, 6)),
        (cusp(1), 3, 1),
        (cusp(0.5), 2, 0.5),
        (cusp(0.3), 4, 0.3),
    ],
)
def test_theorem_5_3_orders_of_convergence(f, N, order):
    errors = [wl.project(f, f"db{N}", n).error() for n in range(5, 8)]
    assert slope(errors) == pytest.approx(order, abs=0.03)


def test_remark_5_4_continuity_is_enough_and_a_jump_converges_only_in_the_mean():
    def slow(x):  # continuous, but in no Hölder class
        return 1 / (1 - np.log(np.clip(abs(x - 0.5), 1e-300, 1)))

    def jump(x):
        return np.sign(x - 0.5)

    errors = [wl.project(slow, "db2", n, tolerance=1e-8).error() for n in (2, 5, 8)]
    assert errors[0] > errors[1] > errors[2]
    jumps, x = [wl.project(jump, "db2", n) for n in (3, 4, 5)], (np.arange(4096) + 0.5) / 4096
    assert min(p.error() for p in jumps) > 0.5
    assert slope([np.linalg.norm(p(x) - jump(x)) for p in jumps]) == pytest.approx(0.5, abs=0.02)


def test_table_2_is_the_maximum_on_a_grid():
    for N, (printed, fine) in enumerate(zip(TABLE_2, [*FINE_GRID, 1.025962], strict=True), 1):
        on_grid = abs(wl.wavelet(f"db{N}").psi(np.arange(512 * N) / 256)).max()
        assert on_grid == pytest.approx(printed, abs=5e-6)
        assert wl.sup_norm(f"db{N}") == pytest.approx(fine, abs=1e-6)


def test_remark_5_6_higher_derivatives_only_add():
    bounds = [
        wl.coefficient_bound(2, 3, derivatives=dict.fromkeys(range(2, m), 1)) for m in (3, 4, 5)
    ]
    assert bounds[0] < bounds[1] < bounds[2]
    assert wl.coefficient_bound(2, 3, derivatives={2: 1, 3: 0}) == bounds[0]


def test_figure_5_the_least_bound_is_at_N_equal_m():
    def best(n, printed):
        return min(
            range(1, 11), key=lambda N: wl.error_bound(N, n, derivatives=C4, printed=printed)
        )

    assert [best(n, printed=True) for n in range(8)] == [1, 1, 4, 4, 4, 4, 4, 4]
    assert [best(n, printed=False) for n in range(8)] == [1, 1, 1, 4, 4, 4, 4, 4]


@pytest.mark.parametrize(("N", "p"), [(3, 1), (4, 1), (6, 2)])
def test_equation_15_each_derivative_costs_one_order(N, p):
    x = np.arange(2049) / 2048
    true = 5**p * np.sin(5 * x + p * np.pi / 2)
    errors = [abs(wl.project(wave, f"db{N}", n)(x, derivative=p) - true).max() for n in (4, 5, 6)]
    assert slope(errors) == pytest.approx(N - p, abs=0.05)


def test_equation_15_needs_a_differentiable_wavelet():
    with pytest.raises(ValueError, match="too rough"):
        wl.project(wave, "db2", 4)(0.3, derivative=1)


def test_remark_5_7_zygmund_class():
    def f(x):
        return x * np.log(np.maximum(abs(x), 1e-300))

    def scaled(N):
        details = [wl.project(f, f"db{N}", j).detail() for j in (2, 5, 8)]
        return [abs(d.coefficients).max() * 2 ** (1.5 * d.j) for d in details]

    assert np.ptp(scaled(2)) < 1e-6
    assert np.diff(scaled(1)).min() > 0.4  # one vanishing moment is too few


def test_section_5_1_3_choosing_a_wavelet():
    assert wl.choose_wavelet(lipschitz=1).N == 1
    assert {wl.choose_wavelet(holder=(1, alpha)).N for alpha in (0.05, 0.5, 1)} == {1}
    assert list(wl.choose_wavelet(derivatives=C4, N=range(4, 11)).scores) == list(range(4, 11))
    assert wl.choose_wavelet(wl.data.blocks()).N == 1
    assert wl.choose_wavelet(np.sin(np.arange(1024) * np.pi / 8)).N > 3
