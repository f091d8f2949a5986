"""The ways in: the installed wheel, and Binder's files."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

from tests.browser import lab

ROOT = Path(__file__).parents[2]


def land_on_lesson_00(browser, address):
    page = browser.new_page()
    page.set_default_timeout(60_000)
    page.goto(address)
    page.get_by_role("heading", name="0 · Start here").wait_for()
    return lab.Notebook(page)


def test_the_installed_command_opens_lesson_00_behind_a_token(browser, installed, tmp_path):
    home = {"HOME": str(tmp_path), "USERPROFILE": str(tmp_path), "PYTHONPATH": str(installed.site)}
    folder = tmp_path / "wavelab-lessons"
    with lab.serve(folder, installed.command, env=home) as server:
        lessons = sorted(path.name for path in folder.glob("*.ipynb"))
        assert lessons == sorted(path.name for path in (ROOT / "notebooks").glob("*.ipynb"))
        notebook = land_on_lesson_00(browser, f"{server.url}/?token={server.token}")
        notebook.run_all()
        box = notebook.reveal(notebook.page.locator(lab.EXPLORER, has_text="numbers kept"))
        assert notebook.press(box, "ArrowRight") is not None
        notebook.close()

        assert browser.new_page().request.get(f"{server.url}/api/contents").status == 403
        sockets = [s for child in psutil.Process().children() for s in child.net_connections()]
        hosts = {s.laddr.ip for s in sockets if server.url.endswith(f":{s.laddr.port}")}
        assert hosts and hosts <= {"127.0.0.1", "::1"}


@pytest.mark.skipif(os.name == "nt", reason="postBuild is a shell script")
def test_binder_opens_at_lesson_00(browser, tmp_path):
    shutil.copytree(ROOT / "notebooks", tmp_path / "notebooks")
    env = {"JUPYTER_CONFIG_DIR": str(tmp_path / "config")}
    path = {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    subprocess.run(["bash", "binder/postBuild"], cwd=ROOT, env=os.environ | env | path, check=True)
    command = [
        sys.executable,
        "-m",
        "jupyterlab",
        f"--ServerApp.root_dir={tmp_path}",
        "--allow-root",
    ]
    with lab.serve(tmp_path, command, env=env) as server:
        land_on_lesson_00(browser, f"{server.url}/lab?token={server.token}").page.close()
