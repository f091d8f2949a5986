import html
import io
import wave
from pathlib import Path

import ipywidgets as widgets
import numpy as np
import pytest
import pywt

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


def extract(bench, *box):
    bench._explorer.set(view=box + bench._explorer.values["view"][len(box) :])
    bench._extract.click()


def rerun(bench, **names):
    exec(bench.code, names)
    return names["result"]


@pytest.mark.parametrize("task", SIGNALS)
def test_the_code_shown_gives_the_same_numbers(bench, task):
    b = bench(TABLE)
    b._task.value = task
    b._chooser.questions.children[0].label = "b"
    extract(b, 10 / 8, 189 / 8)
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
    extract(b, 5, 44, 0, 63)
    assert b.result.shape == (64, 40, 3)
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


@pytest.mark.parametrize("task", SIGNALS)
def test_the_shortest_record_takes_every_setting(bench, task):
    b = bench(NOISY[:16])
    b._task.value = task
    assert set(drive(b._explorer)["faults"]) <= {"no control changes the picture"}


def test_a_shorter_record_is_told_so(bench):
    b = bench(NOISY[:5])
    assert (b.result, b.code) == (None, "") and "at least 16" in b._notice.value


@pytest.mark.parametrize("task", SIGNALS)
def test_zooming_changes_neither_the_result_nor_the_code(bench, task):
    b = bench(NOISY)
    b._task.value = task
    result, code = b.result.values, b.code
    b._explorer.set(view=(50, 80, 0.05, 0.2)[: len(b._explorer.values["view"])])
    assert b.code == code and b.result.values.tolist() == result.tolist()
    assert task == "period" or b._explorer.figure.axes[-1].get_xlim() == (49.5, 80.5)


def test_extracts_nest_and_can_be_undone(bench):
    b = bench(NOISY)
    b._extract.click()
    assert "no box" in b._notice.value
    extract(b, 100, 179)
    extract(b, 110, 149)
    assert "x = x[110:150]" in b.code
    b._widen.click()
    assert len(b.result) == 200


def test_settings_outlast_a_change_of_task_and_an_extract(bench):
    b = bench(NOISY)
    b._task.value = "compress"
    assert "bior4.4" in b.code  # only what the user chose is carried
    b._task.value = "decompose"
    b._explorer.set(level=3, wavelet="haar", view=(20, 169))
    for task in "scalogram", "compress":
        b._task.value = task
    assert "'haar'" in b.code and b._explorer.values["view"] == (20, 169)
    b._extract.click()
    b._task.value = "decompose"
    assert "'haar', level=3" in b.code


@pytest.mark.parametrize("ends", ["periodization", "zero", "stationary"])
def test_any_choice_of_levels_and_their_energy(bench, ends):
    b = bench([1, -1] * 32 + np.repeat([2, -2], 32))
    b._explorer.set(wavelet="haar", level=2, ends=ends, kept=frozenset([1, 2]))
    assert b.result.values[8:24] == pytest.approx([1, -1] * 8)
    shares = [bar.get_width() for bar in b._explorer.figure.axes[2].patches]
    assert shares == pytest.approx([80, 0, 20], abs=7 if ends == "stationary" else 1e-9)
    b._explorer.set(kept=frozenset([0, 1, 2]))
    np.testing.assert_allclose(b.result, b.signal)


def test_each_level_has_its_own_threshold_and_the_coefficients_are_saved(bench):
    b = bench(NOISY)
    b._task.value = "threshold"
    b._explorer.set(cuts=[8, 0, 1, 0], shrink="soft", wavelet="db2")
    sigma, theirs = wl.noise_level(NOISY), pywt.wavedec(NOISY, "db2", level=4)
    theirs[4], theirs[2] = (pywt.threshold(theirs[k], cut * sigma) for k, cut in [(4, 8), (2, 1)])
    np.testing.assert_allclose(b.result, pywt.waverec(theirs, "db2"), atol=1e-4)
    b._format.value = ".npz"
    for _ in range(2):
        b._save.click()
    assert "exists" in b._saved.value
    with np.load("result.npz") as saved:
        assert list(saved) == ["a4", "d4", "d3", "d2", "d1"]
        np.testing.assert_allclose(saved["d3"], theirs[2], atol=1e-4)


@pytest.mark.parametrize("bell", ["morlet", "morlet12", "morse", "morse3-4", "mexh"])
@pytest.mark.parametrize("band", [(0.05, 0.2), (0.01, 0.5), (0.1, 0.1), (0.3, 0.46)])
def test_the_band_that_is_drawn_is_the_band_that_is_saved(bench, bell, band):
    b = bench(NOISY)
    b._task.value = "scalogram"
    b._explorer.set(band=band, bell=bell)
    np.testing.assert_allclose(b._explorer.figure.axes[2].lines[0].get_ydata(), b.result, atol=1e-9)


def test_a_held_result_stands_beside_the_next(bench):
    b = bench(NOISY)
    first = b.result.values
    b._hold.value = True
    b._task.value = "denoise"
    *_, result, held = b._explorer.figure.axes
    assert held.lines[-1].get_ydata().tolist() == first.tolist()
    assert result.lines[-1].get_ydata().tolist() == b.result.values.tolist()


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
    b._explorer.set(view=(100 / 8000, 179 / 8000))
    b._save.click()
    with wave.open("result.wav") as sound:
        assert sound.getframerate() == 8000
        np.testing.assert_allclose(
            np.frombuffer(sound.readframes(999), "<i2") / 32768, b.result, atol=2e-5
        )
    for version, wanted in ("before", NOISY), ("after", b.result.values):
        heard, rate = b._explorer._sounds.play(version, b._explorer.values)
        assert rate == 8000 and np.corrcoef(heard, wanted[100:180])[0, 1] == pytest.approx(1)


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
