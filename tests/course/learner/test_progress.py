import pytest
from nbformat.v4 import new_output

from tests.course.folders import code, lesson, names, save, text, value
from wavelab.course import _lessons, _notebooks
from wavelab.course._cli import main
from wavelab.course.learner._start import prepare


@pytest.fixture
def folder(tmp_path, monkeypatch):
    further = [text("## Going further"), *value("Hard", "c", 3)]
    cells = [*value("Easy", "a", 1), *value("Middling", "b", 2), *further]
    save(tmp_path / "shipped/01-one.ipynb", lesson("One", *cells))
    save(tmp_path / "shipped/02-two.ipynb", lesson("Two", *value("Last", "d", 4)))
    for module in (_lessons, _notebooks):
        monkeypatch.setattr(module, "shipped_lessons", lambda: tmp_path / "shipped")
    prepare(tmp_path / "mine")
    return tmp_path / "mine"


def shown(path, role="answer", **statuses):
    """Save a notebook in which checks have shown these verdicts."""
    cell = code("")
    for title, status in statuses.items():
        record = {"title": title, "status": status, "role": role}
        cell.outputs.append(new_output("display_data", metadata={"wavelab": record}))
    save(path, lesson("Mine", cell))


def progress(folder, capsys):
    capsys.readouterr()
    assert main(["progress", str(folder)]) == 0
    return [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]


def test_worked_solutions_and_checkpoints_are_no_passes(folder, capsys):
    shown(folder / "01-one.ipynb", "solution", Easy="passed")
    shown(folder / ".ipynb_checkpoints/01-one.ipynb", Easy="passed")
    (folder / "damaged.ipynb").write_text("{")
    assert progress(folder, capsys)[:4] == [
        "01-one.ipynb 0 of 2, and 0 of 1 going further",
        "02-two.ipynb 0 of 1",
        "",
        "Next: 01-one.ipynb.",
    ]


def test_it_leads_through_the_main_paths_and_then_further(folder, capsys):
    shown(folder / "01-one.ipynb", Easy="passed", Middling="failed")
    said = progress(folder, capsys)
    assert said[1:4] == ["passed Easy", "not yet Middling", "to do Hard"]
    assert 'Next: the exercise "Middling" in 01-one.ipynb.' in said
    shown(folder / "a lesson under its old name.ipynb", Middling="passed")
    assert "Next: 02-two.ipynb." in progress(folder, capsys)
    shown(folder / "02-two.ipynb", Last="passed")
    assert 'Next: the exercise "Hard" in 01-one.ipynb.' in progress(folder, capsys)
    shown(folder / "copy.ipynb", Hard="passed")
    assert "Every exercise has passed." in progress(folder, capsys)


def test_handouts_get_no_lessons_of_ours_and_have_their_own_progress(folder, tmp_path, capsys):
    save(tmp_path / "week/01-one.ipynb", lesson("Adapted", *value("Theirs", "a", 9)))
    out = tmp_path / "handouts"
    assert main(["export", "student", "--from", str(tmp_path / "week"), "--out", str(out)]) == 0
    (out / ".wavelab-output.json").unlink()  # a student downloads only the notebook
    assert prepare(out) == "01-one.ipynb" and names(out) == {"01-one.ipynb"}
    assert progress(out, capsys)[:2] == ["01-one.ipynb 0 of 1", ""]
    # Dropped among the learner's own lessons, it is not offered the one with solutions.
    (out / "01-one.ipynb").replace(folder / "01-one.ipynb")
    save(tmp_path / "shipped/01-one.ipynb", lesson("Newer", *value("Easy", "a", 1)))
    prepare(folder)
    assert not (folder / "updated").exists()


def test_an_empty_folder_names_the_cure(tmp_path, capsys):
    assert main(["progress", str(tmp_path)]) == 1
    assert "Run wavelab start" in capsys.readouterr().err
