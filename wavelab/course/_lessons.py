"""Finding and reading lessons, and saying which lesson and cell are at fault."""

import ast
import re
import sys
import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Protocol, TypeVar

import nbformat
from nbformat import NotebookNode
from tqdm import tqdm

from wavelab.course._notebooks import shipped_lessons
from wavelab.course._source import statements
from wavelab.course.exercises._seal import unsealed

_TAGS = ("exercise", "check", "hint", "solution", "hidden-check")


class _Named(Protocol):
    @property
    def name(self) -> str: ...


_File = TypeVar("_File", bound=_Named)


class CourseError(Exception):
    """A fault that the command reports in plain words, without a traceback."""


def place(notebook: NotebookNode, index: int) -> str:
    """A cell as a lecturer finds it: by its number from 1, and by its first line."""
    first = notebook.cells[index].source.strip().partition("\n")[0]
    return f"cell {index + 1} ({first[:50]}{'…' * (len(first) > 50)})"


def cell_error(lesson: Path, notebook: NotebookNode, index: int, problem: str) -> CourseError:
    """The error to raise for a problem in ``notebook.cells[index]``."""
    return CourseError(f"{lesson.name}, {place(notebook, index)}: {problem}")


def find(source: Path | None) -> list[Path]:
    """The notebooks of a folder in the order of their names, or the one notebook that is named.

    With no source, they are the shipped lessons.
    """
    source = (source or shipped_lessons()).expanduser().resolve()
    if source.is_file():
        return [source]
    if lessons := sorted(source.glob("[!.]*.ipynb")):
        return lessons
    problem = "holds no notebook" if source.is_dir() else "does not exist"
    raise CourseError(f"{source} {problem}. Name a folder of .ipynb files, or one such file.")


def read(path: Path) -> NotebookNode:
    """The notebook in a file."""
    try:
        with warnings.catch_warnings(action="ignore"):  # of cell ids, which it mends
            notebook = nbformat.reads(path.read_text(encoding="utf-8-sig"), 4)
        if all(isinstance(cell.source, str) and cell.cell_type for cell in notebook.cells):
            return notebook
        reason = "a cell has no text"
    except Exception as error:  # nbformat raises whatever the damage leads to
        reason = type(error).__name__
    raise CourseError(f"{path.name} cannot be read as a notebook ({reason}).")


def tags(cell: NotebookNode) -> Sequence[str]:
    """The tags of a cell, with ours in their own spelling: ``Solutions`` is ``solution``."""
    given = map(str, cell.metadata.get("tags", ()))
    plain = (re.sub(r"[\s_]+", "-", tag.strip().lower()) for tag in given)
    return [tag[:-1] if tag.endswith("s") and tag[:-1] in _TAGS else tag for tag in plain]


def slide_type(cell: NotebookNode) -> str | None:
    return cell.metadata.get("slideshow", {}).get("slide_type")


def is_private(cell: NotebookNode) -> bool:
    """Whether the cell is for the lecturer alone: a solution, a hidden check or speaker notes."""
    return bool({"solution", "hidden-check"} & set(tags(cell))) or slide_type(cell) == "notes"


def code_of(cell: NotebookNode) -> list[ast.stmt]:
    """The statements of a cell, with any sealed check opened; none if it is text."""
    return statements(unsealed(cell.source)) if cell.cell_type == "code" else []


def progress(files: Sequence[_File], doing: str) -> Iterator[_File]:
    """The files one by one, with a bar on a terminal and a line for each in a log."""
    with tqdm(files, doing, unit="file", leave=False, disable=None) as bar:
        for number, file in enumerate(bar, 1):
            if bar.disable:
                print(f"{doing} {number}/{len(files)}: {file.name}", file=sys.stderr, flush=True)
            bar.set_postfix_str(file.name)
            yield file
