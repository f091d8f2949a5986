"""The options of ``wavelab check``, ``wavelab grade`` and ``wavelab totals``."""

import argparse
from pathlib import Path
from typing import Any

from wavelab.course.export._command import add_folders

_MARKS = "wavelab-marks"
WARNING = (
    "This runs the students' code with your rights to files and network. "
    "Run it in a container, a virtual machine or an account that holds nothing else."
)


def add_commands(commands: Any) -> None:
    about = "run lessons, move their explorers and try their exercises"
    check = commands.add_parser("check", help=about, description=f"{about.capitalize()}.")
    check.add_argument("folder", nargs="?", type=Path, metavar="FOLDER", help="the same as --from")
    add_folders(check, None, "where to put the lessons that pass, with fresh outputs")
    check.set_defaults(run=_check)

    about = "mark handed-in notebooks by your own checks"
    grade = commands.add_parser("grade", help=about, description=f"{about.capitalize()}. {WARNING}")
    purpose = "the hand-ins in a folder or a zip, or one of them"
    grade.add_argument("folder", type=Path, metavar="FOLDER", help=purpose)
    add_folders(grade, _MARKS, "where to keep marks.csv and totals.csv (default: %(default)s)")
    grade.add_argument(
        "--timeout",
        type=_seconds,
        default=20,
        metavar="SECONDS",
        help="the time for one statement or one call of an answer (default: %(default)s)",
    )
    grade.set_defaults(run=_grade)

    about = "add up again, after you have edited marks.csv"
    totals = commands.add_parser("totals", help=about, description=f"{about.capitalize()}.")
    purpose = "where marks.csv is (default: %(default)s)"
    totals.add_argument("out", nargs="?", type=Path, default=_MARKS, metavar="FOLDER", help=purpose)
    totals.set_defaults(run=_totals)


def _seconds(text: str) -> float:
    if not (text.replace(".", "", 1).isdecimal() and 0 < float(text) <= 3600):
        raise argparse.ArgumentTypeError(f"{text!r} will not do. Give over 0 and at most 3600.")
    return float(text)


def _check(arguments: argparse.Namespace) -> int:
    from wavelab.course._lessons import CourseError, find
    from wavelab.course._rehearsal import check

    if arguments.folder and arguments.source:
        raise CourseError("FOLDER and --from mean the same. Give only one of them.")
    return check(find(arguments.folder or arguments.source), arguments.out)


def _grade(arguments: argparse.Namespace) -> int:
    from wavelab.course._lessons import find
    from wavelab.course.grading._grade import grade

    print(WARNING, flush=True)
    lessons = find(arguments.source)
    grade(arguments.folder.expanduser().resolve(), lessons, arguments.out, arguments.timeout)
    return 0


def _totals(arguments: argparse.Namespace) -> int:
    from wavelab.course.grading._totals import add_up

    add_up(arguments.out.expanduser())
    return 0
