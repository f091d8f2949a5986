"""Dates and times of day in their usual spellings, as positions on a time axis."""

import datetime
import re

import numpy as np

from wavelab._inputs import Array
from wavelab.data._limits import ChoiceError
from wavelab.data._missing import MISSING

_DAY = 86400.0
_EPOCH = datetime.date(1970, 1, 1)
# Spelled out because the standard library's names follow the locale.
_MONTHS = "january february march april may june july august september october november december"
_WEEKDAYS = "monday tuesday wednesday thursday friday saturday sunday"
MONTH = {name[:n]: i for i, name in enumerate(_MONTHS.split(), 1) for n in (3, 4, 9)}
_FILLER = {name[:n] for name in _WEEKDAYS.split() for n in (3, 9)}
_FILLER |= {"t", "st", "nd", "rd", "th", "of", "at", "年", "月", "日"}
_CLOCK = re.compile(
    r"(?<![\d:])(\d+):([0-5]\d)(?::([0-6]\d))?([.,]\d+)?\s*(?:([ap])\.?m\.?)?"
    r"\s*(?:z|utc|gmt|[a-z]{1,3}[ds]?t)?(?:([+-])(\d\d?):?(\d\d)?)?$",
    re.I,
)
_COMPACT = re.compile(r"^(\d{4})(\d\d)(\d\d)[T_ ]?(\d\d)(\d\d)(\d\d)?(?=Z?$)", re.M)
_WITHIN_HOUR = re.compile(rb"[^:]*\d:(\d\d(?::\d\d(?:[.,]\d+)?)?)(?![\d.,:])")


def _day(text: str, dayfirst: bool) -> float:
    """Seconds from 1970 to the start of this date, or NaN if it is not one."""
    if not text:
        return 0.0
    text = re.sub(r"^(\d{4})(\d\d)(\d\d)?(?!\d)", r"\1-\2-\3", text.lower())
    text = re.sub(r"q([1-4])", lambda q: f" {_MONTHS.split()[3 * int(q[1]) - 3]} ", text)
    words = [word for word in re.findall(r"[^\W\d_]+", text) if word not in _FILLER]
    fields = re.findall(r"\d+", text)
    if len(words) > 1 or not MONTH.keys() >= set(words) or max(map(len, fields), default=9) > 4:
        return np.nan
    if not words and not re.match(r"\D*\d+(?:[-/年]\d|\. ?\d+\. ?\d)", text):
        return np.nan
    year_first, year = len(fields[0]) == 4, "2000"  # a leap year, for dates that give none
    if year_first:
        year = fields.pop(0)
    elif len(fields[-1]) == 4 or len(fields + words) == 3 or re.match(r"[a-z]+-\d\d$", text):
        year = fields.pop()
    if dayfirst and not year_first and not words:
        fields.reverse()
    month, day = [*(MONTH[word] for word in words), *map(int, fields), 1][:2]
    if len(year) not in (2, 4) or len(fields + words) > 2:
        return np.nan
    century = 0 if len(year) == 4 else 1900 if int(year) > 68 else 2000
    try:
        return (datetime.date(century + int(year), month, day) - _EPOCH).days * _DAY
    except ValueError:
        return np.nan


def _split(cell: str) -> tuple[str, float, float]:
    """The date as written, the seconds since its midnight, and the zone's lead over UTC."""
    found = _CLOCK.search(cell)
    if not found:
        return cell, 0.0, 0.0
    hour, minute, second, fraction, half, sign, zone_hour, zone_minute = found.groups()
    if fraction and not second:  # a stopwatch: minutes and seconds
        hour, minute, second = 0, hour, minute
    hours = int(hour) % 12 + 12 * (half in "pP") if half else int(hour)
    clock = 3600.0 * hours + 60 * int(minute) + int(second or 0)
    if fraction:
        clock += float("." + fraction[1:])
    zone = 3600 * int(sign + zone_hour) + 60 * int(sign + (zone_minute or "0")) if sign else 0
    return cell[: found.start()].strip(), clock, zone


def is_date(cell: str) -> bool:
    """Whether a cell that is not empty is a date, a time of day, or both."""
    written = _split(_expand(cell[:80]))[0]
    return not (np.isnan(_day(written, True)) and np.isnan(_day(written, False)))


def _expand(text: str) -> str:
    return _COMPACT.sub(lambda m: "{}-{}-{} {}:{}:{}".format(*m.groups("00")), text)


def _by_the_hour(cells: Array) -> tuple[Array, Array]:
    """The cells with their minutes and seconds made zero, and the seconds that were taken out.

    Runs of rows are then alike, and each run is read once.
    """
    if not (found := _WITHIN_HOUR.match(cells[0])):
        return cells, np.zeros(len(cells))
    letters = cells.astype(f"S{cells.itemsize + 1}").view(np.uint8).reshape(len(cells), -1)
    start, end = found.span(1)
    fits = (letters == ord(":")).argmax(axis=1) == start - 1
    fits &= ~np.isin(letters[:, end], list(b"0123456789.,:"))
    seconds = np.zeros(len(cells))
    worth = [600, 60, 0, 10, 1, 0, *10.0 ** -np.arange(1, end - start)]
    places = [(i, each) for i, each in zip(range(start, end), worth, strict=False)]
    for i, each in places:
        digit = letters[:, i] - ord("0")
        fits &= digit < (6 if each in (600, 10) else 10) if each else digit == digit[0]
        seconds += each * digit.astype(float)
    for i in (i for i, each in places if each):
        letters[fits, i] = ord("0")
    return letters.view(f"S{letters.shape[1]}").ravel(), np.where(fits, seconds, 0)


def read_dates(text: str, rows: Array, dayfirst: bool | None) -> tuple[Array, str, str]:
    """The times of a column, one to a line; their unit; and what time 0 is, if it matters."""
    lines = (text if ":" in text[:30] else _expand(text)).encode().split(b"\n")
    written = np.array(lines, f"S{min(max(map(len, lines)) + 1, 80)}")
    del lines
    hours, seconds = _by_the_hour(written)
    is_new = np.append(True, hours[1:] != hours[:-1])
    runs = [cell.decode(errors="replace") for cell in hours[is_new].tolist()]
    dates: dict[str, int] = {}
    parts = ((dates.setdefault(d, len(dates)), c, z) for d, c, z in map(_split, runs))
    run = np.cumsum(is_new) - 1
    which, clock, zone = np.fromiter(parts, (float, 3), len(runs))[run].T
    known, clock = np.array([cell.lower() not in MISSING for cell in runs])[run], clock + seconds
    if not known.any():
        raise ChoiceError("no row has a time.", {"ignore the times": {"time": False}})

    def cell(row: int | np.integer) -> str:
        return str(written[row].decode(errors="replace"))

    if np.ptp(clock[known]):  # days that all begin at midnight are evenly spaced, summer or not
        clock = clock - (zone - zone[known][0])
    if set(dates) <= MISSING:  # no dates: a clock that falls back by half a day has passed midnight
        steps = np.diff(clock[known], prepend=clock[known][0])
        if clock.max() < _DAY:
            clock[known] -= _DAY * np.cumsum(np.round(steps / _DAY))
        return _on_axis(np.zeros(len(run)), np.where(known, clock, np.nan), dated=False)

    first = cell(np.argmax(known))
    if dayfirst is None and re.match(r"\d\d-\d\d-\d\d(?!\d)", first):
        raise _order_error(f"{first} in row {rows[np.argmax(known)]} may even begin with its year.")
    orders = [dayfirst] if dayfirst is not None else [True] if re.match(r"\d+\.", first) else None
    readings, faults = [], []
    for order in orders or [True, False]:
        days = np.array([_day(date, order) for date in dates])[which.astype(int)]
        if (bad := known & np.isnan(days)).any():
            faults.append(int(np.argmax(bad)))
        else:
            readings.append(_on_axis(np.where(known, days, np.nan), clock))
            if re.match(r"\d{4}", first):  # after a year, there is only one order
                break
    if not readings:
        raise ValueError(
            f"row {rows[max(faults)]} holds {cell(max(faults))[:40]!r}, which is not a date like "
            "those above it. Correct it, or begin the row with #."
        )
    if len(readings) == 2 and not np.array_equal(readings[0][0], readings[1][0], equal_nan=True):
        readings = [each for each in readings if _is_even(each[0][known])]
        if len(readings) != 1:
            at = next(i for i in np.flatnonzero(known) if _two_ways(_split(cell(i))[0]))
            raise _order_error(f"{cell(at)} in row {rows[at]} may begin with its day or month.")
    elif len(readings) == 2 and readings[0][2] != readings[1][2]:
        return readings[0][0], readings[0][1], ""  # the same times, from an uncertain day
    return readings[0]


def _two_ways(text: str) -> bool:
    return _day(text, True) != _day(text, False)


def _is_even(times: Array) -> bool:
    return len(times) > 2 and np.allclose(np.diff(times), times[1] - times[0], atol=0)


def _order_error(cause: str) -> ChoiceError:
    choices = {"03/04 is 3 April": {"dayfirst": True}, "03/04 is 4 March": {"dayfirst": False}}
    return ChoiceError(f"the dates are ambiguous: {cause}", choices)


def from_datetimes(moments: Array) -> tuple[Array, str, str]:
    """As `read_dates`, for NumPy's own dates."""
    days, second = moments.astype("datetime64[D]"), np.timedelta64(1, "s")
    return _on_axis((days - np.datetime64(_EPOCH)) / second, (moments - days) / second)


def _on_axis(days: Array, clock: Array, dated: bool = True) -> tuple[Array, str, str]:
    """Count in the unit that suits the step: seconds, hours, days or calendar years."""
    midnight = np.nanmin(days)
    seconds = days - midnight + clock
    known = np.isfinite(seconds)
    steps = np.diff(np.sort(seconds[known], kind="stable"))
    steps = steps[steps > 0]
    step = np.median(steps) if steps.size else _DAY
    first = np.datetime64(int(midnight), "s")
    if step < 59:
        zero = np.nanmin(seconds)
        origin = str(first + np.timedelta64(int(zero), "s")).replace("T", " ")
        return seconds - zero, "s", origin if dated else origin[11:]
    if step < 7 * _DAY:
        unit, length = ("hour", 3600) if step < 0.9 * _DAY else ("day", _DAY)
        return seconds / length, unit, f"{str(first)[:10]} 00:00" if dated else ""
    dates = np.where(known, days, midnight).astype("int64").astype("datetime64[s]")
    months = dates.astype("datetime64[M]")
    if step > 28 * _DAY and np.ptp(dates - months) < np.timedelta64(4, "D"):
        return np.where(known, 1970 + months.astype(int) / 12, np.nan), "year", ""
    year = first.astype("datetime64[Y]")
    return (
        1970 + year.astype(int) + (seconds + (first - year).astype(int)) / _DAY / 365.25,
        "year",
        "",
    )
