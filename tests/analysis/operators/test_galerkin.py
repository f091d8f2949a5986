import numpy as np
import pytest
import pywt
from scipy import sparse
from scipy.sparse.linalg import cg

import wavelab as wl
from wavelab.analysis.operators._galerkin import sparse_basis


def test_second_derivative_of_db3_is_beylkins():
    r = wl.connection_coefficients("db3", 2)
    exact = [-295 / 56, 356 / 105, -92 / 105, 4 / 35, 3 / 560]
    np.testing.assert_allclose([r[l] for l in range(5)], exact, atol=1e-11)
    assert all(r[l] == r[-l] for l in r)


def test_connection_coefficients_are_the_integrals():
    _, x = (table := pywt.Wavelet("db6").wavefun(12))[1:]
    phi, shift = table[0], 2**12
    slope = np.gradient(phi, x)
    r = wl.connection_coefficients("db6")
    for l in (1, 2, 3):
        assert phi[: -l * shift] @ slope[l * shift :] / shift == pytest.approx(r[l], abs=1e-5)


@pytest.mark.parametrize(
    ("name", "derivative", "order"), [("db2", 1, 4), ("db3", 1, 6), ("db3", 2, 4), ("sym4", 2, 6)]
)
def test_derivatives_converge_at_their_order(name, derivative, order):
    def error(n):
        wave = np.exp(2j * np.pi * np.arange(n) / n)
        exact = (2j * np.pi) ** derivative * wave
        return abs(wl.derivative_matrix(n, name, derivative) @ wave - exact).max()

    assert np.log2(error(32) / error(64)) == pytest.approx(order, abs=0.1)


@pytest.mark.parametrize("name", ["db6", "sym8", "coif3", "db20", "db38"])
@pytest.mark.parametrize("derivative", [1, 2, 3, 4])
def test_long_filters_and_high_derivatives(name, derivative):
    wave = np.exp(6j * np.pi * np.arange(64) / 64)
    result = wl.derivative_matrix(64, name, derivative) @ wave
    np.testing.assert_allclose(result, (6j * np.pi) ** derivative * wave, rtol=1e-4)


@pytest.mark.parametrize(("name", "derivative"), [("haar", 1), ("haar", 2), ("db2", 2), ("db2", 4)])
def test_a_rough_wavelet_is_refused(name, derivative):
    with pytest.raises(ValueError, match="more vanishing moments"):
        wl.connection_coefficients(name, derivative)


@pytest.mark.filterwarnings("ignore:Level value")
@pytest.mark.parametrize(("n", "level"), [(64, 6), (48, 4)])
def test_the_sparse_basis_is_the_periodic_transform(n, level, rng):
    x = rng.normal(size=n)
    expected = np.concatenate(pywt.wavedec(x, "db4", "periodization", level))
    np.testing.assert_allclose(sparse_basis(n, wl.wavelet("db4"), level) @ x, expected, atol=1e-12)


def test_conjugate_gradients_take_as_many_steps_on_any_grid(rng):
    def steps(n):
        difference = n * (
            sparse.eye_array(n, k=1) + sparse.eye_array(n, k=1 - n) - sparse.eye_array(n)
        )
        stiffness = sparse.diags_array(2 + np.sin(2 * np.pi * np.arange(n) / n))
        A = difference.T @ stiffness @ difference + sparse.eye_array(n)
        b, seen = rng.normal(size=n), []
        u, _ = cg(A, b, rtol=1e-8, M=wl.diagonal_preconditioner(A), callback=seen.append)
        assert np.linalg.norm(A @ u - b) < 1e-6 * np.linalg.norm(b)
        return len(seen)

    assert steps(4096) <= steps(256) + 4 < 35


@pytest.mark.parametrize(
    ("matrix", "wavelet", "message"),
    [
        (np.ones((4, 8)), "db6", "square"),
        (np.eye(101), "db6", "power of two, such as 128"),
        (-np.eye(8), "db6", "positive definite"),
        (np.eye(8), "bior2.2", "not an orthogonal wavelet"),
        (sparse.diags_array([1, np.nan]), "db6", "NaN"),
    ],
)
def test_bad_matrices_are_explained(matrix, wavelet, message):
    with pytest.raises(ValueError, match=message):
        wl.diagonal_preconditioner(matrix, wavelet)
