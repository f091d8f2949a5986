"""What every lesson must be and do. nbval runs it, and explorer_cell.py drives its explorers."""

import re
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

from wavelab.course._notebooks import WIDGET_VIEW, verdicts
from wavelab.course._rehearsal import _exercise_faults, rehearse

FOLDER = Path(__file__).parents[1] / "notebooks"
LESSONS = sorted(FOLDER.glob("*.ipynb"))
each_lesson = pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)


def tagged(notebook, tag):
    return [cell for cell in notebook.cells if tag in cell.metadata.get("tags", ())]


@each_lesson
def test_solutions_pass_where_starters_do_not(path):
    """These are the saved verdicts, which nbval holds equal to fresh ones."""
    notebook = nbformat.read(path, 4)
    assert _exercise_faults(notebook) == []
    answers = [verdict for verdict in verdicts(notebook) if verdict["role"] == "answer"]
    for tag in ("exercise", "check", "hint", "solution"):
        assert len(tagged(notebook, tag)) == len(answers)
    assert len(answers) >= (1 if path.name[:2] == "00" else 2)


def test_a_broken_explorer_fails_its_lesson_under_nbval(tmp_path):
    source = "import wavelab as wl\nwl.Explorer(lambda ax, n=2: ax.plot([0, 1 // n]), n=(0, 4));"
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source)])
    nbformat.write(notebook, tmp_path / "00-broken.ipynb")
    words = ["-m", "pytest", "-p", "tests.explorer_cell", "--nbval", "--nbval-current-env"]
    run = subprocess.run(
        [sys.executable, *words, tmp_path], cwd=FOLDER.parent, capture_output=True, text=True
    )
    assert "1 failed, 1 passed" in run.stdout and "at n=0: ZeroDivisionError" in run.stdout


def test_broken_explorers_and_exercises_are_found():
    cells = [
        "import wavelab as wl",
        "wl.Explorer(lambda ax, n=2: ax.plot([0, 1 // n]), n=(0, 4));",
        "wl.Explorer(lambda ax, w='a': ax.set_title({'a': 'A'}[w]), w=['a', 'b']);",
        "wl.check(2, 'Given away', expected=2).confirm(2)",
        "unsolved = wl.check(..., 'Unsolved', expected=2)",
        "import contextlib\nwith contextlib.suppress(AssertionError): unsolved.confirm(3)",
        "wl.check(..., 'Given away', expected=3)",
    ]
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
    _, faults = rehearse(notebook, FOLDER)
    causes = [
        "cell 2 .* n=0: ZeroDivision",
        "cell 3 .* w='b': KeyError",
        "cell 4 .* 'Given away' has passed",
        "cell 5 .* 'Unsolved' has no solution",
        "cell 7 .* two exercises are called 'Given away'",
    ]
    assert all(re.match(cause, fault) for cause, fault in zip(causes, faults, strict=True))


@each_lesson
def test_the_saved_lesson_reads_well_without_a_kernel(path):
    text, notebook = path.read_text(encoding="utf-8"), nbformat.read(path, 4)
    nbformat.validate(notebook)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    outputs = [output for cell in code for output in cell.outputs]
    assert path.stat().st_size < 700_000
    assert all(cell.execution_count for cell in code), "nbval would compare nothing"
    assert not any(o.output_type == "error" or o.get("name") == "stderr" for o in outputs)
    assert WIDGET_VIEW not in text and "widgets" not in notebook.metadata
    assert "site-packages" not in text and str(FOLDER.parent) + "/" not in text
    assert all(cell.metadata.jupyter.source_hidden for cell in tagged(notebook, "solution"))
    alts = [o.metadata["image/png"]["alt"] for o in outputs if "image/png" in o.get("data", ())]
    assert all(alts) and len(set(alts)) == len(alts) > 0


@each_lesson
def test_arrays_of_integers_are_printed(path):
    """In a browser the default integer has 32 bits, and a bare array shows `dtype=int32`."""
    outputs = [o for cell in nbformat.read(path, 4).cells for o in cell.get("outputs", ())]
    shown = "\n".join(o.get("data", {}).get("text/plain", "") for o in outputs)
    assert not re.findall(r"array\(\[[-\d\s,\[\]]+\)", shown)


@each_lesson
def test_links_lead_to_lessons_and_to_both_neighbours(path):
    linked = set(re.findall(r"\]\(([^)#]+\.ipynb)", path.read_text(encoding="utf-8")))
    place = LESSONS.index(path)
    neighbours = {lesson.name for lesson in LESSONS[max(place - 1, 0) : place + 2]} - {path.name}
    assert neighbours <= linked <= {lesson.name for lesson in LESSONS}
