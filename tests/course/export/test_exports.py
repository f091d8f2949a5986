"""What the lecturer's commands refuse, so that no work is lost and no solution gets out."""

import os
import re
import subprocess
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from wavelab.course._cli import _THREADS, _one_thread, main
from wavelab.course._companions import companions
from wavelab.course._lessons import read
from wavelab.course._rehearsal import rehearse
from wavelab.course.exercises._seal import unsealed

CELLS = {
    "exercise": "base = 2\nanswer = ...",
    "check": "right = 4\nexercise = wl.check(answer, 'Four', expected=right)",
    "solution": "answer_solution = 2 * base\nexercise.confirm(answer_solution)",
}


def write_lesson(change=lambda cells: None, name="a.ipynb"):
    cells = [new_code_cell(source, metadata={"tags": [tag]}) for tag, source in CELLS.items()]
    change(cells)
    nbformat.write(new_notebook(cells=cells), Path("mine", name))


@pytest.fixture
def export(tmp_path, monkeypatch, capsys):
    """Export from the folder "mine", and return the refusal if there is one."""
    monkeypatch.chdir(tmp_path)
    Path("mine").mkdir()
    write_lesson()

    def run(kind="student", source="mine", out="out"):
        status = main(["export", kind, "--from", source, "--out", out])
        said = capsys.readouterr().err
        return said.splitlines()[-1] if status else None

    return run


def test_an_export_replaces_its_own_untouched_files_and_no_others(export):
    assert export() is None
    Path("out/notes.txt").write_text("mine")
    write_lesson(lambda cells: cells.append(new_markdown_cell("New.")))
    assert export() is None
    assert read(Path("out/a.ipynb")).cells[-1].source == "New."
    Path("out/a.ipynb").write_text("edited")
    write_lesson(name="0.ipynb")
    assert export() is None and Path("out/0.ipynb").exists()
    assert [Path("out", name).read_text() for name in ("a.ipynb", "notes.txt")] == [
        "edited",
        "mine",
    ]


@pytest.mark.parametrize("make", [Path.touch, Path.mkdir, lambda path: path.symlink_to("../gone")])
def test_what_was_there_before_is_never_replaced(export, make):
    Path("out").mkdir()
    make(Path("out/a.ipynb"))
    assert "nothing was written" in export()
    assert os.listdir("out") == ["a.ipynb"] and not Path("gone").exists()


def test_solutions_never_land_on_handouts_or_on_the_source(export):
    assert export() is None
    assert "output of 'wavelab export student'" in export("solutions")
    Path("link").symlink_to("mine")
    for source, out in [("mine", "mine"), ("mine", "link"), ("mine/a.ipynb", "out/../mine")]:
        assert "holds the source" in export(source=source, out=out)
    assert "a file is in the way" in export(out="mine/a.ipynb/deeper")


@pytest.mark.parametrize("text", ["", "[]", '{"nbformat": 4, "cells": [{}]}', "\ud7ff\0"])
def test_a_damaged_lesson_is_named_and_nothing_is_written(export, text):
    Path("mine/b.ipynb").write_text(text, encoding="utf-8")
    assert "b.ipynb cannot be read" in export()
    assert not Path("out").exists()


def test_a_missing_source_is_named(export):
    assert "nowhere does not exist" in export(source="nowhere")
    assert "holds no notebook" in export(source=".")


PASSED = new_output("display_data", metadata={"wavelab": {"status": "passed"}})


@pytest.mark.parametrize(
    ("kind", "change", "refusal"),
    [
        ("student", lambda c: c[2].metadata.clear(), "cell 3 .*tag 'solution'"),
        ("student", lambda c: c.append(new_code_cell("answer_solution")), "cell 4 .*tag 'sol"),
        ("student", lambda c: c[0].update(source="answer = 4  # was ..."), "cell 1 .*is solved"),
        ("student", lambda c: c[1].outputs.append(PASSED), "cell 2 .*is solved"),
        ("solutions", lambda c: c[0].metadata.clear(), "cell 3 .*tagged 'exercise'"),
        ("solutions", lambda c: c[2].update(source=f"right\n{c[2].source}"), "cell 3 .*'right'"),
    ],
)
def test_a_leak_or_a_misplaced_solution_is_named_by_lesson_and_cell(export, kind, change, refusal):
    write_lesson(change)
    assert re.match(f"wavelab: a.ipynb, {refusal}", export(kind))


def test_the_explorer_and_the_exercise_of_the_manual_work_in_a_lesson(export):
    manual = (Path(__file__).parents[3] / "docs/teaching.md").read_text(encoding="utf-8")
    sources = re.findall(r"```python\n(.*?)```", manual.partition("## Presenting")[0], re.S)
    cells = [new_code_cell(s, metadata={"tags": re.findall(r"# tag: (\w+)", s)}) for s in sources]
    notebook = new_notebook(cells=cells)
    assert rehearse(notebook, Path("mine")) == (2, [])
    nbformat.write(notebook, Path("mine/a.ipynb"))
    assert export() is None and export("solutions", out="full") is None
    assert ["np.sum" in Path(f, "a.ipynb").read_text("utf-8") for f in ("out", "full")] == [0, 1]


def test_a_solution_takes_the_place_of_the_blank(export):
    write_lesson(lambda c: c.append(new_markdown_cell("Why.", metadata={"tags": ["solution"]})))
    assert export("solutions", out="full") is None and export() is None
    full, handout = ([c.source for c in read(Path(f, "a.ipynb")).cells] for f in ("full", "out"))
    assert full == ["base = 2\nanswer = 2 * base", CELLS["check"], "Why."]
    assert handout[0] == CELLS["exercise"] and unsealed(handout[1]).endswith(CELLS["check"])
    assert len(handout) == 2


def test_only_named_files_inside_the_folder_go_with_a_lesson(tmp_path):
    wanted = ["a b.csv", "tools.py", "data/1.txt", "pictures/cat.png"]
    for name in [*wanted, "pictures/exam.png", "data/key.ipynb", "data/.secret", "../above.txt"]:
        (tmp_path / "mine" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "mine" / name).touch()
    code = "import tools\nload('./a b.csv', f'data/{n}.txt', '../above.txt')"
    cells = [new_code_cell(code), new_markdown_cell("![A cat](pictures/cat.png)")]
    assert companions(new_notebook(cells=cells), tmp_path / "mine") == set(map(Path, wanted))


@pytest.mark.parametrize(("given", "threads"), [({}, "1"), ({"OMP_NUM_THREADS": "3"}, None)])
def test_one_blas_thread_unless_the_user_has_chosen(monkeypatch, given, threads):
    env = {name: value for name, value in os.environ.items() if name not in _THREADS} | given
    monkeypatch.setattr(os, "environ", dict(env))
    _one_thread()
    assert os.environ.get("OPENBLAS_NUM_THREADS") == threads
    if os.name == "posix":
        start = [
            Path(__file__).parents[3] / "binder/start",
            "sh",
            "-c",
            "echo $OPENBLAS_NUM_THREADS",
        ]
        assert subprocess.check_output(start, env=env, text=True).strip() == (threads or "")
