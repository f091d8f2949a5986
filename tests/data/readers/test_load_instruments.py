"""Files as loggers, instruments and archives write them; files/ has invented miniatures."""

import io
import json
import random
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import tifffile
from matplotlib.cbook import get_sample_data
from PIL import Image
from scipy.io import savemat

import wavelab as wl
from wavelab.data._limits import ChoiceError

FILES = Path(__file__).parent / "files"
EXPECTED = json.loads((FILES / "expected.json").read_text())
VALUES = [3.5, 1.25, 4.5, 1.75, 5.5, 9.25, 2.5, 6.75] * 4


def load(text, **options):
    return wl.data.load(text.encode(), **options)


def lines(form, values=VALUES):
    return "".join(form(i, value) + "\n" for i, value in enumerate(values))


def written(write, *arguments, **options):
    write(file := io.BytesIO(), *arguments, **options)
    return file.getvalue()


@pytest.mark.filterwarnings("ignore:row .* (left out|heading)", "ignore:Each row is read")
@pytest.mark.parametrize("name", EXPECTED)
def test_the_right_reading(name):
    right = EXPECTED[name]
    x = wl.data.load(FILES / name, **right["kwargs"])
    assert x.values.size == right["n"]
    assert x.values.flat[[0, -1]] == pytest.approx([right["first"], right["last"]], abs=1e-4)
    assert x.fs == pytest.approx(right["fs"] or x.fs, rel=0.01)
    assert x.name == right.get("name", x.name) != right.get("not_name")


def test_prices_are_counted_in_trading_days():
    path = get_sample_data("msft.csv", asfileobj=False)
    x = wl.data.load(path, "Close")
    assert x.values.tolist() == pd.read_csv(path)["Close"].tolist()[::-1]
    assert (x.fs, x.time_unit) == (1, "trading day") and "trading days" in x.source
    # From 19 June to 19 September.
    assert len(wl.data.load(path, "Close", gaps="fill")) == 93


@pytest.mark.parametrize(
    ("head", "fs", "unit"),
    [
        ("# sampling_frequency: 44.1 kHz", 44_100, "s"),
        ("// Recorded by a board, sampled at 1,000 Hz.", 1000, "s"),
        ("Sample interval (ms);2,5", 400, "s"),
        ("Logging interval: 10 min", 0.1, "minute"),
        ("# fs=256\n# dt=0.00390625", 256, "s"),
        ("# Heart rate: 72\n# Start: 2024-01-05", 1, ""),
    ],
)
def test_a_stated_rate(head, fs, unit):
    x = load(f"{head}\nlevel\n" + lines(lambda i, v: f"{v}"))
    assert (x.values.tolist(), x.fs, x.time_unit) == (VALUES, fs, unit)
    assert ("assumed" in x.source) == (fs == 1)


def test_rates_that_disagree_are_not_chosen_between():
    with pytest.raises(ValueError, match="fs=250 or fs=500"):
        load("# Sample rate: 250 Hz\n# dt = 2 ms\n" + lines(lambda i, v: f"{v}"))
    with pytest.raises(ValueError, match="fs=100 or fs=200"):
        wl.data.load(written(savemat, {"x": VALUES, "fs": 100, "sr": 200}))
    with pytest.warns(UserWarning, match="rate of 100, but the file states 250"):
        load("# Sample rate: 250 Hz\ntime (s),x\n" + lines(lambda i, v: f"{i / 100},{v}"))


def test_a_rising_temperature_beside_the_time():
    x = load("T,t\n" + lines(lambda i, v: f"{20 + i**1.5:.2f},{i / 4}"))
    assert (x.name, x.fs) == ("T", 4)


@pytest.mark.parametrize(
    ("text", "column", "fs"),
    [
        ("Ready\n" + lines(lambda i, v: f"09:15:{i:02}.250 -> {v}"), None, 1),
        ("09:14:59.000 -> a\tb\n" + lines(lambda i, v: f"09:15:{i / 2:06.3f} -> 7\t{v}"), "b", 2),
        ("Ready!\n" + lines(lambda i, v: f"Humidity: 40 %  Air temp = {v} C"), "air temp", 1),
        (lines(lambda i, v: f"09:15:{i / 4:06.3f} -> x:{v} y:2"), "x", 4),
        (
            "#YY MM DD hh mm WVHT\n" + lines(lambda i, v: f"2020 01 31 {i // 2} {i % 2 * 30} {v}"),
            None,
            2,
        ),
        (lines(lambda i, v: f"{1990 + i // 12}\t{i % 12 + 1}\t{v}"), None, 12),
        (
            "TOA5,CR1000\nTIMESTAMP,Tair,RH\nTS,degC,%\n,Avg,Smp\n"
            + lines(lambda i, v: f"{i},{v},4"),
            "Tair",
            1,
        ),
        ("Price,Close,Close\nTicker,A,B\nt,,\n" + lines(lambda i, v: f"{i},1,{v}"), "Close B", 1),
    ],
)
def test_layouts_beyond_the_miniatures(text, column, fs):
    x = load(text, column=column)
    assert (x.values.tolist(), x.fs) == (VALUES, fs)


def test_pairs_under_a_banner_are_never_merged():
    with pytest.raises(ValueError, match="one number or two"):
        wl.data.load(FILES / "serial_banner.txt")
    with pytest.raises(ValueError, match="one number or two"):
        load("Ready\n" + lines(lambda i, v: f"{500 + i * 7 % 31},{100 + i * 13}"))


@pytest.mark.parametrize(("fs", "tick"), [(50, 1 / 64), (10, 1), (600, 0.001)])
def test_a_coarse_clock_gives_the_mean_rate(fs, tick):
    values = VALUES * 30
    text = "time (s),x\n" + lines(lambda i, v: f"{i / fs // tick * tick:.4f},{v}", values)
    with pytest.raises(ValueError, match=r"resample=True \(keep every value"):
        load(text)
    x = load(text, resample=True)
    assert (x.values.tolist(), x.fs) == (values, pytest.approx(fs, rel=0.01))


@pytest.mark.parametrize("mark", [-9.99, 9999, "err"])
def test_a_placeholder_of_the_files_own(mark):
    text = lines(lambda i, v: f"{i},{v}", [1.5, 2.5, mark, 3.5, 2.5, 1.5, 2.5, 2.5, 1.5])
    told = pytest.raises(ValueError, match="missing='err'")
    with told if mark == "err" else pytest.warns(UserWarning, match=f"missing={mark}"):
        load(text)
    assert load(text, missing=mark, gaps="fill")[2] == 3


def test_months_to_come_are_no_gaps():
    head = "Year Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec\n"
    rows = [f"{2020 + k} " + " ".join(map(str, VALUES[k : k + 12])) for k in range(4)]
    x = load(head + "\n".join(rows) + "\n2024 1.5 2.5" + " ****" * 10)
    assert (len(x), x.fs, x.start, x[12], x[-1]) == (50, 12, 2020, VALUES[1], 2.5)


@pytest.mark.parametrize(
    ("index", "fs", "unit"),
    [
        (pd.date_range("2024-03-30", periods=32, freq="6h", tz="UTC"), 1 / 6, "hour"),
        (pd.period_range("2020-01", periods=32, freq="M"), 12, "year"),
        (pd.bdate_range("2024-01-01", periods=32), 1, "trading day"),
        (pd.to_timedelta(np.arange(32) * 20, "ms"), 50, "s"),
        (pd.Index([f"{day}.01.2024" for day in range(1, 32)] + ["1.02.2024"]), 1, "day"),
        (pd.RangeIndex(32), 1, ""),
    ],
)
def test_pandas_objects(index, fs, unit):
    series = pd.Series(VALUES, index, name="level (m)")
    for source in (series, series.to_frame().assign(site="Oslo"), series.reset_index()):
        x = wl.data.load(source, "level")
        assert (x.values.tolist(), x.fs, x.unit) == (VALUES, fs, "m")
        assert x.time_unit == unit


@pytest.mark.parametrize(
    "options", [{}, {"compression": "zlib"}, {"byteorder": ">"}, {"planarconfig": 2}]
)
@pytest.mark.parametrize("dtype", ["uint16", "float64"])
def test_deep_colour_is_read_whole(dtype, options, rng):
    pixels = (65535 * rng.random((5, 7, 3))).astype(dtype)
    stored = np.moveaxis(pixels, 2, 0) if "planarconfig" in options else pixels
    x = wl.data.load(written(tifffile.imwrite, stored, photometric="rgb", **options))
    np.testing.assert_array_equal(x, pixels)


def test_a_phones_photograph_is_within_the_limits():
    data = written(Image.new("RGB", (6000, 4000), "red").save, "jpeg")
    assert wl.data.load(data).shape == (4000, 6000, 3)


@pytest.mark.parametrize("shape", [(20, 30, 40), (500, 8, 3)])
def test_a_block_is_not_taken_for_a_picture(shape):
    with pytest.warns(UserWarning, match="neither one signal nor a picture"):
        assert wl.data.load(written(np.save, np.zeros(shape))).name == "array"


@pytest.mark.parametrize("between", [",", ";", "\t", "   "])
@pytest.mark.parametrize("clock", ["{}", "2024-03-13T{}Z", "13.03.2024_{}", "seconds"])
@pytest.mark.parametrize("oddity", ["", "gap", "comment", "footer"])
def test_a_long_table_is_read_as_a_short_one(between, clock, oddity, rng):
    values = rng.normal(size=4000).round(5)
    stamps = [f"{i // 14400:02}:{i // 240 % 60:02}:{i % 240 / 4:05.2f}" for i in range(4000)]
    times = [i / 4 if clock == "seconds" else clock.format(s) for i, s in enumerate(stamps)]
    rows = [
        f"{t}{between}{v}{between}ok".replace("_", " T"[between.isspace()])
        for t, v in zip(times, values, strict=True)
    ]
    if between == ";":
        rows = [row.replace(".", ",").replace("13,03,", "13.03.") for row in rows]
    if oddity == "gap":
        rows[3500], values[3500] = f"{rows[3500].split(between)[0]}{between}NA{between}ok", np.nan
    rows[3600:3600] = ["#" + rows[7]] * (oddity == "comment")
    rows += ["Measured at the harbour"] * (oddity == "footer")
    with warnings.catch_warnings(action="ignore" if oddity == "footer" else "error"):
        x = load("\n".join([between.join(["time", "level", "flag"]), *rows]), gaps="keep")
    np.testing.assert_array_equal(x, values)
    assert x.fs == 4 and f"rows 2 to {4001 + (oddity == 'comment')}." in x.source


def follow_advice(data, options, choose):
    """Answer each question of `load`, which must never come twice."""
    asked = []
    while True:
        try:
            return wl.data.load(data, **options)
        except ChoiceError as error:
            if not error.choices:
                raise
            assert str(error) not in asked and len(asked) < 12, (options, data[:300])
            asked.append(str(error))
            options = options | choose(list(error.choices.values()))


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("name", EXPECTED)
def test_advice_leads_to_a_signal(name):
    for pick in (0, -1):
        x = follow_advice((FILES / name).read_bytes(), {}, lambda choices, k=pick: choices[k])
        assert np.isfinite(x.values).all() and x.values.size >= 14


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("name", [name for name in EXPECTED if not name.endswith(".mat")])
def test_damage_meets_only_clear_errors(name):
    draw = random.Random(name)
    junk = [b"", b"\n", b",", b";", b" ", b'"', b"#", b"NA", b"-", b":", b"1e999", b"\xff", b"0"]
    for _ in range(25):
        data = bytearray((FILES / name).read_bytes()[: draw.choice([40, 200, 2000])])
        for _ in range(draw.choice([1, 3, 20])):
            at = draw.randrange(len(data) + 1)
            data[at : at + draw.choice([0, 1, 8])] = draw.choice(junk)
        try:
            assert np.isfinite(follow_advice(bytes(data), {}, draw.choice).fs)
        except ValueError as error:
            frame = error.__traceback__
            while frame.tb_next:
                frame = frame.tb_next
            # Ours, with a sentence for the cause and another for the cure.
            assert "wavelab" in frame.tb_frame.f_globals["__name__"] and ". " in str(error), data
