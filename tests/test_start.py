"""start.py, with a stand-in for pip, which only records how it was called."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
pytestmark = pytest.mark.skipif(os.name == "nt", reason="the stand-in is a shell script")

STAND_IN = """#!/bin/sh
echo "$@" >> "$(dirname "$0")/../../calls"
case "$*" in *"pip install"*) exec sh "$(dirname "$0")/../../install";; esac
"""


@pytest.fixture
def clone(tmp_path):
    folder = tmp_path / "a clone"
    (folder / ".venv/bin").mkdir(parents=True)
    for name in ("start.py", "pyproject.toml", "constraints.txt"):
        shutil.copy(ROOT / name, folder)
    (folder / ".venv/bin/python").write_text(STAND_IN)
    (folder / ".venv/bin/python").chmod(0o755)
    return folder


def start(clone, *words, install="true"):
    (clone / "install").write_text(install)
    (clone / "calls").write_text("")
    command = [sys.executable, clone / "start.py", *words]
    done = subprocess.run(command, capture_output=True, text=True, cwd=clone.parent)
    return done, (clone / "calls").read_text()


def test_the_first_run_installs_and_the_second_does_not(clone):
    _, calls = start(clone, "--no-browser")
    assert "-c constraints.txt -e .\n" in calls
    assert calls.endswith("-m wavelab start notebooks --no-browser\n")
    assert "pip" not in start(clone)[1]


def test_testing_adds_its_tools_once_and_runs_the_lessons(clone):
    start(clone)
    calls = start(clone, "test")[1]
    assert "-e .[test]" in calls and "-m pytest --nbval --nbval-current-env" in calls
    assert "pip" not in start(clone, "test")[1] + start(clone)[1]


def test_new_versions_or_a_moved_folder_install_again(clone):
    start(clone)
    (clone / "constraints.txt").write_text("numpy==2.0.0\n")
    assert "pip install" in start(clone)[1]
    assert "pip install" in start(clone.rename(clone.with_name("moved")))[1]


@pytest.mark.parametrize(
    ("install", "reason"), [("false", "install failed"), ("kill -INT $PPID", "was interrupted")]
)
def test_an_unfinished_install_says_why_and_is_mended(clone, install, reason):
    done, calls = start(clone, install=install)
    assert done.returncode == 1 and reason in done.stderr and "wavelab start" not in calls
    done, calls = start(clone)
    assert done.returncode == 0 and "--ignore-installed" in calls and "wavelab start" in calls


def test_an_unknown_word_shows_the_usage_and_installs_nothing(clone):
    done, calls = start(clone, "tset")
    assert done.returncode == 2 and "python start.py test" in done.stdout and not calls
