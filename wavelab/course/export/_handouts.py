"""Lessons without their solutions, and lessons with each solution in its starter's place."""

import ast
import re
from collections.abc import Callable
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from wavelab.course._lessons import cell_error, copy_companions, progress, read, statements, tags
from wavelab.course._notebooks import cell_verdicts, keep_stills

# Extensions keep widget state and old versions of cells in metadata, so only what is known stays.
_METADATA = {"kernelspec", "language_info", "title", "authors", "rise"}
_CELL_METADATA = {"tags", "slideshow", "jupyter", "editable", "deletable", "format", "raw_mimetype"}

_CONFIRM = re.compile(r"^\w+\.confirm\(\s*(\w+)_solution,?\s*\).*", re.M)
_BLANK = re.compile(r"^[^#\n]*?(\.\.\.|\bpass\b|NotImplementedError)", re.M)


def export_student(lessons: list[Path], out: Path) -> None:
    _export(lessons, out, _remove_solutions)


def export_solutions(lessons: list[Path], out: Path) -> None:
    _export(lessons, out, _solve)


def _export(lessons: list[Path], out: Path, change: Callable[[Path, NotebookNode], None]) -> None:
    for lesson in progress(lessons, "Exporting"):
        notebook = read(lesson)
        change(lesson, notebook)
        notebook.cells = [cell for cell in notebook.cells if "solution" not in tags(cell)]
        keep_stills(notebook)
        _keep_only(notebook.metadata, _METADATA)
        for cell in notebook.cells:
            _keep_only(cell.metadata, _CELL_METADATA)
            if {"exercise", "check"} & set(tags(cell)):
                _clear(cell)
        nbformat.write(notebook, out / lesson.name)
        copy_companions(notebook, lesson.parent, out)


def _keep_only(metadata: NotebookNode, known: set[str]) -> None:
    for key in set(metadata) - known:
        del metadata[key]


def _clear(cell: NotebookNode) -> None:
    if cell.cell_type == "code":
        cell.outputs, cell.execution_count = [], None


def _defined(source: str) -> set[str]:
    """The names that the unindented lines of a cell define."""
    return set(re.findall(r"^(?:def |class |(?=\w+\s*=))(\w+)", source, re.M))


def _remove_solutions(lesson: Path, notebook: NotebookNode) -> None:
    """Refuse a solution that is not tagged as one, and clear outputs that may come from one."""
    answers: set[str] = set()
    hidden = [cell.source for cell in notebook.cells if "solution" in tags(cell)]
    secrets = {f"{name}_solution" for source in hidden for name in _CONFIRM.findall(source)}
    for index, cell in enumerate(notebook.cells):
        if "solution" in tags(cell):
            continue
        is_code, words = cell.cell_type == "code", set(re.findall(r"\w+", cell.source))
        if is_code and (words & secrets or re.search(r"\.confirm\(|\A# Solution\b", cell.source)):
            problem = "this holds or uses a solution. Give it the tag 'solution'."
            raise cell_error(lesson, notebook, index, problem)
        starter = is_code and "exercise" in tags(cell)
        if (starter and not _BLANK.search(cell.source)) or any(
            verdict["status"] == "passed" for verdict in cell_verdicts(cell)
        ):
            problem = "this exercise is solved. Put ... back in its starter, and run its check."
            raise cell_error(lesson, notebook, index, problem)
        answers |= _defined(cell.source) if starter else set()
        if words & answers:
            _clear(cell)


def _solve(lesson: Path, notebook: NotebookNode) -> None:
    """Move each solution into its starter under the starter's name, and untag the rest."""
    starter = None
    for index, cell in enumerate(notebook.cells):
        if cell.cell_type == "code" and "exercise" in tags(cell):
            starter = index
        if "solution" not in tags(cell):
            continue
        if cell.cell_type != "code" or ".confirm(" not in cell.source:
            cell.metadata.tags.remove("solution")  # a remark on the solution stays where it is
            continue
        confirmed = _CONFIRM.search(cell.source)
        if confirmed is None or starter is None:
            problem = "a solution follows a cell tagged 'exercise', and confirms <name>_solution."
            raise cell_error(lesson, notebook, index, problem)
        name, given = confirmed[1], notebook.cells[starter].source
        solution = re.sub(rf"\b{name}_solution\b", name, _CONFIRM.sub("", cell.source)).strip()
        # What the starter sets up before its blank is kept, as the solution may need it.
        setting = re.split(rf"^(?:def {name}\b|{name}\s*=)", given, maxsplit=1, flags=re.M)[0]
        notebook.cells[starter].source = solution if setting == given else setting + solution
        later = "\n".join(between.source for between in notebook.cells[starter + 1 : index])
        earlier = "\n".join(before.source for before in notebook.cells[:starter])
        if needed := _free_names(solution) & _defined(later) - _defined(f"{earlier}\n{given}"):
            problem = f"the solution uses {min(needed)!r}. Define that before the starter."
            raise cell_error(lesson, notebook, index, problem)
        starter = None


def _free_names(source: str) -> set[str]:
    """The names that the code reads and does not bind."""
    nodes = [node for statement in statements(source) for node in ast.walk(statement)]
    names = [node for node in nodes if isinstance(node, ast.Name)]
    bound = {node.id for node in names if isinstance(node.ctx, ast.Store)}
    bound |= {node.arg for node in nodes if isinstance(node, ast.arg)}
    return {node.id for node in names} - bound - _defined(source)
