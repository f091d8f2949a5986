"""Every lesson on CPython at the versions of Pyodide, with no other thread or process."""

from pathlib import Path

from tests.anywhere.places import ROOT, Environment, pyodide_lock, with_dependencies
from wavelab.course.export._lite import FROM_PYODIDE, carried_wheels


def test_every_lesson_runs_on_what_the_site_has(tmp_path):
    lock = pyodide_lock()
    place = Environment(tmp_path, lock["info"]["python"].rpartition(".")[0])
    pins = [f"{k}=={v['version']}" for k, v in with_dependencies(lock, FROM_PYODIDE).items()]
    place.install("--no-deps", *pins, "pexpect", "ptyprocess", *carried_wheels(tmp_path))
    lessons = sorted((ROOT / "notebooks").glob("*.ipynb"))
    said = place.run("python", Path(__file__).with_name("run_alone.py"), *lessons)
    assert said.endswith(f"{len(lessons)} lessons ran\n")
