"""Order, smoothness and Riesz bounds, above all where the usual recipes go wrong."""

from math import comb

import numpy as np
import pytest
from numpy.testing import assert_allclose

import wavelab as wl

OMEGA = np.linspace(-4, 4, 41)


@pytest.mark.parametrize(
    ("name", "orders"),
    [
        ("db38", (38, 38)),
        ("sym20", (20, 20)),
        ("coif4", (8, 8)),
        ("bior3.9", (3, 9)),
        ("rbio2.4", (4, 2)),
        ("deslauriers-dubuc12", (12, 0)),
        ("cardinal-spline6", (6, 0)),
        ("meyer", (np.inf, np.inf)),
        *((f"{kind}{m}", (m, m)) for kind in ("battle-lemarie", "chui-wang") for m in range(1, 9)),
    ],
)
def test_orders(name, orders):
    assert (wl.approximation_order(name), wl.approximation_order(name, dual=True)) == orders


@pytest.mark.parametrize(("name", "N"), [("db38", 38), ("sym20", 20)])
def test_long_filters_keep_their_digits(name, N):
    # |K|² is Daubechies' polynomial in sin²(ω/2), which needs no division.
    omega = 2 * np.pi * np.arange(4 * N) / (4 * N)
    K2 = sum(float(comb(N - 1 + k, k)) * np.sin(omega / 2) ** (2 * k) for k in range(N))
    taps, i = np.fft.ifft(K2).real, np.arange(1 - N, N)
    radius = np.abs(np.linalg.eigvals(2 * taps[(2 * i[:, None] - i) % (4 * N)])).max()
    assert wl.sobolev_exponent(name) == pytest.approx(N - np.log2(radius) / 2, abs=1e-6)


@pytest.mark.parametrize("name", ["db6", "bior4.4", "chui-wang3", "cardinal-spline4", "meyer"])
@pytest.mark.parametrize("of", ["phi", "psi"])
def test_F_is_the_sum_over_aliases(name, of):
    aliases = OMEGA + 2 * np.pi * np.arange(-60, 61)[:, None]
    plain = np.sum(np.abs(getattr(wl, f"{of}_hat")(name, aliases)) ** 2, axis=0)
    assert_allclose(wl.riesz_function(name, OMEGA, of=of), plain, atol=1e-7)


@pytest.mark.parametrize("m", [1, 2, 3])
@pytest.mark.parametrize("stretch", [2, 3, 4, 5, 6, 7, 9])
def test_stretched_splines_are_as_smooth_as_ever_but_unstable(m, stretch):
    spline = [comb(m, k) for k in range(m + 1)]
    h = np.kron(spline, np.eye(stretch)[0])
    assert wl.sobolev_exponent(h) == pytest.approx(m - 0.5, abs=1e-6)
    # N_m(x / s) / s is N_m filtered by m running means of length s.
    mean = np.abs(np.exp(1j * np.outer(OMEGA, range(stretch))).mean(axis=1))
    expected = mean ** (2 * m) * wl.riesz_function(f"bspline{m}", OMEGA)
    assert_allclose(wl.riesz_function(h, OMEGA), expected, atol=1e-7)
    assert wl.riesz_bounds(h) == (0, pytest.approx(1))


def test_an_extreme_between_grid_points_is_found():
    F = wl.riesz_function("bior4.4", np.linspace(0, np.pi, 200_001))
    assert_allclose(wl.riesz_bounds("bior4.4"), (F.min(), F.max()), atol=1e-9)


@pytest.mark.parametrize("name", ["bior3.1", "deslauriers-dubuc4", "cardinal-spline4"])
def test_infinite_energy_is_refused(name):
    assert wl.sobolev_exponent(name, dual=True) < 0
    with pytest.raises(ValueError, match="infinite energy"):
        wl.riesz_bounds(name, dual=True)


@pytest.mark.parametrize("digits", [5, 7, 9, 12])
@pytest.mark.parametrize(("N", "exponent"), [(2, 1.0), (4, 1.7756), (6, 2.3884)])
def test_a_rounded_table_keeps_its_properties(N, exponent, digits):
    h = wl.wavelet(f"db{N}").rec_lo.round(digits)
    assert wl.approximation_order(h) == N
    assert wl.sobolev_exponent(h) == pytest.approx(exponent, abs=0.02)
    assert_allclose(wl.riesz_bounds(h), 1, atol=1e-3)


def test_the_dual_of_a_spline_has_the_reciprocal_riesz_function():
    omega = np.linspace(0, np.pi, 7)
    F = wl.riesz_function("chui-wang2", omega, dual=True)
    np.testing.assert_allclose(F, 3 / (2 + np.cos(omega)))
