"""Lessons without their solutions, and lessons with each solution in its starter's place."""

import ast
import re
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from tqdm import tqdm

from wavelab.course._companions import copy_companions
from wavelab.course._lessons import cell_error, code_of, is_private, progress, read, tags
from wavelab.course._notebooks import fold, keep_stills
from wavelab.course._source import binds, checks, reads, statements
from wavelab.course.exercises._seal import seal
from wavelab.course.export._install import add_install_cell, requirement
from wavelab.course.export._leaks import coloured_by_answers, refuse_leaks

# Extensions keep widget state and old versions of cells in metadata, so only what is known stays.
_METADATA = {"kernelspec", "language_info", "title", "authors", "rise"}
_CELL_METADATA = {"tags", "slideshow", "jupyter", "editable", "deletable", "format", "raw_mimetype"}
_CONFIRM = re.compile(r"^\w+\.confirm\(\s*(\w+)_solution,?\s*\).*", re.M)


def export_student(lessons: list[Path], out: Path, install: str | None) -> None:
    export_each(lessons, out, for_students, install)


def export_study(lessons: list[Path], out: Path, install: str | None) -> None:
    export_each(lessons, out, _for_self_study, install)


def export_solutions(lessons: list[Path], out: Path, install: str | None) -> None:
    export_each(lessons, out, _with_solutions, install)


def export_each(
    lessons: list[Path],
    out: Path,
    change: Callable[[Path, NotebookNode], None],
    install: str | None = None,
) -> None:
    """Write each lesson as `change` leaves it, with the files that it then needs.

    With `install`, a first cell installs wavelab from that wheel or address where it is missing.
    """
    source = None if install is None else requirement(install, out)
    for lesson in progress(lessons, "Exporting"):
        notebook = read(lesson)
        change(lesson, notebook)
        if source:
            add_install_cell(notebook, source)
        keep_stills(notebook)
        fold(notebook)
        _keep_only(notebook.metadata, _METADATA)
        notebook.metadata.wavelab = {"handout": True}
        nbformat.write(notebook, out / lesson.name)
        if copied := copy_companions(notebook, lesson.parent, out):
            tqdm.write(f"Copied for {lesson.name}: {', '.join(p.as_posix() for p in copied)}")


def stage_for_pages(lessons: list[Path], folder: Path) -> list[Path]:
    """Put the lessons as students may see them in `folder`. Every cell keeps its number."""
    for lesson in lessons:
        notebook = read(lesson)
        _hide_answers(lesson, notebook)
        notebook.cells = [
            nbformat.v4.new_raw_cell() if is_private(cell) else cell for cell in notebook.cells
        ]
        nbformat.write(notebook, folder / lesson.name)
        copy_companions(notebook, lesson.parent, folder)
    return [folder / lesson.name for lesson in lessons]


def for_students(lesson: Path, notebook: NotebookNode) -> None:
    _hide_answers(lesson, notebook)
    notebook.cells = [cell for cell in notebook.cells if not is_private(cell)]


def _for_self_study(lesson: Path, notebook: NotebookNode) -> None:
    """Each solution becomes text in a closed box, for readers that do not fold code."""
    worked = {
        index: re.sub(r"(?m)^# Solution \d+\n", "", _CONFIRM.sub("", cell.source)).strip()
        for index, cell in enumerate(notebook.cells)
        if "solution" in tags(cell) and "hidden-check" not in tags(cell) and _confirms(cell)
    }
    _hide_answers(lesson, notebook)
    for index, code in worked.items():
        cell = notebook.cells[index]
        code = re.sub(r"\b(\w+)_solution\b", r"\1", code)
        cell.source = (
            f"<details><summary>Solution</summary>\n\n````python\n{code}\n````\n\n</details>"
        )
        cell.cell_type, cell.metadata = "markdown", NotebookNode()
        del cell["outputs"], cell["execution_count"]
    notebook.cells = [cell for cell in notebook.cells if not is_private(cell)]


def _hide_answers(lesson: Path, notebook: NotebookNode) -> None:
    refuse_leaks(lesson, notebook)
    for cell in coloured_by_answers(notebook):
        clear(cell)
    shared = names_in_the_open([cell for cell in notebook.cells if not is_private(cell)])
    for index, cell in enumerate(notebook.cells):
        scrub(cell)
        if is_check(cell) and not is_private(cell):
            if not code_of(cell):
                raise cell_error(lesson, notebook, index, "this check is not valid Python.")
            cell.source = sealed(code_of(cell), shared, cell.source)
        elif any(checks(*code_of(cell))):
            cell.source = "\n".join(_seal_in_place(cell.source, shared))


def is_check(cell: NotebookNode) -> bool:
    marked = "check" in tags(cell) and "exercise" not in tags(cell)
    return marked and cell.cell_type == "code" and bool(cell.source.strip())


def names_in_the_open(cells: list[NotebookNode]) -> set[str]:
    code = [statement for cell in cells if not is_check(cell) for statement in code_of(cell)]
    return set().union(*map(reads, code), *map(binds, code))


def sealed(code: list[ast.stmt], shared: set[str], source: str) -> str:
    """The statements as a sealed cell, under the number that `source` gives its check."""
    name = re.match(r"# Check \d{1,2}(?=:|$)|", source, re.M)
    text = seal("\n".join(map(ast.unparse, code)), shared & set().union(*map(binds, code)))
    return f"{(name and name[0]) or '# Check'}: run this cell\n{text}"


def _seal_in_place(source: str, shared: set[str]) -> list[str]:
    """The lines of a cell that is not tagged as a check, with only its checks sealed."""
    lines, code = source.strip("\n").splitlines(), statements(source)
    if source.lstrip().startswith("%%") or any(a.end_lineno == b.lineno for a, b in pairwise(code)):
        return [sealed([s], shared, "") if any(checks(s)) else ast.unparse(s) for s in code]
    for statement in reversed(code):
        if any(checks(statement)):
            lines[statement.lineno - 1 : statement.end_lineno] = [sealed([statement], shared, "")]
    return lines


def scrub(cell: NotebookNode, also_keep: str = "") -> None:
    """Take out what a cell holds and does not show."""
    _keep_only(cell.metadata, {*_CELL_METADATA, also_keep})
    if cell.cell_type == "markdown":
        cell.source = re.sub(r"(`+).*?\1|<!--.*?-->", _unless_comment, cell.source, flags=re.S)
    if "attachments" in cell:
        shown = cell.source.replace("%20", " ")
        _keep_only(cell.attachments, {n for n in cell.attachments if f"attachment:{n}" in shown})


def _unless_comment(found: re.Match[str]) -> str:
    return found[0] if found[1] else ""


def _keep_only(metadata: NotebookNode, known: set[str]) -> None:
    for key in set(metadata) - known:
        del metadata[key]


def clear(cell: NotebookNode) -> None:
    if cell.cell_type == "code":
        cell.outputs, cell.execution_count = [], None


def _with_solutions(lesson: Path, notebook: NotebookNode) -> None:
    for index, (name, solution) in solutions(lesson, notebook).items():
        given = notebook.cells[index].source
        # What the starter sets up before its blank is kept, as the solution may need it.
        setting = re.split(rf"^(?:def {name}\b|{name}\s*=)", given, maxsplit=1, flags=re.M)[0]
        notebook.cells[index].source = solution if setting == given else setting + solution
    for cell in notebook.cells:
        if "solution" in tags(cell) and not _confirms(cell):  # a remark stays where it is
            cell.metadata.tags = [tag for tag in tags(cell) if tag != "solution"]
        scrub(cell)
        if {"exercise", "check"} & set(tags(cell)):
            clear(cell)
    notebook.cells = [cell for cell in notebook.cells if not is_private(cell)]


def _confirms(cell: NotebookNode) -> bool:
    return cell.cell_type == "code" and ".confirm(" in cell.source


def solutions(lesson: Path, notebook: NotebookNode) -> dict[int, tuple[str, str]]:
    """For the index of each starter, the name that it asks for and the solution under that name."""
    found: dict[int, tuple[str, str]] = {}
    starter = None
    for index, cell in enumerate(notebook.cells):
        if cell.cell_type == "code" and "exercise" in tags(cell):
            starter = index
        if "solution" not in tags(cell) or "hidden-check" in tags(cell) or not _confirms(cell):
            continue
        confirmed = _CONFIRM.search(cell.source)
        if confirmed is None or starter is None:
            problem = "a solution follows a cell tagged 'exercise', and confirms <name>_solution."
            raise cell_error(lesson, notebook, index, problem)
        name = confirmed[1]
        solved = "|".join([name, *(earlier for earlier, _ in found.values())])
        solution = re.sub(rf"\b({solved})_solution\b", r"\1", _CONFIRM.sub("", cell.source)).strip()
        code = statements(solution)
        free = set().union(*map(reads, code)) - set().union(*map(binds, code))
        later, earlier = (
            {name for other in cells for statement in code_of(other) for name in binds(statement)}
            for cells in (notebook.cells[starter + 1 : index], notebook.cells[: starter + 1])
        )
        if needed := free & later - earlier:
            problem = f"the solution uses {min(needed)!r}. Define that before the starter."
            raise cell_error(lesson, notebook, index, problem)
        found[starter], starter = (name, solution), None
    return found
