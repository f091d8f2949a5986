"""A sample of lessons among Colab's versions, where an exported install cell brings wavelab."""

import shutil
import sys
from pathlib import Path

import nbformat

from tests.anywhere.places import ROOT, Environment, run

UPLOAD = """
import wavelab as wl
bench = wl.explore.workbench()
about = {"name": "mine.csv", "type": "", "size": 0, "lastModified": 0}
upload = bench._chooser.upload
upload.set_state({"metadata": [about], "data": [memoryview(b"1\\n2\\n" * 20)], "_counter": 1})
assert len(bench.result) == len(wl.data.load(upload)) == 40
"""


def test_the_install_cell_replaces_nothing_and_the_lessons_run(tmp_path):
    place = Environment(tmp_path, "3.13")
    place.install("-r", Path(__file__).with_name("colab.txt"))
    before, mine = place.versions(), tmp_path / "mine"
    mine.mkdir()
    for lesson in (ROOT / "notebooks").glob("*.ipynb"):
        if lesson.name[:2] in ("00", "01", "05", "12", "26", "28"):
            shutil.copy(lesson, mine)
    run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path, cwd=ROOT)
    options = ["--from", mine, "--out", tmp_path / "out", "--install", *tmp_path.glob("*.whl")]
    run(sys.executable, "-m", "wavelab", "export", "student", *options)

    first = tmp_path / "out/00-start-here.ipynb"
    place.run("jupyter", "execute", "--inplace", first)
    assert before.items() < place.versions().items()
    shown = [o.get("data", {}) for c in nbformat.read(first, 4).cells for o in c.get("outputs", ())]
    assert any({"image/png", "application/vnd.jupyter.widget-view+json"} <= {*d} for d in shown)
    assert "6 passed, 0 failed" in place.run("wavelab", "check", mine)
    place.run("python", "-c", UPLOAD)
