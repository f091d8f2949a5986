"""Open the course, or test it. Needs only Python 3.11 or later.

    python start.py [--no-browser] [--port N]    open JupyterLab at lesson 00
    python start.py test [PYTEST ARGUMENTS]      run every test and every lesson

The first run makes the folder .venv and installs the versions in constraints.txt into it.
"""

# Old Pythons must be able to read this file, so that it can tell them what is wrong.
from __future__ import annotations

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
STAMP = VENV / "wavelab-installed.txt"
UNFINISHED = "unfinished"


def fingerprint(extras: str) -> str:
    """Differs whenever an install would, also when the folder has moved."""
    recipe = [(ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt")]
    return hashlib.sha256(b"".join([*recipe, os.fsencode(ROOT), extras.encode()])).hexdigest()


def works(*command: object) -> bool:
    try:
        return subprocess.run(list(map(str, command)), capture_output=True).returncode == 0
    except OSError:
        return False


def make_venv() -> None:
    print(f"Making {VENV}", flush=True)
    for link in PYTHON.parent.glob("python*"):
        if link.is_symlink() and not link.exists():  # its Python was moved or removed
            link.unlink()
    if subprocess.call([sys.executable, "-m", "venv", str(VENV)]):
        sys.exit(
            "Python could not make .venv, for the reason above. On Debian and Ubuntu, install "
            "python3-venv; elsewhere see that this folder can be written. Then run this again."
        )
    if not works(PYTHON, "-m", "pip", "--version"):
        sys.exit(f"pip does not run in {VENV}. Delete that folder, and run this again.")


def set_up(extras: str) -> None:
    stamp = STAMP.read_text() if STAMP.is_file() else ""
    is_done = stamp in (fingerprint(extras), fingerprint("[test]"))
    if is_done and works(PYTHON, "-c", "import wavelab"):
        return
    if not works(PYTHON, "-m", "pip", "--version"):
        make_venv()
    print("Installing the course's packages. This takes a minute or two, once.", flush=True)
    install = [str(PYTHON), "-m", "pip", "install", "--disable-pip-version-check"]
    if stamp == UNFINISHED or is_done:
        # pip would take a half-written package for a whole one.
        install.append("--ignore-installed")
    STAMP.write_text(UNFINISHED)
    if subprocess.call([*install, "-c", "constraints.txt", "-e", f".{extras}"], cwd=ROOT):
        sys.exit(
            "The install failed, for the reason that pip gives above. The usual ones are no "
            "network, a full disk, or a Python so new that a package is not built for it yet. "
            "Mend that and run this again: it will finish the job."
        )
    STAMP.write_text(fingerprint(extras))


def run(*words: str) -> int:
    command = [str(PYTHON), "-m", *words]
    os.chdir(ROOT)
    os.environ["PATH"] = os.pathsep.join([str(PYTHON.parent), os.environ.get("PATH", "")])
    if os.name != "nt":
        os.execv(command[0], command)
    with subprocess.Popen(command) as child:
        while True:
            try:
                return child.wait()
            except KeyboardInterrupt:
                continue  # the child has the Ctrl+C too, and decides what it means


def main(words: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"wavelab needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    testing = words[:1] == ["test"]
    if words and not testing and not words[0].startswith(("--no-browser", "--port")):
        print(__doc__)
        return 0 if words[0] in ("-h", "--help") else 2
    try:
        set_up("[test]" if testing else "")
    except KeyboardInterrupt:
        sys.exit("\nThe install was interrupted. Run this again, and it will finish the job.")
    except OSError as error:
        sys.exit(f"The set-up failed: {error}. Mend that, and run this again.")
    if testing:
        side_by_side = ["-n", "auto", "--maxprocesses", "4", "--dist", "loadfile"]
        side_by_side.append("--no-loadscope-reorder")  # the slow files come first as they are
        return run("pytest", "--nbval", "--nbval-current-env", *side_by_side, *words[1:])
    return run("wavelab", "start", "notebooks", *words)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
