"""A lesson run from top to bottom in a scratch folder, and then asked about its explorers."""

import json
import re
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import nbformat
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from nbformat import NotebookNode

from wavelab.course._companions import copy_companions
from wavelab.course._lessons import CourseError, place
from wavelab.course._notebooks import client

# The explorers live in the lesson's kernel, so the question is put there, as a last cell.
_QUESTION = """
from json import dumps as _dumps
from pathlib import Path as _Path
from {question.__module__} import {question.__name__} as _question
_Path({file!r}).write_text(_dumps(_question()))
"""


def run(
    notebook: NotebookNode, folder: Path, question: Callable[[], Any], timeout: int = 300
) -> Any:
    """Give the notebook fresh outputs, and return what `question` then gives in its kernel.

    It runs beside copies of the files in `folder` that it names, as its handout would. A
    `CourseError` names the cell that failed.
    """
    started: list[int] = []
    # Windows will not remove a folder in which a dying kernel still stands.
    with tempfile.TemporaryDirectory(prefix="wavelab-", ignore_cleanup_errors=True) as scratch:
        home, reply = Path(scratch, "lesson"), Path(scratch, "reply.json")
        home.mkdir()
        copy_companions(notebook, folder, home)
        asking = _QUESTION.format(file=str(reply), question=question)
        notebook.cells.append(nbformat.v4.new_code_cell(asking))
        runner = client(
            notebook, home, timeout=timeout, coalesce_streams=True, shutdown_kernel="immediate"
        )
        runner.on_cell_execute = lambda cell_index, **_: started.append(cell_index)
        try:
            runner.execute()
        except (CellExecutionError, CellTimeoutError, DeadKernelError) as error:
            asked = started[-1] == len(notebook.cells) - 1
            where = "while moving the controls" if asked else place(notebook, started[-1])
            raise CourseError(f"{where}: {_cause(error, timeout)}") from None
        finally:
            notebook.cells.pop()
        return json.loads(reply.read_text())


def uncoloured(text: str) -> str:
    """Text without the codes that colour it in a terminal."""
    return re.sub(r"\x1b\[[\d;]*m", "", text)


def _cause(error: Exception, timeout: int) -> str:
    if isinstance(error, CellExecutionError):
        return uncoloured(f"{error.ename}: {error.evalue}")
    hung = isinstance(error, CellTimeoutError)
    return f"still running after {timeout} s" if hung else "the kernel died"
