"""What the library infers does not depend on the offset, scale, type or container of the data."""

import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

import wavelab as wl

pytestmark = pytest.mark.filterwarnings("error")
N = 1024
DAYS = pd.date_range("2020-01-01", periods=N)

# Each takes whole numbers of size about 1000, and gives them disguised, with the scale and offset.
DISGUISES = {
    "offset": lambda x: (x + 1e9, 1, 1e9),
    "tiny": lambda x: (x * 1e-150, 1e-150, 0),
    "huge, negative": lambda x: (x * -1e150, -1e150, 0),
    "single": lambda x: (np.float32(x), 1, 0),
    "single, tiny": lambda x: (np.float32(x * 1e-30), 1e-30, 0),
    "single, near the largest": lambda x: (np.float32(x * 1e35), 1e35, 0),
    "single, offset": lambda x: (np.float32(101325 + x / 128), 1 / 128, 101325),
    "int16": lambda x: (np.int16(x), 1, 0),
    "uint16": lambda x: (np.uint16(x + 60000), 1, 60000),
    "list": lambda x: (x.tolist(), 1, 0),
    "Signal": lambda x: (wl.data.Signal(x, fs=50), 1, 0),
    "dated Series": lambda x: (pd.Series(x, DAYS), 1, 0),
    "nullable Series": lambda x: (pd.Series(x, dtype="Int64"), 1, 0),
    "one column": lambda x: (pd.DataFrame({"x": x}), 1, 0),
    "nudged": lambda x: (x + 1e-4 * np.sin(np.arange(N) ** 2), 1, 0),
}
disguises = pytest.mark.parametrize("disguise", DISGUISES.values(), ids=DISGUISES)
seeds = pytest.mark.parametrize("seed", range(3))


def record(seed, colour=0.0):
    """A wave of period 100 in noise of deviation 30."""
    rng = np.random.default_rng(seed)
    wave = 600 * np.sin(2 * np.pi * np.arange(N) / 100 + rng.uniform(0, 7))
    return np.round(wave + lfilter([30], [1, -colour], rng.normal(size=N)))


@seeds
@disguises
def test_noise_level(disguise, seed):
    given, scale, _ = disguise(x := record(seed, 0.7))
    for levels in None, 4:
        expected = abs(scale) * wl.noise_level(x, levels=levels)
        assert wl.noise_level(given, levels=levels) == pytest.approx(expected, rel=1e-3, abs=0)


@seeds
@disguises
@pytest.mark.parametrize(("colour", "sigma"), [(0, None), (0.7, "levels")])
def test_denoise(disguise, seed, colour, sigma):
    given, scale, offset = disguise(x := record(seed, colour))
    found = (wl.denoise(given, sigma=sigma).astype(float).ravel() - offset) / scale
    assert np.std(found - wl.denoise(x, sigma=sigma)) < 0.5


@seeds
@disguises
def test_find_period(disguise, seed):
    assert wl.find_period(disguise(record(seed))[0]).period == 100


@disguises
def test_choose_wavelet(disguise):
    x = record(0)
    expected = dict(wl.choose_wavelet(x, N=[1, 4]).scores)
    assert dict(wl.choose_wavelet(disguise(x)[0], N=[1, 4]).scores) == pytest.approx(
        expected, abs=1
    )


@disguises
def test_psnr(disguise):
    x, y = record(0), record(0, 0.5)
    assert wl.psnr(disguise(x)[0], disguise(y)[0]) == pytest.approx(wl.psnr(x, y), abs=1e-3)


@seeds
@pytest.mark.parametrize("shape", [(48, 40), (48, 40, 3)])
def test_the_noise_of_a_picture(shape, seed):
    x = np.random.default_rng(seed).normal(128, 12, shape).round()
    expected = wl.noise_level(x)
    assert expected == pytest.approx(12, rel=0.2)
    for given, scale in (np.uint8(x), 1), (np.float32(x / 255), 1 / 255), (np.float32(x + 1e6), 1):
        assert wl.noise_level(given) == pytest.approx(scale * expected, rel=1e-3)


def test_a_faint_period_on_a_large_offset_in_single_precision():
    assert (
        wl.find_period(np.float32(101325 + 0.05 * np.sin(np.arange(N) * np.pi / 12))).period == 24
    )


@pytest.mark.parametrize(
    "call",
    [
        lambda x: wl.threshold(x, abs(x).max() / 2, "garrote"),
        lambda x: wl.denoise(x, sigma=float(abs(x).max()) / 9),
        lambda x: wl.denoise(x[:192].reshape(8, 8, 3), sigma=float(abs(x).max()) / 9),
        lambda x: wl.compress(x, keep=0.5).approximation,
        lambda x: wl.compress(x[:192].reshape(8, 8, 3), keep=0.5).approximation,
        lambda x: wl.psnr(x, -x) * float(abs(x).max()),
        lambda x: wl.compress_operator(x.reshape(16, 16), "db2", error=0) @ np.eye(16)[0],
        lambda x: wl.compress_operator(np.eye(256), "db2") @ x,
        lambda x: wl.HaarFrame([1, 1], 0).analyze(x, 3).coefficients,
        lambda x: wl.find_period(np.tile(x[:8], 9)).cycle,
        lambda x: wl.data.fill_gaps(np.append(x, np.float32([np.nan, 0]))),
    ],
)
def test_values_near_the_largest_float_give_the_right_numbers_or_an_error(call, rng):
    x = np.float32(rng.uniform(0.5, 0.99, 256) * rng.choice([1, 1, 1, -1], 256))
    try:
        found = call(np.ldexp(x, 128))
    except OverflowError as error:
        assert "Scale" in str(error)
    else:
        np.testing.assert_allclose(np.ldexp(np.float64(found), -128), call(x), atol=1e-4)


def weather(rng):
    columns = {"temp": (20, 0.5), "rh": (60, 2), "hpa": (1013, 0.2), "wind": (5, 1)}
    return pd.DataFrame({k: rng.normal(*v, 300) for k, v in columns.items()}, DAYS[:300])


def test_a_table_is_denoised_column_by_column(rng):
    table = weather(rng)
    expected = np.transpose([wl.denoise(table[name].to_numpy()) for name in table])
    np.testing.assert_allclose(wl.denoise(table), expected)
    np.testing.assert_allclose(wl.denoise(table.reset_index(drop=True)), expected)


def test_a_table_is_compressed_down_its_rows(rng):
    table = weather(rng)
    result, expected = wl.compress(table), wl.compress(table.to_numpy(), axes=0)
    np.testing.assert_array_equal(result.approximation, expected.approximation)
    assert result.sampling.time_unit == "day"


@pytest.mark.parametrize("call", [wl.find_period, wl.choose_wavelet, wl.HaarFrame([1, -1]).analyze])
def test_what_needs_one_signal_asks_for_a_column(call, rng):
    with pytest.raises(ValueError, match=r"x\['temp'\]"):
        call(weather(rng))


@pytest.mark.parametrize("call", [wl.denoise, wl.noise_level, wl.compress, lambda x: wl.psnr(x, x)])
def test_a_list_of_masked_arrays_is_refused(call):
    rows = [np.ma.masked_equal([1.0, -9999, 3, 4], -9999)] * 4
    with pytest.raises(ValueError, match="masked"):
        call(rows)
