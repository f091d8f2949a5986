import tracemalloc

import numpy as np
import pytest
import pywt
from skimage.restoration import denoise_wavelet

import wavelab as wl
from wavelab.analysis.shrinkage import _shifts


def gain(clean, ours, theirs):
    return 20 * np.log10(np.linalg.norm(theirs - clean) / np.linalg.norm(ours - clean))


@pytest.mark.parametrize("name", ["blocks", "bumps", "heavisine", "doppler"])
def test_the_defaults_beat_scikit_image_by_two_decibels(name, rng):
    clean = getattr(wl.data, name)(2048).values
    clean = 7 * clean / clean.std()
    for noisy in clean + rng.normal(size=(5, 2048)):
        assert gain(clean, wl.denoise(noisy), denoise_wavelet(noisy, wavelet="sym8")) >= 2


def test_the_defaults_beat_scikit_image_on_the_camera(rng):
    clean = wl.data.camera().values
    noisy = clean + 20 * rng.normal(size=clean.shape)
    assert gain(clean, wl.denoise(noisy), denoise_wavelet(noisy, wavelet="sym8")) >= 0.7


def test_colour_channels_do_better_together_than_apart(rng):
    clean = wl.data.cat().values[50:200, 100:301]
    noisy = clean + 20 * rng.normal(size=clean.shape)
    assert gain(clean, wl.denoise(noisy), wl.denoise(noisy, axes=(0, 1))) > 1


def test_an_electrocardiogram_keeps_its_peaks(rng):
    ecg = wl.data.ecg()[:10_001]
    assert abs(wl.denoise(ecg) - ecg).max() < 0.02 * np.ptp(ecg)
    noisy = ecg + 0.1 * rng.normal(size=len(ecg))
    assert gain(ecg, wl.denoise(noisy), noisy) > 6


@pytest.mark.parametrize(
    ("rule", "method"), [("universal", "VisuShrink"), ("bayes", "BayesShrink")]
)
@pytest.mark.parametrize("mode", ["hard", "soft"])
def test_the_classical_methods_give_the_numbers_of_scikit_image(rule, method, mode, rng):
    noisy = wl.data.camera().values[100:164, 200:280] + 10 * rng.normal(size=(64, 80))
    ours = wl.denoise(noisy, "db2", level=3, rule=rule, mode=mode, sigma=10, invariant=False)
    theirs = denoise_wavelet(noisy, 10, "db2", mode, 3, method=method, rescale_sigma=False)
    np.testing.assert_allclose(ours, theirs, atol=1e-9)


def test_invariance_is_the_average_over_all_shifts(rng):
    def once(x):
        a, *details = pywt.wavedec(x, "db2", "periodization", 3)
        return pywt.waverec(
            [a, *(pywt.threshold(d, 2, "hard") for d in details)], "db2", "periodization"
        )

    x = wl.data.blocks(256) + rng.normal(size=256)
    average = np.mean([np.roll(once(np.roll(x, k)), -k) for k in range(8)], axis=0)
    ours = wl.denoise(x, "db2", level=3, rule=2, mode="hard", sigma=1)
    np.testing.assert_allclose(ours[24:-24], average[24:-24], atol=1e-12)


@pytest.mark.parametrize("shape", [(1001,), (101, 83)])
def test_tiles_leave_no_seams(shape, rng, monkeypatch):
    x = rng.normal(size=shape).cumsum(0)
    whole = wl.denoise(x, level=3, rule=2, sigma=1)
    monkeypatch.setattr(_shifts, "_TILE", 400)
    assert abs(wl.denoise(x, level=3, rule=2, sigma=1) - whole).max() < (
        1e-12 if len(shape) == 1 else 1e-3
    )


@pytest.mark.parametrize("n", [8, 9, 17, 33, 100, 1001])
def test_short_and_odd_signals_improve(n, rng):
    clean = np.linspace(0, 2, n) ** 2
    noisy = clean + rng.normal(size=(20, n))
    assert gain(clean, wl.denoise(noisy, axes=1), noisy) > 1


@pytest.mark.parametrize("shape", [(1,), (2,), (7,), (1, 1), (2, 3), (3, 3, 3)])
def test_too_few_samples_are_left_alone(shape, rng):
    x = rng.normal(size=shape)
    with pytest.warns(UserWarning, match="changed nothing"):
        result = wl.denoise(x)
    np.testing.assert_allclose(result, x)
    assert not np.shares_memory(result, x)


@pytest.mark.parametrize(
    "x", [np.zeros(64), np.arange(50), wl.data.blocks(), np.full((9, 9, 4), 7)]
)
def test_a_signal_without_noise_is_left_alone(x):
    assert wl.noise_level(x) == 0
    with pytest.warns(UserWarning, match="changed nothing.*sigma"):
        np.testing.assert_allclose(wl.denoise(x), x)


def test_the_ends_do_not_leak_into_each_other(rng):
    ramp = np.linspace(0, 1000, 500)
    assert abs(wl.denoise(ramp + rng.normal(size=500)) - ramp).max() < 3


@pytest.mark.parametrize("scale", [1e-30, 1e30])
def test_units_do_not_matter(scale, rng):
    x = wl.data.bumps(300) + 0.2 * rng.normal(size=300)
    np.testing.assert_allclose(wl.denoise(scale * x) / scale, wl.denoise(x), atol=1e-9)


def test_single_precision_complex_and_biorthogonal(rng):
    x = wl.data.doppler(512) + 0.1 * rng.normal(size=512)
    assert wl.denoise(np.complex64(x)).dtype == np.complex64
    np.testing.assert_allclose(wl.denoise(1j * x), 1j * wl.denoise(x))
    # The analysing wavelets of bior3.1 grow with the level, and so must the thresholds.
    noise = rng.normal(size=2048)
    nothing_but_smoothing = wl.denoise(noise, "bior3.1", rule=1e9, sigma=1)
    np.testing.assert_allclose(wl.denoise(noise, "bior3.1", rule=6, sigma=1), nothing_but_smoothing)


def test_the_noise_level_ignores_a_saturated_sky(rng):
    picture = 100 + 5 * rng.normal(size=(200, 200))
    picture[:70] = 255
    assert wl.noise_level(picture) == pytest.approx(5, rel=0.05)


@pytest.mark.parametrize(
    ("x", "options", "message"),
    [
        (np.ones((64, 1)), {}, "axes=0"),
        (np.ones((2, 500)), {}, "axes=1"),
        (np.ones(8), {"level": 10}, "deepest level for 8 samples is 3"),
        (np.ones(8), {"sigma": "level"}, "'levels'"),
        (np.ones(8), {"sigma": [1, 1], "level": 3}, "2 values, for level=3"),
        (np.ones(8), {"sigma": [1] * 4}, "at most 3 levels"),
        (np.ones(8), {"rule": "universe"}, "Did you mean 'universal'"),
    ],
)
def test_bad_input_is_explained(x, options, message):
    with pytest.raises(ValueError, match=message):
        wl.denoise(x, **options)


def test_a_sigma_for_each_level_counts_from_the_finest(rng):
    x, sigmas = rng.normal(size=200), [0.2, 1.5, 0.7]
    a, *details = pywt.wavedec(x, "db2", level=3)
    shrunk = [pywt.threshold(d, 2 * s) for d, s in zip(details, sigmas[::-1], strict=True)]
    ours = wl.denoise(x, "db2", rule=2, mode="soft", sigma=sigmas, invariant=False)
    np.testing.assert_allclose(ours, pywt.waverec([a, *shrunk], "db2"), atol=1e-12)


def test_complex_noise_has_half_its_variance_in_each_part(rng):
    x, y = rng.normal(size=(2, 256))
    each = [wl.denoise(part, rule=1, sigma=1) for part in (x, y)]
    np.testing.assert_allclose(wl.denoise(x + 1j * y, rule=1, sigma=2**0.5), each[0] + 1j * each[1])


@pytest.mark.parametrize(
    ("shape", "name"), [((96,), "sym4"), ((96,), "bior2.2"), ((24, 40), "db2")]
)
def test_the_form_for_deep_levels_is_the_stationary_transform(shape, name, rng):
    def shrink(d, band, inner):
        return wl.threshold(d, 0.2 * band + np.std(d[inner]) / 2)

    x, w = rng.normal(size=shape), wl.wavelet(name)
    mirrored, inner = np.pad(x, [(0, n) for n in shape], "symmetric"), tuple(map(slice, shape))
    plain = _shifts.shrink_stationary(mirrored, w, 3, shrink, inner)
    np.testing.assert_allclose(_shifts.by_spectra(x, w, 3, shrink), plain, atol=1e-12)


@pytest.mark.parametrize(
    ("shape", "name", "levels"), [((128, 128), "sym4", (5, 7)), ((2**14,), "db38", (9, 14))]
)
def test_memory_does_not_grow_with_the_level(shape, name, levels, rng):
    x = rng.normal(size=shape)
    wl.denoise(x, name, level=1)
    for level in levels:
        tracemalloc.start()
        wl.denoise(x, name, level=level)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert peak < 40 * x.nbytes


def test_what_cannot_fit_is_refused_before_it_is_begun():
    huge = np.broadcast_to(0.0, (8192, 8192))
    with pytest.raises(MemoryError, match="level of at most 4, or invariant=False"):
        _shifts.over_all_shifts(huge, wl.wavelet("sym4"), 10, None)
