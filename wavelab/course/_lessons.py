"""Finding and reading lessons, and saying which lesson and cell are at fault."""

import ast
import re
import shutil
import sys
import warnings
from collections.abc import Iterator, Sequence
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from tqdm import tqdm

from wavelab.course._notebooks import shipped_lessons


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
    return list(cell.metadata.get("tags", ()))


def statements(source: str) -> list[ast.stmt]:
    """The statements of a code cell, magics included; none if it is not valid Python."""
    from IPython.core.inputtransformer2 import TransformerManager

    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(TransformerManager().transform_cell(source)).body
    except (SyntaxError, ValueError, RuntimeError, MemoryError):
        return []


def companions(notebook: NotebookNode, folder: Path) -> set[Path]:
    """The data, pictures and modules in `folder` that the notebook names, as relative paths.

    Code that names a subfolder, as in ``f"data/{name}.csv"``, brings all of it but its notebooks.
    """
    found: set[Path] = set()
    for cell in notebook.cells:
        names = re.split(r"""["'()\n]""", cell.source)
        if cell.cell_type == "code":
            modules = re.findall(r"^\s*(?:import|from) (\w+)", cell.source, re.M)
            names += [f"{name}.py" for name in modules]
            for name in re.findall(
                r"""["'](?:\./)?(\w[\w -]{,60})(?:["']|/.*?[{*])""", cell.source
            ):
                found.update((folder / name).rglob("[!.]*"))
        found.update(folder / name for name in names if re.fullmatch(r"[\w.][\w ./+,-]{,80}", name))
    files = (path.relative_to(folder) for path in found if path.is_file())
    return {path for path in files if path.suffix != ".ipynb" and not hidden(path)}


def hidden(path: Path) -> bool:
    return any(part.startswith((".", "__MACOSX", "__pycache__")) for part in path.parts)


def copy_companions(notebook: NotebookNode, folder: Path, out: Path) -> None:
    for path in companions(notebook, folder):
        (out / path).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(folder / path, out / path)


def progress(files: Sequence[Path], doing: str) -> Iterator[Path]:
    """The files one by one, with a bar on a terminal and a line for each in a log."""
    with tqdm(files, doing, unit="file", leave=False, disable=None) as bar:
        for number, file in enumerate(bar, 1):
            if bar.disable:
                print(f"{doing} {number}/{len(files)}: {file.name}", file=sys.stderr, flush=True)
            bar.set_postfix_str(file.name)
            yield file
