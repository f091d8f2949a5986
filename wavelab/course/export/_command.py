"""``wavelab export``: handouts, solutions, slides or a site from a folder of lessons."""

import argparse
import importlib
import tempfile
from pathlib import Path
from typing import Any

# The module and function behind each kind, which is called as function(lessons, empty_folder).
_KINDS = {
    "student": ("_handouts", "export_student", "notebooks without their solutions"),
    "study": ("_handouts", "export_study", "notebooks whose solutions stay closed in any reader"),
    "solutions": ("_handouts", "export_solutions", "notebooks with every exercise solved"),
    "nbgrader": ("_nbgrader", "export", "source notebooks for nbgrader"),
    "slides": ("_slides", "export", "a deck of slides for each lesson"),
    "site": ("_site", "export", "the course as a static site"),
    "lite": ("_lite", "export", "a site on which the notebooks run in the browser"),
}
# The options that each module's functions take as well.
_OPTIONS = {
    "_handouts": ["install"],
    "_site": ["title", "student"],
    "_lite": ["title", "student", "pyodide"],
}


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("export", help="make handouts, solutions, slides and more")
    kinds = parser.add_subparsers(title="what to make", required=True, metavar="KIND")
    for kind, (module, _, description) in _KINDS.items():
        command = kinds.add_parser(kind, help=description, description=f"Write {description}.")
        add_folders(command, f"wavelab-{kind}", "where to write (default: %(default)s)")
        command.set_defaults(run=_export, kind=kind, student=False)
        if kind in ("slides", "site", "lite"):
            purpose = "leave out solutions, speaker notes and all else that is not for students"
            command.add_argument("--student", action="store_true", help=purpose)
        if kind in ("site", "lite"):
            command.add_argument("--title", default="wavelab", help="the name of your course")
        if kind == "lite":
            purpose = "an unpacked Pyodide to serve from the site (default: its public copy)"
            command.add_argument("--pyodide", type=Path, metavar="FOLDER", help=purpose)
        if module == "_handouts":
            purpose = "add a cell that installs wavelab from this wheel or git address, for Colab"
            command.add_argument("--install", metavar="WHEEL_OR_URL", help=purpose)


def add_folders(parser: argparse.ArgumentParser, out: str | None, purpose: str) -> None:
    """Add the options that every lecturer's command has."""
    parser.add_argument(
        "--from",
        dest="source",
        type=Path,
        metavar="FOLDER",
        help="your lessons, or one lesson (default: the shipped lessons)",
    )
    parser.add_argument(
        "--out",
        type=lambda text: Path(text).expanduser(),
        default=out,
        metavar="FOLDER",
        help=purpose,
    )


def _export(arguments: argparse.Namespace) -> int:
    from wavelab.course._lessons import find
    from wavelab.course._output import output
    from wavelab.course.export._handouts import stage_for_pages

    lessons = find(arguments.source)
    module, function, description = _KINDS[arguments.kind]
    export = getattr(importlib.import_module(f"wavelab.course.export.{module}"), function)
    kind = f"export {arguments.kind}{' --student' * arguments.student}"
    options = {name: getattr(arguments, name) for name in _OPTIONS.get(module, ())}
    with (
        output(arguments.out, kind, [lessons[0].parent]) as folder,
        tempfile.TemporaryDirectory(prefix="wavelab-") as stage,
    ):
        if arguments.student and module != "_lite":
            lessons = stage_for_pages(lessons, Path(stage))
        export(lessons, folder, **options)
    print(f"Wrote {description} to {arguments.out}")
    return 0
