"""``wavelab start``: deliver the lessons to a folder, and open JupyterLab on the first."""

import argparse
import os
from pathlib import Path
from typing import Any

from wavelab.course._workspace import deliver

FIRST_LESSON = "00-start-here.ipynb"


def add_commands(commands: Any) -> None:
    parser = commands.add_parser("start", help="open the course in JupyterLab (the default)")
    parser.add_argument(
        "folder",
        nargs="?",
        type=Path,
        default=Path("~/wavelab-lessons"),
        metavar="FOLDER",
        help="where your copy of the lessons is kept (default: %(default)s)",
    )
    parser.add_argument("--no-browser", action="store_true", help="only print the address")
    parser.add_argument("--port", type=_port, metavar="N", help="the port to serve on")
    parser.set_defaults(run=_start)


def _port(text: str) -> int:
    if not (text.isdecimal() and int(text) < 2**16):
        raise argparse.ArgumentTypeError(f"{text!r} is no port. Give a number such as 8888.")
    return int(text)


def _start(arguments: argparse.Namespace) -> int:
    from jupyterlab.labapp import LabApp

    from wavelab.course._notebooks import shipped_lessons

    folder = arguments.folder.expanduser().resolve()
    try:
        notes = deliver(shipped_lessons(), folder)
    except OSError as error:
        raise SystemExit(
            f"The lessons cannot be put in {folder}: {error.strerror}. "
            "Name a folder that you can write to: wavelab start FOLDER"
        ) from None
    print(f"Your lessons are in {folder}", *notes, sep="\n", flush=True)

    options = [
        f"--ServerApp.root_dir={folder}",
        f"--LabApp.default_url=/lab/tree/{FIRST_LESSON}",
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
