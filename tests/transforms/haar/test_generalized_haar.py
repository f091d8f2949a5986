import numpy as np
import pytest
from scipy.signal import correlate

import wavelab as wl

HAAR = wl.HaarFrame([1, -1], s=3)
MODES = ["periodic", "zero"]


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize(
    ("shape", "size"),
    [((40_000,), (3,)), ((7, 5), (2, 3)), ((300, 90), (2, 1)), ((4, 5, 6), (2, 2, 2))],
)
def test_equals_correlation_with_the_stretched_vector_and_inverts(shape, size, mode, rng):
    x, psi, scales = rng.normal(size=shape) + 3, rng.normal(size=size), [4, 1, 3]
    result = wl.HaarFrame(psi, s=2).analyze(x, scales, mode)
    for m, row in zip(scales, result.coefficients, strict=True):
        pads = [(-first, m * n - 1) for first, n in zip(result.first, size, strict=True)]
        padded = np.pad(x, pads, "wrap" if mode == "periodic" else "constant")
        assert np.allclose(row, correlate(padded, np.kron(psi, np.ones([m] * x.ndim)) / m, "valid"))
    assert np.allclose(result.inverse(), x, rtol=0, atol=1e-9)


@pytest.mark.parametrize("mode", MODES)
def test_a_large_offset_and_a_trend_cost_no_accuracy(mode, rng):
    small = rng.integers(-(2**20), 2**20, 2**19) / 2**20  # so that adding 1e9 is exact
    result = wl.HaarFrame([1, -1], s=0).analyze(small + 1e9 + np.arange(2**19) / 64, [1, 50], mode)
    for m, row in zip([1, 50], result.coefficients, strict=True):
        right = np.correlate(small, np.repeat([1, -1], m)) - m**2 / 64
        assert np.abs(row[-result.first[0] :][: 2**19 - 100] - right[: 2**19 - 100]).max() < 1e-8


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("psi", [[1, -1], [1], [1, 1], [1, 0, -1], [1, -4, 6, -4, 1]])
@pytest.mark.parametrize("n", [1, 2, 5, 1001])
def test_round_trip_is_exact_even_without_a_frame(psi, mode, n, rng):
    frame, x = wl.HaarFrame(psi), rng.normal(size=n) + 5
    assert np.allclose(frame.reconstruct(frame.analyze(x, 3, mode)), x, rtol=0, atol=1e-9)


def test_only_the_blind_frequencies_come_from_outside_the_coefficients():
    x = np.array([1.0, 5, 4, 6, 9, 5, 3, 7])
    result = HAAR.analyze(x, 4)
    assert np.flatnonzero(result.blind).tolist() == [0]
    assert np.allclose(result.map(np.zeros_like).inverse(), 5)
    assert np.flatnonzero(wl.HaarFrame([1, 0, -1]).analyze(x, 4).blind).tolist() == [0, 4]
    assert np.allclose(wl.HaarFrame([1], s=4).analyze(x, 4).unseen, 0)


def test_inverse_is_the_least_squares_fit_and_the_bounds_are_eigenvalues(rng):
    frame = wl.HaarFrame([2, -1, 1], s=4)
    matrix = np.array([frame.analyze(unit, 3).coefficients.ravel() for unit in np.eye(9)]).T
    noisy = frame.analyze(np.ones(9), 3).map(lambda c: c + rng.normal(size=c.shape))
    assert np.allclose(noisy.inverse(), np.linalg.lstsq(matrix, noisy.coefficients.ravel())[0])
    assert np.allclose(noisy.bounds, np.linalg.eigvalsh(matrix.T @ matrix)[[0, -1]])


def test_floor_limits_the_growth_of_errors(rng):
    result = wl.HaarFrame([1, -4, 6, -4, 1]).analyze(np.zeros(512), 4, floor=0.01)
    noise = rng.normal(size=(4, 512))
    error = np.linalg.norm(result.map(lambda c: c + noise).inverse())
    assert error <= np.linalg.norm(noise) / np.sqrt(0.01 * result.bounds[1])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: HAAR.analyze([1, 2], mode="periodc"), "'periodic'"),
        (lambda: HAAR.analyze([1, 2], 0), "scales is 0"),
        (lambda: HAAR.analyze([1, 2], []), "scales is empty"),
        (lambda: HAAR.analyze([1, 2], [1.5]), "whole number"),
        (lambda: HAAR.analyze(np.ones(10**5), 10**5), "fewer or smaller scales"),
        (lambda: HAAR.analyze([1, 2], [10**9]), "fewer or smaller scales"),
        (lambda: HAAR.reconstruct(np.ones((2, 2))), "transform.map"),
        (lambda: wl.HaarFrame([1]).reconstruct(HAAR.analyze([1, 2])), "another psi"),
    ],
)
def test_bad_input_is_explained(call, message):
    with pytest.raises((ValueError, TypeError, MemoryError), match=message):
        call()
