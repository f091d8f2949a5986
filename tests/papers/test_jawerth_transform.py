"""Jawerth and Sweldens: the filters of §7 and §10, the fast transform of §9, §13, the appendix."""

from math import comb

import numpy as np
import pytest

import wavelab as wl

NAMES = ["haar", "db2", "sym5", "coif2", "bior2.2", "bior3.5", "bior4.4"]
OMEGA = np.linspace(-np.pi, np.pi, 41)


def filters(name):
    """h, g and their duals, with the factor √2, and the index of their first tap."""
    w = wl.wavelet(name)
    return w.rec_lo, w.rec_hi, w.dec_lo[::-1], w.dec_hi[::-1], 1 - len(w.rec_lo) // 2


def responses(name, omega):
    *taps, first = filters(name)
    return taps @ np.exp(-1j * np.outer(first + np.arange(len(taps[0])), omega)) / np.sqrt(2)


@pytest.mark.parametrize("name", NAMES)
def test_equations_26_to_29(name):
    (H, G, Hd, Gd), (Hp, Gp, Hdp, Gdp) = responses(name, OMEGA), responses(name, OMEGA + np.pi)
    for dual, primal, expected in [
        ((Hd, Hdp), (H, Hp), 1),
        ((Gd, Gdp), (G, Gp), 1),
        ((Gd, Gdp), (H, Hp), 0),
        ((Hd, Hdp), (G, Gp), 0),
        ((Hd, Gd), (H, G), 1),
        ((Hdp, Gdp), (H, G), 0),
    ]:
        np.testing.assert_allclose((np.conj(primal) * dual).sum(0), expected, atol=1e-13)
    delta = H * Gp - Hp * G
    np.testing.assert_allclose(Hd, np.conj(Gp / delta), atol=1e-13)
    np.testing.assert_allclose(Gd, -np.conj(Hp / delta), atol=1e-13)
    # The text of (28) has no bar over G.
    assert not np.allclose(Hd, Gp / np.conj(delta))


@pytest.mark.parametrize("name", NAMES)
def test_equations_35_to_37(name, rng):
    *taps, first = filters(name)
    h, g, hd, gd = (dict(enumerate(row, first)) for row in taps)
    n, pairs = 24, [(l, k) for l in range(12) for k in range(-24, 48)]
    fine, coarse = rng.normal(size=n), rng.normal(size=(2, n // 2))
    down, up = np.zeros((2, n // 2)), np.zeros(n)
    for l, k in pairs:
        down[:, l] += np.array([hd.get(k - 2 * l, 0), gd.get(k - 2 * l, 0)]) * fine[k % n]
        up[k % n] += h.get(k - 2 * l, 0) * coarse[0, l] + g.get(k - 2 * l, 0) * coarse[1, l]
    c = wl.dwt(fine, name, "periodization")
    np.testing.assert_allclose(c, down, atol=1e-13)
    np.testing.assert_allclose(wl.idwt(*coarse, name, "periodization"), up, atol=1e-13)


def test_equations_35_and_36_rewrite_one_function(rng):
    w, x, fine = wl.wavelet("bior2.2"), np.linspace(-3, 9, 97), rng.normal(size=8)
    a, d = wl.dwt(fine, w, "zero")
    # Coefficient i has the shift l = i + 1 − L/2, for L taps.
    shifts = x[:, None] - (np.arange(len(a)) - 2)
    v = np.sqrt(2) * w.phi(2 * x[:, None] - np.arange(8)) @ fine
    np.testing.assert_allclose(w.phi(shifts) @ a + w.psi(shifts) @ d, v, atol=1e-12)


@pytest.mark.parametrize("name", NAMES)
def test_figure_1_subband_filtering_cancels_the_alias(name):
    n, cycles = 64, 13
    x = np.cos(2 * np.pi * cycles * np.arange(n) / n)
    low, high = np.fft.rfft(wl.dwt(x, name, "periodization").components())[:, n // 2 - cycles]
    omega = 2 * np.pi * cycles / n
    H, Hd = responses(name, [np.pi - omega])[0], responses(name, [omega])[2]
    assert abs(low) * 2 / n == pytest.approx(abs(H * Hd)[0])
    assert abs(low) > 1 and abs(low + high) < 1e-12


def appendix_forward(v, hd, gd, first):
    v, w = np.array(v), np.zeros(len(v))
    for j in reversed(range(len(v).bit_length() - 1)):
        w[: 2 ** (j + 1)] = 0
        for l in range(2**j):
            for k in range(len(hd)):
                i = (2 * l + first + k) % 2 ** (j + 1)
                w[l] += hd[k] * v[i]
                w[l + 2**j] += gd[k] * v[i]
        v = w[: 2**j].copy()
    return w


def appendix_inverse(w, hp, gp, first, offset):
    w = np.array(w)
    for j in range(1, len(w).bit_length()):
        v = np.zeros(2**j)
        for k in range(2**j):
            i = (k - first) // 2 % 2 ** (j - 1)
            for l in range((k - first) % 2, len(hp), 2):
                v[k] += hp[l] * w[i] + gp[l] * w[i + offset(j)]
                i = (i - 1) % 2 ** (j - 1)
        w[: 2**j] = v
    return w


@pytest.mark.parametrize("name", NAMES)
def test_appendix_is_the_library_transform(name, rng):
    (h, g, hd, gd, first), x = filters(name), rng.normal(size=32)
    w = appendix_forward(x, hd, gd, first)
    c = wl.wavedec(x, name, "periodization", 5)
    np.testing.assert_allclose(c.to_array(), w, atol=1e-12)
    np.testing.assert_allclose(wl.waverec(c), x, atol=1e-12)
    back = appendix_inverse(w, h, g, first, lambda j: 2 ** (j - 1))
    np.testing.assert_allclose(back, x, atol=1e-12)


def test_appendix_as_the_text_reads_fails(rng):
    (h, g, hd, gd, first), x = filters("bior2.2"), rng.normal(size=32)
    with pytest.raises(IndexError):
        appendix_inverse(appendix_forward(x, hd, gd, first), h, g, first, lambda j: 2 ** (j + 1))
    without_tilde = appendix_forward(x, h, gd, first)
    assert not np.allclose(appendix_inverse(without_tilde, h, g, first, lambda j: 2 ** (j - 1)), x)


def test_appendix_may_share_the_factor_two_at_will(rng):
    (h, g, hd, gd, first), x, b = filters("db2"), rng.normal(size=16), 0.3
    w = appendix_forward(x, b * hd, b * gd, first)
    np.testing.assert_allclose(appendix_inverse(w, h / b, g / b, first, lambda j: 2 ** (j - 1)), x)


def test_condition_numbers():
    def condition(name, level):
        return np.linalg.cond(wl.wavedec_matrix(128, name, level=level))

    assert condition("db4", 7) == pytest.approx(1, abs=1e-13)
    assert 1.1 < condition("bior4.4", 7) < 2.2
    # The dual of bior3.1 is not square integrable, and its transform worsens with each level.
    assert condition("bior3.1", 6) > 4 * condition("bior3.1", 2)


@pytest.mark.parametrize(("name", "order"), [("db3", 1), ("coif1", 3), ("coif2", 5)])
def test_samples_as_first_coefficients(name, order):
    h = wl.wavelet(name).rec_lo / np.sqrt(2)
    k = np.arange(len(h)) - (len(h) // 3 if name.startswith("coif") else 0)

    def error(j):
        # For f = exp(ix), the true coefficient is the sample times the conjugate of φ̂(2^−j).
        omega = 2.0 ** -np.arange(j + 1, 60)
        return abs(np.prod(np.exp(-1j * np.outer(omega, k)) @ h) - 1)

    assert np.log2(error(3) / error(4)) == pytest.approx(order, abs=0.05)


@pytest.mark.parametrize("name", [n for n in wl.wavelet_names("bior") if n < "bior4"])
def test_spline_pairs_are_symmetric_dyadic_rationals(name):
    w, m = wl.wavelet(name), int(name[4])
    h, dual = (np.trim_zeros(taps) / np.sqrt(2) for taps in (w.rec_lo, w.dec_lo))
    np.testing.assert_allclose(h, [comb(m, k) / 2**m for k in range(m + 1)])
    np.testing.assert_allclose(dual * 2**18, np.round(dual[::-1] * 2**18), atol=1e-9)


def test_symlets_are_nearer_to_linear_phase():
    def bend(name):
        omega = np.linspace(0, 2.5, 200)
        phase = np.unwrap(np.angle(wl.wavelet(name).response(omega)[2]))
        return np.ptp(phase - np.polyval(np.polyfit(omega, phase, 1), omega))

    assert all(bend(f"sym{N}") < bend(f"db{N}") for N in range(4, 11))


def test_equation_43_square_decomposition(rng):
    u, v = rng.normal(size=16), rng.normal(size=12)
    (au, du), (av, dv) = wl.dwt(u, "db2"), wl.dwt(v, "db2")
    top, details = wl.wavedec2(np.outer(u, v), "db2", level=1)
    expected = [np.outer(p, q) for p, q in ((au, av), (du, av), (au, dv), (du, dv))]
    np.testing.assert_allclose([top, *details], expected, atol=1e-13)
    assert len(wl.wavedecn(np.ones((2, 2, 2, 2)), "haar").detail(1)) == 2**4 - 1


def test_equation_44_rectangular_decomposition(rng):
    f = rng.normal(size=(16, 32))
    c = wl.wavedec2(f, "db2", "periodization", 3, decomposition="rectangular")
    left, right = (wl.wavedec_matrix(n, "db2", level=3) for n in f.shape)
    np.testing.assert_allclose(c.to_array(), left @ f @ right.T, atol=1e-13)
