import json
import shutil

import nbformat
import pytest

from wavelab.course._cli import main
from wavelab.course._notebooks import WIDGET_VIEW, before_save
from wavelab.course.learner._workspace import RECORD, deliver


def write(path, text):
    path.parent.mkdir(exist_ok=True)
    cell = nbformat.v4.new_markdown_cell(text, id="one")
    nbformat.write(nbformat.v4.new_notebook(cells=[cell]), path)


def read(path):
    return nbformat.read(path, 4).cells[0].source


@pytest.fixture
def folders(tmp_path):
    shipped, mine = tmp_path / "shipped", tmp_path / "my lessons"
    for name in ("a", "b"):
        write(shipped / f"{name}.ipynb", "first")
    assert deliver(shipped, mine) == ["Copied 2 lessons."]
    return shipped, mine


def upgrade(shipped, mine, text="second"):
    for lesson in shipped.iterdir():
        write(lesson, text)
    return deliver(shipped, mine)


def test_an_upgrade_replaces_only_the_untouched(folders):
    shipped, mine = folders
    write(mine / "a.ipynb", "my notes")
    assert deliver(shipped, mine) == []
    assert "Kept your a.ipynb. The new version is updated/a.ipynb." in upgrade(shipped, mine)
    names = ("a.ipynb", "b.ipynb", "updated/a.ipynb")
    assert [read(mine / name) for name in names] == ["my notes", "second", "second"]
    assert deliver(shipped, mine) == []


def test_work_in_the_spare_copy_is_kept_too(folders):
    shipped, mine = folders
    write(mine / "a.ipynb", "my notes")
    upgrade(shipped, mine)
    write(mine / "updated/a.ipynb", "more notes")
    upgrade(shipped, mine, "third")
    assert read(mine / "updated/a.ipynb") == "more notes"


def test_a_lesson_that_was_only_opened_and_saved_is_untouched(folders):
    shipped, mine = folders
    notebook = json.loads((mine / "a.ipynb").read_text())
    notebook["metadata"]["language_info"] = {"name": "python", "version": "3.13.0"}
    (mine / "a.ipynb").write_text(json.dumps(notebook))
    upgrade(shipped, mine)
    assert read(mine / "a.ipynb") == "second"


@pytest.mark.parametrize("record", [b"", b"[]", b'{"delivered": 3}', b"\xff"])
def test_without_a_usable_record_nothing_is_replaced(folders, record):
    shipped, mine = folders
    (mine / RECORD).write_bytes(record)
    (mine / "b.ipynb").write_text("half a file")
    upgrade(shipped, mine)
    assert read(mine / "a.ipynb") == "first" and (mine / "b.ipynb").read_text() == "half a file"


def test_a_deleted_lesson_comes_back(folders):
    shipped, mine = folders
    (mine / "a.ipynb").unlink()
    deliver(shipped, mine)
    assert read(mine / "a.ipynb") == "first"


def test_the_shipped_folder_itself_is_left_alone(folders):
    shipped, _ = folders
    assert deliver(shipped, shipped) == [] and not (shipped / RECORD).exists()


def test_bad_arguments_name_the_cure(folders, capsys):
    shipped, mine = folders
    shutil.copy(shipped / "a.ipynb", mine / "file")
    with pytest.raises(SystemExit, match="Name a folder that you can write to"):
        main(["start", str(mine / "file")])
    with pytest.raises(SystemExit):
        main(["--port", "eighty"])
    assert "Give a number such as 8888" in capsys.readouterr().err


def test_saving_keeps_an_explorers_still_and_other_peoples_widgets():
    outputs = [{"data": {"image/png": "...", WIDGET_VIEW: {}}}, {"data": {WIDGET_VIEW: {}}}, {}]
    before_save({"type": "notebook", "content": {"cells": [{"outputs": outputs}, {}]}}, path="a")
    assert outputs == [{"data": {"image/png": "..."}}, {"data": {WIDGET_VIEW: {}}}, {}]
