import numpy as np
import pandas as pd
import pytest
import pywt
from skimage.metrics import peak_signal_noise_ratio

import wavelab as wl
from wavelab.analysis.shrinkage._channels import band_norms


def test_five_percent_of_the_camera_gives_31_3_decibels():
    camera = wl.data.camera().values
    result = wl.compress(camera)
    assert np.count_nonzero(result.coefficients.to_array()) == result.terms == round(0.05 * 512**2)
    assert result.psnr == pytest.approx(
        peak_signal_noise_ratio(camera, result.approximation, data_range=255)
    )
    assert result.psnr >= 31.3


def test_colour_channels_do_better_together_than_apart():
    cat = wl.data.cat()
    together, apart = wl.compress(cat, keep=0.02), wl.compress(cat, keep=0.02, axes=(0, 1))
    assert together.approximation.shape == cat.shape
    assert together.psnr > apart.psnr + 2


@pytest.mark.parametrize(
    "shape", [(2,), (5,), (101,), (2, 3), (9, 7), (9, 7, 1), (6, 5, 3), (6, 5, 4)]
)
@pytest.mark.parametrize("mode", ["periodization", "symmetric"])
def test_keeping_all_gives_the_input_back(shape, mode, rng):
    x = rng.normal(size=shape) + 1j * rng.normal(size=shape)
    np.testing.assert_allclose(wl.compress(x, mode=mode, keep=1).approximation, x, atol=1e-11)


@pytest.mark.parametrize("wavelet", ["db4", "bior4.4", "bior2.2"])
def test_an_error_is_met_with_no_term_to_spare(wavelet):
    x = wl.data.ecg()[:3001]
    result = wl.compress(x, wavelet, error=0.05)
    assert np.linalg.norm(x - result.approximation) <= 0.05 * np.linalg.norm(x)
    assert wl.compress(x, wavelet, terms=result.terms - 1).error > 0.05
    assert result.sampling.fs == result.coefficients.sampling.fs == 360


def test_ties_do_not_change_the_count():
    result = wl.compress([1, -1] * 8, "haar", terms=3)
    assert np.count_nonzero(result.coefficients.to_array()) == 3
    assert result.error == pytest.approx(np.sqrt(5 / 8))


def test_nothing_from_nothing():
    assert wl.compress([1, 2, 3, 4], terms=0).error == 1
    silent = wl.compress(np.zeros(64))
    assert (silent.error, silent.psnr, silent.decay_rate()) == (0, np.inf, np.inf)


def test_bytes_do_not_overflow():
    pixels = np.uint8([[200, 250], [255, 0]])
    np.testing.assert_allclose(wl.compress(pixels, "haar", terms=1).approximation, 176.25)
    assert wl.psnr(pixels, pixels[::-1]) == pytest.approx(
        peak_signal_noise_ratio(pixels, pixels[::-1])
    )


def test_the_peak_suits_the_data():
    assert wl.psnr([[0, 0.5]], [[0.1, 0.6]]) == pytest.approx(20)
    assert wl.psnr([-5, 5], [-4, 6]) == pytest.approx(20)
    assert wl.psnr([-5, 5], [-4, 6], peak=100) == pytest.approx(40)
    with pytest.raises(ValueError, match="shape"):
        wl.psnr([1, 2], [[1], [2]])


def test_band_norms_are_those_of_the_basis_functions():
    zeros = pywt.wavedec2(np.zeros((128, 128)), "bior2.2", "periodization", 3)
    packed, places = pywt.coeffs_to_array(zeros)
    expected = []
    for place in [places[0]] + [level[key] for level in places[1:] for key in ("ad", "da", "dd")]:
        unit = packed.copy()
        unit[place][0, 0] = 1
        parts = pywt.array_to_coeffs(unit, places, "wavedec2")
        expected.append(np.linalg.norm(pywt.waverec2(parts, "bior2.2", "periodization")))
    np.testing.assert_allclose(band_norms(wl.wavelet("bior2.2"), 3, 2, dual=False), expected)


@pytest.mark.parametrize(
    ("x", "options", "message"),
    [
        (np.ones(8), {"keep": 5}, "keep=0.05 for 5%"),
        (np.ones(8), {"keep": 0.5, "terms": 2}, "one of them"),
        (np.ones(8), {"terms": 9}, "from 0 to 8"),
        (np.ones(8), {"level": 10}, "deepest level for 8 samples is 3"),
        (np.ones((64, 1)), {}, "axes=0"),
        (np.ones((8, 8, 8)), {}, "axes=-1"),
        (np.ones((8, 8)), {"axes": (0, 0)}, "two different"),
    ],
)
def test_bad_input_is_explained(x, options, message):
    with pytest.raises(ValueError, match=message):
        wl.compress(x, **options)


@pytest.mark.parametrize("scale", [1, 255])
@pytest.mark.parametrize("pixel", [1, 1.0000001, 1.05, -1e-7, -0.05])
def test_a_pixel_just_out_of_range_leaves_the_peak(scale, pixel, rng):
    x = scale * rng.uniform(0.1, 0.7, (20, 20))
    x[3, 4] = scale * pixel
    assert wl.psnr(x, x + 0.01 * scale) == pytest.approx(40)
    result = wl.compress(x, keep=0.3)
    assert result.psnr == pytest.approx(wl.psnr(x, result.approximation, peak=scale))


@pytest.mark.filterwarnings("ignore:x runs from")
def test_the_peak_never_jumps():
    rising = [np.array([[0.5, high]]) * 1.0 for high in np.geomspace(0.6, 1000, 1500)]
    falling = [np.array([[-low, 100]]) for low in np.linspace(0, 40, 400)]
    for pictures in rising, falling:
        assert np.abs(np.diff([wl.psnr(x, x + 1) for x in pictures])).max() < 0.3


@pytest.mark.parametrize("high", [1e-4, 1.5, 3, 10, 300])
def test_a_doubtful_peak_is_named(high):
    with pytest.warns(UserWarning, match="peak is taken to be"):
        wl.psnr([[0, high]], [[0, 0]])


@pytest.mark.filterwarnings("error")
def test_dark_bytes_tables_and_wide_ranges_are_not_in_doubt():
    dark, table = np.uint8([[0, 3]]), pd.DataFrame({"a": [10, 20, 30], "b": [10, 15, 20]})
    assert wl.psnr(dark, dark + 2.55) == pytest.approx(40)
    assert wl.psnr(table, table + 0.2) == pytest.approx(40)
    assert wl.psnr([[1000, 4000]], [[1030, 4030]]) == pytest.approx(40)
    assert wl.psnr([[-0.1, 0.1]], [[-0.098, 0.102]]) == pytest.approx(40)


def test_an_offset_in_single_precision_does_not_pass_for_rounding(rng):
    walk = 0.05 * rng.normal(size=4096).cumsum()
    single = wl.compress(np.float32(101325 + walk), "haar").decay_rate()
    assert single == pytest.approx(wl.compress(walk, "haar").decay_rate(), abs=0.05)
