import html
import io
import wave
from pathlib import Path

import ipywidgets as widgets
import numpy as np
import pytest

import wavelab as wl
from wavelab.explore._workbench._studies import PICTURES, SIGNALS
from wavelab.explore.engine._drive import drive, open_explorers
from wavelab.explore.engine._stage import Stage

NOISY = np.sin(np.arange(200) * np.pi / 5) + np.random.default_rng(0).normal(0, 0.2, 200)
TABLE = "t (s);a;b\n" + "".join(f"{i / 8};{v};{-v}\n" for i, v in enumerate(NOISY))
TABLE = TABLE.replace(".", ",").encode()


@pytest.fixture
def bench(tmp_path, monkeypatch, request):
    monkeypatch.chdir(tmp_path)
    if "pixels" not in request.fixturenames:  # they cost far more than all the rest
        monkeypatch.setattr(Stage, "finish", lambda *_: None)
    made = []
    yield lambda *args, **options: made.append(wl.explore.workbench(*args, **options)) or made[-1]
    for each in made:
        each.close()


@pytest.fixture
def pixels():
    """Asks `bench` to render its pictures in full."""


def upload(bench, name, data):
    about = {"name": name, "type": "", "size": len(data), "last_modified": 0}
    bench._chooser.upload.set_state({"value": [{**about, "content": memoryview(data)}]})


def rerun(bench, **names):
    exec(bench.code, names)
    return names["result"]


@pytest.mark.parametrize("task", SIGNALS)
def test_the_code_shown_gives_the_same_numbers(bench, task):
    b = bench(TABLE)
    b._task.value = task
    b._chooser.questions.children[0].label = "b"
    b._ranges[0].value = (10, 190)
    assert b.signal.values.tolist() == (-NOISY[10:190]).tolist()
    again = rerun(b)
    assert again.values.tolist() == b.result.values.tolist()
    assert (again.fs, again.start) == (b.result.fs, b.result.start) == (8, 1.25)
    assert html.escape(b.code) in b._shown.value


@pytest.mark.parametrize("task", PICTURES)
def test_pictures(bench, task):
    photograph = wl.data.cat()[100:164, 200:250]
    b = bench(photograph)
    assert b._task.options == tuple(PICTURES)
    b._task.value = task
    b._ranges[1].value = (5, 45)
    np.testing.assert_array_equal(rerun(b, x=photograph), b.result)
    b._save.click()
    np.testing.assert_array_equal(wl.data.load("result.png"), np.rint(b.result).clip(0, 255))


def test_the_code_of_a_noisy_sample(bench):
    b = bench(NOISY)
    b._chooser.sample.label = "Doppler, with noise"
    assert rerun(b).values.tolist() == b.result.values.tolist()


def test_results_are_those_of_the_library(bench):
    b = bench(NOISY)
    b._task.value = "denoise"
    np.testing.assert_allclose(b.result, wl.denoise(NOISY))
    b._task.value = "period"
    assert len(b.result) == 10


def test_the_shortest_range_takes_every_setting(bench):
    b = bench(NOISY[:16])
    for task in ("scalogram", "period"):
        b._task.value = task
        assert set(drive(b._explorer)["faults"]) <= {"no control changes the picture"}
    b._ranges[0].value = (0, 5)
    assert (b.result, b.code) == (None, "")
    assert "at least 16" in b._notice.value


def test_settings_outlast_a_change_of_range(bench):
    b = bench(NOISY)
    b._explorer.set(level=3, wavelet="haar")
    b._ranges[0].value = (0, 150)
    assert "'haar', level=3" in b.code


def test_a_long_signal_says_which_part_is_shown(bench):
    b = bench(np.random.default_rng(0).normal(size=(20, 1100)))
    assert "columns 0 to 1,024 only" in b._notice.value
    assert "x = x[0:20, 0:1024]" in b.code


def test_a_file_is_asked_about_and_never_guessed(bench):
    b = bench(NOISY)
    rows = [f"{i};{'' if i == 5 else f'{i + 1},500'}" for i in range(20)]
    upload(b, "odd.csv", "\n".join(["t;x", *rows]).encode())
    assert b.result is None
    assert "1,500 in row 2" in b._chooser.message.value
    b._chooser.questions.children[0].label = "1.500"
    assert "Row 7" in b._chooser.message.value
    b._chooser.questions.children[1].index = 0
    assert b.signal.values.tolist() == (np.arange(20) + 1.5).tolist()
    assert "load('uploads/odd.csv', decimal=',', gaps='fill')" in b.code


def test_a_bad_file_leaves_no_stale_result_and_the_next_works(bench):
    b = bench(NOISY)
    upload(b, "notes.txt", b"nothing here")
    b._save.click()
    assert "no numbers" in b._chooser.message.value
    assert not Path("result.csv").exists()
    b._chooser.sample.label = "flow of the Nile"
    assert len(rerun(b)) == 100


def test_nothing_is_overwritten(bench):
    b = bench(NOISY)
    Path("result.csv").write_text("mine")
    b._save.click()
    assert "exists" in b._saved.value
    assert Path("result.csv").read_text() == "mine"
    for data in (TABLE, TABLE, TABLE[:-200]):
        upload(b, "../a.csv", data)
    assert sorted(path.name for path in Path("uploads").iterdir()) == ["_a-2.csv", "_a.csv"]
    assert Path("uploads/_a.csv").read_bytes() == TABLE


def test_names_from_a_file_stay_text(bench, pixels):
    name = r"=$\bad{$ <img src=x> '+str(1/0)+'"
    b = bench(NOISY)
    upload(b, "it's <b>.csv", TABLE.replace(b";a;", f";{name};".encode()))
    assert b._explorer.error is None
    assert "image/png" in b._repr_mimebundle_()[0]
    assert rerun(b).name == name
    for box in (b._chooser.message, b._shown):
        assert "<img" not in box.value and "&lt;img" in box.value
    b._save.click()
    assert f',"\'{name}"' in Path("result.csv").read_text("utf-8")


def test_sound_is_played_before_and_after(bench):
    from scipy.io import wavfile

    file = io.BytesIO()
    wavfile.write(file, 8000, np.column_stack([NOISY, 0 * NOISY]).astype("f") / 2)
    b = bench(file.getvalue())
    b._chooser.questions.children[0].label = "left"
    b._listen.click()
    b._save.click()
    assert "Saved result.wav" in b._saved.value
    for data, wanted in [
        (b._players[0].value, NOISY / 2),
        (b._players[1].value, b.result),
        (Path("result.wav").read_bytes(), b.result),
    ]:
        with wave.open(io.BytesIO(data)) as sound:
            assert sound.getframerate() == 8000
            heard = np.frombuffer(sound.readframes(200), "<i2") / 32768
        np.testing.assert_allclose(heard, wanted, atol=2e-5)


def test_a_rate_can_be_given_to_a_file_without_one(bench):
    b = bench("\n".join(map(str, NOISY)).encode())
    b._chooser.rate.value = 250
    assert rerun(b).fs == b.result.fs == 250


def test_a_rate_given_to_an_array_is_in_the_code(bench):
    b = bench(NOISY, fs=250)
    assert rerun(b, x=NOISY).fs == b.result.fs == 250


def test_a_path_can_be_typed(bench):
    b = bench(NOISY)
    b._chooser.path.value = "nowhere.csv"
    assert "no file" in b._chooser.message.value
    Path("my table.csv").write_bytes(TABLE)
    b._chooser.path.value = '"my table.csv"'
    assert rerun(b).values.tolist() == b.result.values.tolist()


def test_closing_frees_every_widget(bench):
    before = set(widgets.widget._instances), open_explorers()
    b = bench(TABLE)
    b._task.value = "compress"
    b._chooser.sample.label = "flow of the Nile"
    b.close()
    assert (set(widgets.widget._instances), open_explorers()) == before
