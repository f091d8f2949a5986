import csv
import wave

import numpy as np
import pytest
from PIL import Image

import wavelab as wl


@pytest.mark.parametrize(
    "x",
    [wl.data.ecg()[1000:1500], wl.data.co2(), wl.data.nile(), wl.data.Signal([3.0, 1.0, 2.0])],
    ids=repr,
)
def test_csv_round_trip_is_exact(x, tmp_path):
    y = wl.data.load(wl.data.save(x, tmp_path / "x.csv"))
    assert y.values.tolist() == x.values.tolist()
    assert (y.name, y.unit, y.time_unit, y.start) == (x.name, x.unit, x.time_unit, x.start)
    assert y.fs == pytest.approx(x.fs, rel=1e-12)


@pytest.mark.parametrize("name", ["=1+1", "+A1", "-A1", "@SUM", "\t=1", 'a",=1', "a;=1", "a\n=1"])
def test_a_name_never_becomes_a_formula(name, tmp_path):
    path = wl.data.save(wl.data.Signal([3, 1, 2], name=name), tmp_path / "x.csv")
    header = next(csv.reader(path.read_text("utf-8-sig").splitlines()))
    assert len(header) == 2
    assert not header[1].startswith(tuple("=+-@\t"))
    assert wl.data.load(path).name == " ".join(name.split())


def test_wav_is_rounded_and_clipped(tmp_path):
    with pytest.warns(UserWarning, match="2 of 5 values"):
        wl.data.save([0.5, 1.6 / 32768, 1, 3, -3], tmp_path / "x.WAV", fs=8000)
    with wave.open(str(tmp_path / "x.WAV")) as sound:
        assert sound.getframerate() == 8000
        counts = np.frombuffer(sound.readframes(5), "<i2")
    assert counts.tolist() == [16384, 2, 32767, 32767, -32768]


def test_png_is_rounded_and_clipped(tmp_path):
    with pytest.warns(UserWarning, match="2 of 4 values"):
        path = wl.data.save([[-3, 0.6], [254.4, 300]], tmp_path / "x.png")
    assert np.asarray(Image.open(path)).tolist() == [[0, 1], [254, 255]]


def test_png_keeps_colour_and_depth(tmp_path):
    deep = wl.data.Signal([[0, 300], [40000, 65535]], unit="0 to 65535")
    for i, x in enumerate([deep, wl.data.cat()[:9, :9]]):
        np.testing.assert_array_equal(wl.data.load(wl.data.save(x, tmp_path / f"{i}.png")), x)


def test_nothing_is_overwritten(tmp_path):
    (tmp_path / "x.csv").write_text("mine")
    with pytest.raises(FileExistsError, match="another name"):
        wl.data.save([1, 2], tmp_path / "x.csv")
    assert (tmp_path / "x.csv").read_text() == "mine"


@pytest.mark.parametrize(
    ("x", "name", "message"),
    [
        ([1, 2], "x.mp3", "Choose from .csv, .wav, .png"),
        ([1, 2], "x.png", "not a picture"),
        ([0.1, 0.2], "x.wav", "fs=8000"),
        (wl.data.co2(), "x.wav", "per year"),
        ([[1, np.nan]], "x.png", "NaN"),
    ],
)
def test_a_refusal_leaves_no_file(x, name, message, tmp_path):
    with pytest.raises(ValueError, match=message):
        wl.data.save(x, tmp_path / name)
    assert not list(tmp_path.iterdir())


def test_swapped_arguments_are_told_their_order():
    with pytest.raises(TypeError, match=r"save\(x, path\)"):
        wl.data.save("beats.csv", wl.data.nile())
