import os

import pytest

from tests.browser import lab


@pytest.fixture(scope="module")
def browser():
    if lab.find_chromium() is None:
        reason = "Chromium is not on PATH. Install it, or name it in WAVELAB_CHROMIUM."
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    with lab.chromium() as running:
        yield running


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory):
    with lab.serve(tmp_path_factory.mktemp("lessons")) as running:
        yield running
