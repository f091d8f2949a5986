import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import aslinearoperator, gmres

import wavelab as wl

forms = pytest.mark.parametrize("form", ["standard", "nonstandard"])


def hilbert(x, y):
    return 1 / (np.pi * (x - y))


@forms
@pytest.mark.parametrize("n", [1, 2, 5, 37, 64, 100])
def test_with_nothing_dropped_it_is_the_matrix(form, n, rng):
    matrix = rng.normal(size=(n, n)) + 1j * rng.normal(size=(n, n))
    x = rng.normal(size=(n, 3)) + 1j
    compressed = wl.compress_operator(matrix, "db3", form=form, error=0)
    np.testing.assert_allclose(compressed @ x, matrix @ x, atol=1e-11)
    np.testing.assert_allclose(compressed @ x[:, 0], matrix @ x[:, 0], atol=1e-11)
    np.testing.assert_allclose(compressed.operator.H @ x, matrix.conj().T @ x, atol=1e-11)


@forms
@pytest.mark.parametrize("error", [1e-2, 1e-5, 1e-9])
def test_the_error_is_what_was_asked(form, error):
    gaps = np.subtract.outer(np.arange(256.0), np.arange(256.0))
    dense = np.divide(1 / np.pi, gaps, out=np.zeros_like(gaps), where=gaps != 0)
    compressed = wl.compress_operator(hilbert, form=form, error=error, n=256)
    found = np.linalg.norm(compressed @ np.eye(256) - dense) / np.linalg.norm(dense)
    assert 0.8 * error < found <= error
    assert compressed.error == pytest.approx(found, rel=1e-4)


@pytest.mark.parametrize("scale", [2.0**-600, 2.0**600])
def test_units_do_not_matter(scale):
    plain = wl.compress_operator(hilbert, n=64)
    scaled = wl.compress_operator(lambda x, y: scale * hilbert(x, y), n=64)
    assert (scaled.matrix.nnz, scaled.error) == (plain.matrix.nnz, plain.error)


def test_a_smooth_kernel_is_integrated_by_the_midpoint_rule():
    x = (np.arange(200) + 0.5) / 200
    compressed = wl.compress_operator(lambda x, y: np.exp(x * y), n=200)
    np.testing.assert_allclose(compressed @ np.ones(200), np.expm1(x) / x, rtol=1e-4)


def test_it_serves_an_iterative_solver(rng):
    matrix = np.eye(128) + 1 / (1 + np.subtract.outer(np.arange(128), np.arange(128)) ** 2)
    b = rng.normal(size=128)
    u, _ = gmres(wl.compress_operator(matrix, error=1e-9).operator, b, rtol=1e-10)
    np.testing.assert_allclose(u, np.linalg.solve(matrix, b), atol=1e-7)


@pytest.mark.parametrize("wrap", [sparse.csr_array, aslinearoperator, np.ndarray.tolist])
def test_any_kind_of_matrix_is_taken(wrap):
    compressed = wl.compress_operator(wrap(np.diag([1.0, 2, 3, 4])))
    np.testing.assert_allclose(compressed @ [1, 1, 1, 1], [1, 2, 3, 4], atol=1e-5)


def test_single_precision_and_the_zero_matrix():
    single = np.eye(16, dtype=np.float32)
    assert (wl.compress_operator(single) @ single[0]).dtype == np.float32
    zero = wl.compress_operator(np.zeros((16, 16)))
    assert (zero.matrix.nnz, zero.error) == (0, 0)


@pytest.mark.parametrize(
    ("matrix", "options", "kind", "message"),
    [
        (np.ones((4, 6)), {}, ValueError, "square"),
        (np.ones(4), {}, ValueError, "square"),
        (hilbert, {}, TypeError, "n=1024"),
        (hilbert, {"n": 100_000}, MemoryError, "at most 8192"),
        (np.eye(8), {"level": 10}, ValueError, "from 1 to 3"),
        (np.eye(8), {"error": 0.1, "threshold": 0.1}, ValueError, "one of them"),
    ],
)
def test_bad_input_is_explained(matrix, options, kind, message):
    with pytest.raises(kind, match=message):
        wl.compress_operator(matrix, **options)
