import numpy as np
import pytest
from scipy.signal import butter, lfilter

import wavelab as wl

TIME = np.arange(4096)
SHAPES = [
    lambda T, rng: rng.normal(size=T),
    lambda T, rng: np.sin(2 * np.pi * np.arange(T) / T + rng.uniform(0, 7)),
    lambda T, rng: np.arange(T) * 1.0,
    lambda T, rng: np.eye(T)[rng.integers(T)],
]


def test_a_planted_period_is_found_in_95_of_100_trials(rng):
    found = 0
    for trial in range(100):
        T = int(rng.integers(5, 201))
        shape = SHAPES[trial % 4](T, rng)
        found += (
            wl.find_period(np.resize(shape / shape.std(), 4096) + rng.normal(size=4096)).period == T
        )
    assert found >= 95


def test_pure_noise_gives_a_period_in_at_most_5_of_100_trials(rng):
    assert sum(wl.find_period(rng.normal(size=4096)).period is not None for _ in range(100)) <= 5


@pytest.mark.parametrize(
    "colour",
    [
        np.cumsum,
        np.diff,
        lambda noise: lfilter([1], [1, -0.9], noise),
        lambda noise: lfilter(*butter(8, 0.2), noise),
        lambda noise: np.convolve(noise, np.ones(10)),
        lambda noise: noise / np.roll(noise, 1),
    ],
    ids=["walk", "blue", "red", "cliff", "lobes", "outliers"],
)
def test_coloured_noise_has_no_period(colour, rng):
    claims = [wl.find_period(colour(rng.normal(size=600))).period for _ in range(20)]
    assert claims.count(None) >= 19


@pytest.mark.parametrize(
    "x",
    [
        0 * TIME,
        7 + 0.1 * TIME,
        np.float32(0.1 * TIME),
        np.exp(TIME / 500),
        TIME > 999,
        np.isin(TIME, [1000, 1500]),
    ],
)
def test_trends_and_single_events_have_no_period(x):
    result = wl.find_period(x)
    assert result.period is result.duration is result.cycle is None


def test_offset_trend_and_drift_leave_period_and_shape(rng):
    shape = rng.normal(size=23)
    drift = 1e9 + 0.5 * TIME + 0.2 * rng.normal(size=4096).cumsum()
    result = wl.find_period(np.resize(shape, 4096) + drift + rng.normal(size=4096))
    assert result.period == 23 and isinstance(result.period, int)
    assert np.abs(result.cycle - (shape - shape.mean())).max() < 0.3


@pytest.mark.parametrize("T", [2, 3, 4, 30, 301])
@pytest.mark.parametrize("cycles", [4, 40])
def test_a_clean_signal_gives_its_fundamental_and_its_very_shape(T, cycles, rng):
    shape = rng.normal(size=T)
    result = wl.find_period(1e-200 * np.tile(shape, cycles))
    assert result.period == T
    assert np.allclose(1e200 * result.cycle, shape - shape.mean())


def test_the_fundamental_is_found_when_it_is_weak_or_missing(rng):
    angle, noise = 2 * np.pi * TIME / 60, 0.5 * rng.normal(size=4096)
    assert wl.find_period(0.2 * np.sin(angle) + np.sin(2 * angle) + noise).period == 60
    assert wl.find_period(np.sin(2 * angle) + np.sin(3 * angle) + noise).period == 60


@pytest.mark.parametrize("T", [2.5, 12.3, 52.18])
@pytest.mark.parametrize("noise", [0, 0.5])
def test_a_period_between_whole_numbers(T, noise, rng):
    x = np.sin(2 * np.pi * TIME / T) + noise * rng.normal(size=4096)
    assert wl.find_period(x).period == pytest.approx(T, rel=1e-3)


def test_real_records():
    assert wl.find_period(wl.data.sunspots()).duration == pytest.approx(11, abs=0.2)
    assert wl.find_period(wl.data.co2()).duration == pytest.approx(1, abs=0.001)
    assert wl.find_period(wl.data.nile()).period is None
    assert wl.find_period(wl.data.ecg()[50_000:60_000]).duration == pytest.approx(1 / 60, rel=1e-3)


def test_a_long_signal_and_the_options(rng):
    x = np.resize(rng.normal(size=1234), 100_000) + 3 * rng.normal(size=100_000)
    assert wl.find_period(x, fs=1000).duration == 1.234
    result = wl.find_period(x[:20_000], longest=100)
    assert result.period is None
    assert set(range(2, 101)) <= set(result.candidates) and result.candidates.max() == 100
    assert result.scores.shape == result.candidates.shape


def test_single_precision_is_kept():
    assert wl.find_period(np.tile(np.float32([200, 250, 0, 3, 9]), 20)).cycle.dtype == np.float32


@pytest.mark.parametrize(
    ("x", "options", "message"),
    [
        ([1, 2, 3], {}, "at least 8"),
        (TIME, {"longest": 0.5}, "in samples"),
        (TIME, {"false_alarm": 5}, "below 1"),
    ],
)
def test_bad_input_is_explained(x, options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        wl.find_period(x, **options)
