"""A pytest plugin that gives each notebook one more cell under nbval.

It drives the explorers, and holds the checks of a shipped lesson against wrong answers. A last
test has Chromium paint that lesson's explorers. nbval never moves a control, and running every
lesson a second time would double its cost.
"""

import tempfile
import uuid
from collections import defaultdict
from pathlib import Path

import nbformat
import pytest
from nbval.plugin import IPyNbCell, IPyNbFile

from tests.browser import lab, likeness

DRIVE = """
from wavelab.explore.engine import _drive
_reports = [_drive.drive(_explorer) for _explorer in _drive.open_explorers()]
_faults = [(_r["alt"], _r["faults"]) for _r in _reports if _r["faults"]]
assert not _faults, _faults
assert len(_reports) >= {least}, "too few explorers"
"""
HOLD = """
import sys as _sys
_sys.path.insert(0, {root!r})
from tests.lessons.wrong_answers import hold_checks as _hold_checks
from tests.browser.likeness import keep as _keep
_keep(_drive.open_explorers(), {kept!r})
_faults = _hold_checks(globals(), {number!r})
assert not _faults, "\\n".join(_faults)
# After Run All, a learner goes back to a check. Later cells must have left its names alone.
from IPython.utils.capture import capture_output as _capture_output
with _capture_output():
    for _source in {checks!r}:
        exec(_source)
"""
ROOT = Path(__file__).parents[1]


def paint_in_browser(kept):
    lab.require_chromium()
    try:
        with lab.chromium() as browser:
            assert likeness.faults(browser, kept) == []
    finally:
        kept.unlink(missing_ok=True)


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(collector):
    report = yield
    if isinstance(collector, IPyNbFile) and report.passed:
        number, is_shipped = collector.path.name[:2], collector.path.parent == ROOT / "notebooks"
        kept = Path(tempfile.gettempdir(), f"wavelab-scenes-{uuid.uuid4().hex}")
        source = DRIVE.format(least=1 if number in ("00", "26") else 2)
        cells = nbformat.read(collector.path, 4).cells
        checks = [c.source for c in cells if {"check", "solution"} & {*c.metadata.get("tags", ())}]
        if is_shipped:
            source += HOLD.format(root=str(ROOT), number=number, kept=str(kept), checks=checks)
        cell = nbformat.v4.new_code_cell(source)
        place = {"name": "explorers", "cell_num": len(report.result)}
        options = defaultdict(bool)
        report.result.append(IPyNbCell.from_parent(collector, cell=cell, options=options, **place))
        if is_shipped:
            test = {"name": "painted", "callobj": lambda: paint_in_browser(kept)}
            report.result.append(pytest.Function.from_parent(collector, **test))
    return report
