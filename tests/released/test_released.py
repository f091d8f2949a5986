"""What was written against the release, commit dcbcb34, still runs.

The files beside this one are copies from that commit, and are never edited: every example in its
docstrings with the answer that it gave, the program in its README, and two lessons less their
outputs. Their suffixes keep formatters and nbval away.
"""

import doctest
import pkgutil
from pathlib import Path

import matplotlib.pyplot as plt
import nbformat
import numpy as np
import pytest
from nbclient import NotebookClient

import wavelab as wl

HERE = Path(__file__).parent
EXAMPLES = ("\n" + (HERE / "examples.txt").read_text(encoding="utf-8")).split("\n## ")[1:]


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    yield
    plt.close("all")


@pytest.mark.parametrize("text", EXAMPLES, ids=lambda text: text.split()[0])
def test_an_example_gives_the_answer_that_it_gave(text):
    test = doctest.DocTestParser().get_doctest(text, {"np": np, "wl": wl}, "example", None, 0)
    runner = doctest.DocTestRunner(None, False, doctest.NORMALIZE_WHITESPACE | doctest.ELLIPSIS)
    report = []
    result = runner.run(test, out=report.append)
    assert test.examples and not result.failed, "".join(report)


def test_the_program_in_the_readme():
    names = {}
    exec((HERE / "readme_program.txt").read_text(encoding="utf-8"), names)
    assert names["smooth"].shape == names["clean"].shape == names["ecg"].shape


@pytest.mark.parametrize("lesson", sorted(HERE.glob("*.json")), ids=lambda path: path.stem)
def test_a_lesson_runs_with_its_solutions_accepted_and_its_pictures_drawn(lesson):
    """Its own assertions, and the `confirm` of each solution, raise an error if they fail."""
    notebook = NotebookClient(nbformat.read(lesson, 4), timeout=120).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert sum("image/png" in output.get("data", ()) for output in outputs) >= 5
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []


def test_the_save_hook_is_where_lecturers_were_told():
    notebook = nbformat.read(HERE / "01-haar-sweeps.json", 4)
    shown = {"image/png": "", "application/vnd.jupyter.widget-view+json": {"model_id": "0"}}
    notebook.cells.append({"metadata": {}, "outputs": [{"data": shown}]})
    hook = pkgutil.resolve_name("wavelab.course._notebooks.before_save")
    hook(model={"type": "notebook", "content": notebook}, path="01.ipynb", contents_manager=None)
    assert list(notebook.cells[-1]["outputs"][0]["data"]) == ["image/png"]
