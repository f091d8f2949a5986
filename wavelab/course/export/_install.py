"""The first cell of a notebook that is to run where wavelab is not installed, as on Colab."""

import re
import shutil
from pathlib import Path

import nbformat

from wavelab.course._lessons import CourseError

_CELL = """\
# Run this first. It installs wavelab, if that is missing.
import importlib.util

if importlib.util.find_spec("wavelab") is None:
    %pip install --quiet "{}\""""


def requirement(given: str, out: Path) -> str:
    """What pip is to install. A wheel on this machine is copied to `out`."""
    wheel = Path(given).expanduser()
    if "://" not in given and wheel.suffix == ".whl" and wheel.is_file():
        shutil.copyfile(wheel, out / wheel.name)
        print(f"Copied {wheel.name}. Students upload it beside their notebook.")
        given = wheel.name
    elif not re.match(r"(git\+)?(https?|file)://", given):
        raise CourseError(
            f"--install {given} is neither a wheel that exists nor an address. Give a .whl file, "
            "or the https:// address of one or of a git repository."
        )
    elif re.match(r"[^/]*//[^/]*@", given):
        raise CourseError("the address holds a login, which all would read. Give a public one.")
    elif not re.search(r"^git\+|\.(whl|zip|tar\.gz)([?#]|$)", given):
        given = f"git+{given}"
    if odd := re.search(r"""[\s"'`$\\{}]""", given):
        raise CourseError(f"--install holds {odd[0]!r}. Write it as %{ord(odd[0]):02X}.")
    return given


def add_install_cell(notebook: nbformat.NotebookNode, source: str) -> None:
    cell = nbformat.v4.new_code_cell(_CELL.format(source), id="wavelab-install")
    if notebook.nbformat_minor < 5:  # cells had no ids then
        del cell["id"]
    notebook.cells = [cell, *(c for c in notebook.cells if c.get("id") != "wavelab-install")]
