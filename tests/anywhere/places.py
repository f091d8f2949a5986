"""Other Pythons and their packages, as Binder, Colab and Pyodide have them."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PYODIDE = ROOT / "node_modules/pyodide"


def run(*words, **options):
    options = {"capture_output": True, "encoding": "utf-8", "stdin": subprocess.DEVNULL} | options
    done = subprocess.run(list(map(str, words)), **options)
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout


def missing(reason):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


def python_of(version, folder):
    """That Python, from the PATH or else from conda-forge."""
    found = shutil.which(f"python{version}")
    if found and subprocess.run([found, "-V"], capture_output=True).returncode == 0:
        return found
    if not shutil.which("micromamba"):
        missing(f"Put python{version} or micromamba on the PATH.")
    run("micromamba", "create", "-qy", "-p", folder, "-c", "conda-forge", f"python={version}")
    return folder / "bin/python"


class Environment:
    """A new virtual environment, outside the checkout."""

    def __init__(self, folder, version=None):
        base = sys.executable if version is None else python_of(version, folder / "base")
        self.folder, self.bin = folder, folder / "venv/bin"
        self.env = {key: value for key, value in os.environ.items() if key != "PYTHONPATH"}
        self.env |= {"PATH": f"{self.bin}{os.pathsep}{os.environ['PATH']}", "PYTHONPATH": ""}
        self.env |= {"JUPYTER_CONFIG_DIR": str(folder / "config")}
        run(base, "-m", "venv", folder / "venv", env=self.env)

    def run(self, *words, cwd=None):
        return run(*words, env=self.env, cwd=cwd or self.folder)

    def install(self, *words):
        self.run("python", "-m", "pip", "install", "--quiet", "--no-compile", *words, cwd=ROOT)

    def versions(self):
        listed = json.loads(self.run("python", "-m", "pip", "list", "--format=json"))
        return {each["name"].lower(): each["version"] for each in listed}


def pyodide_lock():
    if not PYODIDE.is_dir():
        missing("Run npm ci, which fetches Pyodide.")
    return json.loads((PYODIDE / "pyodide-lock.json").read_bytes())


def with_dependencies(lock, names):
    """The entries of the lock for these packages and all that they need."""
    found, waiting = {}, list(names)
    while waiting:
        if (name := waiting.pop().replace("_", "-")) not in found:
            found[name] = lock["packages"][name]
            waiting += found[name]["depends"]
    return found
