"""``wavelab start``, which opens a folder of lessons in JupyterLab, and ``wavelab progress``."""

import argparse
import os
from pathlib import Path
from typing import Any
from urllib.parse import quote

FIRST_LESSON = "00-start-here.ipynb"


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("start", help="open the course in JupyterLab (the default)")
    progress = commands.add_parser("progress", help="show which exercises you have passed")
    for command in (parser, progress):
        command.add_argument(
            "folder",
            nargs="?",
            type=Path,
            default=Path("~/wavelab-lessons"),
            metavar="FOLDER",
            help="your copy of the lessons, or your lecturer's handouts (default: %(default)s)",
        )
    parser.add_argument("--as-is", action="store_true", help="add no lessons to the folder")
    parser.add_argument("--no-browser", action="store_true", help="only print the address")
    parser.add_argument("--port", type=_port, metavar="N", help="the port to serve on")
    parser.set_defaults(run=_start)
    progress.set_defaults(run=_progress)


def _port(text: str) -> int:
    if not (text.isdecimal() and int(text) < 2**16):
        raise argparse.ArgumentTypeError(f"{text!r} is no port. Give a number such as 8888.")
    return int(text)


def _progress(arguments: argparse.Namespace) -> int:
    from wavelab.course.learner._progress import report

    print(*report(arguments.folder.expanduser().resolve()), sep="\n")
    return 0


def prepare(folder: Path, as_is: bool = False) -> str:
    """Deliver the lessons, unless the folder is a lecturer's, and name the notebook to open."""
    from wavelab.course._lessons import find
    from wavelab.course._notebooks import shipped_lessons
    from wavelab.course._output import UPDATED
    from wavelab.course.learner._workspace import deliver, holds_handouts

    if folder.is_file():
        raise SystemExit(f"{folder} is a file. Name a folder that you can write to.")
    if as_is or holds_handouts(folder):
        first = find(folder)[0].name
        print(f"Opening the notebooks in {folder} as they are.", flush=True)
        return first
    try:
        notes = deliver(shipped_lessons(), folder)
    except OSError as error:
        raise SystemExit(
            f"The lessons cannot be put in {folder}: {error.strerror}. "
            "Name a folder that you can write to: wavelab start FOLDER"
        ) from None
    print(f"Your lessons are in {folder}", *notes, sep="\n", flush=True)
    # The links of an older first lesson may lead to lessons that have since been renamed.
    newer = f"{UPDATED}/{FIRST_LESSON}"
    return newer if (folder / newer).exists() else FIRST_LESSON


def _start(arguments: argparse.Namespace) -> int:
    from jupyterlab.labapp import LabApp

    folder = arguments.folder.expanduser().resolve()
    first = prepare(folder, arguments.as_is)
    options = [
        f"--ServerApp.root_dir={folder}",
        f"--LabApp.default_url=/lab/tree/{quote(first)}",
        "--FileContentsManager.pre_save_hook=wavelab.course._notebooks.before_save",
        # Tornado drops a larger message than this in silence, and an upload is one message.
        "--ServerApp.tornado_settings={'websocket_max_message_size': 210_000_000}",
    ]
    if arguments.no_browser:
        options.append("--no-browser")
    if arguments.port is not None:
        options.append(f"--port={arguments.port}")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.append("--allow-root")
    # Another kernel called "python3" would not have wavelab in it.
    os.environ.setdefault("JUPYTER_PREFER_ENV_PATH", "1")
    LabApp.launch_instance(options)
    return 0
