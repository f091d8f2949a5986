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


def test_three_years_of_daily_data_have_a_period_of_a_year(rng):
    days = np.arange(1095)
    found = [
        wl.find_period(10 * np.sin(2 * np.pi * days / 365 + phase) + rng.normal(size=1095)).period
        for phase in [0] * 5 + [1, 2, 3, 4, 5]
    ]
    # No estimate can have a deviation below a third of a day here.
    assert found.count(365) >= 7 and set(found) <= {364, 365, 366, None}


@pytest.mark.parametrize("noise", [0, 0.01, 0.1])
@pytest.mark.parametrize("cycles", [1.5, 2.2, 2.6, 2.8, 3, 3.3, 3.7, 4.2])
def test_few_cycles_give_the_true_period_or_none(cycles, noise, rng):
    t = np.arange(int(200 * cycles))
    for phase in range(3):
        x = np.sin(2 * np.pi * t / 200 + phase) + t / 500 + noise * rng.normal(size=len(t))
        assert wl.find_period(x).period in (None, pytest.approx(200, abs=1))


def test_false_alarm_sets_how_faint_a_period_may_be(rng):
    noise = rng.normal(size=1024)
    faint = [a * np.sin(TIME[:1024] * np.pi / 8) + noise for a in (0.3, 0.35, 0.4, 0.45)]
    lenient, strict = ([wl.find_period(x, false_alarm=p) for x in faint] for p in (0.1, 1e-21))
    assert strict[0].threshold - lenient[0].threshold == pytest.approx(20)
    assert lenient[-1].period == 16 and {result.period for result in strict} == {None}
