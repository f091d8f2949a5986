"""A pytest plugin that gives each notebook one more cell under nbval.

It drives the explorers, and holds the checks of a shipped lesson against wrong answers. nbval
never moves a control, and running every lesson a second time would double its cost.
"""

from collections import defaultdict
from pathlib import Path

import nbformat
import pytest
from nbval.plugin import IPyNbCell, IPyNbFile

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
_faults = _hold_checks(globals(), {number!r})
assert not _faults, "\\n".join(_faults)
"""
ROOT = Path(__file__).parents[1]


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(collector):
    report = yield
    if isinstance(collector, IPyNbFile) and report.passed:
        least = 1 if collector.path.name[:2] in ("00", "26") else 2
        source = DRIVE.format(least=least)
        if collector.path.parent == ROOT / "notebooks":
            source += HOLD.format(root=str(ROOT), number=collector.path.name[:2])
        cell = nbformat.v4.new_code_cell(source)
        place = {"name": "explorers", "cell_num": len(report.result)}
        options = defaultdict(bool)
        report.result.append(IPyNbCell.from_parent(collector, cell=cell, options=options, **place))
    return report
