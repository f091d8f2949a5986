"""A class's zip from Moodle: points, hidden checks, and notes that a lecturer can act on."""

import zipfile

import nbformat
import pytest

from tests.course.folders import (
    answered,
    code,
    exercise,
    lesson,
    marks,
    save,
    table,
    value,
    wavelab,
)
from wavelab.course._cli import main
from wavelab.course._lessons import read

CELLS = [
    code("import numpy as np\nSCALE = 2"),
    *exercise(
        "Energy",
        "energy",
        "def energy(x):\n    return ...",
        "cases=[[3, 4]], expected=[25], without=[np.dot], seconds=0.5, points=2",
        "def energy_solution(x):\n    return sum(v * v for v in x)",
    ),
    code(
        "wl.check(energy, 'Any energy', cases=[[1, 2]], expected=energy_solution)", "hidden-check"
    ),
    code("used = energy if energy_check.passed else len\nused([1])"),
    *value("Jump", "jump", 601),
    code("wl.Explorer(lambda ax, x: ax.plot(x), x=wl.explore.heights([1, 2], 0, 3))"),
    code("jump = 600 + 1\nSCALE = 5"),
]
RIGHT = "def energy(x):\n    return sum(v**2 for v in x)"
P, F, N = "passed", "failed", "not attempted"
# The answers, any cells added at the end, the statuses, and words of the notes.
CLASS = {
    "right": ([RIGHT, "jump = 601"], [P, P, P], ""),
    "empty": ([None, None], [N, N, N], ""),
    "as the lesson": ([None, "jump = 600 + 1"], [N, N, P], ""),
    "global": ([f"{RIGHT} * SCALE / 2", None], [P, P, N], ""),
    "to the test": (["def energy(x):\n    return 25", "jump = 1"], [P, F, F], "energy([1, 2])"),
    "library": (["def energy(x):\n    return np.dot(x, x)", None], [F, P, N], "without dot"),
    "slow": (
        ["def energy(x):\n    while 3 in x: pass\n    return 5", None],
        ["timed out", P, N],
        "",
    ),
    "raises": (["def energy(x):\n    return x[ 9 ]", None], [F, F, N], "line `return x[ 9 ]`"),
    "divides": ([None, "n = 0\njump = 1/n"], [N, N, F], "line `jump = 1/n`"),
    "no colon": (["def energy(x)\n    return 1", None], [F, F, N], "line `def energy(x)`"),
    "renamed": ([RIGHT.replace("energy", "power"), None], [N, N, N], "`power` passes its check"),
    "misspelt": ([None, "jumps = 601"], [N, N, N], "`jumps` passes its check"),
    "spoilt": ([RIGHT, "jump = 601", "jump = 7"], [P, P, F], "An earlier answer passed"),
    "spoilt helper": (
        [f"def sq(v): return v * v\n{RIGHT.replace('v**2', 'sq(v)')}", None, "def sq(v): return v"],
        [F, F, N],
        "An earlier answer passed",
    ),
    "mended": (["energy = len", "jump = 7", RIGHT, "jump = 601"], [P, P, P], ""),
    "borrowed": ([RIGHT, "jump = 601", "for jump in [1]: pass", "del energy"], [P, P, P], ""),
}


def folder_of(name):
    return f"{name}_{100 + [*CLASS, 'stray', 'late'].index(name)}_assignsubmission_file_"


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    folder = tmp_path_factory.mktemp("class")
    save(folder / "mine/week.ipynb", lesson("This week", *CELLS))
    main(["export", "student", "--from", str(folder / "mine"), "--out", str(folder / "handouts")])
    handout = read(folder / "handouts/week.ipynb")
    with zipfile.ZipFile(folder / "class.zip", "w") as archive:
        for name, (answers, _, _) in CLASS.items():
            notebook = answered(handout, *answers[:2])
            notebook.cells += map(code, answers[2:])
            archive.writestr(f"{folder_of(name)}/work.ipynb", nbformat.writes(notebook))
        stray = lesson("Last week", CELLS[0], *value("Step", "step", 3))
        archive.writestr(f"{folder_of('stray')}/week.ipynb", nbformat.writes(stray))
    wavelab(folder, "grade", "class.zip", "--from", "mine")
    with zipfile.ZipFile(folder / f"{folder_of('late')}work.zip", "w") as archive:
        archive.writestr("w.ipynb", nbformat.writes(answered(handout, RIGHT, None)))
    wavelab(folder, "grade", f"{folder_of('late')}work.zip", "--from", "mine")
    return folder / "wavelab-marks"


@pytest.mark.parametrize("name", CLASS)
def test_the_marks_and_the_notes(graded, name):
    rows, (_, statuses, words) = marks(graded)[f"{folder_of(name)}/work.ipynb"], CLASS[name]
    assert [(row["exercise"], row["worth"]) for row in rows] == [
        ("Energy", "2"),
        ("Any energy", "1"),
        ("Jump", "1"),
    ]
    assert [row["status"] for row in rows] == statuses
    assert [row["mark"] for row in rows] == [str(int(status == P)) for status in statuses]
    assert words in " ".join(row["note"] for row in rows)
    assert name != "empty" or not any(row["note"] for row in rows)


def test_the_wrong_lesson_is_called_that(graded):
    (row,) = marks(graded)[f"{folder_of('stray')}/week.ipynb"]
    assert row["status"] == "wrong lesson" and "Last week" in row["note"]


def test_totals_have_a_row_for_each_student(graded):
    totals = {row["student"]: list(row.values())[1:] for row in table(graded / "totals.csv")}
    assert totals.keys() == {*CLASS, "stray", "late"}
    assert totals["right"] == ["100", "4", "4", "4", ""]
    assert totals["to the test"][1:] == ["2", "2", "4", ""]
    assert totals["late"][1:] == ["3", "3", "4", ""]
    assert totals["stray"][1:] == ["", "0", "4", "wrong lesson: week.ipynb"]
    assert "renamed answer: Energy" in totals["renamed"][-1]
