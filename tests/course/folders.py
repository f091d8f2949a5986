"""What the tests of the commands share: small lessons, hand-ins, and folders of version 0.1.0."""

import copy
import csv
import json
import os
import subprocess
import sys
from pathlib import Path

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

# Running all the shipped lessons takes minutes, so the tests take a sample unless this is set.
EVERY_LESSON = os.environ.get("WAVELAB_ALL_LESSONS") == "1"
ROOT = Path(__file__).parents[2]


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def names(folder):
    return {path.relative_to(folder).as_posix() for path in contents(folder)}


def python(folder, *words, status=0):
    """Run Python in another process, as marking takes over the one that it runs in."""
    env = os.environ | {"PYTHONPATH": str(ROOT), "PYTHONUTF8": "1"}
    command = [sys.executable, *map(str, words)]
    done = subprocess.run(command, cwd=folder, env=env, capture_output=True, encoding="utf-8")
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout


def wavelab(folder, *words, status=0):
    return python(folder, "-m", "wavelab", *words, status=status)


def table(path, delimiter=","):
    with path.open(encoding="utf-8-sig", newline="") as sheet:
        return list(csv.DictReader(sheet, delimiter=delimiter))


def marks(folder):
    """For each file, its rows."""
    found = {}
    for row in table(folder / "marks.csv"):
        found.setdefault(row["file"], []).append(row)
    return found


def code(source, *tags, **metadata):
    return new_code_cell(source, metadata={"tags": list(tags), **metadata})


def text(source, *tags, **metadata):
    return new_markdown_cell(source, metadata={"tags": list(tags), **metadata})


def exercise(title, name, starter, rule, solution):
    return [
        code(starter, "exercise"),
        code(f"{name}_check = wl.check({name}, {title!r}, {rule})", "check"),
        code(f"{solution}\n{name}_check.confirm({name}_solution)", "solution"),
    ]


def value(title, name, right):
    """The cells of an exercise that asks for a number."""
    return exercise(title, name, f"{name} = ...", f"expected={right}", f"{name}_solution = {right}")


def lesson(heading, *cells):
    return new_notebook(cells=[text(f"# {heading}"), code("import wavelab as wl"), *cells])


def save(path, notebook):
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(notebook, path)


def tagged(notebook, tag):
    return [cell for cell in notebook.cells if tag in cell.metadata.get("tags", ())]


def answered(handout, *answers):
    notebook = copy.deepcopy(handout)
    for cell, answer in zip(tagged(notebook, "exercise"), answers, strict=True):
        cell.source = cell.source if answer is None else answer
    return notebook


def released(name, folder):
    """Lay out a folder that version 0.1.0 made, byte for byte, from four small lessons.

    "learner" is from ``wavelab start``, "handouts" from ``export student``, and "marks" from
    ``grade`` on the hand-ins of "in". The lessons are 01-haar-sweeps (with the exercise Sweep),
    04-best-basis (Basis), 05-daubechies-filters (Taps, Moments, Dropped) and 14-denoising (Noise).
    """
    stored = json.loads(Path(__file__).with_name("released_folders.json").read_bytes())
    folder.mkdir(parents=True, exist_ok=True)
    for file, content in stored[name].items():
        (folder / file).write_bytes(content.encode())
    return folder
