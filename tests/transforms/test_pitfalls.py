"""Every awkward input, on every public function of wavelets/ and transforms/ that takes one."""

import pytest

import wavelab as wl
from tests.pitfalls import Subject, cases, check

SUBJECTS = [
    Subject("wavedec", lambda x: wl.wavedec(x, "db2").to_array(), linear=True),
    Subject("wavedec2", lambda x: wl.wavedec2(x, "db2").to_array(), (12, 10), linear=True),
    Subject("cwt", lambda x: wl.cwt(x).coefficients, linear=True),
]


@pytest.mark.parametrize(("subject", "row"), cases(SUBJECTS))
def test_pitfall(subject, row):
    check(subject, row)
