"""``wavelab check``: whether a lesson runs, its explorers move and its exercises can be solved."""

import contextlib
import json
import re
import tempfile
from pathlib import Path

import nbformat
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from nbformat import NotebookNode
from tqdm import tqdm

from wavelab.course._lessons import CourseError, copy_companions, place, progress, read
from wavelab.course._notebooks import cell_verdicts, client, keep_stills
from wavelab.course._output import output

# Run inside the lesson's kernel, where the explorers are.
_DRIVE = """
import json as _json
from wavelab.explore import _drive, _lifetime
print(_json.dumps([
    (_lifetime._open[_explorer][0], _drive.drive(_explorer)["faults"])
    for _explorer in _drive.open_explorers()
]))
"""


def check(lessons: list[Path], out: Path | None) -> int:
    """Report on every lesson, write those that pass to `out`, and return the exit status."""
    failed = 0
    with output(out, "check", [lessons[0].parent]) if out else contextlib.nullcontext() as copies:
        for lesson in progress(lessons, "Checking"):
            try:
                notebook = read(lesson)
                explorers, faults = rehearse(notebook, lesson.parent)
            except CourseError as error:
                faults = [str(error)]
            if faults:
                failed += 1
                tqdm.write("\n  ".join([f"FAILED {lesson.name}", *faults]))
                continue
            solved = len(_shown(notebook, "solution"))
            tqdm.write(f"ok     {lesson.name} (explorers: {explorers}, exercises: {solved})")
            if copies:
                keep_stills(notebook)
                nbformat.write(notebook, copies / lesson.name)
                copy_companions(notebook, lesson.parent, copies)
    print(f"{len(lessons) - failed} passed, {failed} failed")
    return int(failed > 0)


def rehearse(notebook: NotebookNode, folder: Path, timeout: int = 300) -> tuple[int, list[str]]:
    """Run the notebook in place and move every control; return the explorers' count and the faults.

    It runs beside copies of the files in `folder` that it names, as its handout would.
    """
    started: list[int] = []
    driver = nbformat.v4.new_code_cell(_DRIVE)
    with tempfile.TemporaryDirectory(prefix="wavelab-") as scratch:
        copy_companions(notebook, folder, Path(scratch))
        runner = client(notebook, Path(scratch), timeout=timeout, shutdown_kernel="immediate")
        runner.on_cell_execute = lambda cell_index, **_: started.append(cell_index)
        notebook.cells.append(driver)
        try:
            runner.execute()
        except (CellExecutionError, CellTimeoutError, DeadKernelError) as error:
            driving = notebook.cells[started[-1]] is driver
            where = "while moving the controls" if driving else place(notebook, started[-1])
            return 0, [f"{where}: {_cause(error, timeout)}"]
        finally:
            notebook.cells.pop()
    printed = "".join(out.text for out in driver.outputs if out.get("name") == "stdout")
    explorers = json.loads(printed.splitlines()[-1])
    sources = [cell.source for cell in notebook.cells]
    faults = [
        f"{place(notebook, sources.index(source))}: explorer: {fault}"
        if source in sources
        else f"explorer: {fault}"
        for source, found in explorers
        for fault in found
    ]
    return len(explorers), faults + _exercise_faults(notebook)


def _cause(error: Exception, timeout: int) -> str:
    if isinstance(error, CellExecutionError):
        return re.sub(r"\x1b\[[\d;]*m", "", f"{error.ename}: {error.evalue}")
    hung = isinstance(error, CellTimeoutError)
    return f"still running after {timeout} s" if hung else "the kernel died"


def _shown(notebook: NotebookNode, role: str) -> list[tuple[int, str, str]]:
    """The cell, title and status of each verdict on an "answer" or on a "solution"."""
    return [
        (index, verdict["title"], verdict["status"])
        for index, cell in enumerate(notebook.cells)
        for verdict in cell_verdicts(cell)
        if verdict["role"] == role
    ]


def _exercise_faults(notebook: NotebookNode) -> list[str]:
    solved = {title for _, title, _ in _shown(notebook, "solution")}
    faults, seen = [], set()
    for index, title, status in _shown(notebook, "answer"):
        problems = {
            f"the starter of {title!r} has {status}. Leave ... in it.": status != "not attempted",
            f"{title!r} has no solution that ends in confirm().": title not in solved,
            f"two exercises are called {title!r}. Rename one.": title in seen,
        }
        faults += [f"{place(notebook, index)}: {text}" for text, holds in problems.items() if holds]
        seen.add(title)
    return faults
