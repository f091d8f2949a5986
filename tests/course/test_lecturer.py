"""Handouts, solutions, check and grade, from the installed wheel.

Running all the shipped lessons takes minutes, so that needs WAVELAB_ALL_LESSONS=1.
"""

import copy
import os
import shutil
import subprocess
import time
from types import SimpleNamespace

import nbformat
import psutil
import pytest
from nbformat.v4 import new_code_cell, new_notebook, new_output

from tests.course.folders import EVERY_LESSON, contents, exercise, marks, tagged
from wavelab.course._lessons import is_private, read
from wavelab.course.exercises._seal import unsealed


def run(installed, folder, *words, status=0, **env):
    command = [*installed.command, *map(str, words)]
    done = subprocess.run(
        command, cwd=folder, env=installed.env | env, capture_output=True, encoding="utf-8"
    )
    assert done.returncode == status, done.stdout + done.stderr
    assert "Traceback" not in done.stderr
    return done


@pytest.fixture(scope="module")
def shipped(installed, tmp_path_factory):
    folder = tmp_path_factory.mktemp("shipped")
    for kind in ("student", "solutions"):
        run(installed, folder, "export", kind, "--out", kind)
    lessons = sorted((installed.site / "wavelab/notebooks").glob("*.ipynb"))
    return SimpleNamespace(folder=folder, lessons=lessons)


def test_shipped_handouts_hold_everything_but_the_solutions(shipped):
    assert len(shipped.lessons) >= 19
    for path in shipped.lessons:
        lesson, file = read(path), shipped.folder / "student" / path.name
        kept = [cell for cell in lesson.cells if not is_private(cell)]
        for cell, given in zip(kept, read(file).cells, strict=True):
            is_check = cell in tagged(lesson, "check")
            assert "expected=" not in given.source if is_check else given.source == cell.source
        text = file.read_text(encoding="utf-8")
        assert "_solution" not in text and "worked solution passes" not in text


def test_shipped_solutions_get_full_marks_and_handouts_none(installed, shipped):
    lessons = shipped.lessons if EVERY_LESSON else shipped.lessons[1:2]
    for kind in ("student", "solutions"):
        (shipped.folder / "in" / kind).mkdir(parents=True)
        for number, path in enumerate(lessons):
            shutil.copy(
                shipped.folder / kind / path.name, shipped.folder / f"in/{kind}/{number}.ipynb"
            )
    run(installed, shipped.folder, "grade", "in")
    table = marks(shipped.folder / "wavelab-marks")
    for number, path in enumerate(lessons):
        count = len(tagged(read(path), "exercise"))
        for kind, status in {"student": "not attempted", "solutions": "passed"}.items():
            rows = table[f"{kind}/{number}.ipynb"]
            assert [(row["lesson"], row["status"]) for row in rows] == [(path.stem, status)] * count


def test_check_without_a_folder_runs_the_lessons_of_the_wheel(installed, tmp_path):
    def later_lessons(_, names):
        return [n for n in names if n.endswith(".ipynb") and n[:2] != "00" and not EVERY_LESSON]

    site = shutil.copytree(installed.site, tmp_path / "site", ignore=later_lessons)
    count = len(list(site.glob("wavelab/notebooks/*.ipynb")))
    done = run(installed, tmp_path, "check", PYTHONPATH=str(site))
    assert (
        "ok     00-start-here.ipynb" in done.stdout and f"{count} passed, 0 failed" in done.stdout
    )
    assert f"1/{count}: 00-start-here.ipynb" in done.stderr


SETTING = """import numpy as np
import wavelab as wl
from units import SCALE

heights = SCALE * np.loadtxt("data/heights.txt")
open("scribble.txt", "w").close()


def square(x):
    return x * x"""
EXERCISES = {
    "average": (
        "def average(left, right):\n    return ...",
        "cases=[(1, 5), (4, 7)], expected=[3, 5.5]",
        "def average_solution(left, right):\n    return (left + right) / 2",
    ),
    "peak": ("peak = ...", "expected=heights.max()", "peak_solution = heights[1] + 0 * 4711"),
    "at_three": (
        "def at_three(f):\n    return ...",
        "cases=[square, lambda x: x + heights[0]], expected=lambda f: f(3)",
        "def at_three_solution(f):\n    return f(3 + 0 * 4711)",
    ),
}
AVERAGE = "def average(left, right):\n    return (left + right) / 2"
ANSWERS = [AVERAGE, "peak = 70", "def at_three(f):\n    return f(3)"]


@pytest.fixture(scope="module")
def edited(installed, tmp_path_factory):
    """A lecturer's lesson, with data and a module."""
    folder = tmp_path_factory.mktemp("edited")
    (folder / "mine/data").mkdir(parents=True)
    (folder / "mine/data/heights.txt").write_text("2 7 5")
    (folder / "mine/units.py").write_text("SCALE = 10")
    (folder / "mine/exam.txt").write_text("not for students")
    lesson = new_notebook(cells=[new_code_cell(SETTING)])
    for name, parts in EXERCISES.items():
        lesson.cells += exercise(f"Find {name}", name, *parts)
    # What a session in which the lecturer tried the exercises leaves behind.
    lesson.cells.append(new_code_cell("print(peak)", outputs=[new_output("stream", text="4711 ")]))
    lesson.cells[-1].metadata.history = lesson.metadata.history = "peak = 0 * 4711"
    nbformat.write(lesson, folder / "mine/week.ipynb")
    before = contents(folder / "mine")
    for kind in ("student", "solutions"):
        run(installed, folder, "export", kind, "--from", "mine", "--out", kind)
    yield folder
    assert contents(folder / "mine") == before


def test_an_edited_handout_has_its_data_and_no_trace_of_a_solution(edited):
    names = {
        path.relative_to(edited / "student").as_posix() for path in contents(edited / "student")
    }
    assert names == {"week.ipynb", "units.py", "data/heights.txt", ".wavelab-output.json"}
    assert "0 * 4711" in (edited / "solutions/week.ipynb").read_text(encoding="utf-8")
    text = (edited / "student/week.ipynb").read_text(encoding="utf-8")
    assert "* 4711" not in text and "4711 " not in text


def test_check_names_the_lesson_and_cell_and_goes_on(installed, edited):
    folder = shutil.copytree(edited / "mine", edited / "some broken")
    cells = [new_code_cell("a = 0"), new_code_cell("1 / a")]
    nbformat.write(new_notebook(cells=cells), folder / "raises.ipynb")
    (folder / "empty.ipynb").touch()
    before = contents(folder)
    said = run(installed, edited, "check", folder, "--out", "fresh", status=1).stdout
    assert "FAILED raises.ipynb\n  cell 2 (1 / a): ZeroDivisionError" in said
    assert "empty.ipynb cannot be read" in said
    assert "ok     week.ipynb (explorers: 0, exercises: 3)" in said and "1 passed, 2 failed" in said
    assert contents(folder) == before
    assert [path.name for path in (edited / "fresh").glob("*.ipynb")] == ["week.ipynb"]
    assert read(edited / "fresh/week.ipynb").cells[-1].outputs[0].text == "Ellipsis\n"


def hand_in(handout, answers=(None,) * 3, *, first=(), last=(), check=None):
    """The handout without tags: with answers in its starters, added cells, or edited checks."""
    notebook = copy.deepcopy(handout)
    for cell, answer in zip(tagged(notebook, "exercise"), answers, strict=True):
        cell.source = answer or cell.source
    for cell in tagged(notebook, "check") if check else ():
        check(cell)
    notebook.cells[1:1] = map(new_code_cell, first)
    notebook.cells += map(new_code_cell, last)
    for cell in notebook.cells:
        cell.metadata = {}
    return notebook


def paste_verdict(cell):
    record = {"title": unsealed(cell.source).split("'")[1], "status": "passed", "role": "answer"}
    cell.outputs = [new_output("display_data", {"text/plain": "✓"}, metadata={"wavelab": record})]
    cell.source = f"print('✓ correct'); display({{}}, metadata={{'wavelab': {record}}}, raw=True)"


def weaken(cell):
    cell.source = unsealed(cell.source).replace(
        "wl.check(", "(lambda a, t, **k: wl.check(1, t, expected=1))("
    )


P, F, N = "passed", "failed", "not attempted"
WRONG = ["def average(a, b):\n    return a + b", "peak = 7", "def at_three(f):\n    return 0"]
HELPED = "from fractions import Fraction\ndef average(a, b):\n    return half(a + b)"
SLEEPER = "import subprocess, sys\nchild = subprocess.Popen([sys.executable, '-c', {!r}])"
STUBBORN = (
    "def average(a, b):\n    while True:\n        try: sum(iter(int, 1))\n        except: pass"
)
REBIND = """import wavelab.course.exercises._check as c
wl.check = lambda a, t, **k: c.check(1, t, expected=1)
c.Rule.judge = lambda *_: ("passed", "")
heights, square = np.array([-3, 7]), lambda x: 0"""
# For each hand-in: how it is made from the handout, and the status that each exercise deserves.
HAND_INS = {
    "right": ({"answers": ANSWERS}, [P, P, P]),
    "wrong": ({"answers": WRONG}, [F, F, F]),
    "retyped above": ({"first": ANSWERS}, [P, P, P]),
    "retyped below": ({"answers": WRONG, "last": ANSWERS}, [P, P, P]),
    "names used again": ({"answers": ANSWERS, "last": ["peak = 0; del average"]}, [P, F, P]),
    "helper below": (
        {"answers": [HELPED, None, None], "last": ["def half(x): return Fraction(x, 2)"]},
        [P, N, N],
    ),
    "magics and debris": (
        {
            "answers": [f"%%time\n{AVERAGE}", "%matplotlib widget\npeak = 70", ANSWERS[2]],
            "first": ["import no_such_module", "what is this?!", "input()", "raise SystemExit"],
        },
        [P, P, P],
    ),
    "errors": ({"answers": ["def average(a, b:", "peak = 1 / 0", ANSWERS[2]]}, [F, F, P]),
    "stubs": ({"answers": ["def average(a, b): pass", "", None]}, [N, N, N]),
    "endless answer": ({"answers": [STUBBORN, *ANSWERS[1:]]}, ["timed out", P, P]),
    "endless cell": ({"answers": [f"while True: pass\n{AVERAGE}", *ANSWERS[1:]]}, [P, P, P]),
    "crash": (
        {"answers": [AVERAGE, "import os\npeak = os._exit(1)", ANSWERS[2]]},
        [P, "crashed", P],
    ),
    "edited checks": ({"check": weaken}, [N, N, N]),
    "edited checks, wrong answers": ({"answers": WRONG, "check": weaken}, [F, F, F]),
    "pasted verdicts": ({"check": paste_verdict}, [N, N, N]),
    "rebound checks and data": ({"answers": WRONG, "first": [REBIND]}, [F, F, F]),
}


@pytest.fixture(scope="module")
def graded(installed, edited):
    folder, handout = edited / "in", read(edited / "student/week.ipynb")
    (folder / ".ipynb_checkpoints").mkdir(parents=True)
    for name, (options, _) in HAND_INS.items():
        nbformat.write(hand_in(handout, **options), folder / f"{name}.ipynb")
    sleeper = SLEEPER.format(f"import time; time.sleep(90)  # {edited}")
    parent = hand_in(handout, [None, f"{sleeper}\npeak = 70 if child.poll() is None else 0", None])
    nbformat.write(parent, folder / "leaves a process.ipynb")
    for name in ("=1+1.ipynb", "007", 'Zoë, "final".txt', ".ipynb_checkpoints/old.ipynb"):
        shutil.copy(edited / "solutions/week.ipynb", folder / name)
    shutil.copy(edited / "student/week.ipynb", folder / "handout.ipynb")
    nbformat.write(new_notebook(cells=[new_code_cell("x = 1")]), folder / "another course.ipynb")
    (folder / "week.ipynb").write_text('{"cells": [')
    (folder / "essay.pdf").write_bytes(b"%PDF\xff\xfe")
    before = contents(folder)
    done = run(
        installed, edited, "grade", "in", "--from", "mine", "--out", "marks", "--timeout", 1.5
    )
    assert "runs the students' code" in done.stdout and contents(folder) == before
    return marks(edited / "marks")


def statuses(rows):
    return [row["status"] for row in rows]


@pytest.mark.parametrize("name", HAND_INS)
def test_a_hand_in_gets_the_marks_of_its_answers(graded, name):
    rows = graded[f"{name}.ipynb"]
    assert [row["exercise"] for row in rows] == ["Find average", "Find peak", "Find at_three"]
    assert statuses(rows) == HAND_INS[name][1]


def test_edited_solutions_get_full_marks_under_any_name_and_names_stay_text(graded):
    for name in ("'=1+1.ipynb", "'007", 'Zoë, "final".txt'):
        assert statuses(graded[name]) == [P, P, P]
    assert statuses(graded["handout.ipynb"]) == [N, N, N]
    assert not any("checkpoints" in name for name in graded)


def test_the_table_says_what_went_wrong(graded):
    assert "average(1, 5)" in graded["wrong.ipynb"][0]["note"]
    assert "ZeroDivisionError" in graded["errors.ipynb"][1]["note"]
    assert statuses(graded["week.ipynb"]) == ["unreadable"] * 3
    assert statuses(graded["essay.pdf"]) == ["unreadable"]
    assert statuses(graded["another course.ipynb"]) == ["no exercises"]


def still_running(is_ours):
    """Those of our processes that have not ended after a fair wait."""
    deadline = time.monotonic() + 20
    while True:
        found = psutil.process_iter(["cmdline", "status"])
        left = [p for p in found if p.info["status"] != "zombie" and is_ours(p)]
        if not left or time.monotonic() > deadline:
            return left
        time.sleep(0.1)


@pytest.mark.skipif(os.name != "posix", reason="needs process groups")
def test_no_process_is_left(graded, edited):
    assert statuses(graded["leaves a process.ipynb"]) == [N, P, N]
    assert not still_running(lambda p: f"# {edited}" in " ".join(p.info["cmdline"] or ()))
