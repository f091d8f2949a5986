"""Running a lesson, and what is kept of it on disk."""

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from jupyter_client.kernelspec import KernelSpec, KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbformat import NotebookNode

from wavelab.course._server import WIDGET_VIEW


def shipped_lessons() -> Path:
    """The folder of lessons: inside the package when installed, beside it in a checkout."""
    package = Path(__file__).parents[1]
    return (
        package / "notebooks" if (package / "notebooks").is_dir() else package.parent / "notebooks"
    )


class _ThisPython(KernelSpecManager):
    """Kernels of the running interpreter, whatever else is installed as "python3"."""

    def get_kernel_spec(self, kernel_name: str) -> KernelSpec:
        command = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
        command.append("--log-level=ERROR")  # the kernel's own notices would bury the progress
        return KernelSpec(argv=command, language="python", display_name="Python 3")


class _Kernel(AsyncKernelManager):
    def __init__(self, **options: Any) -> None:
        super().__init__(kernel_spec_manager=_ThisPython(), **options)


def client(notebook: NotebookNode, folder: Path, **options: Any) -> NotebookClient:
    """A runner for the notebook in `folder`, which records neither times nor widget state."""
    return NotebookClient(
        notebook,
        kernel_manager_class=_Kernel,
        resources={"metadata": {"path": str(folder)}},
        **{"timeout": 300, "record_timing": False, "store_widget_state": False, **options},
    )


def verdicts(notebook: NotebookNode) -> Iterator[dict[str, str]]:
    """The title, status and role ("answer" or "solution") of each check that was shown."""
    for cell in notebook.cells:
        yield from cell_verdicts(cell)


def cell_verdicts(cell: NotebookNode) -> Iterator[dict[str, str]]:
    for output in cell.get("outputs", ()):
        if record := output.get("metadata", {}).get("wavelab"):
            yield dict(record)


def keep_stills(notebook: dict[str, Any]) -> None:
    """Leave only the still picture of each explorer, since its widget dies with the kernel."""
    for cell in notebook.get("cells", ()):
        for output in cell.get("outputs", ()):
            if "image/png" in output.get("data", ()):
                output["data"].pop(WIDGET_VIEW, None)


def fold(notebook: dict[str, Any]) -> None:
    """Make Jupyter fold each cell that is tagged ``folded``, as the tag alone does not."""
    for cell in notebook.get("cells", ()):
        if "folded" in map(str.lower, cell.get("metadata", {}).get("tags", ())):
            cell["metadata"].setdefault("jupyter", {})
            cell["metadata"]["jupyter"]["source_hidden"] = True


def before_save(model: dict[str, Any], **_: Any) -> None:
    """Jupyter's pre-save hook, so that a lesson reopens folded and with no "model not found"."""
    if model.get("type") == "notebook" and model.get("content"):
        keep_stills(model["content"])
        fold(model["content"])
