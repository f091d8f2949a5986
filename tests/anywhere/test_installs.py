"""A wheel and a git address, each installed outside the checkout, open a working course."""

import sys

import pytest

from tests.anywhere.places import ROOT, Environment, run
from tests.browser import lab


@pytest.fixture(scope="module")
def place(tmp_path_factory):
    return Environment(tmp_path_factory.mktemp("outside"))


@pytest.mark.parametrize("way", ["wheel", "git"])
def test_an_install_opens_the_course_with_working_handles(browser, place, tmp_path, way):
    run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path, cwd=ROOT)
    place.run("python", "-m", "pip", "uninstall", "--yes", "wavelab")
    source = next(tmp_path.glob("*.whl")) if way == "wheel" else f"git+{ROOT.as_uri()}"
    place.install("-c", "constraints.txt", source)
    command = [place.bin / "wavelab", "start", tmp_path / "lessons"]
    with lab.serve(tmp_path / "lessons", command, env={"PYTHONPATH": ""}) as server:
        notebook = server.open(browser, "01-haar-sweeps.ipynb")
        notebook.run_all()
        lab.drag_a_sample_of_lesson_01(notebook.reveal(lab.samples_of_lesson_01(notebook.page)))
        notebook.close()
