"""The ``wavelab`` command. Each module in `_COMMANDS` adds its own subcommands."""

import argparse
import importlib
import io
import os
import sys
from collections.abc import Sequence

from wavelab import __version__
from wavelab.course import _check_and_grade
from wavelab.course.export import _command
from wavelab.course.learner import _start

_COMMANDS = [_start, _command, _check_and_grade]
_THREADS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line, and return its exit status."""
    parser = argparse.ArgumentParser(prog="wavelab", description="An interactive wavelet course.")
    parser.add_argument("--version", action="version", version=f"wavelab {__version__}")
    commands = parser.add_subparsers(title="commands", required=True, metavar="COMMAND")
    for module in _COMMANDS:
        module.add_commands(commands)
    words = list(sys.argv[1:] if argv is None else argv)
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words.insert(0, "start")
    arguments = parser.parse_args(words)
    if isinstance(sys.stdout, io.TextIOWrapper):  # a pipe on Windows lacks most letters of a name
        sys.stdout.reconfigure(errors="backslashreplace")
    if words[0] != "start":
        _one_thread()
    _import_jsonschema()
    from wavelab.course._lessons import CourseError  # late, so that --help answers at once

    try:
        return int(arguments.run(arguments))
    except (CourseError, OSError) as error:
        print(f"wavelab: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130


def _one_thread() -> None:
    """Lessons are no quicker on more threads, and are slower when other work shares the cores."""
    if not any(name in os.environ for name in _THREADS):
        os.environ.update(dict.fromkeys(_THREADS, "1"))


def _import_jsonschema() -> None:
    """Load it without its optional parser of IRIs, which takes two seconds to build.

    Jupyter brings that parser along, and the schema of a notebook has no IRI in it.
    """
    if "rfc3987_syntax" not in sys.modules:
        sys.modules["rfc3987_syntax"] = None  # type: ignore[assignment]
        try:
            importlib.import_module("jsonschema")
        finally:
            del sys.modules["rfc3987_syntax"]
