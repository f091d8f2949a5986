"""Every numbered result of G. E. Pfander, "Generalized Haar wavelets and frames"."""

import itertools

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad
from scipy.special import zeta

import wavelab as wl

HAAR = np.array([1, -1]) / np.sqrt(2)
vectors = st.lists(st.integers(-5, 5), min_size=1, max_size=5).filter(any)
signals = st.lists(st.integers(-99, 99), min_size=1, max_size=12)


def definition(f, psi, m, n):
    return sum(f(k) * psi[(k - n) // m] for k in range(n, n + m * len(psi)))


def step_in_n(f, psi, m, n):
    return sum((f(n + m * r + m - 1) - f(n - 1 + m * r)) * psi[r] for r in range(len(psi)))


def step_in_m(f, psi, m, n):
    psi = [*psi, 0]
    return sum(
        (psi[r - 1] - psi[r]) * sum(f(k) for k in range(n + (m - 1) * r, n + m * r))
        for r in range(1, len(psi))
    )


@given(signals, vectors, st.sampled_from(["periodic", "zero"]), st.sampled_from([0, 1, 3.5]))
def test_definition_and_both_recursions_agree_with_the_library(x, psi, mode, s):
    def f(k):
        return x[k % len(x)] if mode == "periodic" or 0 <= k < len(x) else 0

    result, scales = wl.HaarFrame(psi, s).analyze(x, 5, mode), np.arange(1, 6)
    shifts = range(result.first[0], len(x))
    plain = np.array([[definition(f, psi, m, n) for n in shifts] for m in scales])
    along_n = np.cumsum([[step_in_n(f, psi, m, n) for n in shifts[1:]] for m in scales], 1)
    along_m = np.cumsum([[step_in_m(f, psi, m, n) for n in shifts] for m in scales], 0)
    assert np.array_equal(plain[:, :1] + along_n, plain[:, 1:])
    assert np.array_equal(along_m, plain)
    assert np.allclose(result.coefficients, plain * scales[:, None] ** (-s / 2), atol=1e-10)


def test_printed_recursion_in_m_fails():
    f, psi, m, n = (lambda k: k**2), [1, -1], 3, 0
    printed = psi[0] * (f(n - 2 * m) + f(n - 2 * m + 1)) + (psi[1] - psi[0]) * f(n)
    assert (printed, definition(f, psi, m, n) - definition(f, psi, m - 1, n)) == (61, -33)


@pytest.mark.parametrize(("m", "N"), [(3, 2), (50, 2), (50, 5)])
def test_samples_that_each_method_reads(m, N):
    def reads(method):
        seen = []
        method(lambda k: seen.append(k) or 0, [1] * N, m, 0)
        return len(seen)

    assert [reads(way) for way in (definition, step_in_n, step_in_m)] == [
        m * N,
        2 * N,
        N * (N + 1) // 2,
    ]


@given(signals, vectors)
def test_proposition_1_2_with_its_condition(cycle, psi):
    T = len(cycle)
    W = wl.HaarFrame(psi, s=0).analyze(cycle * 3, 2 * T).coefficients
    assert np.allclose(W[:, T:], W[:, :-T])
    assert np.allclose(W[T:] - W[:T], sum(cycle) * sum(psi), atol=1e-8)


def test_a_smooth_wavelet_makes_no_lattice():
    x, scales = np.tile([3.0, -1, 0, -2, 1, -1], 100), np.arange(3, 15)
    W = wl.cwt(x, scales, "mexh").coefficients[:, 290:310] * np.sqrt(scales)[:, None]
    assert np.abs(W[6:]).max() < 1e-3 * np.abs(W[:6]).max()


def test_lattice_average_is_the_transform_of_the_mean_cycle(rng):
    x, frame = rng.normal(size=7 * 12), wl.HaarFrame([2, -3, 1], s=0)
    average = frame.analyze(x, 21).coefficients.reshape(3, 7, 12, 7).mean((0, 2))
    assert np.allclose(average, frame.analyze(x.reshape(12, 7).mean(0), 7).coefficients)


def energy_ratio(frame, x, scales):
    return np.sum(frame.analyze(x, scales, "zero").coefficients ** 2) / np.sum(x**2)


@pytest.mark.parametrize(
    ("psi", "s"), [(HAAR, 3), ([1], 4), ([1, -4, 6, -4, 1], 3), ([2, -1, 3], 4.5)]
)
def test_theorem_2_1_frame_inequality(psi, s, rng):
    frame = wl.HaarFrame(psi, s)
    low, high = frame.bounds
    for length in (1, 5, 40):
        assert low <= energy_ratio(frame, rng.normal(size=length), 200) <= high


@pytest.mark.parametrize(("psi", "s"), [(HAAR, 3), ([1], 4), ([2, -1, 3], 4.5)])
def test_theorem_2_1_bounds_are_nearly_attained(psi, s):
    frame, k = wl.HaarFrame(psi, s), np.arange(1000)
    for extreme in frame.extremes:
        tone = np.cos(2 * np.pi * (extreme.gamma[0] or 0.005) * k) * np.hanning(1000)
        assert energy_ratio(frame, tone, 600) == pytest.approx(extreme.value, rel=0.02)


def test_theorem_2_2_against_polynomial_division():
    z = sympy.Symbol("z")
    for psi in itertools.product([-1, 0, 1], [-1, 0, 1], [-1, 0, 1], [0, 1], [1]):
        H = sympy.Poly(psi[::-1], z)
        divides = any(H.rem(sympy.Poly([1] * (n + 1), z)).is_zero for n in range(1, 5))
        for s in (2.5, 3, 3.5):
            right_s = s == 3 if sum(psi) == 0 else s > 3
            assert wl.HaarFrame(psi, s).is_frame == (right_s and not divides)


@given(vectors, st.sampled_from([0.5, 2, 3, 3.2, 5]))
def test_theorem_2_2_agrees_with_the_bounds(psi, s):
    frame = wl.HaarFrame(psi, s)
    assert frame.is_frame == (frame.bounds[0] > 0 and frame.bounds[1] < np.inf)


def test_remark_2_3_dyadic_scales_make_a_tight_frame():
    bank = wl.HaarFrame(HAAR, s=2).filter_bank(np.linspace(0.01, 0.5, 50), 2 ** np.arange(24))
    assert np.allclose(np.sum(np.abs(bank) ** 2, 0), 2)


def test_remark_2_4_band_limited_frame():
    frame, t = wl.HaarFrame(HAAR, s=3), np.arange(-400, 400, 0.25)
    f = np.sinc((t - 1.3) / 3) ** 2  # its frequencies end at 1/3
    samples = frame.analyze(f[::4], 3).coefficients
    for m, n in [(1, 0), (2, -3), (3, 1)]:
        integral = 0.25 * f @ frame.element(m, n, t)
        assert integral == pytest.approx(samples[m - 1, 400 + n], abs=1e-7)


def test_example_2_5():
    frame = wl.HaarFrame(HAAR, s=3)
    assert frame.is_frame
    assert frame.bounds == pytest.approx((2 * np.log(2), 7 * zeta(3) / 4), rel=1e-10)
    assert [extreme.gamma for extreme in frame.extremes] == [(0,), (0.5,)]


def test_example_2_6():
    frame, gamma = wl.HaarFrame([1], s=4), np.r_[1e-12, 1e-6, np.linspace(0.01, 0.99, 99)]
    assert frame.bounds == pytest.approx((np.pi**4 / 96, np.pi**2 / 6), rel=1e-10)
    closed = np.pi**4 * gamma**2 * (1 - gamma) ** 2 / (6 * np.sin(np.pi * gamma) ** 2)
    assert frame.symbol(gamma) == pytest.approx(closed, rel=1e-11)


def test_example_2_7():
    frame = wl.HaarFrame(np.array([1, -4, 6, -4, 1]) / np.sqrt(70), s=3)
    assert frame.bounds == pytest.approx((0.990626, 3.846582), abs=5e-7)
    # Summing the integrand over its periods gives the limit as one short integral.
    limit = quad(lambda u: np.sin(np.pi * u) ** 10 * zeta(3, u), 0, 1)[0] * 2**8 / 70 / np.pi**2
    assert frame.bounds[0] == pytest.approx(limit, rel=1e-9)


@pytest.mark.parametrize("s", [5, 6])
def test_example_3_2(s):
    frame = wl.HaarFrame(np.array([[0, -1], [1, 0]]) / np.sqrt(2), s)
    assert not frame.is_frame
    assert frame.symbol([0.5, 0.5]) == pytest.approx(0, abs=1e-12)
    assert (frame.bounds[0], frame.extremes[0].gamma) == (0, (0.5, 0.5))


@pytest.mark.parametrize("s", [5, 6])
def test_example_3_3(s):
    frame = wl.HaarFrame(np.array([[0, 1, 0], [1, 2, 1], [0, 1, 0]]) / np.sqrt(8), s)
    assert np.linalg.norm(frame.psi) == pytest.approx(1)
    assert not frame.is_frame
    assert frame.symbol([1 / 3, 1 / 3]) == pytest.approx(0, abs=1e-12)
    assert (frame.bounds[0], frame.extremes[0].gamma) == (0, (1 / 3, 1 / 3))


def test_example_3_4():
    frame = wl.HaarFrame(np.array([[-3, 1], [1, 1]]) / np.sqrt(12), s=5)
    assert frame.is_frame
    assert frame.bounds == pytest.approx((0.3228, 1.877), rel=3e-4)
    assert (frame.extremes[0].gamma, frame.extremes[0].direction) == ((0, 0), (1, -1))
    # Along an axis the vector sums to (−2, 2)/√12, which is Haar's with 2/3 of the energy.
    assert frame.limit([1, 0]) == pytest.approx(2 / 3 * 2 * np.log(2))

    def antidiagonal(u):
        wavelet = (2 * np.cos(2 * np.pi * u) - 2) ** 2 / 12
        return np.sin(np.pi * u) ** 4 * wavelet * zeta(5, u) / np.pi**4

    assert frame.limit([1, -1]) == pytest.approx(quad(antidiagonal, 0, 1)[0], rel=1e-8)


def test_example_3_5():
    frame = wl.HaarFrame(np.array([[-1, 2], [-2, 4]]) / 5, s=6)
    assert frame.is_frame
    assert frame.bounds == pytest.approx((0.040587, 3.287557), abs=5e-7)
    assert [extreme.gamma for extreme in frame.extremes] == [(0.5, 0), (0, 0.5)]


def test_theorem_3_1_frame_inequality(rng):
    frame = wl.HaarFrame(np.array([[-1, 2], [-2, 4]]) / 5, s=6)
    low, high = frame.bounds
    assert low < energy_ratio(frame, rng.normal(size=(9, 7)), 20) < high
    stripes = np.tile([1.0, -1], (4, 2))
    for x, bound in [(stripes, high), (stripes.T, low)]:
        assert np.sum(frame.analyze(x, 40).coefficients ** 2) / 16 == pytest.approx(bound, 1e-5)


def test_figures_1_to_3_filter_banks():
    gamma, m = np.linspace(0.01, 0.5, 50), np.arange(1, 5)[:, None]
    sine, below = np.abs(np.sin(np.pi * m * gamma)), np.sin(np.pi * gamma)
    for psi, s, gain in [([1, -1], 3, 2 * sine), ([1], 4, 1), ([1, -4, 6, -4, 1], 3, 16 * sine**4)]:
        bank = wl.plot.haar_frame(wl.HaarFrame(psi, s))[1].lines
        drawn = [np.interp(gamma, *line.get_data()) for line in bank]
        assert np.allclose(drawn, m ** (-s / 2) * gain * sine / below)


def test_figures_4_to_7_have_gamma_1_across():
    picture = wl.plot.haar_frame(wl.HaarFrame(np.array([[-1, 2], [-2, 4]]) / 5, s=6))[1].images[0]
    values = picture.get_array()
    assert (values[36, -1], values[-1, 36]) == pytest.approx((0.040587, 3.287557), abs=1e-6)
