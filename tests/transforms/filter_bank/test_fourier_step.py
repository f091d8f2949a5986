"""The periodic step for infinite filters."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import wavelab as wl
from wavelab.wavelets.filters._meyer_and_splines import FAMILIES

SOME = ["shannon", "meyer", "battle-lemarie3", "chui-wang4", "cardinal-spline4"]


@pytest.mark.parametrize("name", [name for name in FAMILIES if "bspline" not in name])
def test_every_family_reconstructs(name, rng):
    for n in 2, 5, 12, 101, 256:
        x = rng.normal(size=n)
        c = wl.wavedec(x, name, "periodization", level=min(4, n.bit_length() - 1))
        assert_allclose(c.inverse(), x, atol=1e-12)


@pytest.mark.parametrize("name", [*SOME, "deslauriers-dubuc4"])
def test_images_and_packets(name, rng):
    image, x = rng.normal(size=(24, 37)), rng.normal(size=64)
    assert_allclose(wl.wavedec2(image, name, level=2).inverse(), image, atol=1e-11)
    assert_allclose(wl.packets(x, name, level=3).best_basis().inverse(), x, atol=1e-12)


@pytest.mark.parametrize("name", SOME[:3])
@pytest.mark.parametrize("n", [8, 24])
def test_orthogonal_families_give_orthogonal_matrices(name, n):
    W = wl.wavedec_matrix(n, name, level=3)
    assert_allclose(W @ W.T, np.eye(n), atol=1e-13)


def test_the_step_is_a_sum_over_the_taps(rng):
    # h[k] = ⟨φ, √2 φ(2x − k)⟩, and Simpson's rule is exact for piecewise linear factors.
    w, t, k = wl.wavelet("battle-lemarie2"), np.arange(-200, 201) / 4, np.arange(-70, 71)
    simpson = np.resize([2, 4], len(t)) / 12
    finer = np.sqrt(2) * w.phi(2 * t - k[:, None]) * simpson
    x = rng.normal(size=16)
    windows = x[(2 * np.arange(8)[:, None] + k) % 16]
    a, d = wl.wavedec(x, w, level=1)
    assert_allclose(a, windows @ finer @ w.phi(t), atol=1e-12)
    assert_allclose(d, windows @ finer @ w.psi(t), atol=1e-12)


@pytest.mark.parametrize("name", ["meyer", "battle-lemarie5", "chui-wang7", "chui-wang8"])
def test_coefficients_lie_over_their_samples(name):
    for weights in wl.wavedec_matrix(256, name, level=1)[[64, 192]]:
        assert 127.999 < np.average(np.arange(256), weights=weights**2) < 129.001


@pytest.mark.parametrize("dtype", [np.float32, np.complex64, np.complex128])
def test_precision_and_complex_values_are_kept(dtype, rng):
    x = (rng.normal(size=(32, 3)) * (1 + 2j if dtype != np.float32 else 1)).astype(dtype)
    c = wl.wavedec(x, "meyer", level=2, axis=0)
    assert c[0].dtype == c.inverse().dtype == dtype
    assert_allclose(c.inverse(), x, atol=1e-5)


def test_by_default_infinite_filters_go_as_deep_as_sixteen_taps():
    assert [wl.wavedec(np.ones(n), "meyer").level for n in (239, 240, 1024)] == [3, 4, 6]
