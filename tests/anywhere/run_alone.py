"""Run lessons in this one process, as a browser does: ``python run_alone.py LESSON...``."""

import json
import os
import sys
import tempfile
from pathlib import Path

import matplotlib.font_manager  # noqa: F401 (its first import starts a timer, which Pyodide's lacks)
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
from traitlets.config import Config

from wavelab.explore.engine import _drive

FORBIDDEN = ("_thread.start", "subprocess.", "os.fork", "os.posix_spawn", "os.system", "os.exec")
attempts = []


def forbid(event, _):
    if event.startswith(FORBIDDEN):
        attempts.append(event)  # in case the error is caught
        raise RuntimeError(f"a browser cannot do {event}")


shell = InteractiveShell.instance(config=Config(HistoryManager={"enabled": False}))
sys.addaudithook(forbid)
lessons, faults = [Path(name).resolve() for name in sys.argv[1:]], []
with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    for lesson in lessons:
        shell.reset()
        for number, cell in enumerate(json.loads(lesson.read_bytes())["cells"], 1):
            if cell["cell_type"] == "code":
                with capture_output():
                    result = shell.run_cell("".join(cell["source"]))
                if error := result.error_before_exec or result.error_in_exec or attempts:
                    faults.append(f"{lesson.name}, cell {number}: {error!r}")
                    attempts.clear()
        for explorer in _drive.open_explorers():
            for moves in list(_drive.trials(explorer))[-1:]:
                _drive.visit(explorer, explorer.values, moves)
            faults += [f"{lesson.name}: {explorer.error!r}"] * bool(explorer.error)
            explorer.close()
    os.chdir(lessons[0].parent)
print(f"{len(lessons)} lessons ran")
sys.exit("\n".join(faults) or 0)
