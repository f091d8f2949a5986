import numpy as np
import pytest
import pywt

import wavelab as wl


@pytest.mark.parametrize("name", ["haar", "db3", "db10", "bior2.2"])
def test_both_directions_agree_with_pywavelets(name, rng):
    x, image = rng.normal(size=4160), rng.normal(size=(24, 80))
    c = wl.swt(x, name, 5)
    np.testing.assert_allclose(c.to_array(), pywt.swt(x, name, 5, trim_approx=True), atol=1e-12)
    c = c.map(np.cos)
    np.testing.assert_allclose(wl.iswt(c), pywt.iswt(list(c.to_array()), name), atol=1e-12)
    c = wl.swt2(image, name, 3)
    for ours, theirs in zip(c, pywt.swt2(image, name, 3, trim_approx=True), strict=True):
        np.testing.assert_allclose(ours, theirs, atol=1e-12)
    np.testing.assert_allclose(wl.iswt2(c), image, atol=1e-12)


@pytest.mark.parametrize("n", [2, 3, 7, 100, 1001])
@pytest.mark.parametrize("name", ["haar", "db6", "bior4.4", "meyer", "shannon", "chui-wang2"])
def test_any_length_reconstructs_and_commutes_with_shifts(name, n, rng):
    x, level = rng.normal(size=n), (n - 1).bit_length()
    c = wl.swt(x, name, level)
    np.testing.assert_allclose(wl.iswt(c), x, atol=1e-11)
    shifted = wl.swt(np.roll(x, 1), name, level).to_array()
    np.testing.assert_allclose(shifted, np.roll(c.to_array(), 1, axis=1), atol=1e-11)


@pytest.mark.parametrize("name", ["db3", "meyer", "shannon", "chui-wang3"])
def test_it_contains_the_decimated_transform(name, rng):
    x = rng.normal(size=64)
    full, decimated = wl.swt(x, name, 3), wl.wavedec(x, name, "periodization", 3)
    for j in 1, 2, 3:
        np.testing.assert_allclose(full.detail(j)[:: 2**j], decimated.detail(j), atol=1e-12)


def test_an_odd_colour_picture_keeps_its_shape_and_precision(rng):
    x = rng.normal(size=(19, 23, 3)).astype(np.float32)
    back = wl.iswt2(wl.swt2(x, "db2", 3, axes=(0, 1)))
    assert back.dtype == np.float32
    np.testing.assert_allclose(back, x, atol=1e-5)


def test_a_result_too_large_is_refused_at_once():
    with pytest.raises(MemoryError, match="fewer levels"):
        wl.swt2(np.broadcast_to(0.0, (8192, 8192)), "haar")
