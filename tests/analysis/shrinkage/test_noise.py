"""Real noise: beside an offset or a spike, in part of a picture, coloured, after JPEG."""

import io

import numpy as np
import pytest
import pywt
from PIL import Image
from scipy.signal import freqz, lfilter

import wavelab as wl

pytestmark = pytest.mark.filterwarnings("error")
SIGNALS = ["blocks", "bumps", "heavisine", "doppler"]


def standard(name):
    values = getattr(wl.data, name)().values[:4096]
    return 7 * values / values.std()


def error(clean, x):
    return np.sqrt(np.mean((x - clean) ** 2))


def gain(clean, noisy, **options):
    return 20 * np.log10(error(clean, noisy) / error(clean, wl.denoise(noisy, **options)))


def red(n, rng, a=0.8):
    """AR(1) noise of deviation 1."""
    return lfilter([np.sqrt(1 - a**2)], [1, -a], rng.normal(size=n))


def jpeg(picture, quality):
    file = io.BytesIO()
    Image.fromarray(picture.clip(0, 255).round().astype("u1")).save(file, "JPEG", quality=quality)
    return np.asarray(Image.open(file), np.float32)


def test_pressures_in_single_precision(rng):
    x = np.float32(101325 + 0.2 * rng.normal(size=8192))
    assert wl.noise_level(x) == pytest.approx(0.2, rel=0.05)
    assert error(101325.0, wl.denoise(x)) < 0.04


@pytest.mark.parametrize(("dtype", "spike"), [(np.float32, 1e6), (float, 1e6), (float, 1e20)])
def test_one_spike_does_not_hide_the_noise(dtype, spike, rng):
    x = dtype(0.3) * rng.normal(size=8192).astype(dtype)
    x[5000] = spike
    assert wl.noise_level(x) == pytest.approx(0.3, rel=0.05)
    assert error(0, wl.denoise(x)[:3000]) < 0.1


@pytest.mark.parametrize("alpha", [0, 1])
def test_grey_stored_as_colour_is_treated_as_grey(alpha, rng):
    clean = wl.data.camera().values[:200, 150:350]
    grey = clean + 15 * rng.normal(size=clean.shape)
    colour = np.dstack([grey] * 3 + [np.full_like(grey, 255)] * alpha)
    assert wl.noise_level(colour) == pytest.approx(15, rel=0.05)
    for sigma in None, 15:
        found = wl.denoise(colour, sigma=sigma)[..., 1]
        np.testing.assert_allclose(found, wl.denoise(grey, sigma=sigma), atol=1e-6)


@pytest.mark.parametrize("background", [0, 255])
def test_a_noisy_disc_on_a_flat_background(background, rng):
    disc = np.hypot(*np.indices((160, 160)) - 80) < 35
    clean = np.where(disc, 100.0, background)
    noisy = clean + 10 * disc * rng.normal(size=disc.shape)
    assert wl.noise_level(noisy) == pytest.approx(10, rel=0.1)
    assert gain(clean, noisy) > 3
    assert wl.noise_level(clean) == 0


def test_a_noisy_stretch_between_silences(rng):
    assert wl.noise_level(np.pad(2 * rng.normal(size=2000), 5000)) == pytest.approx(2, rel=0.1)


def test_the_level_of_a_colour_jpeg_can_be_passed_on(rng):
    clean = wl.data.cat().values
    noisy = jpeg(clean + 15 * rng.normal(size=clean.shape), 85)
    # The file keeps the noise of the brightness, 0.299 R + 0.587 G + 0.114 B.
    sigma = wl.noise_level(noisy)
    assert sigma == pytest.approx(15 * np.linalg.norm([0.299, 0.587, 0.114]), rel=0.1)
    assert gain(clean, noisy, sigma=sigma) > 5


@pytest.mark.parametrize("name", ["camera", "cat"])
def test_levels_remove_the_noise_that_jpeg_has_smoothed(name, rng):
    clean = getattr(wl.data, name)().values[:300]
    noisy = jpeg(clean + 15 * rng.normal(size=clean.shape), 60)
    with pytest.warns(UserWarning, match="does not look white.*sigma='levels'"):
        as_white = gain(clean, noisy)
    assert gain(clean, noisy, sigma="levels") > as_white + 2


@pytest.mark.parametrize("name", SIGNALS)
def test_levels_remove_coloured_noise(name, rng):
    clean = standard(name)
    noisy = clean + red(len(clean), rng)
    with pytest.warns(UserWarning, match="does not look white.*sigma='levels'"):
        as_white = gain(clean, noisy)
    assert as_white < 1 < 1.7 < gain(clean, noisy, sigma="levels")
    assert gain(clean, noisy, sigma=wl.noise_level(noisy, levels=7)) > 1.7


@pytest.mark.parametrize("a", [0.8, -0.6])
def test_each_level_has_the_sigma_that_the_spectrum_gives_it(a, rng):
    w, omega = pywt.Wavelet("sym4"), np.linspace(0, np.pi, 4001)
    power, expected = (1 - a**2) / abs(1 - a * np.exp(1j * omega)) ** 2, []
    for j in range(3):
        low, high = (abs(freqz(taps, worN=2**j * omega)[1]) ** 2 for taps in (w.dec_lo, w.dec_hi))
        expected.append(np.sqrt(np.mean(power * high)))
        power = power * low
    found = wl.noise_level(red(2**15, rng, a), levels=3)
    assert found[:2] == pytest.approx(expected[:2], rel=0.05)
    assert found[2] == pytest.approx(expected[2], rel=0.2)


@pytest.mark.parametrize("sigma", [0.7, 2, 5])
@pytest.mark.parametrize("name", [*SIGNALS, "ecg", "chirp"])
def test_white_noise_in_a_signal_loses_nothing_and_draws_no_warning(name, sigma, rng):
    clean = standard(name)  # below σ = 0.7 the ECG's own noise, which is coloured, would show
    noisy = clean + sigma * rng.normal(size=len(clean))
    assert gain(clean, noisy, sigma="levels") > gain(clean, noisy) - 0.2


@pytest.mark.parametrize("sigma", [3, 20])
@pytest.mark.parametrize("name", ["camera", "cat"])
def test_white_noise_in_a_picture_loses_nothing_and_draws_no_warning(name, sigma, rng):
    clean = getattr(wl.data, name)().values[20:276, 80:336]
    noisy = np.float32(clean + sigma * rng.normal(size=clean.shape))
    assert gain(clean, noisy, sigma="levels") > gain(clean, noisy) - 0.05


def test_the_cycle_of_a_short_record_is_not_taken_for_noise():
    sunspots = wl.data.sunspots()
    assert wl.noise_level(sunspots, levels=4) == pytest.approx(wl.noise_level(sunspots))


def test_a_tone_is_not_taken_for_noise(rng):
    for step in 0.3, 0.6, 1.1:
        x = 5 * np.sin(step * np.arange(4096)) + rng.normal(size=4096)
        assert wl.noise_level(x, levels=5) == pytest.approx(1, rel=0.25)


def test_signals_of_unlike_noise_are_not_lumped_in_silence(rng):
    batch = rng.normal(size=(3, 500)) * [[1], [10], [0]]
    with pytest.warns(UserWarning, match="each alone"):
        wl.noise_level(batch, axes=1)
    batch[2] = np.arange(500) // 100
    with pytest.warns(UserWarning, match="left signal 2 as it was"):
        wl.denoise(batch, axes=1)


def test_a_narrow_array_is_not_taken_for_a_picture_in_silence(rng):
    with pytest.warns(UserWarning, match="may be 5 signals. Give axes=0") as caught:
        wl.denoise(rng.normal(size=(100, 5)))
    assert caught[0].filename == __file__
