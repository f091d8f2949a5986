"""``wavelab check``: whether a lesson runs, its explorers move and its exercises can be solved."""

import contextlib
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from tqdm import tqdm

from wavelab.course._companions import copy_companions
from wavelab.course._lessons import CourseError, place, progress, read
from wavelab.course._notebooks import cell_verdicts, fold, keep_stills
from wavelab.course._output import output
from wavelab.course._running import run
from wavelab.explore.engine._drive import drive_all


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
                fold(notebook)
                nbformat.write(notebook, copies / lesson.name)
                copy_companions(notebook, lesson.parent, copies)
    print(f"{len(lessons) - failed} passed, {failed} failed")
    return int(failed > 0)


def rehearse(notebook: NotebookNode, folder: Path, timeout: int = 300) -> tuple[int, list[str]]:
    """Run the notebook and move every control; return the explorers' count and the faults."""
    try:
        explorers = run(notebook, folder, drive_all, timeout)
    except CourseError as error:
        return 0, [str(error)]
    sources = [cell.source for cell in notebook.cells]
    faults = [
        f"{place(notebook, sources.index(source))}: explorer: {fault}"
        if source in sources
        else f"explorer: {fault}"
        for source, found in explorers
        for fault in found
    ]
    return len(explorers), faults + _exercise_faults(notebook)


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
