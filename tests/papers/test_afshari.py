"""Afshari, "One topic on wavelet algorithm by using one dimensional Haar wavelets"."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import wavelab as wl

SAMPLES = [1, 5, 4, 6, 9, 5, 3, 7]
GRID = (np.arange(64) + 0.5) / 64


def step(start, end):
    return 1.0 * ((float(start) <= GRID) & (float(end) > GRID))


def phi(j, k):
    return 2 ** (j / 2) * step(k / 2**j, (k + 1) / 2**j)


def psi(j, k):
    return (phi(j + 1, 2 * k) - phi(j + 1, 2 * k + 1)) / np.sqrt(2)


def test_step_function():
    edges = [0, 0.05, 0.1, 0.3, 0.35, 0.6, 0.7, 0.9, 1]
    total = sum(s * step(a, b) for s, a, b in zip(SAMPLES, edges, edges[1:], strict=False))
    assert_array_equal(wl.step_function(SAMPLES, edges)(GRID), total)
    assert_array_equal(wl.step_function(SAMPLES)(GRID), np.repeat(SAMPLES, 8))


def test_a_half_step_is_half_a_step_and_half_a_wavelet():
    assert wl.haar_sweeps([1, 0]).formula() == "0.5 φ[0, 1) + 0.5 ψ[0, 1)"
    assert wl.haar_sweeps([0, 1]).formula() == "0.5 φ[0, 1) − 0.5 ψ[0, 1)"


def test_ordered_sweeps():
    rows = [
        [3, 5, 7, 5, -2, -1, 2, -2],
        [4, 6, -1, 1, -2, -1, 2, -2],
        [5, -1, -1, 1, -2, -1, 2, -2],
    ]
    assert_array_equal(wl.haar_sweeps(SAMPLES).stages, [SAMPLES, *rows])


def test_sweeps_in_place():
    rows = [
        [3, -2, 5, -1, 7, 2, 5, -2],
        [4, -2, -1, -1, 6, 2, 1, -2],
        [5, -2, -1, -1, -1, 2, 1, -2],
    ]
    assert_array_equal(wl.haar_sweeps(SAMPLES, "in-place").stages, [SAMPLES, *rows])


@pytest.mark.parametrize("layout", ["ordered", "in-place"])
def test_fine_steps_are_wide_steps_and_wavelets(layout):
    s = wl.haar_sweeps(SAMPLES, layout)
    for j in (1, 2, 3):
        rebuilt = np.repeat(s.averages(j), 2) + np.kron(s.details(j), [1, -1])
        assert_array_equal(rebuilt, s.averages(j - 1))


def test_the_printed_coefficients_are_those_of_other_samples():
    printed = [5, -2, -1, 1, -2, -1, 2, -1]
    assert_array_equal(wl.inverse_haar_sweeps(printed), [0, 4, 3, 5, 10, 6, 5, 7])


def test_the_expansion_sums_to_the_samples():
    total = 0
    for c, kind, a, b in wl.haar_sweeps(SAMPLES).terms():
        total += c * (step(a, b) - 2 * (kind == "ψ") * step((a + b) / 2, b))
    assert_array_equal(total, np.repeat(SAMPLES, 8))


def test_the_basis_is_orthonormal_and_gives_the_coefficients():
    basis = np.array([phi(0, 0), *(psi(j, k) for j in range(3) for k in range(2**j))])
    assert_allclose(basis @ basis.T / 64, np.eye(8), atol=1e-15)
    heights = basis @ np.repeat(SAMPLES, 8) / 64 * abs(basis).max(1)
    assert_allclose(heights, wl.haar_sweeps(SAMPLES).coefficients)


def test_two_scale_relation():
    h = [np.mean(phi(0, 0) * phi(1, k)) for k in (0, 1)]
    assert_allclose(wl.wavelet("haar").rec_lo, h)
    assert_allclose(wl.wavelet("haar").rec_hi, [h[1], -h[0]])
    assert_allclose(wl.wavelet("haar").psi(GRID), h[1] * phi(1, 0) - h[0] * phi(1, 1))


@pytest.mark.parametrize("name", ["haar", "db2", "db7", "coif2"])
def test_theorems_1_and_2(name):
    h = wl.wavelet(name).rec_lo
    g = h[::-1] * (-1) ** np.arange(len(h))
    assert h.sum() == pytest.approx(np.sqrt(2))
    shifts = np.arange(1 - len(h), len(h))[1::2]
    assert_allclose(np.correlate(h, h, "full")[1::2], shifts == 0, atol=1e-14)
    assert_allclose(np.correlate(g, h, "full")[1::2], 0, atol=1e-14)


def test_theorem_3_with_its_index_corrected(rng):
    f, b = rng.normal(size=64), {0: 0.5**0.5, 1: 0.5**0.5}
    fine = [np.mean(f * phi(3, k)) for k in range(8)]
    a, d = ([np.mean(f * function(2, l)) for l in range(4)] for function in (phi, psi))

    def details(end):
        return [
            sum((-1) ** k * b.get(-k + 2 * l + end, 0) * fine[k] for k in range(8))
            for l in range(4)
        ]

    assert_allclose(tuple(wl.dwt(fine, "haar")), (a, d))
    assert_allclose(details(+1), d)
    assert_allclose(details(-1), [0, *d[:-1]])
