"""The places where an answer may hide in what is meant for students.

What a tag marks as private is taken out elsewhere. Here is what looks private and is not so
marked, which only the lecturer can settle, and the outputs that private code may have coloured.
"""

import ast
import difflib
import re
from collections.abc import Iterator
from pathlib import Path

from nbformat import NotebookNode

from wavelab.course._companions import companions
from wavelab.course._lessons import CourseError, cell_error, code_of, is_private, tags
from wavelab.course._notebooks import cell_verdicts
from wavelab.course._source import DEFINITIONS, binds, checks, is_confirm, reads

_TELLTALE_TAG = re.compile(
    r"solution|soln|answer|hidden|secret|private|teacher|lecturer|remove-cell"
)
_HEADING = re.compile(
    r"\A\W*(details\W+summary\W+)?(b>)?((worked |model )?solutions?|model answers?)"
    r"( (to |of )?(exercise )?\d+)? *([.:*<·]|$)",
    re.I | re.M,
)
_NBGRADER = re.compile(r"BEGIN (SOLUTION|HIDDEN TESTS|MARK SCHEME)")
_TAG_IT = "this holds or uses a solution. Give it the tag 'solution'."
_SOLVED = "this exercise is solved. Put ... back in its starter, and run its check."


def refuse_leaks(lesson: Path, notebook: NotebookNode, for_nbgrader: bool = False) -> None:
    """Raise a `CourseError` for the first cell that would take an answer to students."""
    private = [s for cell in notebook.cells if is_private(cell) for s in code_of(cell)]
    public = [s for cell in notebook.cells if not is_private(cell) for s in code_of(cell)]
    secrets = set().union(*map(binds, private)) - set().union(*map(binds, public))
    named = {name for name in secrets if name.endswith("_solution")}
    copies = {re.sub(r"_solution\b", "", ast.unparse(s)) for s in private if binds(s) & named}
    answers = {name for check in checks(*public) for name in re.findall(r"\w+", check.answer)}
    for index, cell in enumerate(notebook.cells):
        if not is_private(cell):
            problems = _problems(cell, secrets, copies, answers, for_nbgrader)
            if problem := next(problems, None):
                raise cell_error(lesson, notebook, index, problem)
    _refuse_files(lesson, notebook, for_nbgrader)


def _problems(
    cell: NotebookNode, secrets: set[str], copies: set[str], answers: set[str], for_nbgrader: bool
) -> Iterator[str]:
    code = code_of(cell)
    for tag in tags(cell):
        if _TELLTALE_TAG.search(tag) or difflib.get_close_matches(tag, ["solution"], cutoff=0.8):
            yield (
                f"its tag {tag!r} does not keep it from students. Use 'solution' or "
                "'hidden-check', or take the tag off to share it."
            )
    if _NBGRADER.search(cell.source) and not for_nbgrader:
        yield "nbgrader's markers hide nothing here. Move that to a cell tagged 'solution'."
    if _HEADING.match(cell.source) or any(is_confirm(n) for s in code for n in ast.walk(s)):
        yield _TAG_IT
    if used := set().union(*map(reads, code)) & secrets:
        yield f"this uses {min(used)!r}, which students lack. Give it the tag 'solution'."
    if "exercise" in tags(cell) and cell.cell_type == "code" and _is_solved(cell, answers):
        yield _SOLVED
    if any(verdict["status"] == "passed" for verdict in cell_verdicts(cell)):
        yield _SOLVED
    comments = {_squeezed(text) for text in re.findall(r"^[ \t]*#+(.*)", cell.source, re.M)}
    endings = {_squeezed(copy.splitlines()[-1]) for copy in copies}
    if copies & set(map(ast.unparse, code)) or ("exercise" in tags(cell) and comments & endings):
        yield "this holds a copy of a solution. Take that out, or give it the tag 'solution'."


def _squeezed(line: str) -> str:
    return "".join(line.split()).replace('"', "'")


def _is_solved(starter: NotebookNode, answers: set[str]) -> bool:
    """Whether some answer, as the starter leaves it, rests on no blank."""
    code = code_of(starter)
    if not code:  # not Python until it is filled in
        return not re.search(r"^[^#\n]*(\.\.\.|___|\?\?)", starter.source, re.M)
    blank: set[str] = set()
    for statement in code:
        names = binds(statement)
        if _has_blank(statement) or reads(statement) & blank:
            blank |= names or reads(statement)  # as in x[0] = ...
        else:
            blank -= names
    asked = set().union(*map(binds, code)) & answers
    return not asked <= blank if asked else not any(map(_has_blank, code))


def _has_blank(node: ast.AST) -> bool:
    """Whether something is left to fill in: not so in ``x[..., 0]``, a string or a comment."""
    match node:
        case ast.Constant(value=value):
            return value is ...
        case ast.Pass() | ast.Name(id="NotImplementedError"):
            return True
        case ast.Subscript(value=value):
            return _has_blank(value)
        case ast.ExceptHandler():
            return False
        case ast.FunctionDef(body=[ast.Expr(value=ast.Constant())]):
            return True
    children = list(ast.iter_child_nodes(node))
    if isinstance(node, DEFINITIONS) and len(node.body) > 1:
        # A ... that was left standing at the head of a finished body.
        first = node.body[ast.get_docstring(node) is not None]
        if ast.unparse(first) in ("...", "pass") and not _ends_blank(node.body, first):
            children.remove(first)
    return any(map(_has_blank, children))


def _ends_blank(body: list[ast.stmt], first: ast.stmt) -> bool:
    """Whether what follows the blank `first` is only a frame, such as ``return a, d``."""
    rest = body[body.index(first) + 1 :]
    return not any(isinstance(n, ast.BinOp | ast.Call) for s in rest for n in ast.walk(s))


def _refuse_files(lesson: Path, notebook: NotebookNode, for_nbgrader: bool) -> None:
    def needs(cells: list[NotebookNode]) -> set[Path]:
        return companions(NotebookNode(cells=cells), lesson.parent)

    public = [cell for cell in notebook.cells if not is_private(cell)]
    seen = needs([cell for cell in public if "check" not in tags(cell)])
    hidden = [cell for cell in notebook.cells if for_nbgrader and "hidden-check" in tags(cell)]
    if unseen := needs(public + hidden) - seen:
        raise CourseError(
            f"{lesson.name}: only a check reads {min(unseen).as_posix()}, and students would get "
            "that file. Write its values in the check, or link to it if they may see it."
        )
    for file in sorted(path for path in seen if path.suffix == ".py"):
        text = (lesson.parent / file).read_text(encoding="utf-8", errors="replace")
        if re.search(r"^(def \w+_solution\b|\w+_solution *=)", text, re.M):
            raise CourseError(
                f"{lesson.name}: students would get {file.as_posix()}, which holds a solution. "
                "Move that to a cell tagged 'solution'."
            )


def coloured_by_answers(notebook: NotebookNode) -> Iterator[NotebookNode]:
    """The cells whose saved outputs may come from a starter, a check or a private cell."""
    tainted: set[str] = set()
    for cell in notebook.cells:
        code = code_of(cell)
        source = is_private(cell) or bool({"exercise", "check"} & set(tags(cell)))
        coloured = source or any(checks(*code))
        for statement in code:
            if isinstance(statement, ast.Import | ast.ImportFrom):
                continue
            if source or reads(statement) & tainted or any(checks(statement)):
                coloured = True
                tainted |= binds(statement) | _changed(statement)
            else:
                tainted -= binds(statement)
        if coloured:
            yield cell


def _changed(statement: ast.stmt) -> set[str]:
    """The name whose value is changed in place, as in ``x[0] = 1`` or ``x.append(1)``."""
    found = re.match(r"(\w+)(\[.*\] \S?= |\.(append|extend|update|add)\()", ast.unparse(statement))
    return {found[1]} if found else set()
