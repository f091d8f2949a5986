import pytest

from tests.browser import lab


@pytest.fixture(scope="module")
def browser():
    lab.require_chromium()
    with lab.chromium() as running:
        yield running


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory):
    with lab.serve(tmp_path_factory.mktemp("lessons")) as running:
        yield running
