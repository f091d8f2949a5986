from fractions import Fraction

import numpy as np
import pytest
import sympy
from scipy.special import zeta

import wavelab as wl


def hurwitz_symbol(psi, s, p, Q):
    """Ψˢ(p/Q), whose terms repeat in m with period Q. Each zero coordinate brings a factor m²."""
    psi, gamma, m = np.array(psi), np.array(p) / Q, np.arange(1, Q + 1)
    s -= 2 * np.sum(gamma == 0)
    where = np.indices(psi.shape).reshape(psi.ndim, -1)
    terms = np.abs(np.exp(-2j * np.pi * np.outer(m, gamma @ where)) @ psi.ravel()) ** 2
    for part in gamma[gamma != 0]:
        terms *= (np.sin(np.pi * m * part) / np.sin(np.pi * part)) ** 2
    return terms @ zeta(s, m / Q) / float(Q) ** s


@pytest.mark.parametrize("s", [1.05, 1.5, 2, 3 - 1e-9, 3, 3 + 1e-7, 3.1, 3.11, 4, 5, 7.3, 21, 40])
@pytest.mark.parametrize("psi", [[1, -1], [2, -1, 3], [1, -4, 6, -4, 1]])
def test_symbol_against_hurwitz_sums(psi, s):
    for p, Q in [(1, 2), (3, 8), (17, 101), (1, 10007), (-5, 7), (9, 7)]:
        right = hurwitz_symbol(psi, s, [p], Q)
        assert wl.HaarFrame(psi, s).symbol(p / Q) == pytest.approx(right, rel=1e-9, abs=1e-11)


@pytest.mark.parametrize(("size", "s"), [((2, 3), 3.5), ((2, 2), 5), ((3, 2), 6.5), ((2, 2, 2), 8)])
def test_symbol_in_more_dimensions(size, s, rng):
    psi = rng.normal(size=size)
    for p in [(1, 2, 3), (0, 700, 5), (900, 1, 500), (400, -333, 0), (1, 0, 1)]:
        p = p[: len(size)]
        right = hurwitz_symbol(psi, s, p, 2003)
        assert wl.HaarFrame(psi, s).symbol(np.divide(p, 2003)) == pytest.approx(right, rel=1e-5)


def test_symbol_is_continuous_up_to_an_axis():
    frame = wl.HaarFrame([[-3, 1], [1, 1]], s=5)
    near = frame.symbol([[0.3, 10.0**-power] for power in range(7, 20)])
    assert near == pytest.approx(frame.symbol([0.3, 0]), rel=1e-6)
    for p in [(30_000, 1), (30_000, -1), (30_000, 2)]:
        right = hurwitz_symbol(frame.psi, 5, p, 100_003)
        assert frame.symbol(np.divide(p, 100_003)) == pytest.approx(right, rel=1e-6)


@pytest.mark.parametrize("seed", range(12))
def test_no_frequency_beats_the_bounds(seed):
    rng = np.random.default_rng(seed)
    d = 1 if seed < 8 else 2
    psi = rng.normal(size=rng.integers(2, 12 if d == 1 else 4, d))
    frame = wl.HaarFrame(
        psi - seed % 2 * psi.mean(), 2 * d + 1 + (1 - seed % 2) * rng.uniform(0, 2)
    )
    gamma = rng.uniform(-0.5, 0.5, (5000, d)) * np.repeat([1, 1e-6], [4500, 500])[:, None]
    values, (low, high) = frame.symbol(gamma), frame.bounds
    assert low * (1 - 1e-6) <= values.min() and values.max() <= high * (1 + 1e-6)
    for extreme in frame.extremes:
        there = frame.limit(extreme.direction) if extreme.direction else frame.symbol(extreme.gamma)
        assert there == pytest.approx(extreme.value, rel=1e-3)


@pytest.mark.parametrize(
    ("psi", "s", "words"),
    [
        ([1, 1, 1], 4, "1 + z + z² divides H(z), so no scale sees γ = 1/3 (exact)"),
        ([1, 0, 0, 0, 0, -1], 3, "1 + z + … + z⁴ divides"),
        ([1, -1], 4, "Σψ = 0 needs s = 3, not 4"),
        ([1, 2], 3, "Σψ ≠ 0 needs s > 3, not 3"),
        ([1, 1], 2, "γ = 1/2; Σψ ≠ 0"),
        (
            [0.1, 0.3, 0.2],
            4,
            "1 + z divides H(z), so no scale sees γ = 1/2 (to a tolerance of 1e-12)",
        ),
        ([[-3, 1], [1, 1]], 3, "needs s = 5, not 3 (numerical)"),
        ([[1, -1], [-1, 1]], 5, "no scale sees γ = (1/2, 0)"),
    ],
)
def test_a_no_gives_its_reason(psi, s, words):
    frame = wl.HaarFrame(psi, s)
    assert not frame.is_frame
    assert words in frame.reason


def test_rational_values_are_judged_exactly_and_floats_to_a_tolerance():
    assert wl.HaarFrame([10**20, 10**20 + 1], 4).is_frame
    assert not wl.HaarFrame([1e20, 1e20 + 1e5], 4).is_frame
    assert not wl.HaarFrame([Fraction(1, 3), Fraction(-1, 3) + Fraction(1, 10**30)], 3).is_frame
    assert wl.HaarFrame([sympy.Rational(1, 3), sympy.Rational(-1, 3)], 3).tolerance == 0
    assert wl.HaarFrame(np.float32([0.1, 0.2, 0.4, -0.7]), 0.1 * 30).is_frame


def test_bounds_of_systems_that_are_no_frames():
    assert wl.HaarFrame([1, -1], 4).bounds == pytest.approx((0, np.pi**4 / 24))
    assert wl.HaarFrame([1], 2).bounds == pytest.approx((np.pi**2 / 8, np.inf))
    assert wl.HaarFrame([1, -1], 0).bounds == (np.inf, np.inf)


def test_filter_bank_is_the_spectrum_of_each_element(rng):
    psi, gamma = rng.normal(size=(2, 3)), np.array([[0, 0], [0.2, -0.7], [1, 0.5]])
    for m, row in enumerate(wl.HaarFrame(psi, 5).filter_bank(gamma, 3), start=1):
        element = np.kron(psi, np.ones((m, m))) / m**2.5
        waves = np.exp(-2j * np.pi * gamma @ np.indices(element.shape).reshape(2, -1))
        assert np.allclose(row, waves @ element.ravel())


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: wl.HaarFrame([0, 0]), "zero everywhere"),
        (lambda: wl.HaarFrame("haar"), "Give its values"),
        (lambda: wl.HaarFrame([1, 1j]), "must be real"),
        (lambda: wl.HaarFrame([[1, 2]]).symbol(0.1), "2 values along its last axis"),
        (lambda: wl.HaarFrame([[1, 2]]).limit([0, 0]), "direction is zero"),
        (lambda: wl.HaarFrame(np.ones((200, 200)), 6).bounds, "smaller psi"),
    ],
)
def test_bad_input_is_explained(call, message):
    with pytest.raises((ValueError, TypeError, MemoryError), match=message):
        call()


def test_a_transform_of_four_gibibytes_is_refused():
    with pytest.raises(MemoryError, match=r"the transform.*fewer or smaller scales"):
        wl.HaarFrame([1, -1]).analyze(np.ones(2**16), 2**13)
