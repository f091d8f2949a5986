import os
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest


@pytest.fixture(scope="session")
def installed(tmp_path_factory):
    """The wheel, built and installed outside the checkout: its `command`, `env` and `site`."""
    folder, root = tmp_path_factory.mktemp("wheel"), Path(__file__).parents[1]
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder]
    subprocess.run(build, cwd=root, check=True, capture_output=True)
    site, wheel = folder / "site", next(folder.glob("*.whl"))
    pip = [sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "--target", site]
    subprocess.run([*pip, wheel], check=True, capture_output=True)
    env = os.environ | {"PYTHONPATH": str(site)}
    return SimpleNamespace(command=[str(site / "bin" / "wavelab")], env=env, site=site)
