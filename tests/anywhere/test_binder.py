"""Binder's files, installed over the packages that repo2docker puts in every image."""

from tests.anywhere.places import ROOT, Environment

# After repo2docker's environment.yml; mybinder.org has Notebook 7.4.
BASE = [
    "ipywidgets==8.*",
    "jupyter-offlinenotebook==0.3.*",
    "jupyter-resource-usage==1.*",
    "jupyter_server==2.*",
    "jupyterhub==5.*",
    "jupyterlab==4.*",
    "notebook==7.4.*",
]


def test_the_pins_are_the_tested_versions():
    pins, tested = ((ROOT / n).read_text() for n in ("binder/requirements.txt", "constraints.txt"))
    assert set() < {line for line in pins.splitlines() if "==" in line} <= {*tested.splitlines()}


def test_binders_jupyter_stays_and_every_lesson_passes(tmp_path):
    version = (ROOT / "binder/runtime.txt").read_text().strip().removeprefix("python-")
    place = Environment(tmp_path, version)
    place.install(*BASE)
    before = place.versions()
    place.install("-r", "binder/requirements.txt")
    assert before.items() < place.versions().items()
    place.run("python", "-m", "pip", "check")
    place.run("bash", "binder/postBuild", cwd=ROOT)
    assert " passed, 0 failed" in place.run("wavelab", "check")
