import pickle

import numpy as np
import pytest
import pywt
from numpy.testing import assert_allclose, assert_array_equal

import wavelab as wl
from wavelab.transforms.continuous._cwt import cwt_plainly

MODES = {"symmetric": "symmetric", "periodic": "wrap", "zero": "constant"}
HAT = 2 / (3**0.5 * np.pi**0.25)


def hat(x):
    return HAT * (1 - x**2) * np.exp(-(x**2) / 2)


def test_a_gaussian_at_small_and_large_scales():
    b, s, a = np.arange(-8192, 8192), 20, np.array([0.3, 1, 2.5, 20, 512])[:, None]
    width = np.hypot(a, s)
    expected = np.sqrt(2 * np.pi) * s * a**2.5 / width**3 * hat(b / width)
    t = wl.cwt(np.exp(-((b / s) ** 2) / 2), a[:, 0], "mexh")
    assert_allclose(t.coefficients, expected, atol=1e-13)


@pytest.mark.parametrize("cycles", [1, 37, 900])
def test_a_tone_at_small_and_large_scales(cycles):
    b, omega, a = np.arange(2000), np.pi * cycles / 1000, np.geomspace(0.5, 4000, 30)[:, None]
    t = wl.cwt(np.exp(1j * omega * b), a[:, 0], "morlet12", mode="periodic")
    bell = np.sqrt(2 * a) * np.pi**0.25 * np.exp(-((a * omega - 12) ** 2) / 2)
    assert_allclose(t.coefficients, bell * np.exp(1j * omega * b), atol=1e-11)


@pytest.mark.parametrize(("a", "error"), [(1, 0.02), (2, 1e-7), (3, 1e-13), (512, 1e-13)])
def test_an_impulse_gives_the_wavelet_centred_on_it(a, error):
    # At scale 1, 2% of the hat lies above the Nyquist frequency, where the samples have nothing.
    b = np.arange(-5000, 5001)
    assert_allclose(wl.cwt(b == 0, a, "mexh").coefficients[0], hat(b / a) / a**0.5, atol=error)


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("name", ["morlet", "gaus3"])
@pytest.mark.parametrize("n", [96, 257])
def test_the_ends_follow_the_mode(mode, name, n, rng):
    x, scales, w = rng.standard_normal(n), [5, 9.3, 200], wl.continuous_wavelet(name)
    padded, lag = np.pad(x, 2000, MODES[mode]), np.arange(-2000, 2001)
    expected = [np.correlate(padded, w.psi(lag / a) / a**0.5) for a in scales]
    assert_allclose(wl.cwt(x, scales, w, mode=mode).coefficients, expected, atol=1e-12)


@pytest.mark.parametrize(("name", "centre"), [("db3", 2.5), ("haar", 0.5), ("meyer", 0.5)])
def test_a_discrete_wavelet_gives_the_integral_against_its_psi(name, centre):
    def f(x):
        return np.exp(-(((x - 500) / 15) ** 2))

    u = np.arange(-12, 12, 2**-9) + 2**-10
    psi, scales, places = wl.wavelet(name).psi(u + centre), [4, 25], [470, 500, 511]
    expected = [[a**0.5 * f(b + a * u) @ psi * 2**-9 for b in places] for a in scales]
    t = wl.cwt(f(np.arange(1000)), scales, name)
    assert_allclose(t.coefficients[:, places], expected, atol=1e-4)


@pytest.mark.parametrize(("name", "a"), [("mexh", 12), ("gaus1", 12), ("cmor1.5-1.0", 56)])
def test_pywavelets_gives_the_same_half_a_sample_later(name, a):
    def f(x):
        return np.exp(-(((x - 500) / 80) ** 2)) * np.cos(x / 9)

    b = np.arange(1000)
    theirs = pywt.cwt(f(b), [a], name, precision=16)[0]
    ours = wl.cwt(f(b - 0.5), a, name, mode="zero").coefficients
    assert_allclose(ours, theirs, atol=0.002 * abs(ours).max())


@pytest.mark.parametrize("name", ["morlet", "mexh", "gaus1", "db3"])
@pytest.mark.parametrize("mode", MODES)
def test_the_default_scales_give_any_signal_back(name, mode, rng):
    x = rng.standard_normal(201).cumsum() + 10
    exact = mode == "periodic" or (mode == "symmetric" and name != "db3")
    back = wl.icwt(wl.cwt(x, wavelet=name, mode=mode))
    assert_allclose(back, x, atol=1e-12 if exact else 1e-4, rtol=0)


@pytest.mark.parametrize("name", ["morlet", "morl", "mexh", "gaus2", "haar", "db3"])
def test_the_coefficients_alone_recover_a_signal_inside_the_band(name):
    b = np.arange(1000)
    x = np.sin(np.pi * b / 1000) ** 2 * (np.cos(0.1 * b) + np.sin(0.7 * b) + np.cos(2.9 * b))
    back = wl.cwt(x, wavelet=name).inverse(trend=False)
    assert np.linalg.norm(back - x) < 1e-3 * np.linalg.norm(x)


def test_scales_in_any_order_and_spacing_invert(rng):
    x = rng.standard_normal(128) + 1j * rng.standard_normal(128)
    assert_allclose(wl.cwt(x, [8, 0.5, 2, 2, 30, 1, 3], "mexh").inverse(), x, atol=1e-12)


@pytest.mark.parametrize("name", ["morlet", "mexh", "gaus3"])
def test_the_fast_transform_is_the_plain_one(name, rng):
    x, scales, w = rng.normal(size=301), [2, 3.7, 20, 150], wl.continuous_wavelet(name)
    fast = wl.cwt(x, scales, w, mode="periodic").coefficients
    assert_allclose(fast, cwt_plainly(x, scales, w), atol=1e-12)


@pytest.mark.parametrize(
    "scales", [2 ** np.arange(1, 7, 0.25), np.r_[2:12:0.25, 12:30:1, 30:110:4]], ids=["log", "even"]
)
def test_edited_coefficients_invert_by_the_plain_double_sum(scales):
    # A round trip comes back under any weights. Only coefficients of no signal show da / a².
    b = np.arange(-600, 601)
    t = wl.cwt(np.zeros(len(b)), scales, "mexh", mode="periodic")
    bump = np.exp(-((b / 60) ** 2) - np.log(scales[:, None] / 8) ** 2)
    W, da = bump * np.cos(0.15 * b), np.gradient(scales)
    rows = zip(W, scales, da, strict=True)
    total = sum(np.convolve(w, hat(b / a) / a**0.5, "same") * step / a**2 for w, a, step in rows)
    plain = total * 2 / (np.pi * HAT**2 * 2)  # C_ψ is 2π HAT², and scales below zero add as much
    assert_allclose(t.from_array(W).inverse(), plain, atol=0.01 * abs(plain).max())


def test_masking_rows_separates_two_tones():
    b = np.arange(1000) + 0.5
    slow, fast = np.cos(np.pi * b / 50), np.cos(np.pi * b / 5)
    t = wl.cwt(3 + slow + fast)
    high = t.map(lambda W: W * (t.frequencies[:, None] > 0.03))
    assert_allclose(high.inverse(trend=False), fast, atol=1e-6)
    assert_allclose(t.trend, 3)


def test_frequencies_and_times_are_in_the_signals_units():
    assert wl.cwt(np.ones(9), 1, "mexh").frequencies == pytest.approx([0.2251], abs=5e-5)
    tone = wl.data.Signal(np.sin(np.arange(999) * np.pi / 5), fs=600, start=4, time_unit="s")
    t = wl.cwt(tone, frequencies=[50, 60, 70])
    assert abs(t.coefficients[:, 500]).argmax() == 1
    assert_allclose(t.frequencies, [50, 60, 70])
    assert_allclose(t.times, tone.times)
    assert wl.cwt(tone).frequencies[0] == pytest.approx(300)
    assert_array_equal(wl.cwt(tone, 8, fs=1).coefficients, wl.cwt(tone, 8).coefficients)


@pytest.mark.parametrize("name", ["morlet", "mexh", "db3"])
def test_the_cone_holds_what_the_ends_disturb(name, rng):
    long, scales = rng.standard_normal(3000), [3, 10, 30]
    t = wl.cwt(long[1000:2000], scales, name)
    error = abs(t.coefficients - wl.cwt(long, scales, name).coefficients[:, 1000:2000])
    assert error[~t.cone].max() < 0.3 < error[t.cone].max()
    assert t.cone.mean() < 0.1
    assert_array_equal(t.cone, t.cone[:, ::-1])


@pytest.mark.parametrize("name", ["morlet", "mexh", "gaus1", "db3"])
@pytest.mark.parametrize("alpha", [0.1, 0.3, 0.5, 0.9])
def test_the_exponent_of_a_cusp(name, alpha):
    cusp = abs(np.linspace(-1, 1, 1025)) ** alpha
    assert wl.cwt(cusp, wavelet=name, fs=512).holder(1) == pytest.approx(alpha, abs=0.01)


def test_the_exponents_of_a_jump_an_impulse_and_a_constant():
    b = np.arange(2048) - 1000
    for x, alpha in (b > 0, 0), (b == 0, -1), (np.ones(2048), np.inf):
        assert wl.cwt(x, wavelet="mexh").holder(1000) == pytest.approx(alpha, abs=0.02)


@pytest.mark.parametrize(("name", "dtype"), [("mexh", np.float32), ("morlet", np.complex64)])
def test_single_precision_stays_single(name, dtype, rng):
    x = rng.standard_normal(100, np.float32)
    t = wl.cwt(x, wavelet=name)
    assert (t.coefficients.dtype, t.inverse().dtype) == (dtype, np.float32)
    assert_allclose(t.inverse(), x, atol=1e-5)


@pytest.mark.parametrize("mode", MODES)
@pytest.mark.parametrize("n", [1, 2, 3, 5])
def test_very_short_signals(n, mode):
    x = np.arange(1.0, n + 1)
    assert_allclose(wl.cwt(x, mode=mode).inverse(), x, atol=1e-5)


@pytest.mark.parametrize("wavelet", ["morlet", wl.wavelet("db2")])
def test_a_result_can_be_sent_to_another_process(wavelet):
    t = wl.cwt(np.arange(16), wavelet=wavelet, mode="periodic")
    assert_allclose(pickle.loads(pickle.dumps(t)).inverse(), np.arange(16), atol=1e-12)


X = np.arange(64.0)


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: wl.cwt(X, "mexh"), TypeError, "wavelet='mexh'"),
        (lambda: wl.cwt(X, np.arange(4)), ValueError, r"scales\[0\] is 0"),
        (lambda: wl.cwt(X, 2, frequencies=0.1), ValueError, "one of them"),
        (lambda: wl.cwt(X, frequencies=[50]), ValueError, "Nyquist"),
        (lambda: wl.cwt(X, mode="symetric"), ValueError, "Did you mean 'symmetric'"),
        (lambda: wl.cwt(np.ones(2**20), np.arange(1, 999)), MemoryError, "fewer scales"),
        (lambda: wl.cwt(X, 1e9, mode="zero"), MemoryError, "smaller"),
        (lambda: wl.icwt(X), TypeError, "result of wl.cwt"),
        (lambda: wl.cwt(1j * X).inverse(), ValueError, "Use a real wavelet"),
        (lambda: wl.cwt(X).holder(99), ValueError, "from 0 to 63"),
        (lambda: wl.cwt(X).holder(30), ValueError, "too few scales"),
    ],
)
@pytest.mark.filterwarnings("ignore:x is complex")
def test_refusals(call, error, words):
    with pytest.raises(error, match=words):
        call()


def test_a_scale_given_twice_counts_once_in_the_inverse(rng):
    W, twice = rng.normal(size=(4, 64)), [0, 1, 1, 2, 3]
    t, again = (wl.cwt(np.zeros(64), a, "mexh") for a in ([1, 2, 4, 8], [1, 2, 2, 4, 8]))
    assert_allclose(again.from_array(W[twice]).inverse(), t.from_array(W).inverse(), atol=1e-12)


def test_the_cone_and_the_default_scales_follow_the_width_of_the_wavelet():
    # |ψ|² of the Morlet wavelet is exp(−x²), and erf(1.8214) is 0.99.
    assert wl.cwt(np.ones(999), 100).cone.sum() == 2 * 182
    widest = 2 * 1.8214 * wl.cwt(np.ones(1000)).scales.max()
    assert 1000 / 2 ** (1 / 12) < widest <= 1000


def test_an_exponent_is_asked_for_in_the_signals_own_time():
    cusp = wl.data.Signal(abs(np.arange(2048) - 900) ** 0.4, fs=10, start=30)
    assert wl.cwt(cusp, wavelet="mexh").holder(120) == pytest.approx(0.4, abs=0.01)
