"""The real nbgrader makes an assignment of our export, and marks it as ``wavelab grade`` does."""

import os

import pytest

from tests.course.folders import (
    answered,
    code,
    exercise,
    lesson,
    python,
    save,
    table,
    tagged,
    text,
    value,
    wavelab,
)
from wavelab.course._cli import main
from wavelab.course._lessons import read

CELLS = [
    *exercise(
        "Energy",
        "energy",
        "def energy(x):\n    return ...",
        "cases=[[3, 4]], expected=[25], points=2",
        "def energy_solution(x):\n    return sum(v * v for v in x) + 0 * 4711",
    ),
    code(
        "wl.check(energy, 'Any energy', cases=[[1, 4711]], expected=energy_solution, points=0.5)"
        ".confirm(energy_solution)",
        "hidden-check",
    ),
    code("used = energy if energy_check.passed else len\nprint(used.__name__)"),
    *value("Jump", "jump", 4711),
    text("Tell them of 4711.", slideshow={"slide_type": "notes"}),
]
CLASS = {
    "right": (["def energy(x):\n    return sum(v**2 for v in x)", "jump = 4711"], 3.5),
    "partly": (["def energy(x):\n    return 25", "jump = 3"], 2),
    "empty": ([None, None], 0),
}


def test_nbgrader_gives_the_marks_of_wavelab_grade(tmp_path, monkeypatch):
    pytest.importorskip("nbgrader")
    for name in ("CONFIG", "DATA", "RUNTIME"):  # so that "python3" is this Python
        monkeypatch.setitem(os.environ, f"JUPYTER_{name}_DIR", str(tmp_path / "jupyter"))
    monkeypatch.chdir(tmp_path)
    save(tmp_path / "mine/week.ipynb", lesson("This week", *CELLS))
    assert main(["export", "nbgrader", "--from", "mine", "--out", "source/week1"]) == 0
    python(tmp_path, "-m", "nbgrader", "generate_assignment", "week1")
    handout = read(tmp_path / "release/week1/week.ipynb")
    assert "4711" not in str([cell.source for cell in handout.cells])
    assert all("= ..." in c.source or "return ..." in c.source for c in tagged(handout, "exercise"))
    for name, (answers, _) in CLASS.items():
        save(tmp_path / f"submitted/{name}/week1/week.ipynb", answered(handout, *answers))
    python(tmp_path, "-m", "nbgrader", "autograde", "week1")
    python(tmp_path, "-m", "nbgrader", "export")
    wavelab(tmp_path, "grade", "submitted", "--from", "mine")
    theirs = {row["student_id"]: float(row["score"]) for row in table(tmp_path / "grades.csv")}
    totals = table(tmp_path / "wavelab-marks/totals.csv")
    ours = {row["student"].partition("/")[0]: float(row["total"]) for row in totals}
    assert theirs == ours == {name: points for name, (_, points) in CLASS.items()}
    for name, used in {"right": "energy\n", "empty": "len\n"}.items():
        cells = read(tmp_path / f"autograded/{name}/week1/week.ipynb").cells
        assert next(c for c in cells if c.source.startswith("used")).outputs[0].text == used
