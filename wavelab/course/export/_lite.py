"""A JupyterLite site: the lessons, with a Python that runs in the learner's own browser.

Pyodide brings the packages that are compiled. wavelab and the widgets go along as wheels that are
made from what is installed here, so an export needs no network, and both halves of a widget agree.
"""

import importlib.metadata
import importlib.util
import json
import shutil
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Iterable
from pathlib import Path

from jupyter_core.paths import jupyter_path
from nbformat import NotebookNode

import wavelab
from wavelab.course._lessons import CourseError
from wavelab.course.export._handouts import export_each, for_students

FROM_PYODIDE = (
    "cloudpickle",
    "ipython",
    "lazy-loader",
    "matplotlib",
    "mpmath",
    "numpy",
    "pillow",
    "scipy",
    "sympy",
    "tqdm",
    "typing-extensions",
)
_CARRIED = ("anywidget", "comm", "et-xmlfile", "ipywidgets", "openpyxl", "psygnal", "tifffile")
_KERNEL = "@jupyterlite/pyodide-kernel-extension"
_EXTENSIONS = (_KERNEL, "@jupyter-widgets/jupyterlab-manager", "anywidget")
_FROM_THE_KERNEL = "../../../../"  # its script lies in extensions/@scope/name/static/
_SETTINGS = {"@jupyterlab/docmanager-extension:plugin": {"autosaveInterval": 10}}
_TAGS = "Wheel-Version: 1.0\nGenerator: wavelab\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def export(lessons: list[Path], out: Path, student: bool, title: str, pyodide: Path | None) -> None:
    if importlib.util.find_spec("jupyterlite_pyodide_kernel") is None:
        raise CourseError('JupyterLite is missing. In the clone, run: pip install -e ".[lite]"')
    packages = _packages_of(pyodide)

    def prepare(lesson: Path, notebook: NotebookNode) -> None:
        if student:
            for_students(lesson, notebook)
        notebook.metadata.kernelspec = {"name": "python", "display_name": "Python (Pyodide)"}

    with tempfile.TemporaryDirectory(prefix="wavelab-") as scratch:
        files = Path(scratch, "files")
        files.mkdir()
        export_each(lessons, files, prepare)
        wheels = carried_wheels(Path(scratch))
        packages += [f"{_FROM_THE_KERNEL}wheels/{wheel.name}" for wheel in wheels]
        kernel: dict[str, object] = {"loadPyodideOptions": {"packages": packages}}
        if pyodide:
            kernel["pyodideUrl"] = "./pyodide/pyodide.mjs"
        _build(Path(scratch), out, title, kernel)
        (out / "wheels").mkdir()
        for wheel in wheels:
            shutil.move(wheel, out / "wheels")
    if pyodide:
        shutil.copytree(pyodide, out / "pyodide")
    shutil.copyfile(Path(__file__).with_name("web") / "lite.js", out / "lab/wavelab.js")
    first = json.dumps(lessons[0].name).replace("<", r"\u003c")
    script = f'<script>window.firstLesson = {first}</script><script src="wavelab.js"></script>'
    page = (out / "lab/index.html").read_text("utf-8")
    (out / "lab/index.html").write_text(page.replace("</head>", f"{script}</head>", 1), "utf-8")
    (out / ".nojekyll").touch()  # or GitHub Pages would drop the files whose names begin with _


def _packages_of(pyodide: Path | None) -> list[str]:
    """What to load from Pyodide at the start. A lesson cannot wait for it inside a function."""
    if pyodide is None:
        return [*FROM_PYODIDE]
    try:
        held = json.loads((pyodide / "pyodide-lock.json").read_bytes())["packages"]
    except (OSError, ValueError, KeyError):
        raise CourseError(
            f"{pyodide} has no pyodide-lock.json. Name the folder of an unpacked Pyodide."
        ) from None
    there = [n for n in FROM_PYODIDE if n in held and (pyodide / held[n]["file_name"]).is_file()]
    if missing := [name for name in FROM_PYODIDE if name not in there]:
        print(f"This Pyodide lacks {', '.join(missing)}. Lessons that need them will stop.")
    return there


def _build(folder: Path, out: Path, title: str, kernel: dict[str, object]) -> None:
    page = {
        "appName": title,
        "exposeAppInBrowser": True,
        "showLoadingIndicator": True,
        "litePluginSettings": {f"{_KERNEL}:kernel": kernel},
    }
    build = {
        "apps": ["lab"],
        "contents": ["files"],
        "output_dir": str(out),
        "ignore_sys_prefix": ["federated_extensions"],
        "federated_extensions": list(map(_extension, _EXTENSIONS)),
        "no_sourcemaps": True,
        "no_unused_shared_packages": True,
    }
    for name, content in {
        "jupyter-lite.json": {"jupyter-lite-schema-version": 0, "jupyter-config-data": page},
        "jupyter_lite_config.json": {"LiteBuildConfig": build},
        "overrides.json": _SETTINGS,
    }.items():
        (folder / name).write_text(json.dumps(content), "utf-8")
    print("Building JupyterLite", file=sys.stderr, flush=True)
    command = [sys.executable, "-X", "utf8", "-m", "jupyterlite_core", "build"]
    run = subprocess.run(
        command, cwd=folder, capture_output=True, encoding="utf-8", errors="replace"
    )
    if run.returncode:
        raise CourseError(f"JupyterLite could not build the site:\n{run.stderr[-2000:]}")


def _extension(name: str) -> str:
    for folder in jupyter_path("labextensions"):
        if Path(folder, name, "package.json").is_file():
            return str(Path(folder, name))
    raise CourseError(f"the extension {name} is missing. Install wavelab again, with [lite].")


def carried_wheels(folder: Path) -> list[Path]:
    """Write the wheels that Pyodide does not have."""
    return [_own_wheel(folder), *(_repack(name, folder) for name in _CARRIED)]


def _repack(name: str, folder: Path) -> Path:
    """A wheel of an installed package, with its licence and without its compiled speed-ups."""
    found = importlib.metadata.distribution(name)
    files = {
        file.as_posix(): Path(str(file.locate()))
        for file in found.files or ()
        if file.parts[0] != ".." and file.suffix not in (".pyc", ".so", ".pyd")
    }
    return _wheel(folder, name, found.version, files.items())


def _own_wheel(folder: Path) -> Path:
    root = Path(wavelab.__file__).parent
    inside = (file.relative_to(root) for file in sorted(root.rglob("*")) if file.is_file())
    kept = (f for f in inside if f.parts[0] not in ("notebooks", "docs") and f.suffix != ".pyc")
    files = ((f"wavelab/{file.as_posix()}", root / file) for file in kept)
    return _wheel(folder, "wavelab", wavelab.__version__, files)


def _wheel(folder: Path, name: str, version: str, files: Iterable[tuple[str, Path]]) -> Path:
    stem = f"{name.replace('-', '_')}-{version}"
    about = f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n"
    contents = {"METADATA": about, "WHEEL": _TAGS, "RECORD": ""}
    members = {f"{stem}.dist-info/{key}": text.encode() for key, text in contents.items()}
    for member, file in files:
        if ".dist-info/" not in member or "licen" in member.lower():
            members[member] = file.read_bytes()
    path = folder / f"{stem}-py3-none-any.whl"
    with zipfile.ZipFile(path, "w") as archive:
        for member, content in members.items():
            archive.writestr(zipfile.ZipInfo(member), content, zipfile.ZIP_DEFLATED)
    return path
