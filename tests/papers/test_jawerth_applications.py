"""Jawerth and Sweldens, §13 and §14: several dimensions, compression and operators."""

import bz2
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest
import pywt
from scipy.special import zeta

import wavelab as wl

MODE = "periodization"


def basis(n, wavelet, level):
    """The periodic transform as a matrix, from the peer."""
    return np.concatenate(pywt.wavedec(np.eye(n), wavelet, MODE, level, axis=0))


def reciprocal(n):
    gaps = np.subtract.outer(np.arange(n), np.arange(n))
    return np.divide(1, gaps, out=np.zeros((n, n)), where=gaps != 0)


def test_43_three_tensor_wavelets_complete_the_basis(rng):
    f, (phi, psi) = rng.normal(size=(16, 16)), np.split(basis(16, "db2", 1), 2)
    approximation, details = wl.wavedec2(f, "db2", MODE, 1)
    expected = [phi @ f @ phi.T, psi @ f @ phi.T, phi @ f @ psi.T, psi @ f @ psi.T]
    np.testing.assert_allclose([approximation, *details], expected, atol=1e-12)
    assert np.sum(np.square(expected)) == pytest.approx(np.sum(f**2))


def test_44_the_rectangular_decomposition_transforms_each_variable(rng):
    f, W = rng.normal(size=(32, 32)), basis(32, "db2", 3)
    c = wl.wavedec2(f, "db2", MODE, 3, decomposition="rectangular")
    np.testing.assert_allclose(c.to_array(), W @ f @ W.T, atol=1e-12)


@pytest.mark.parametrize("d", [1, 2, 3, 4])
def test_a_cube_has_two_to_the_d_less_one_wavelets(d):
    assert len(wl.wavedecn(np.ones([4] * d), "haar", level=1).detail(1)) == 2**d - 1


def test_two_quincunx_splits_are_one_square_split(rng):
    f = rng.normal(size=(8, 8))
    rows, columns = np.indices(f.shape)
    red = (rows + columns) % 2 == 0
    smooth = np.where(red, f + f[rows, columns ^ 1], 0) / np.sqrt(2)
    first = (f - f[rows, columns ^ 1])[red] / np.sqrt(2)
    second = (smooth[::2, ::2] - smooth[1::2, 1::2]) / np.sqrt(2)
    a = (smooth[::2, ::2] + smooth[1::2, 1::2]) / np.sqrt(2)
    np.testing.assert_allclose(a, wl.wavedec2(f, "haar", level=1).approximation)
    assert sum(np.sum(part**2) for part in (a, first, second)) == pytest.approx(np.sum(f**2))


@pytest.mark.parametrize("M", [1, 2, 3, 5])
def test_45_46_no_other_terms_beat_the_largest(M, rng):
    f, W = rng.normal(size=8), basis(8, "haar", 3)
    residuals = [np.linalg.lstsq(np.transpose(rows), f)[1][0] for rows in combinations(W, M)]
    result = wl.compress(f, "haar", terms=M)
    assert np.linalg.norm(f - result.approximation) == pytest.approx(np.sqrt(min(residuals)))
    assert result.errors[M] == pytest.approx(np.sqrt(min(residuals)))


@pytest.mark.parametrize(
    ("name", "decibels"), [("haar", 30.96), ("db4", 31.13), ("bior4.4", 31.48)]
)
def test_the_camera_from_five_percent(name, decibels):
    assert wl.compress(wl.data.camera(), name, level=5).psnr == pytest.approx(decibels, abs=0.01)


@pytest.mark.parametrize("N", [1, 2, 3])
def test_47_a_smooth_signal_has_the_rate_of_the_vanishing_moments(N):
    f = np.exp(np.sin(2 * np.pi * np.arange(2**14) / 2**14))
    assert wl.compress(f, f"db{N}").decay_rate() == pytest.approx(N, abs=0.05)


def test_47_an_edge_holds_a_picture_to_the_rate_one_half():
    y, x = np.indices((1024, 1024)) / 1024
    disc = np.hypot(x - 0.5, y - 0.5) < 0.3
    assert wl.compress(disc, "haar").decay_rate(30, 300) == pytest.approx(0.5, abs=0.1)


def with_power_law(n, p, rng):
    sizes = rng.permutation(np.arange(1, n + 1) ** (-1 / p) * rng.choice([-1, 1], n))
    return wl.compress(
        pywt.waverec(np.split(sizes, 2 ** np.arange(n.bit_length() - 1)), "haar"), "haar"
    )


@pytest.mark.parametrize("p", [0.5, 2 / 3, 1])
def test_48_coefficients_at_the_edge_of_lp_have_the_rate_1_over_p_less_a_half(p, rng):
    result = with_power_law(2**14, p, rng)
    assert result.decay_rate() == pytest.approx(1 / p - 1 / 2, abs=0.02)
    tail = zeta(2, 1) - zeta(2, 2**14 + 1)
    assert result.sequence_norm(2 * p) == pytest.approx(tail ** (1 / (2 * p)))


def test_48_both_sides_grow_together(rng):
    def sides(n, p=1, beta=0.5):
        result, M = with_power_law(n, 1.5, rng), np.arange(1, n + 1)
        return np.sum((M**beta * result.errors[1:]) ** p / M) ** (1 / p), result.sequence_norm(p)

    left, right = np.transpose([sides(n) for n in (2**6, 2**10, 2**14)])
    assert right[-1] > 5 * right[0]
    assert np.all((left > right / 2) & (left < 2 * right))


def test_48_needs_the_term_with_no_coefficients():
    # For a single wavelet every error from M = 1 on is zero, while the right side is 1.
    result = wl.compress([0.5, 0.5, -0.5, -0.5], "haar")
    np.testing.assert_allclose(result.errors, [1, 0, 0, 0, 0], atol=1e-15)
    assert result.sequence_norm(1) == pytest.approx(1)


def test_figure_5_a_picture_comes_back_from_far_fewer_bytes():
    camera, step = wl.data.camera().values, 32
    c = wl.wavedec2(camera, "sym4", MODE, 5)
    file = bz2.compress(np.round(c.to_array() / step).astype("<i2").tobytes())
    received = step * np.frombuffer(bz2.decompress(file), "<i2").reshape(camera.shape)
    decoded = c.map(np.zeros_like).from_array(received).inverse()
    assert 4 * len(file) < len(bz2.compress(camera.astype(np.uint8).tobytes()))
    assert wl.psnr(camera, decoded) > 20 * np.log10(255 / (step / np.sqrt(12)))


def test_the_standard_form_is_the_rectangular_decomposition():
    K, W = reciprocal(64), basis(64, "db2", 3)
    form = wl.compress_operator(K, "db2", form="standard", error=0, level=3).matrix.toarray()
    np.testing.assert_allclose(form, W @ K @ W.T, atol=1e-12)


def test_the_nonstandard_form_is_the_square_decomposition():
    form = wl.compress_operator(reciprocal(64), "db2", error=0, level=2).matrix.toarray()
    a, (h2, v2, d2), (h1, v1, d1) = pywt.wavedec2(reciprocal(64), "db2", MODE, 2)
    np.testing.assert_allclose(form[:32, :32], np.block([[a, v2], [h2, d2]]), atol=1e-12)
    np.testing.assert_allclose(form[32:, 32:], np.block([[0 * d1, v1], [h1, d1]]), atol=1e-12)
    assert not form[:32, 32:].any()


@pytest.mark.parametrize("N", [1, 2, 3])
def test_each_vanishing_moment_speeds_the_decay_of_the_hilbert_transform(N):
    form = wl.compress_operator(reciprocal(512), f"db{N}", error=0, level=1).matrix.toarray()
    smooth, detail = abs(form[:256, 256 + 20]), abs(form[256:, 256 + 20])
    assert np.log2(smooth[20 + 50] / smooth[20 + 100]) == pytest.approx(N + 1, abs=0.1)
    assert np.log2(detail[20 + 25] / detail[20 + 50]) == pytest.approx(2 * N + 1, abs=0.1)


@pytest.mark.parametrize(("n", "entries"), [(256, 66), (2048, 75)])
def test_the_hilbert_matrix_has_a_nearly_constant_number_of_entries_a_row(n, entries):
    assert round(wl.compress_operator(reciprocal(n), threshold=1e-7).entries_per_row) == entries


@pytest.mark.parametrize(
    ("name", "exact"),
    [("db2", "-2/3 1/12"), ("db3", "-272/365 53/365 -16/1095 -1/2920")],
)
def test_the_derivative_in_a_daubechies_basis(name, exact):
    r = wl.connection_coefficients(name)
    for l, value in enumerate(exact.split(), 1):
        assert r[l] == -r[-l] == pytest.approx(float(Fraction(value)), abs=1e-13)


@pytest.mark.parametrize(("n", "plain", "scaled"), [(64, 16385, 4.31), (1024, 4194305, 4.42)])
def test_the_condition_number_stays_bounded(n, plain, scaled):
    I = np.eye(n)
    A = I + n**2 * (2 * I - np.roll(I, 1, 0) - np.roll(I, -1, 0))
    root = np.linalg.cholesky(wl.diagonal_preconditioner(A, "db6") @ I)
    before, after = np.linalg.eigvalsh(A), np.linalg.eigvalsh(root.T @ A @ root)
    assert before[-1] / before[0] == pytest.approx(plain)
    assert after[-1] / after[0] == pytest.approx(scaled, abs=0.005)


def cole_hopf(x, t, viscosity):
    """The solution that starts from sin 2πx, by the trapezoid rule on Hopf's integral."""
    y = x[:, None] + np.linspace(-1, 1, 1001) * (t + 12 * np.sqrt(viscosity * t))
    exponent = (np.cos(2 * np.pi * y) / np.pi - (x[:, None] - y) ** 2 / t) / (4 * viscosity)
    weights = np.exp(exponent - exponent.max(axis=1, keepdims=True))
    return np.average((x[:, None] - y) / t, axis=1, weights=weights)


def test_burgers_converges_to_cole_hopf_at_second_order():
    x = np.arange(512) / 512

    def error(steps):
        flow = wl.burgers(np.sin(2 * np.pi * x), viscosity=0.005, duration=0.4, steps=steps)
        return abs(flow.values[-1] - cole_hopf(x, 0.4, 0.005)).max()

    coarse, fine = error(50), error(100)
    assert fine < 1e-4
    assert coarse / fine == pytest.approx(4, abs=0.2)


def test_the_active_wavelets_follow_a_moving_shock():
    x, drift = np.arange(512) / 512, 0.5
    flow = wl.burgers(drift + np.sin(2 * np.pi * x), viscosity=0.004, duration=0.5, tolerance=1e-5)
    assert abs(flow.values[-1] - drift - cole_hopf(x - drift * 0.5, 0.5, 0.004)).max() < 3e-3
    assert flow.active.sum(axis=1).max() < 512 / 4
    assert not flow.active[0, flow.levels == 1].any()
    for step in (120, 200):
        finest = flow.places[flow.active[step] & (flow.levels == 1)]
        assert abs(finest - (0.5 + drift * flow.times[step])).max() < 0.05
