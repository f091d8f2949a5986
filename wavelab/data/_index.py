"""The dates or times that index a pandas Series or DataFrame, read without importing pandas."""

import datetime
from typing import Any

import numpy as np

from wavelab._inputs import Array
from wavelab.data._dates import from_datetimes

_JITTER = 0.02  # of a step, as for the time column of a file


def moments_of(index: Any) -> Array | None:
    """The dates or durations of an index or a column as NumPy's own, or None if it holds none."""
    if str(index.dtype).startswith("period"):
        index = index.to_timestamp()
    if getattr(index, "tz", None) is not None:
        # Days that begin at the same hour are evenly spaced, summer time or not. Hours are in UTC.
        local, utc = np.asarray(index.tz_localize(None)), np.asarray(index.tz_convert(None))
        daily = not np.ptp(local - local.astype("datetime64[D]"))
        return local if daily else utc + (local[0] - utc[0])
    if index.dtype.kind in "mM":
        return np.asarray(index)
    if index.dtype.kind == "O" and all(type(day) is datetime.date for day in index):
        return np.array(list(index), "datetime64[D]")
    return None


def index_times(x: Any) -> tuple[Array, str] | None:
    """The time of each row and its unit, as a file would give them, or None if `x` has none."""
    index: Any = getattr(x, "index", None)
    if not hasattr(index, "dtype") or len(index) < 2 or (moments := moments_of(index)) is None:
        return None
    if np.isnat(moments).any():
        return np.full(len(moments), np.nan), ""
    if moments.dtype.kind == "M":
        return from_datetimes(moments)[:2]
    seconds = moments / np.timedelta64(1, "s")
    step = np.median(np.diff(seconds))
    unit, length = ("s", 1) if step < 59 else ("hour", 3600) if step < 77760 else ("day", 86400)
    return seconds / length, unit


def even_rate(times: Array) -> float | None:
    """The rate of times that rise in even steps, or else None."""
    step = (times[-1] - times[0]) / (len(times) - 1)
    error = np.abs(times - times[0] - step * np.arange(len(times))).max()
    if not (step > 0 and error <= _JITTER * step):
        return None
    # The rate of fewest digits that the times allow: 360, not 360.0014.
    doubt = (2 * error + 4 * np.spacing(np.abs(times).max())) / (times[-1] - times[0])
    rates = (r for n in range(17) for r in (float(f"{1 / step:.{n}e}"), 1 / float(f"{step:.{n}e}")))
    return next((rate for rate in rates if abs(rate * step - 1) <= doubt), float(1 / step))
