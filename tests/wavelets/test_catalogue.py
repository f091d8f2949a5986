import mpmath
import numpy as np
import pytest
import pywt

import wavelab as wl
from wavelab.wavelets.filters._daubechies import daubechies_filter

SHARED = [name for name in wl.wavelet_names() if name in pywt.wavelist(kind="discrete")]


def test_every_promised_family_is_there():
    assert len(SHARED) == 1 + 38 + 19 + 5 + 2 * 15


@pytest.mark.parametrize("name", SHARED)
def test_filters_are_those_of_pywavelets_and_reconstruct_to_rounding(name):
    w, peer = wl.wavelet(name), pywt.Wavelet(name)
    # The peer's tables of symlets and of the pairs that are not splines have about 12 digits.
    short = name.startswith("sym") or name[4:] in ("4.4", "5.5", "6.8")
    bank = [w.dec_lo, w.dec_hi, w.rec_lo, w.rec_hi]
    np.testing.assert_allclose(bank, peer.filter_bank, rtol=0, atol=2e-11 if short else 3e-16)
    product = np.convolve(w.dec_lo, w.rec_lo)[1::2]
    assert abs(product - np.eye(len(product))[len(product) // 2]).max() < 5e-16
    assert w.orthogonal == (peer.orthogonal or name.endswith("1.1"))


@pytest.mark.parametrize("K", range(1, 6))
def test_coiflets_have_vanishing_moments_on_both_sides(K):
    w, t = wl.wavelet(f"coif{K}"), (np.arange(6 * K) - 2 * K) / K
    powers = t ** np.arange(2 * K)[:, None]
    np.testing.assert_allclose(powers @ w.rec_hi, 0, atol=1e-11)
    np.testing.assert_allclose(powers[1:] @ w.rec_lo, 0, atol=1e-11)


def test_any_number_of_digits_leaves_mpmath_as_it_was():
    before = mpmath.mp.dps
    h = daubechies_filter(10, 200)
    assert mpmath.mp.dps == before
    with mpmath.workdps(220):
        assert abs(sum(tap**2 for tap in h) - 1) < mpmath.mpf(10) ** -200


def test_other_spellings_give_the_same_object():
    assert wl.wavelet("Daub4") is wl.wavelet("db2") is wl.wavelet(" DB2") is wl.wavelet("db2")
    assert wl.wavelet("CDF9/7") is wl.wavelet("bior4.4")
    assert wl.wavelet(wl.wavelet("sym5")).name == "sym5"


def test_an_unknown_wavelet_names_its_neighbours():
    with pytest.raises(ValueError, match="Did you mean 'haar'"):
        wl.wavelet("harr")
    with pytest.raises(TypeError, match=r"wl\.Wavelet\(h\)"):
        wl.wavelet([0.7, 0.7])
