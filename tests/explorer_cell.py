"""A pytest plugin that gives each notebook one more cell under nbval, to drive its explorers.

nbval never moves a control, and running every lesson a second time would double its cost.
"""

from collections import defaultdict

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


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report(collector):
    report = yield
    if isinstance(collector, IPyNbFile) and report.passed:
        least = 1 if collector.path.name[:2] in ("00", "18") else 2
        cell = nbformat.v4.new_code_cell(DRIVE.format(least=least))
        place = {"name": "explorers", "cell_num": len(report.result)}
        options = defaultdict(bool)
        report.result.append(IPyNbCell.from_parent(collector, cell=cell, options=options, **place))
    return report
