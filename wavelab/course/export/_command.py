"""``wavelab export``: handouts, solutions, slides or a site from a folder of lessons."""

import argparse
import importlib
import tempfile
from pathlib import Path
from typing import Any

# The module and function behind each kind, which is called as function(lessons, empty_folder).
_KINDS = {
    "student": ("_handouts", "export_student", "notebooks without their solutions"),
    "solutions": ("_handouts", "export_solutions", "notebooks with every exercise solved"),
    "nbgrader": ("_nbgrader", "export", "source notebooks for nbgrader"),
    "slides": ("_slides", "export", "a deck of slides for each lesson"),
    "site": ("_site", "export", "the course as a static site"),
}


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("export", help="make handouts, solutions, slides and more")
    kinds = parser.add_subparsers(title="what to make", required=True, metavar="KIND")
    for kind, (_, _, description) in _KINDS.items():
        command = kinds.add_parser(kind, help=description, description=f"Write {description}.")
        add_folders(command, f"wavelab-{kind}", "where to write (default: %(default)s)")
        command.set_defaults(run=_export, kind=kind, student=False)
        if kind in ("slides", "site"):
            purpose = "leave out solutions, speaker notes and all else that is not for students"
            command.add_argument("--student", action="store_true", help=purpose)
        if kind == "site":
            command.add_argument("--title", default="wavelab", help="the name of your course")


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
    options = {"title": arguments.title, "student": arguments.student} if module == "_site" else {}
    with (
        output(arguments.out, kind, [lessons[0].parent]) as folder,
        tempfile.TemporaryDirectory(prefix="wavelab-") as stage,
    ):
        if arguments.student:
            lessons = stage_for_pages(lessons, Path(stage))
        export(lessons, folder, **options)
    print(f"Wrote {description} to {arguments.out}")
    return 0
