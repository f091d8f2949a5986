"""Fixtures for the tests that build whole environments. They need PyPI, and ``npm ci``."""

import pytest

from tests.browser import lab


@pytest.fixture(scope="module")
def browser():
    lab.require_chromium()
    with lab.chromium() as opened:
        yield opened


collect_ignore = ["run_alone.py"]  # a script, which forbids threads and subprocesses once imported
