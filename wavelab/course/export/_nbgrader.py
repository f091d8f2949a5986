"""``wavelab export nbgrader``: source notebooks from which nbgrader makes and marks assignments.

A starter becomes an autograded answer, and each check an autograder test worth its points.
"""

import ast
import re
from collections.abc import Iterator
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from wavelab.course._lessons import cell_error, code_of, is_private, tags
from wavelab.course._source import binds, checks, is_confirm, reads
from wavelab.course.export import _handouts
from wavelab.course.export._leaks import refuse_leaks

_KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}
_HIDDEN = "# A hidden check, which runs when your work is marked."


def export(lessons: list[Path], out: Path) -> None:
    _handouts.export_each(lessons, out, _convert)


def _convert(lesson: Path, notebook: NotebookNode) -> None:
    refuse_leaks(lesson, notebook, for_nbgrader=True)
    solutions = _handouts.solutions(lesson, notebook)
    shared = _handouts.names_in_the_open(notebook.cells)
    cells: list[NotebookNode] = []
    for index, cell in enumerate(notebook.cells):
        _handouts.scrub(cell, also_keep="nbgrader")
        _handouts.clear(cell)
        if index in solutions:
            name, solution = solutions[index]
            cell.source += f"\n### BEGIN SOLUTION\n{solution}\n### END SOLUTION"
            _mark(cell, f"answer-{name}", cells, solution=True)
        if "hidden-check" not in tags(cell) and is_private(cell):
            continue
        if not any(checks(*code_of(cell))):
            if _handouts.is_check(cell):  # helpers of a check below
                cell.source = _handouts.sealed(code_of(cell), shared, cell.source)
            cells += [cell] * (not is_private(cell))
        elif not (_handouts.is_check(cell) or "hidden-check" in tags(cell)):
            problem = "give this check a cell of its own, with the tag 'check'."
            raise cell_error(lesson, notebook, index, problem)
        else:
            try:
                for test in _tests(cell, notebook.cells[:index], shared, cells):
                    cells.append(test)
            except ValueError as error:
                raise cell_error(lesson, notebook, index, str(error)) from None
    notebook.cells, notebook.nbformat_minor = cells, max(notebook.nbformat_minor, 5)
    for number, cell in enumerate(cells):
        cell.id = f"cell-{number}"
    notebook.metadata.setdefault("kernelspec", _KERNEL)


def _tests(
    cell: NotebookNode, above: list[NotebookNode], shared: set[str], made: list[NotebookNode]
) -> Iterator[NotebookNode]:
    """A graded cell for each check in the cell, which raises unless the check passes."""
    code = [_without_confirm(statement) for statement in code_of(cell)]
    ends = [k for k, statement in enumerate(code) if any(checks(statement))]
    for start, end in zip([-1, *ends], ends, strict=False):
        check, *others = checks(code[end])
        if others or not check.title or getattr(code[end], "value", None) is not check.call:
            raise ValueError('write each check as name = wl.check(answer, "Its title", ...).')
        name = min(binds(code[end]), default="_exercise")
        call = ast.parse(f"{name} = {ast.unparse(check.call)}").body
        chunk = [*code[start + 1 : end], *call, *(code[end + 1 :] if end == ends[-1] else ())]
        demand = f"assert {name}.passed, {f'{check.title}: not passed yet'!r}"
        if "hidden-check" in tags(cell):
            lines = map(ast.unparse, [*_private_needs(chunk, above), *chunk])
            hidden = ["### BEGIN HIDDEN TESTS", *lines, demand, "### END HIDDEN TESTS"]
            test = nbformat.v4.new_code_cell("\n".join([_HIDDEN, *hidden]))
        else:
            test = nbformat.v4.new_code_cell(
                f"{_handouts.sealed(chunk, shared, cell.source)}\n{demand}",
                metadata={"tags": ["check"]},
            )
        _mark(test, check.title, made, grade=True, locked=True, points=_points(check.call))
        yield test


def _without_confirm(statement: ast.stmt) -> ast.stmt:
    if isinstance(statement, ast.Expr) and is_confirm(statement.value):
        return ast.Expr(statement.value.func.value)  # type: ignore[attr-defined]
    return statement


def _private_needs(code: list[ast.stmt], above: list[NotebookNode]) -> list[ast.stmt]:
    """The statements of solutions and other private cells above that the code rests on."""
    wanted, needs = set().union(*map(reads, code)), []
    for cell in reversed(above):
        for statement in reversed(code_of(cell)):
            if binds(statement) & wanted:
                wanted -= binds(statement)
                if is_private(cell):
                    needs.append(statement)
                    wanted |= reads(statement)
    return needs[::-1]


def _points(call: ast.Call) -> float:
    given = next((option.value for option in call.keywords if option.arg == "points"), None)
    try:
        return 1 if given is None else float(ast.literal_eval(given))
    except (ValueError, TypeError):
        raise ValueError("write the points as a plain number, as in points=2.") from None


def _mark(cell: NotebookNode, name: str, made: list[NotebookNode], **settings: float) -> None:
    """Give the cell nbgrader's metadata, under an id that no cell made so far has."""
    grade_id = re.sub(r"[^a-z0-9]+", "-", name.lower()).strip("-") or "check"
    if any(other.metadata.get("nbgrader", {}).get("grade_id") == grade_id for other in made):
        grade_id += f"-{len(made)}"
    plain = dict.fromkeys(["grade", "solution", "locked", "task"], False)
    cell.metadata.nbgrader = {"schema_version": 3, "grade_id": grade_id, **plain, **settings}
