import math

import numpy as np
import pytest

import wavelab as wl


@pytest.mark.parametrize("name", ["haar", "db2", "db10", "coif3", "bior2.2", "bior4.4", "rbio3.5"])
@pytest.mark.parametrize("j", [-2, 0, 5])
def test_coefficients_of_a_wave_are_values_of_the_fourier_transform(name, j):
    p = wl.project(lambda x: np.exp(20j * x), name, j, interval=(-1, 2))
    for part, transform in (p, wl.phi_hat), (p.detail(), wl.psi_hat):
        phases = 2 ** (-j / 2) * np.exp(20j * part.shifts / 2**j)
        expected = phases * transform(name, -20 / 2**j, dual=True)
        assert part.coefficients == pytest.approx(expected, abs=1e-12)


@pytest.mark.parametrize(
    ("f", "integral"),
    [
        (lambda x: np.sign(x - 0.2501), lambda x: abs(x - 0.2501)),
        (lambda x: abs(x - 0.3) ** 0.5, lambda x: (x - 0.3) * abs(x - 0.3) ** 0.5 / 1.5),
    ],
)
def test_jumps_and_cusps_are_integrated_to_the_tolerance(f, integral):
    p = wl.project(f, "haar", 2)
    expected = 2 * (integral((p.shifts + 1) / 4) - integral(p.shifts / 4))
    assert p.coefficients == pytest.approx(expected, abs=1e-10)


def test_a_jump_against_a_rough_phi():
    # The integral of φ from 0 to x is Σ_{k ≥ 0} u(x − k), where u is φ convolved with the box.
    h = np.convolve(wl.wavelet("db2").rec_lo, [1, 1]) / np.sqrt(2)
    system = [[h[2 * m - n] if 0 <= 2 * m - n < 5 else 0 for n in (1, 2, 3)] for m in (1, 2, 3)]
    u = np.linalg.svd(system - np.eye(3))[2][-1]
    p = wl.project(lambda x: x < 0, "db2", 0, interval=(0, 0.5))
    assert p.coefficients == pytest.approx([*np.cumsum(u / u.sum())[1::-1], 0], abs=1e-10)


def test_a_function_rough_everywhere_reports_its_accuracy():
    waves = 2.0 ** np.arange(22)

    def f(x):
        return np.cos(np.multiply.outer(x, waves)) @ waves**-0.5

    p = wl.project(f, "db2", 2, tolerance=1e-5)
    spectrum = wl.phi_hat("db2", -waves / 4) * waves**-0.5
    expected = (np.exp(1j * np.outer(p.shifts, waves / 4)) @ spectrum).real / 2
    assert np.abs(p.coefficients - expected).max() < p.accuracy < 0.01


@pytest.mark.parametrize("name", ["db3", "bior3.5", "bior2.2"])
def test_detail_leads_to_the_next_scale_inside_and_outside_the_interval(name, rng):
    coarse, fine = wl.project(np.sin, name, 1), wl.project(np.sin, name, 2, interval=(-9, 9))
    for x in rng.uniform(0, 1, 30), rng.uniform(-9, 9, 30):
        assert coarse(x) + coarse.detail()(x) == pytest.approx(fine(x), abs=1e-12)


def test_polynomials_and_their_derivatives_are_reproduced(rng):
    p, x = wl.project(lambda x: x**3, "db6", 3), rng.uniform(0, 1, 20)
    for derivative, expected in enumerate([x**3, 3 * x**2, 6 * x]):
        assert p(x, derivative=derivative) == pytest.approx(expected, abs=1e-10)


def test_error_finds_the_tip_of_a_cusp():
    mean = ((1 / 3) ** 1.5 + (2 / 3) ** 1.5) / 1.5
    p = wl.project(lambda x: abs(x - 1 / 3) ** 0.5, "haar", 0, interval=(0, 0.9))
    assert p.error() == pytest.approx(mean, abs=1e-4)


def test_an_interpolating_wavelet_interpolates():
    x = np.arange(5) / 4
    assert wl.project(np.sin, "deslauriers-dubuc4", 2)(x) == pytest.approx(np.sin(x), abs=1e-14)


def test_functions_of_one_number_and_constants_are_taken():
    expected = wl.project(np.sin, "db2", 1).coefficients
    assert wl.project(math.sin, "db2", 1).coefficients == pytest.approx(expected)
    assert wl.project(lambda x: 3, "db2", 1)(0.3) == pytest.approx(3)
    assert wl.project(lambda x: 1 if x > 0.5 else 0, "haar", 0)(0.3) == pytest.approx(0.5)


@pytest.mark.parametrize(
    ("f", "name", "j", "options", "words"),
    [
        ([1, 2], "db2", 1, {}, "wl.wavedec for samples"),
        (lambda x: np.where(x < 0, np.nan, x), "db2", 1, {}, r"f\(-1\) is nan.*past the interval"),
        (lambda x: x[:2], "db2", 1, {}, "one value each"),
        (np.sin, "db2", 40, {}, "smaller j"),
        (np.sin, "db2", 1, {"interval": (1e15, 1e15 + 1)}, "floating-point"),
        (np.sin, "shannon", 1, {}, "too slowly"),
    ],
)
def test_bad_input_names_the_cure(f, name, j, options, words):
    with pytest.raises((TypeError, ValueError, MemoryError), match=words):
        wl.project(f, name, j, **options)
