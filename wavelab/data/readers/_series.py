"""From columns to a signal: which one is time, which the values, and what to do about gaps."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from wavelab._inputs import Array
from wavelab.data._dates import from_datetimes, read_dates
from wavelab.data._limits import ChoiceError, remark
from wavelab.data._signal import Signal, fill_gaps
from wavelab.data.readers._grid import place_on_grid
from wavelab.data.readers._numbers import read_numbers
from wavelab.data.readers._table import Column, Table, pick

_TIME = (
    "time|times|timestamp|datetime|date|epoch|zeit|datum|temps|tiempo|tempo|tijd|fecha|время|时间"
)
_COUNTER = "|#|n|no|nr|id|index|row|sample|unnamed: 0"
# Each unit's spellings, the unit that the signal is given, and how many of the first make one.
_UNITS = {
    "s|secs?|seconds?": ("s", 1),
    "ms|msec|millis|milliseconds?": ("s", 1e3),
    "[uµμ]s|micros|microseconds?": ("s", 1e6),
    "ns|nanoseconds?": ("s", 1e9),
    "mins?|minutes?": ("minute", 1),
    "h|hrs?|hours?": ("hour", 1),
    "d|days?": ("day", 1),
    "weeks?": ("week", 1),
    "months?": ("month", 1),
    "yr|years?|jahr|année|año": ("year", 1),
}
_NO_TIME = {"there is no time column": {"time": False}}
_PLACEHOLDERS = (-99.9, -99.99, -999, -999.9, -999.99, -9999, -99999)


@dataclass(frozen=True)
class Request:
    """The arguments of `load` that bear on a table."""

    column: Any = None
    time: Any = None
    gaps: str = "refuse"
    resample: bool = False
    decimal: str | None = None
    dayfirst: bool | None = None


def _words(column: Column) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", column.name)
    return re.findall(r"[^\W\d_]+", spaced.lower())


def _time_unit(column: Column) -> tuple[str, float]:
    for word in [column.unit.lower(), *_words(column)[::-1]]:
        for spellings, unit in _UNITS.items():
            if re.fullmatch(spellings, word):
                return unit
    return column.unit, 1


def _glimpse(column: Column) -> Array:
    """The column's numbers, roughly read: enough to see whether they run like a clock."""
    if not isinstance(column.cells, str):
        return column.cells.real.astype(float)
    cells = column.cells[:100_000].replace(",", ".").split("\n")[:2000]
    return np.array([c for c in cells if re.fullmatch(r"-?\d+\.?\d*(?:[eE][+-]?\d+)?", c)], float)


def _claim(column: Column, first: bool) -> int:
    """How strong a claim the column has to be the time: 0 for none, 1 for a mere row count."""
    if column.kind != "number":
        return 0 if column.kind == "word" else 5 if _varies(column) else 2
    words, steps = _words(column), np.diff(_glimpse(column))
    onward = max(np.mean(steps > 0), np.mean(steps < 0)) if steps.size else 0
    timely = any(re.fullmatch(_TIME, word) for word in words)
    by_unit = len(words) == 1 and len(words[0]) > 1 and _time_unit(Column("", "", words[0]))[0]
    if onward > 0.7 and (timely or by_unit or words[:1] == ["t"] or (first and column.unit == "s")):
        return 4 if column.name != "T" or first else 0
    if re.fullmatch(_TIME, column.name.lower()) or (first and column.name == "t"):
        return 3
    if not first or onward < 1:
        return 0
    if re.fullmatch(_COUNTER, column.name.lower()) and np.median(abs(steps)) == 1:
        return 1
    regular = np.mean(np.isclose(steps, np.median(steps), rtol=0.02, atol=0)) > 0.6
    long = len(steps) >= 7
    return 3 if (regular and long if column.name else regular or long) else 0


def _varies(column: Column) -> bool:
    return not isinstance(column.cells, str) or len(set(column.cells.split("\n", 2000)[:2000])) > 1


def _calendar(columns: list[Column]) -> tuple[list[Column], Column] | None:
    """The columns that spell one date between them (date and time; year and month), joined."""
    written = [column for column in columns if isinstance(column.cells, str)]
    named = {column.name.lower(): column for column in written}
    dates = [column for column in written if column.kind == "date"]
    clocks = [column for column in dates if re.match(r"\s*\d+:", column.cells)]
    days = [column for column in dates if ":" not in column.cells]
    parts, form = days[:1] + clocks[:1], "{} {}"
    if days and not clocks and "hour" in named:
        parts, form = [days[0], named["hour"]], "{} {}:00"
    elif not days and len(dates) == len(clocks):
        keys = ["year", "month", "day", "hour", "minute"]
        count = next((i for i, key in enumerate(keys) if key not in named), len(keys))
        parts = [named[key] for key in keys[:count]]
        form = "".join(["{}", "-{}", "-{}", " {}:", "{:0>2}"][:count]) + "00" * (count == 4)
    if len(parts) < 2:
        return None
    rows = zip(*(part.cells.split("\n") for part in parts), strict=True)
    return parts, Column("\n".join(form.format(*r) if all(r) else "" for r in rows), "date", "date")


def _numbers(column: Column, table: Table, request: Request) -> tuple[Array, str]:
    if not isinstance(column.cells, str):
        return column.cells, column.unit
    name = column.name or "the values"
    values, symbol = read_numbers(column.cells, table.rows, name, request.decimal, table.decimal)
    return values, column.unit or symbol


def _is_packed(column: Column) -> bool:
    """Whether the numbers are dates without their dashes, such as 20240131 or 202401."""
    day = r"(?:[0-3]\d(?:\d{4}|\d{6})?)" + "?" * (column.name.lower() in ("date", "month"))
    cells = column.cells.split("\n", 200)[:200]
    return all(re.fullmatch(rf"(?:1[89]|20)\d\d(?:0[1-9]|1[012]){day}|", cell) for cell in cells)


def _times(column: Column, table: Table, request: Request) -> tuple[Array, str, str]:
    """The times of the rows, their unit, and what time 0 is if that needs saying."""
    if not isinstance(column.cells, str):
        if column.kind == "date":
            return from_datetimes(column.cells)
    elif column.kind != "number" or _is_packed(column):
        return read_dates(column.cells, table.rows, request.dayfirst)
    times = _numbers(column, table, request)[0].astype(float)
    unit, per = _time_unit(column)
    earliest = np.fmin.reduce(times)
    for scale in (1, 1e3, 1e6, 1e9):  # Unix time, from 2001 to 2036, in seconds or their parts
        if 1e9 < earliest / scale < 2.1e9 and (not unit or (unit, per) == ("s", scale)):
            zero = str(np.datetime64(int(earliest / scale), "s")).replace("T", " ")
            return (times - earliest) / scale, "s", f"{zero} UTC"
    return times / per, unit or ("day" if _words(column) == ["date"] and earliest > 1e4 else ""), ""


def _roles(columns: list[Column], request: Request) -> tuple[Column, Column | None]:
    """The column of values, and that of their times if there is one."""
    names = [[c.name, *c.headings, f"{c.name} ({c.unit})"] for c in columns]
    usable = [i for i, column in enumerate(columns) if column.kind != "word"]
    claims = [0] * len(columns)
    clock = None
    if request.time is None:
        for i in usable:
            first = all(claims[j] == 1 for j in usable[:2] if j < i) and i in usable[:2]
            claims[i] = _claim(columns[i], first and i != usable[-1])
        clock = columns[int(np.argmax(claims))] if any(claims) else None
        if joined := _calendar(columns):
            clock = joined[1]
            for part in joined[0]:
                claims[columns.index(part)] = 5
    elif request.time is not False:
        at = pick(names, request.time, usable, "time")
        clock, claims[at] = columns[at], 5

    offered = [i for i in usable if columns[i].kind == "number" and not claims[i]]
    if not offered and request.column is None:
        raise ChoiceError("the file has times, but no column of numbers beside them.", _NO_TIME)
    at = pick(names, request.column, offered, "column")
    if claims[at] and (columns[at] is clock or claims[at] == 5):
        cures = {str(key): {"column": key} for key in (columns[i].name or i for i in offered)}
        raise ChoiceError(f"column {request.column!r} holds the times.", cures | _NO_TIME)

    for column in columns if clock is None and request.time is None else ():
        if column.kind == "word" and re.fullmatch(_TIME, column.name.lower()):
            example = column.cells.strip().partition("\n")[0][:40]
            raise ChoiceError(
                f"{column.name!r} holds {example!r}, which is no known spelling of a time. "
                "Write times as numbers, or as 2024-01-31 13:00.",
                {"take the rows as evenly spaced": {"time": False}},
            )
    return columns[at], clock


def series(table: Table, request: Request) -> Signal:
    """The signal in one column of a table, on the axis of its time column."""
    column, clock = _roles(table.columns, request)
    values, unit = _numbers(column, table, request)
    name, rows, notes, alone = column.name, table.rows, table.notes, len(table.columns) == 1
    if clock is None and (empty := table.empty_rows):
        if alone and request.gaps != "refuse":  # here a row is a cell
            places = np.searchsorted(rows, empty)
            values, rows = np.insert(values, places, np.nan), np.insert(rows, places, empty)
        else:
            cure = "pass gaps='fill'" if alone else "write NA there"
            remark(f"empty row {empty[0]} is skipped ({len(empty)} in all). For a gap, {cure}.")
    bad = ~np.isfinite(values)
    if bad.all():
        raise ValueError(f"{name or 'the column'!r} holds no numbers. Choose another column.")
    if bad.any() and request.gaps == "refuse":
        raise ChoiceError(
            f"row {rows[np.argmax(bad)]} of {name or 'the values'!r} has no value "
            f"({bad.sum()} in all).",
            {"bridge each gap with a straight line": {"gaps": "fill"}}
            | ({"close the gaps up": {"gaps": "drop"}} if clock is None else {}),
        )
    if (lowest := np.fmin.reduce(values.real)) in _PLACEHOLDERS and np.median(
        values[~bad].real
    ) > -50:
        row = rows[np.argmax(values == lowest)]
        remark(f"row {row} holds {lowest:g}, which often stands for a gap. If so, write NA there.")
    if bad.any():
        values = np.where(bad, np.nan, values)

    fs, start, time_unit = 1.0, 0.0, ""
    if request.gaps == "drop":
        if clock is not None and bad.any():
            raise ChoiceError("closing the gaps up would make the times untrue.", _NO_TIME)
        values = values[~bad]
        notes += [f"Gaps closed up: {bad.sum()}."] * bool(bad.any())
    if clock is not None:
        times, time_unit, zero = _times(clock, table, request)
        notes += [f"Time 0 is {zero}."] * bool(zero)
        values, fs, start = place_on_grid(
            values, times, rows, request.gaps, request.resample, notes
        )
    if request.gaps == "fill" and (count := np.isnan(values).sum()):
        values = fill_gaps(values)
        notes.append(f"Gaps filled: {count}.")
    return Signal(values, fs, name or "signal", unit, time_unit, start, " ".join(notes))
