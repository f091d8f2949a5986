import dataclasses
import pickle

import numpy as np
import pytest
import pywt

import wavelab as wl

ROOT2 = np.sqrt(2)
DB2 = np.array(pywt.Wavelet("db2").rec_lo)


def test_own_filters_transform_like_the_named_ones(rng):
    given, x = DB2.copy(), rng.normal(size=37)
    w = wl.Wavelet(given)
    assert given.flags.writeable and w.orthogonal and w.compact
    np.testing.assert_allclose(wl.dwt(x, w), pywt.dwt(x, "db2"), atol=1e-14)


def test_two_wavelets_of_one_name_are_not_confused(rng):
    one, other, x = wl.Wavelet(DB2), wl.Wavelet(DB2[::-1]), rng.normal(size=16)
    assert one != other and one == wl.Wavelet(DB2) and len({one, other, wl.Wavelet(DB2)}) == 2
    assert not np.allclose(wl.dwt(x, one), wl.dwt(x, other))


@pytest.mark.parametrize("left", range(4))
@pytest.mark.parametrize("right", range(4))
def test_low_pass_filters_are_aligned_however_they_are_padded(left, right, rng):
    hat, dual = ROOT2 * np.array([1, 2, 1]) / 4, ROOT2 * np.array([-1, 2, 6, 2, -1]) / 8
    w, x = wl.Wavelet(np.pad(hat, (left, 0)), np.pad(dual, (0, right))), rng.normal(size=21)
    np.testing.assert_allclose(wl.wavedec(x, w, level=2).inverse(), x, atol=1e-14)


@pytest.mark.parametrize(
    ("filters", "message"),
    [
        ({"rec_lo": [0.5, 0.5]}, "sums to 1, .* must sum to √2"),
        ({"rec_lo": np.ones(4) / 4 * ROOT2}, "not orthonormal to its shifts"),
        ({"rec_lo": DB2, "dec_lo": DB2}, "not dual to dec_lo"),
        ({"rec_lo": DB2, "rec_hi": DB2}, "do not cancel the aliasing"),
        ({"rec_lo": DB2, "rec_hi": [1, -1]}, "4, 4, 4, 2 taps"),
        ({"rec_lo": DB2.round(4)}, "look truncated.*tolerance=1e-04"),
        ({"rec_lo": [np.nan, 1]}, r"rec_lo\[0\] is NaN"),
    ],
)
def test_the_failing_condition_is_named(filters, message):
    with pytest.raises(ValueError, match=message):
        wl.Wavelet(**filters)


def test_a_truncated_filter_says_that_it_is_one():
    assert "truncated" in repr(wl.Wavelet(DB2.round(4), tolerance=1e-4))
    assert repr(wl.wavelet("sym3")) == "Wavelet('sym3', orthogonal, 6 taps)"


def test_a_wavelet_cannot_be_changed_but_can_be_pickled():
    w = wl.wavelet("db2")
    with pytest.raises(dataclasses.FrozenInstanceError):
        w.name = "other"
    with pytest.raises(ValueError, match="read-only"):
        w.rec_lo[0] = 0
    assert pickle.loads(pickle.dumps(w)) == w


def test_haar_response_in_closed_form():
    omega = np.linspace(-4, 4, 9)
    low, high = (1 + np.exp(-1j * omega)) / 2, (1 - np.exp(-1j * omega)) / 2
    np.testing.assert_allclose(
        wl.wavelet("haar").response(omega), [low, -high, low, high], atol=1e-15
    )
