"""Time columns, gaps and uneven rows."""

import io
from datetime import datetime, timedelta, timezone
from importlib.resources import files

import numpy as np
import openpyxl
import pytest

import wavelab as wl

VALUES = [3, 1, 4, 1, 5, 9, 2, 6]
MOMENTS = [datetime(2024, 3, 12, 6) + timedelta(hours=6 * i) for i in range(8)]


def load(times, head="when", values=VALUES, **options):
    rows = "".join(f"{time};{value}\n" for time, value in zip(times, values, strict=False))
    return wl.data.load(f"{head};x\n{rows}".encode(), **options)


@pytest.mark.parametrize(
    "spelling",
    [
        "%Y-%m-%d %H:%M:%S",
        "%Y-%m-%dT%H:%M:%S.%fZ",
        "%Y-%m-%dT%H:%M:%S+05:30",
        "%Y/%m/%d %H:%M CET",
        "%Y%m%dT%H%M%S",
        "%Y%m%d%H%M",
        "%d.%m.%Y %H:%M:%S,000",
        "%d/%m/%Y %H:%M",
        "%d/%m/%y %H:%M",
        "%m/%d/%Y %I:%M %p",
        "%d-%b-%y %H:%M",
        "%a, %d %B %Y %H:%M:%S GMT",
        "%b %d, %Y %I:%M:%S %p",
        "%Y年%m月%d日 %H:%M",
    ],
)
@pytest.mark.parametrize("order", [1, -1])
def test_spellings_of_dates(spelling, order):
    x = load([m.strftime(spelling) for m in MOMENTS[::order]], "timestamp", VALUES[::order])
    assert (x.values.tolist(), x.fs, x.time_unit, x.start) == (VALUES, 1 / 6, "hour", 6)
    assert "Time 0 is 2024-03-12 00:00" in x.source


@pytest.mark.parametrize(
    ("head", "spelling"),
    [
        ("date;time", "%d.%m.%Y;%H:%M"),
        ("date;hour", "%Y-%m-%d;%H"),
        ("Year;Month;Day;Hour", "%Y;%m;%d;%H"),
    ],
)
def test_a_date_spread_over_columns(head, spelling):
    x = load([moment.strftime(spelling) for moment in MOMENTS], head)
    assert (x.values.tolist(), x.fs, x.time_unit) == (VALUES, 1 / 6, "hour")


def test_dates_in_a_workbook():
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in zip(MOMENTS, VALUES, strict=True):
        book.active.append(row)
    book.save(file)
    x = wl.data.load(file.getvalue())
    assert (x.values.tolist(), x.fs, x.time_unit) == (VALUES, 1 / 6, "hour")


@pytest.mark.parametrize(
    ("head", "times", "fs", "unit", "start"),
    [
        ("Time (s)", [2, 2.5, 3], 2, "s", 2),
        ("time_ms", [0, 4, 8], 250, "s", 0),
        ("Zeit [µs]", [0, 20, 40], 50_000, "s", 0),
        ("elapsedTimeMin", [0, 5, 10], 0.2, "minute", 0),
        ("minutes", [0, 5, 10], 0.2, "minute", 0),
        ("year", [1700, 1701, 1702], 1, "year", 1700),
        ("timestamp", [1700000000.001, 1700000000.002, 1700000000.003], 1000, "s", 0),
        ("time", [1700000000000, 1700000000010, 1700000000020], 100, "s", 0),
        ("date", [45362, 45363, 45364], 1, "day", 45362),
        ("when", ["23:59:59", "00:00:00", "00:00:01"], 1, "s", 0),
        ("when", ["00:59.5", "01:00.0", "01:00.5"], 2, "s", 0),
        ("when", ["2023-12-31", "2024-01-31", "2024-02-29"], 12, "year", 2023 + 11 / 12),
        ("when", ["2024-01", "2024-02", "2024-03"], 12, "year", 2024),
        ("when", ["Jan-24", "Feb-24", "Mar-24"], 12, "year", 2024),
        ("year;month", ["2023;Dec", "2024;Jan", "2024;Feb"], 12, "year", 2023 + 11 / 12),
        ("when", ["2024 Q2", "2024 Q3", "2024 Q4"], 4, "year", 2024.25),
        ("when", ["2024-03-31T00:00+01:00", "2024-04-01T00:00+02:00"], 1, "day", 0),
        ("date", [202311, 202312, 202401], 12, "year", 2023 + 10 / 12),
        ("depth", np.arange(8) / 2, 2, "", 0),
    ],
)
def test_rate_unit_and_start(head, times, fs, unit, start):
    x = load(times, head)
    assert (x.fs, x.time_unit, x.start) == (pytest.approx(fs, 1e-12), unit, pytest.approx(start))
    assert x.values.tolist() == VALUES[: len(times)]


def test_summer_time_is_no_gap():
    zones = [timezone(timedelta(hours=1 + (i > 3))) for i in range(8)]
    start = datetime(2024, 3, 30, 21, tzinfo=zones[0])
    times = [(start + timedelta(hours=i)).astimezone(zone) for i, zone in enumerate(zones)]
    assert load(times).fs == 1


@pytest.mark.parametrize(("fs", "digits"), [(360, 3), (128, 4), (44100, 6), (3, 2)])
def test_rounded_times_give_the_round_rate(fs, digits):
    times = [f"{i / fs:.{digits}f}" for i in range(2000)]
    assert load(times, "t", VALUES * 250).fs == fs


def test_the_shipped_record_is_read_as_it_ships():
    x, known = wl.data.load(files("wavelab.data") / "files/co2.csv", gaps="fill"), wl.data.co2()
    np.testing.assert_allclose([x.fs, x.start, *x.values], [known.fs, known.start, *known.values])


def test_a_temperature_called_t_is_not_the_time():
    assert wl.data.load(b"time,T\n0,20\n2,21\n4,22").values.tolist() == [20, 21, 22]
    assert wl.data.load(b"reaction time\n3\n1\n4\n2").values.tolist() == [3, 1, 4, 2]


def test_time_and_rate_can_be_given():
    data = b"x,clock\n3,10\n1,12\n4,14"
    assert wl.data.load(data, time="clock").fs == 0.5
    assert wl.data.load(b"time\n1\n2", time=False, fs=50).times.tolist() == [0, 0.02]


def test_day_or_month_first():
    dates = ["03/04/2024", "04/04/2024", "05/04/2024"]
    with pytest.raises(ValueError, match=r"ambiguous: 03/04/2024 in row 2.*dayfirst=True"):
        load(dates)
    assert load(dates, dayfirst=True).time_unit == "day"
    assert load(dates, dayfirst=False).fs == 12
    for short in (["03/04", "04/04", "05/04"], ["24-01-05", "24-01-06"]):
        with pytest.raises(ValueError, match="dayfirst=True"):
            load(short)


@pytest.mark.parametrize("gap", ["", "NA", "n/a", "NaN", "#N/A", "null", "-", "inf"])
def test_gaps_are_filled_only_on_request(gap):
    with pytest.raises(ValueError, match=r"row 3 of 'x' has no value.*gaps='fill'"):
        load(range(3), "t", [1, gap, 4])
    assert load(range(3), "t", [1, gap, 4], gaps="fill").values.tolist() == [1, 2.5, 4]
    assert np.isnan(load(range(3), "t", [1, gap, 4], gaps="keep")[1])


@pytest.mark.parametrize("data", [b'x\n1\n""\n4', b"1\n#N/A\n4", b"1,,4", b"x\n1\n\n4\n4"])
def test_gaps_without_a_time_column(data):
    assert wl.data.load(data, gaps="fill").values[:3].tolist() == [1, 2.5, 4]
    assert wl.data.load(data, gaps="drop").values[:2].tolist() == [1, 4]


def test_a_gap_in_the_first_row_is_not_a_heading():
    with pytest.raises(ValueError, match="row 2 of 'x' has no value"):
        load(range(4), "t", ["", 1, 2, 3])


def test_missing_rows():
    times, values = [0, 1, 2, 5, 6], [0, 2, 4, 10, 12]
    with pytest.raises(ValueError, match=r"missing between row 4 and row 5 \(2 there"):
        load(times, "t", values)
    for cure in ({"gaps": "fill"}, {"resample": True}):
        assert load(times, "t", values, **cure).values.tolist() == [0, 2, 4, 6, 8, 10, 12]
    assert np.isnan(load(times, "t", values, gaps="keep").values[3:5]).all()
    with pytest.raises(ValueError, match="limit"):
        load([0, 1, 2, 1e12], "t", gaps="fill")


@pytest.mark.parametrize(
    ("times", "message"),
    [
        ([0, 1, 2, 3.4, 4, 5, 6], "uneven: row 5 comes 1.4 after row 4"),
        ([0, 1, 2, 2, 3, 4, 5, 6], "row 5 repeats that in row 4"),
        ([0, 1, 3, 2, 4, 5, 6], "row 5 is earlier than that in row 4"),
    ],
)
def test_uneven_times_are_resampled_only_on_request(times, message):
    line = [2 * t + 1 for t in times]
    with pytest.raises(ValueError, match=f"{message}.*resample=True"):
        load(times, "t", line)
    np.testing.assert_allclose(load(times, "t", line, resample=True), 2 * np.arange(7) + 1)


def test_faulty_times_are_named():
    with pytest.raises(ValueError, match=r"'1 janv. 2020', which is no known.*time=False"):
        load(["1 janv. 2020", "2 janv. 2020", "4 janv. 2020"], "date")
    with pytest.raises(ValueError, match="row 4 holds '2023-02-29'"):
        load(["2023-02-27", "2023-02-28", "2023-02-29"])
    with pytest.raises(ValueError, match="row 3 has no time"):
        load(["2023-02-26", "", "2023-02-28", "2023-03-01"])
