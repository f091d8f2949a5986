"""The inputs that trip up wavelet libraries, as one table to try on every function.

Describe each function as a `Subject`, and then::

    @pytest.mark.parametrize(("subject", "row"), cases(SUBJECTS))
    def test_pitfall(subject, row):
        check(subject, row)

Under every row a warning is an error, and the input must come back unchanged. For single
arguments, such as a level or a rate, `arguments` and `check_argument` do the same.
"""

import copy
import re
import warnings
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

import numpy as np
import pandas as pd
import pytest

import wavelab as wl


@dataclass
class Subject:
    """A function of one array, and what it promises."""

    name: str
    call: Callable  # from the array to an array of numbers that shows what the function found
    shape: tuple = (32,)  # of a good input
    real: bool = False  # complex values are refused
    linear: bool = False  # so the result for complex values follows from that for real ones
    single: bool = True  # float32 gives float32
    skip: tuple = ()  # the rows that cannot touch it, such as "column" if it takes any shape
    refuses: dict = field(default_factory=dict)  # row -> pattern of the error that it gives instead

    def sample(self, shape=None):
        """Whole numbers from 1 to 250, which every type can hold and uint8 cannot add."""
        return np.random.default_rng(0).integers(1, 251, shape or self.shape).astype(float)

    def __call__(self, x):
        before = copy.deepcopy(x)
        try:
            return np.asarray(self.call(x))
        finally:
            np.testing.assert_equal(np.asarray(x), np.asarray(before), "the input was changed")
            assert np.array_equal(np.ma.getmask(x), np.ma.getmask(before))


def refused(call, pattern):
    """Assert that `call()` raises an error with this pattern, whose second sentence is a cure."""
    with pytest.raises((ValueError, TypeError), match=pattern) as caught:
        call()
    assert re.search(r"[.?] [A-Z]", str(caught.value)), f"no cure in: {caught.value}"


def _close(found, expected, tolerance=1e-12):
    size = np.abs(expected[np.isfinite(expected)]).max(initial=0)
    np.testing.assert_allclose(found, expected, rtol=0, atol=tolerance * size, strict=False)


def _same(disguise, subject):
    given = disguise(subject.sample())
    _close(subject(given), subject(np.array(given, dtype=float, order="C")))


def _read_only(x):
    x.setflags(write=False)
    return x


def _left_writable(subject):
    subject(x := subject.sample())
    assert x.flags.writeable


def _float32(subject):
    found = subject(subject.sample().astype(np.float32))
    assert not subject.single or found.dtype in (np.float32, np.complex64)
    _close(found, subject(subject.sample()), 1e-4)


def _complex(subject):
    x, y = subject.sample(), np.flip(subject.sample())
    if subject.real:
        refused(lambda: subject(x + 1j * y), "complex")
    elif subject.linear:
        _close(subject(x + 1j * y), subject(x) + 1j * subject(y), 1e-9)
    else:
        assert np.isfinite(subject(x + 1j * y)).all()


def _gap(value, word, subject):
    x = np.ma.array(subject.sample()) if value is np.ma.masked else subject.sample()
    first = (1,) * x.ndim
    x[first] = x[(-1,) * x.ndim] = value
    refused(lambda: subject(x), rf"{', '.join(map(str, first))}[\])]? is {word}")


def _bad(spoil, pattern, subject):
    refused(lambda: subject(spoil(subject)), pattern)


def _short(n, subject):
    """A short input is either computed, or refused with its length and a cure."""
    x = subject.sample((n,) * len(subject.shape))
    try:
        assert not np.isnan(subject(x)).any()
    except ValueError:
        refused(lambda: subject(x), rf"\b{n}\b")


SAME_AS_PLAIN = {
    "list": lambda x: x.tolist(),
    "read-only": _read_only,
    "strided": lambda x: np.repeat(x, 2, axis=-1)[..., ::-2],
    "fortran": np.asfortranarray,
    "big-endian": lambda x: x.astype(">f8"),
    "pandas": lambda x: (pd.Series if x.ndim == 1 else pd.DataFrame)(x) if x.ndim < 3 else x,
    "booleans": lambda x: x > 125,
    "uint8": lambda x: x.astype(np.uint8),
    "int16": lambda x: np.where(x > 125, 32767, -32768).astype(np.int16),
    "nothing masked": lambda x: np.ma.array(x, mask=False),
    "Signal": wl.data.Signal,
}

ROWS = {
    **{name: partial(_same, disguise) for name, disguise in SAME_AS_PLAIN.items()},
    "left writable": _left_writable,
    "float32": _float32,
    "complex": _complex,
    "NaN": partial(_gap, np.nan, "NaN"),
    "infinity": partial(_gap, -np.inf, "infinite"),
    "masked": partial(_gap, np.ma.masked, "masked"),
    "empty": partial(_bad, lambda s: np.empty((0,) * len(s.shape)), "empty"),
    "text": partial(_bad, lambda s: s.sample().astype(str), "text"),
    "column": partial(_bad, lambda s: s.sample((64, 1)), "ax[ie]s"),
    "photograph": partial(_bad, lambda s: s.sample((64, 64, 3)), "ax[ie]s"),
    **{f"length {n}": partial(_short, n) for n in (1, 2, 3, 5)},
}


def cases(subjects):
    """Every pair of a subject and a row that can touch it, for `pytest.mark.parametrize`."""
    assert all({*subject.skip, *subject.refuses} <= ROWS.keys() for subject in subjects)
    return [
        pytest.param(subject, row, id=f"{subject.name}-{row}")
        for subject in subjects
        for row in ROWS
        if row not in subject.skip
    ]


def check(subject, row):
    """Try one row on one subject."""
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        if row in subject.refuses:
            refused(lambda: ROWS[row](subject), subject.refuses[row])
        else:
            ROWS[row](subject)


# What each kind of single argument must refuse, for `check_argument`.
WHOLE = (2.5, 2.0, True, "2", np.nan, [1, 2.5])
COUNT = (*WHOLE, -1)
REAL = (np.nan, np.inf, True, "1", 1j, [1, 2])
POSITIVE = (*REAL, 0, -1)
SWITCH = ("no", None, 2, 0.5)
NAME = ("nonsense", "", 2.5, ["nonsense"])


def check_argument(call, keyword, values):
    """Assert that a good call is refused, with a cure, once this keyword has one of the values."""
    call()
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        for value in values:
            refused(partial(call, **{keyword: value}), r"\w")


def arguments(table):
    """Parameters for `check_argument`, from rows (function, good arguments, bad ones)."""
    return [
        pytest.param(partial(f, **good), key, values, id=f"{f.__qualname__}-{key}")
        for f, good, bad in table
        for key, values in bad.items()
    ]
