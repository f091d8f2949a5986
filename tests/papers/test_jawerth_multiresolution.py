"""Jawerth and Sweldens, §2, §5 to §8 and §10. Their taps are ours over √2."""

from math import comb

import numpy as np
import pytest
from numpy.polynomial import Polynomial
from numpy.testing import assert_allclose
from scipy.linalg import toeplitz

import wavelab as wl

PI = np.pi
OMEGA = np.linspace(-7, 7, 58)
X = np.linspace(0.013, 0.99, 9)
K = np.arange(-80, 81)
KINDS = ["db4", "bior3.9", "chui-wang3", "battle-lemarie4", "meyer"]


def masks(name, omega, dual=False):
    """H and G, or their duals."""
    w = wl.wavelet(name)
    if not dual:
        return w.response(omega)[2:]
    delay = len(w.rec_lo) - 1 if w.compact else 0
    return w.response(omega)[:2].conj() * np.exp(-1j * delay * omega)


def taps(name, dual=False):
    """h and g at the shifts K."""
    return np.fft.ifft(masks(name, 2 * PI * np.arange(1024) / 1024, dual)).real[:, K]


def aliases(f, g):
    omega = OMEGA + 2 * PI * np.arange(-40, 41)[:, None]
    return np.sum(f(omega) * g(omega).conj(), axis=0)


def test_poisson_summation():
    w, k = wl.wavelet("chui-wang6"), np.arange(-60, 61)
    left = w.psi(X[:, None] - k).sum(axis=1)
    assert_allclose(left, np.exp(2j * PI * np.outer(X, k)) @ wl.psi_hat(w, 2 * PI * k), atol=1e-11)
    hat = aliases(*[lambda omega: wl.phi_hat("bspline2", omega)] * 2)
    assert_allclose(hat, 2 / 3 + np.cos(OMEGA) / 3, atol=1e-7)


@pytest.mark.parametrize("name", KINDS[:4])
def test_refinement_equations_4_5_11(name):
    w, (h, g) = wl.wavelet(name), taps(name)
    x = 4 * X
    finer = w.phi(2 * x[:, None] - K)
    assert_allclose(2 * finer @ h, w.phi(x), atol=1e-12)
    assert_allclose(2 * finer @ g, w.psi(x), atol=1e-12)
    assert h.sum() == pytest.approx(1)


@pytest.mark.parametrize("name", KINDS[:4])
def test_partition_of_unity_6_7(name):
    assert_allclose(wl.wavelet(name).phi(X[:, None] - K).sum(axis=1), 1, atol=1e-12)
    assert_allclose(wl.phi_hat(name, 2 * PI * K), K == 0, atol=1e-13)


@pytest.mark.parametrize("name", [*KINDS, "shannon", "cardinal-spline4"])
@pytest.mark.parametrize("dual", [False, True])
def test_fourier_refinement_8_9_12_13_25(name, dual):
    H, G = masks(name, OMEGA / 2, dual)
    half = wl.phi_hat(name, OMEGA / 2, dual=dual)
    assert_allclose(wl.phi_hat(name, OMEGA, dual=dual), H * half, atol=1e-12)
    assert_allclose(wl.psi_hat(name, OMEGA, dual=dual), G * half, atol=1e-12)


def test_12_as_printed_fails():
    printed = masks("haar", PI)[1] * wl.psi_hat("haar", PI)
    assert abs(wl.psi_hat("haar", 2 * PI) - printed) > 0.5


@pytest.mark.parametrize("m", range(1, 6))
def test_bsplines_and_the_product_formula(m):
    binomials = np.array([comb(m, k) for k in range(m + 1)])
    expected = ((1 - np.exp(-1j * OMEGA)) / (1j * OMEGA)) ** m
    assert_allclose(wl.phi_hat(binomials, OMEGA), expected, atol=1e-14)
    N = wl.wavelet(f"bspline{m}").phi
    finer = N(2 * m * X[:, None] - np.arange(m + 1)) @ binomials
    assert_allclose(2.0 ** (1 - m) * finer, N(m * X), atol=1e-14)  # the text reads 2^(m − 1)


def test_shannon():
    w, x = wl.wavelet("shannon"), 9 * X - 4
    assert_allclose(w.phi(x), np.sin(PI * x) / (PI * x), atol=1e-15)
    assert_allclose(wl.phi_hat(w, OMEGA), np.abs(OMEGA) < PI)
    printed = (np.sin(2 * PI * x) - np.sin(PI * x)) / (PI * x)
    assert_allclose(w.psi(x + 0.5), -printed, atol=1e-14)  # (19) moves it and turns it over
    k = np.arange(5)
    h = taps("shannon")[0, 80:90]
    assert_allclose(h[0::2], (k == 0) / 2, atol=1e-3)
    assert_allclose(h[1::2], (-1) ** k / ((2 * k + 1) * PI), atol=1e-3)


@pytest.mark.parametrize(("m", "A"), [(1, 1), (2, 1 / 3), (3, 2 / 15), (4, 17 / 315)])
def test_riesz_bounds_of_bsplines(m, A):
    for wavelet in f"bspline{m}", [comb(m, k) for k in range(m + 1)]:
        assert_allclose(wl.riesz_bounds(wavelet), (A, 1), rtol=1e-12)


def test_riesz_bounds_hold_the_gram_matrix():
    eigenvalues = np.linalg.eigvalsh(toeplitz(np.pad([2 / 3, 1 / 6], (0, 198))))
    assert_allclose(eigenvalues[[0, -1]], wl.riesz_bounds("bspline2"), atol=1e-4)


@pytest.mark.parametrize("name", KINDS)
def test_10(name):
    both = np.array([OMEGA, OMEGA + PI])
    right = np.sum(np.abs(masks(name, both)[0]) ** 2 * wl.riesz_function(name, both), axis=0)
    assert_allclose(wl.riesz_function(name, 2 * OMEGA), right, atol=1e-12)


def test_F_is_not_pi_periodic():
    assert_allclose(wl.riesz_function("bspline2", [0, PI]), [1, 1 / 3])


@pytest.mark.parametrize("name", ["db2", "sym5", "battle-lemarie3", "meyer", "shannon"])
def test_orthogonality_14_to_18(name):
    assert max(wl.properties(name).residuals.values()) < 1e-12
    (H, G), (H_pi, G_pi) = masks(name, OMEGA), masks(name, OMEGA + PI)
    assert_allclose(np.abs(H) ** 2 + np.abs(H_pi) ** 2, 1)
    assert_allclose(G * H.conj() + G_pi * H_pi.conj(), 0, atol=1e-14)


def test_17_is_not_enough():
    found = wl.properties([1, 0, 0, 1])
    assert found.residuals["orthogonal filter"] < 1e-14
    assert not found.orthogonal
    # φ is 1/3 on [0, 3], so ⟨φ, φ(· − l)⟩ = (3 − |l|) / 9.
    expected = (3 + 4 * np.cos(OMEGA) + 2 * np.cos(2 * OMEGA)) / 9
    assert_allclose(wl.riesz_function([1, 0, 0, 1], OMEGA), expected, atol=1e-14)


@pytest.mark.parametrize("name", ["haar", "battle-lemarie2", "meyer"])
def test_19(name):
    h, g = taps(name)
    assert_allclose(g[1:], ((-1.0) ** K)[1:] * h[:0:-1], atol=1e-14)


@pytest.mark.parametrize("m", [2, 3, 4])
def test_orthogonalisation_20(m):
    spline, w = f"bspline{m}", wl.wavelet(f"battle-lemarie{m}")
    expected = wl.phi_hat(spline, OMEGA) / np.sqrt(wl.riesz_function(spline, OMEGA))
    assert_allclose(wl.phi_hat(w, OMEGA), expected * np.exp(1j * (m // 2) * OMEGA), atol=1e-14)
    assert wl.approximation_order(w, dual=True) == m
    x = 1 + X / 2  # one piece is a polynomial of degree m − 1
    assert_allclose(Polynomial.fit(x, w.psi(x), m - 1)(x), w.psi(x), atol=1e-13)


def test_exponential_decay_of_battle_lemarie():
    values = wl.wavelet("battle-lemarie2").phi([12, 13])
    assert values[1] / values[0] == pytest.approx((np.sqrt(3) - 2) * np.sqrt(12 / 13), rel=0.01)


def test_biorthogonality_in_time_21_22_23():
    w, x = wl.wavelet("chui-wang2"), np.arange(-320, 321) / 8
    simpson = np.resize([2, 4], len(x)) / 24  # exact for two piecewise linear factors

    def basis(dual):
        rows = [w.phi(x - k, dual=dual) for k in range(3)]
        rows += [2 ** (j / 2) * w.psi(2**j * x - k, dual=dual) for j in (0, 1) for k in range(3)]
        return np.array(rows)

    assert_allclose(basis(True) * simpson @ basis(False).T, np.eye(9), atol=1e-12)


@pytest.mark.parametrize("name", ["bior3.9", "chui-wang3"])
def test_biorthogonality_in_frequency_24(name):
    for f in wl.phi_hat, wl.psi_hat:
        for g in wl.phi_hat, wl.psi_hat:
            total = aliases(lambda o, f=f: f(name, o, dual=True), lambda o, g=g: g(name, o))
            assert_allclose(total, float(f is g), atol=1e-6)
    assert wl.properties(name).residuals["dual functions"] < 1e-12


@pytest.mark.parametrize("name", ["bior2.2", "chui-wang4", "deslauriers-dubuc4"])
def test_modulation_matrices_26_to_29(name):
    both = np.array([OMEGA, OMEGA + PI])
    M, dual = (np.moveaxis(masks(name, both, side), -1, 0) for side in (False, True))
    one = np.broadcast_to(np.eye(2), M.shape)
    assert_allclose(dual @ M.conj().mT, one, atol=1e-13)
    assert_allclose(M.conj().mT @ dual, one, atol=1e-13)
    delta = np.linalg.det(M)
    assert_allclose(dual[:, 0, 0], np.conj(M[:, 1, 1] / delta), atol=1e-12)  # the text lacks a bar
    assert_allclose(dual[:, 1, 0], -np.conj(M[:, 0, 1] / delta), atol=1e-12)


@pytest.mark.parametrize("name", ["bior2.2", "chui-wang2"])
def test_decomposition_relation_30(name):
    w, (h, g), k = wl.wavelet(name), taps(name, dual=True), 3
    l = np.arange(-30, 31)
    x, index = X[:, None] + 1.5 - l, 80 + k - 2 * l
    right = w.phi(x) @ h[index] + w.psi(x) @ g[index]
    assert_allclose(w.phi(2 * (X + 1.5) - k), right, atol=1e-12)


@pytest.mark.parametrize("m", [2, 3, 4])
def test_semiorthogonal_construction(m):
    name = f"chui-wang{m}"
    F, F_2 = wl.riesz_function(name, OMEGA), wl.riesz_function(name, 2 * OMEGA)
    assert_allclose(wl.phi_hat(name, OMEGA, dual=True), wl.phi_hat(name, OMEGA) / F, atol=1e-13)
    (H, G), (H_pi, G_pi) = masks(name, OMEGA), masks(name, OMEGA + PI)
    dual_H, dual_G = masks(name, OMEGA, dual=True)
    assert_allclose(dual_H, H * F / F_2, atol=1e-13)
    moved = np.exp(-2j * (m - 1) * OMEGA)  # to the support [0, 2m − 1] of §10
    assert_allclose(dual_G, -moved * np.exp(-1j * OMEGA) * H_pi.conj() / F_2, atol=1e-12)
    assert_allclose(H * G_pi - H_pi * G, moved * np.exp(-1j * OMEGA) * F_2, atol=1e-13)
    # The text asks for (18) itself, which lacks the weights F that (14) brings.
    plain, F_pi = G * H.conj(), wl.riesz_function(name, OMEGA + PI)
    assert_allclose(plain * F + G_pi * H_pi.conj() * F_pi, 0, atol=1e-14)
    assert np.abs(plain + G_pi * H_pi.conj()).max() > 0.01


@pytest.mark.parametrize(
    ("m", "sequence"),
    [
        (2, np.array([1, -6, 10, -6, 1]) / 12),
        (3, np.array([1, -29, 147, -303, 303, -147, 29, -1]) / 480),
    ],
)
def test_chui_wang_sequences(m, sequence):
    w = wl.wavelet(f"chui-wang{m}")
    assert_allclose(2 * taps(w)[1], np.pad(sequence, (80, 81 - len(sequence))), atol=1e-14)
    assert np.array_equal(w.psi([-0.01, 0.01, 2 * m - 1.01, 2 * m - 0.99]) != 0, [0, 1, 1, 0])


def test_spline_wavelets_tend_to_gabor_functions():
    def misfit(m):
        omega = np.linspace(0, 4 * PI, 801)
        bump = np.abs(wl.psi_hat(f"chui-wang{m}", omega))
        top = bump > bump.max() / 3
        gaussian = np.exp(Polynomial.fit(omega[top], np.log(bump[top]), 2)(omega))
        return np.abs(bump - gaussian).max() / bump.max()

    assert misfit(8) < misfit(4) < misfit(2)


@pytest.mark.parametrize(("name", "N"), [("db3", 3), ("bior2.4", 2), ("chui-wang4", 4)])
def test_moments_and_strang_fix_31_32(name, N):
    assert wl.approximation_order(name) == N
    vanishing = wl.moments(name, N + 1, of="psi", dual=True)
    assert_allclose(vanishing[:N], 0, atol=1e-11)
    assert abs(vanishing[N]) > 0.01
    near, nearer = np.abs(wl.phi_hat(name, 2 * PI + np.array([2e-3, 1e-3])))
    assert np.log2(near / nearer) == pytest.approx(N, abs=0.01)
    x, M = X[:, None] - K, wl.moments(name, N + 1)
    sums = np.array([np.sum(x**p * wl.wavelet(name).phi(x), axis=1) for p in range(N + 1)])
    assert_allclose(sums[:N] - M[:N, None], 0, atol=1e-11)
    assert np.ptp(sums[N]) > 0.01


def test_polynomial_reproduction_33():
    w, A, k = wl.wavelet("db3"), Polynomial([1, -2, 3]), np.arange(-8, 9)
    B = wl.reproduce_polynomial(w, A)
    assert_allclose(w.phi(X[:, None] - k) @ B(k), A(X), atol=1e-11)
    assert_allclose(B(X[:, None] - k) @ w.phi(k), A(X), atol=1e-11)
    p = wl.project(A, w, 0)
    assert_allclose(p.coefficients, B(p.shifts), atol=1e-10)


@pytest.mark.parametrize(
    ("name", "N"), [("haar", 1), ("db2", 2), ("db3", 3), ("bior2.4", 2), ("rbio2.4", 4)]
)
def test_order_of_convergence_34(name, N):
    coarse, fine = (wl.project(np.exp, name, j).error() for j in (5, 6))
    assert np.log2(coarse / fine) == pytest.approx(N, abs=0.06)


def test_projections_add_up():
    p = wl.project(np.sin, "bior2.4", 1)
    assert_allclose(p(X) + p.detail()(X), wl.project(np.sin, "bior2.4", 2)(X), atol=1e-11)


def test_sobolev_exponents_of_daubechies():
    known = [0.5, 1.0, 1.4150, 1.7756, 2.0968, 2.3884, 2.6587, 2.9147, 3.1617, 3.4027]
    assert_allclose([wl.sobolev_exponent(f"db{N}") for N in range(1, 11)], known, atol=5e-5)


def test_regularity_grows_by_02075():
    # The slope is 1 − log₄ 3 + 1 / (2N ln 4), to first order in 1/N.
    slope = wl.sobolev_exponent("db30") - wl.sobolev_exponent("db29")
    assert slope - 1 / (2 * 29.5 * np.log(4)) == pytest.approx(0.2075, abs=2e-3)


def test_only_haar_is_symmetric_among_daubechies():
    assert [wl.properties(f"db{N}").symmetric for N in range(1, 6)] == [True] + [False] * 4


def test_coiflets_have_vanishing_scaling_moments():
    centre = wl.moments("coif2", 2)[1]
    assert_allclose(wl.moments("coif2", 4, about=round(centre)), [1, 0, 0, 0], atol=1e-12)
    assert len(wl.wavelet("coif2").rec_lo) - 1 == 3 * 4 - 1


def test_meyer():
    w = wl.wavelet("meyer")
    assert_allclose(w.phi(-5 * X), w.phi(5 * X), atol=1e-14)
    assert_allclose(w.psi(0.5 - 5 * X), w.psi(0.5 + 5 * X), atol=1e-14)
    assert_allclose(wl.psi_hat(w, [0, 2 * PI / 3, 8 * PI / 3, 50]), 0, atol=1e-15)
    # A power of x would lose the same factor at each doubling.
    tails = [np.abs(w.phi(x + np.arange(0, 6, 0.1))).max() for x in (16, 32, 64, 128)]
    assert np.all(np.diff(np.log(tails), 2) < -0.3)


def test_biorthogonal_splines_are_dyadic_and_rough():
    assert_allclose(taps("bior2.2", dual=True)[0, 80:85] * 8, [-1, 2, 6, 2, -1], atol=1e-14)
    exponents = [wl.sobolev_exponent(f"bior3.{n}", dual=True) for n in (1, 3, 5, 7, 9)]
    assert exponents[0] < 0 < exponents[1] < 0.5
    assert np.all(np.diff(exponents) > 0)


@pytest.mark.parametrize(
    ("name", "printed"),
    [
        ("db4", "xxoxxo"),
        ("bior3.5", "xxxooo"),
        ("chui-wang4", "xoxxoo"),
        ("meyer", "ooxxxx"),
        ("battle-lemarie4", "ooxxxo"),
    ],
)
def test_table_1(name, printed):
    p = wl.properties(name)
    row = [*p.compact, p.symmetric, p.semiorthogonal, p.orthogonal, p.bandlimited]
    assert "".join("ox"[entry] for entry in row) == printed


def test_cardinal_spline_interpolants():
    samples = wl.wavelet("bspline6").phi(K) @ np.exp(-1j * np.outer(K, OMEGA))
    w = wl.wavelet("cardinal-spline6")
    assert_allclose(wl.phi_hat(w, OMEGA), wl.phi_hat("bspline6", OMEGA) / samples, atol=1e-13)
    assert_allclose(w.phi(K), K == 0, atol=1e-14)
    assert_allclose(w.psi(X), w.phi(2 * X - 1), atol=1e-14)


@pytest.mark.parametrize("N", range(1, 7))
def test_deslauriers_dubuc_is_the_autocorrelation_of_daubechies(N, rng):
    w, h, centre = wl.wavelet(f"deslauriers-dubuc{2 * N}"), wl.wavelet(f"db{N}").rec_lo, 2 * N - 1
    assert_allclose(np.sqrt(2) * w.rec_lo[:-1], np.correlate(h, h, "full"), atol=1e-14)
    assert_allclose(w.phi(K + centre), K == 0, atol=1e-13)
    assert_allclose(w.psi(X + centre), w.phi(2 * X - 1 + centre), atol=1e-13)
    assert wl.moments(w, 1, of="psi")[0] == pytest.approx(1 / 2)
    assert_allclose(np.abs(wl.phi_hat(w, OMEGA, dual=True)), 1)  # a Dirac impulse
    x = rng.normal(size=32)
    assert_allclose(wl.wavedec(x, w, "periodization", 1)[0], np.sqrt(2) * x[::2])


def test_the_four_point_mask():
    mask = 16 * np.sqrt(2) * wl.wavelet("deslauriers-dubuc4").rec_lo
    assert_allclose(mask, [-1, 0, 9, 16, 9, 0, -1, 0], atol=1e-13)
