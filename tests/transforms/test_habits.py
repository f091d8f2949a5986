"""What someone writes who knows PyWavelets, MATLAB or R: it works, or the error shows ours."""

import re

import numpy as np
import pytest
import pywt
from numpy.testing import assert_allclose

import wavelab as wl
from wavelab import _habits

X = np.arange(32.0) ** 2 % 7
MODES = ["symmetric", "periodization", "zero", "smooth"]


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("n", [40, 45])
def test_plain_lists_invert_as_in_pywavelets(n, mode, rng):
    for forward, name, shape, options in [
        (pywt.wavedec, "waverec", (n,), {}),
        (pywt.wavedec, "waverec", (n, 3), {"axis": 0}),
        (pywt.wavedec2, "waverec2", (n, 26), {}),
        (pywt.wavedec2, "waverec2", (n, 26, 3), {"axes": (0, 1)}),
        (pywt.wavedecn, "waverecn", (13, n, 14), {}),
    ]:
        c = forward(rng.normal(size=shape), "db2", mode, level=2, **options)
        ours, theirs = (getattr(library, name)(c, "db2", mode, **options) for library in (wl, pywt))
        assert_allclose(ours, theirs, atol=1e-12, strict=True)


def test_none_stands_for_zeros():
    c = wl.wavedec(X, "db2", level=3)
    expected = c.map_details(np.zeros_like, [1, 3]).inverse()
    assert_allclose(wl.waverec([c[0], None, c[2], None], "db2")[:32], expected, atol=1e-12)
    assert_allclose(c.with_values([c[0], None, c[2], None]).inverse(), expected, atol=1e-12)
    a, d = pywt.dwt(X, "db3")
    for pair in (a, d), (a, None), (None, d):
        assert_allclose(wl.idwt(*pair, "db3"), pywt.idwt(*pair, "db3"), atol=1e-12)
    a, (h, _, _) = pywt.dwt2(X.reshape(4, 8), "haar")
    partial = a, (h, None, None)
    assert_allclose(wl.waverec2(partial, "haar"), pywt.idwt2(partial, "haar"), atol=1e-12)


def test_steps_may_be_undone_one_by_one():
    a, *details = pywt.wavedec(X[:27], "db2", level=3)
    for d in details:
        a = wl.idwt(a, d, "db2")
    assert_allclose(a[:27], X[:27], atol=1e-12)


@pytest.mark.parametrize("trim", [False, True])
def test_stationary_lists_invert_in_both_forms(trim):
    assert_allclose(wl.iswt(pywt.swt(X, "db2", 2, trim_approx=trim), "db2"), X, atol=1e-12)
    picture = X.reshape(4, 8)
    c = pywt.swt2(picture, "db2", 2, trim_approx=trim)
    assert_allclose(wl.iswt2(c, "db2"), picture, atol=1e-12)


def test_a_result_may_be_given_its_own_arguments_again():
    c = wl.wavedec(X[:31], "db2", "zero")
    assert_allclose(wl.waverec(c, "db2", "zero", axis=-1), X[:31], atol=1e-12)


@pytest.mark.parametrize("name", ["db4", "sym3", "bior2.2", "meyer", "chui-wang3"])
def test_the_class_takes_a_name(name):
    w = wl.Wavelet(name)
    assert w == wl.wavelet(name)
    assert_allclose(wl.dwt(X, w), wl.dwt(X, name), atol=0)


def test_the_wavelets_of_pywavelets_are_taken():
    assert wl.wavelet(pywt.Wavelet("sym5")) is wl.wavelet("sym5")
    disguised = pywt.Wavelet("db2", filter_bank=pywt.Wavelet("db2").inverse_filter_bank)
    for peer in pywt.Wavelet("coif7"), pywt.Wavelet("bior3.5"), disguised:
        assert_allclose(wl.dwt(X, peer), pywt.dwt(X, peer), atol=1e-12)
    assert wl.approximation_order(pywt.Wavelet("db3")) == 3
    assert wl.cwt(X, 4, pywt.Wavelet("db3")).wavelet.name == "db3"
    assert wl.cwt(X, 4, pywt.ContinuousWavelet("gaus2")).wavelet.name == "gaus2"
    peer = pywt.ContinuousWavelet("cmor1.5-1.0")
    peer.center_frequency = 2
    assert wl.continuous_wavelet(peer).frequency == pytest.approx(2, abs=1e-4)


@pytest.mark.parametrize(
    ("code", "ours"),
    [
        ("wl.wavedec(x, 'db2', mode='per')", "'periodization'"),
        ("wl.wavedec(x, 'db2', mode='sym')", "'symmetric'"),
        ("wl.wavedec(x, 'db2', mode='symw')", "'reflect'"),
        ("wl.wavedec(x, 'db2', 3)", "level=3"),
        ("wl.wavedec(x, 'db40')", "db1 to db38"),
        ("wl.cwt(x, 4, 'db40')", "db1 to db38"),
        ("wl.wavedec(x, 'sym1')", "sym2 to sym20"),
        ("wl.cwt(x, 4, 'sym30')", "sym2 to sym20"),
        ("wl.wavedec(x, 'coif6')", "coif4, coif5."),
        ("wl.wavedec(x, 'bior2.3')", "bior2.2, bior2.4"),
        ("wl.wavedec(x, 'la8')", "'sym4'"),
        ("wl.wavedec(x, 'D4')", "'db2'"),
        ("wl.wavedec(x, 'c12')", "'coif2'"),
        ("wl.wavedec(x, 'Daubechies 4')", "daub8 is db4"),
        ("wl.wavedec(x, 'db 4')", "mean 'db4'"),
        ("wl.wavedec(x, 'dmey')", "'meyer'"),
        ("wl.wavedec(x, pywt.Wavelet('dmey'))", "'meyer'"),
        ("wl.wavedec(x, 'morl')", "wl.cwt(x, wavelet='morl')"),
        ("wl.wavedec(x, 'cmor1.5-1.0')", "wl.cwt"),
        ("wl.wavedec(x, pywt.ContinuousWavelet('mexh'))", "wl.cwt"),
        ("wl.wavedec(x, wl.continuous_wavelet('mexh'))", "wl.cwt"),
        ("wl.cwt(x, 4, 'cgau2')", "'cmorB-C'"),
        ("wl.cwt(x, 4, 'shan1.5-1.0')", "'shannon'"),
        ("wl.cwt(x, 4, 'ricker')", "'mexh'"),
        ("W, f = wl.cwt(x)", "t.coefficients and t.frequencies"),
        ("wl.cwt(x)[0]", "t.coefficients"),
        ("wl.cwt(x, 4, 'morl', sampling_period=0.1)", "fs=1 / sampling_period"),
        ("wl.cwt(x, 4, 'morl', 0.1)", "*, fs=None"),
        ("wl.cwt(x, 4, 'morl', method='fft')", "Leave it out"),
        ("wl.dwt(data=x, wavelet='db2')", "first argument, x"),
        ("wl.swt(x, 'db2', trim_approx=True)", "always as with trim_approx=True"),
        ("wl.packets(x, 'db2', maxlevel=2)", "level="),
        ("c[-1] = 0 * c[-1]", "c.with_values(parts)"),
        ("c.pop()", "list(c)"),
        ("wl.waverec(list(c))", "Give the wavelet"),
        ("wl.waverec(c, 'db3')", "made with db2"),
        ("wl.waverec(c, 'db2', 'zero')", "made with mode 'symmetric'"),
        ("wl.waverec(list(c), 'db4')", "cannot come from db4"),
        ("wl.waverec(c.to_array(), 'db2')", "c.from_array"),
        ("wl.idwt(None, None, 'db2')", "at least one"),
        ("wl.idwt([1, 2, 3], [4, 5, 6], 'db4')", "cannot come from db4"),
        ("wl.dwt2", "wl.wavedec2(x, wavelet, level=1)"),
        ("from wavelab import dwt2", "wl.wavedec2"),
        ("wl.wavelist()", "wl.wavelet_names()"),
        ("wl.coeffs_to_array(c)", "c.to_array()"),
        ("wl.WaveletPacket(x, 'db2')", "wl.packets"),
        ("wl.packets(x)['da']", "(2, 2)"),
        ("wl.packets(x).get_level(2)", "tree.nodes(depth, order)"),
        ("wl.Wavelet('db2').dec_len", "len(w.dec_lo)"),
        ("wl.Wavelet('db2').wavefun(level=5)", "w.psi(x)"),
        ("wl.Wavelet('mine', filter_bank=[])", "wl.Wavelet(rec_lo, dec_lo"),
        ("wl.Wavelet('mine', [])", "wl.Wavelet(rec_lo, dec_lo"),
        ("wl.ContinuousWavelet('mexh')", "wl.continuous_wavelet(name)"),
    ],
)
def test_the_error_shows_our_spelling(code, ours):
    with pytest.raises((ValueError, TypeError, AttributeError, ImportError), match=re.escape(ours)):
        exec(code, {"wl": wl, "pywt": pywt, "x": X, "c": wl.wavedec(X, "db2")})


def test_every_function_of_pywavelets_is_ours_or_is_explained():
    theirs = {name for name in dir(pywt) if name[0] != "_" and callable(getattr(pywt, name))}
    assert theirs - {*wl.__all__, *_habits.FUNCTIONS, "test"} == set()
    advice = " ".join([*_habits.FUNCTIONS.values(), *_habits.ATTRIBUTES.values()])
    assert set(re.findall(r"wl\.(\w+)", advice)) <= set(wl.__all__)
    assert not hasattr(wl, "dwt2")
