"""Gaps, and the time axis that a pandas index gives."""

import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import wavelab as wl
from wavelab.data._signal import Sampling, sampling_of

pytestmark = pytest.mark.filterwarnings("error")


def weather():
    table = pd.DataFrame({"temp": np.arange(100.0), "rh": 60.0, "hpa": 1013.0, "wind": 3.0})
    table.loc[15, "rh"] = np.nan
    return table


@pytest.mark.parametrize("dtype", [float, "float32", "Float64", "Int64", object])
@pytest.mark.parametrize("columns", [["temp", "rh", "hpa", "wind"], ["rh", "hpa"], ["rh"]])
def test_a_table_is_filled_down_its_rows(columns, dtype):
    table = weather()[columns].astype(dtype)
    np.testing.assert_array_equal(wl.data.fill_gaps(table), weather().fillna(60)[columns])
    assert table.isna().sum().sum() == 1


def test_the_same_numbers_as_an_array_are_not_filled_across_in_silence():
    with pytest.warns(UserWarning, match="axis=0"):
        wl.data.fill_gaps(weather().to_numpy())
    assert wl.data.fill_gaps(weather().to_numpy(), axis=0)[15, 1] == 60
    assert wl.data.fill_gaps(weather().to_numpy().T)[1, 15] == 60


def test_an_empty_column_is_named():
    with pytest.raises(ValueError, match="column 'wind' has no known sample"):
        wl.data.fill_gaps(weather().assign(wind=np.nan))


def test_masks_in_a_list_are_gaps():
    rows = [np.ma.masked_equal([1, -9999, 3], -9999), [4, 5, 6]]
    assert wl.data.fill_gaps(rows).tolist() == [[1, 2, 3], [4, 5, 6]]


def test_uneven_dates_place_the_line():
    dates = pd.to_datetime(["2024-01-01", "2024-01-02", "2024-01-05"])
    assert wl.data.fill_gaps(pd.Series([0, np.nan, 8], dates)).tolist() == [0, 2, 8]


@pytest.mark.parametrize("step", ["4ms", "s", "10min", "h", "D", "W", "MS", "ME", "QS", "YS"])
def test_dates_give_what_they_give_in_a_file(step):
    series = pd.Series(
        np.arange(60.0) % 7, pd.date_range("2021-03-05 06:00", periods=60, freq=step)
    )
    file = wl.data.load(series.rename("level").to_csv(index_label="date").encode())
    for x in series, series.to_frame():
        found = sampling_of(x)
        assert (found.fs, found.start) == pytest.approx((file.fs, file.start), rel=1e-12)
        assert found.time_unit == file.time_unit


@pytest.mark.parametrize(
    ("index", "expected"),
    [
        (pd.date_range("2024-03-20", periods=40, tz="Europe/Oslo"), (1, 0, "day")),
        (
            pd.date_range("2024-03-30 12:00", periods=40, freq="h", tz="Europe/Oslo"),
            (1, 12, "hour"),
        ),
        (pd.date_range("2024-01-01", periods=40).date, (1, 0, "day")),
        (pd.period_range("1990-07", periods=40, freq="M"), (12, 1990.5, "year")),
        (pd.to_timedelta(2 + np.arange(40) / 360, "s"), (360, 2, "s")),
        (pd.to_timedelta(np.arange(40) * 30, "min"), (2, 0, "hour")),
        (np.arange(40) / 8, (1, 0, "")),
        ([f"row {i}" for i in range(40)], (1, 0, "")),
    ],
)
def test_every_kind_of_index(index, expected):
    x = pd.Series(np.sin(np.arange(40)), index)
    for found in wl.data.Signal(x), wl.wavedec(x, "haar").sampling, wl.cwt(x).sampling:
        assert (found.fs, found.start, found.time_unit) == expected


def test_a_period_is_told_in_the_unit_of_the_dates():
    hours = pd.date_range("2024-01-01", periods=480, freq="30min")
    x = pd.Series(np.sin(np.arange(480) * np.pi / 24), hours)
    assert str(wl.find_period(x)) == "period 48 samples = 24.00 hours"
    assert sampling_of(x, fs=100) == Sampling(fs=100, time_unit="s")


DAYS = pd.date_range("2024-01-01", periods=41)


@pytest.mark.parametrize(
    "index",
    [
        DAYS.delete(9),
        DAYS[:0:-1],
        pd.bdate_range(DAYS[0], periods=40),
        DAYS[:39].insert(3, pd.NaT),
        DAYS[[0] * 40],
    ],
    ids=["a day missing", "newest first", "weekdays", "no date", "all alike"],
)
def test_uneven_dates_are_not_passed_over_in_silence(index):
    with pytest.warns(UserWarning, match="even steps.*resample"):
        assert wl.wavedec(pd.Series(1.0, index), "haar").sampling == Sampling()


def test_pandas_is_not_imported_to_find_out():
    code = "import sys, wavelab as wl; wl.data.fill_gaps([1, 2]); wl.dwt([1, 2], 'haar'); "
    subprocess.run([sys.executable, "-c", code + "assert 'pandas' not in sys.modules"], check=True)
