"""Which column of a table holds the values, and which one or ones their times."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from operator import eq
from typing import Any

import numpy as np

from wavelab._inputs import Array
from wavelab.data._dates import MONTH
from wavelab.data._limits import ChoiceError
from wavelab.data.readers._settings import unit_of_time
from wavelab.data.readers._table import Column, pick

_TIME = (
    "time|times|timestamp|datetime|date|epoch|zeit|datum|temps|tiempo|tempo|tijd|fecha|время|时间"
)
_COUNTER = "|#|n|no|nr|id|index|row|sample|unnamed: 0"
NO_TIME = {"there is no time column": {"time": False}}
# The parts of a date after its year: their names, the names that may mean else, and their range.
_PARTS = [
    ("month|mon", "|m|mm|mo|mn", 1, 12),
    ("day", "|d|dd|dy|da", 1, 31),
    ("hour", "|h|hh|hr", 0, 24),
    ("minute", "|m|mm|mi|mn|min", 0, 59),
    ("second", "|s|ss|sec", 0, 60),
]


@dataclass(frozen=True)
class Request:
    """The arguments of `load` that bear on a table."""

    column: Any = None
    time: Any = None
    gaps: str = "refuse"
    resample: bool = False
    decimal: str | None = None
    dayfirst: bool | None = None
    missing: Sequence[str | float] = ()
    has_rate: bool = False


def words_of(column: Column) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", column.name)
    return re.findall(r"[^\W\d_]+", spaced.lower())


def time_unit_of(column: Column) -> tuple[str, float]:
    for word in [column.unit.lower(), *words_of(column)[::-1]]:
        if unit := unit_of_time(word):
            return unit
    return column.unit, 1


def _glimpse(column: Column) -> Array:
    """The column's numbers, roughly read: enough to see whether they run like a clock."""
    if not isinstance(column.cells, str):
        return column.cells[:2000].real.astype(float)
    cells = column.cells[:100_000].replace(",", ".").split("\n")[:2000]
    return np.array([c for c in cells if re.fullmatch(r"-?\d+\.?\d*(?:[eE][+-]?\d+)?", c)], float)


def _claim(column: Column, first: bool) -> int:
    """How strong a claim the column has to be the time: 0 for none, 1 for a mere row count."""
    if column.kind != "number":
        return 0 if column.kind == "word" else 5 if _varies(column) else 2
    words, numbers = words_of(column), _glimpse(column)
    steps = np.diff(numbers[np.isfinite(numbers)])
    onward = max(np.mean(steps > 0), np.mean(steps < 0)) if steps.size else 0
    timely = any(re.fullmatch(_TIME, word) for word in words)
    by_unit = len(words) == 1 and len(words[0]) > 1 and unit_of_time(words[0])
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


def _whole_numbers(column: Column, low: int, high: int) -> bool:
    cells = column.written(2000) if column.kind == "number" else [""]
    return all(re.fullmatch(r"\d{1,4}", cell) and low <= int(cell) <= high for cell in cells)


def _is_year(column: Column) -> bool:
    short = re.fullmatch("|y|yy|yyyy|yr", column.name.lower().lstrip("#"))
    return column.name.lower() == "year" or bool(short and _whole_numbers(column, 1600, 2200))


def _date_parts(columns: list[Column]) -> list[Column]:
    """A year and what follows it. A short name, or none, counts only where the date repeats."""
    parts = [column for column in columns if column.kind != "date" and _is_year(column)][:1]
    for names, short, low, high in _PARTS if parts else ():
        others = [column for column in columns if column not in parts and column.kind != "date"]
        found = [column for column in others if re.fullmatch(names, column.name.lower())]
        dates = [*zip(*(part.written(2000) for part in parts), strict=True)]
        if not found and sum(map(eq, dates, dates[1:])) >= len(dates) / 3:
            after = columns[columns.index(parts[-1]) + 1 :][:1]
            found = [c for c in others if c.name or c in after]
            found = [c for c in found if re.fullmatch(short, c.name.lower())]
            found = [c for c in found if _whole_numbers(c, low, high)]
        if not found:
            break
        parts.append(found[0])
    return parts


def _calendar(columns: list[Column]) -> tuple[list[Column], Column] | None:
    """The columns that spell one date between them (date and time; year and month), joined."""
    dates = [c for c in columns if c.kind == "date" and isinstance(c.cells, str)]
    clocks = [column for column in dates if re.match(r"\s*\d+:", column.cells)]
    days = [column for column in dates if ":" not in column.cells]
    hours = [c for c in columns if c.name.lower() == "hour" and c.kind == "number"]
    parts, form = days[:1] + clocks[:1], "{} {}"
    if days and not clocks and hours:
        parts, form = [days[0], hours[0]], "{} {}:00"
    elif not days and len(dates) == len(clocks):
        parts = _date_parts(columns)
        pieces = ["{}", "-{}", "-{}", " {}:", "{:0>2}", ":{:0>2}"][: len(parts)]
        form = "".join(pieces) + "00" * (len(parts) == 4)
    if len(parts) < 2:
        return None
    rows = zip(*(part.written() for part in parts), strict=True)
    return parts, Column("\n".join(form.format(*r) if all(r) else "" for r in rows), "date", "date")


def months_across(columns: list[Column]) -> list[Column]:
    """The year and its twelve months, in a table that has a year to a row; or else nothing."""
    if len(columns) < 13 or not _whole_numbers(columns[0], 1600, 2200):
        return []
    numbers = [MONTH.get(c.name.lower()) or c.name.lstrip("0") for c in columns[1:13]]
    named = [*map(str, numbers)] == [*map(str, range(1, 13))]
    bare = len(columns) == 13 and not any(column.name for column in columns)
    years = columns[0].written()
    return columns[:13] if (named or bare) and len(set(years)) == len(years) else []


def roles(columns: list[Column], request: Request) -> tuple[Column, Column | None]:
    """The column of values, and that of their times if there is one."""
    names = [[c.name, *c.headings, f"{c.name} ({c.unit})"] for c in columns]
    usable = [i for i, column in enumerate(columns) if column.kind != "word"]
    claims = [0] * len(columns)
    clock = None
    if request.time is None:
        for i in usable:
            first = all(claims[j] == 1 for j in usable[:2] if j < i) and i in usable[:2]
            claims[i] = _claim(columns[i], first and i != usable[-1])
        if sum(claim >= 3 for claim in claims) > 1:  # beside a time, T is a temperature
            claims = [claim * (c.name != "T") for claim, c in zip(claims, columns, strict=True)]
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
        cure = NO_TIME if any(column.kind == "number" for column in columns) else {}
        cause = "the file has times, but no column of numbers beside them."
        raise ChoiceError(cause + " See that it is the right file." * (not cure), cure)
    at = pick(names, request.column, offered, "column")
    if claims[at] and (columns[at] is clock or claims[at] == 5):
        cures = {str(key): {"column": key} for key in (columns[i].name or i for i in offered)}
        raise ChoiceError(f"column {request.column!r} holds the times.", cures | NO_TIME)

    for column in columns if clock is None and request.time is None else ():
        if column.kind == "word" and re.fullmatch(_TIME, column.name.lower()):
            example = column.cells.strip().partition("\n")[0][:40]
            raise ChoiceError(
                f"{column.name!r} holds {example!r}, which is no known spelling of a time. "
                "Write times as numbers, or as 2024-01-31 13:00.",
                {"take the rows as evenly spaced": {"time": False}},
            )
    return columns[at], clock
