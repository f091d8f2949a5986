"""From the columns of values and times to a signal: its gaps, its rate and its start."""

import re

import numpy as np

from wavelab._inputs import Array
from wavelab.data._dates import from_datetimes, read_dates
from wavelab.data._limits import ChoiceError, remark
from wavelab.data._signal import Signal, fill_gaps
from wavelab.data.readers._grid import place_on_grid
from wavelab.data.readers._numbers import read_numbers
from wavelab.data.readers._roles import (
    NO_TIME,
    Request,
    months_across,
    roles,
    time_unit_of,
    words_of,
)
from wavelab.data.readers._settings import one_rate, stated_rates, unit_of_time
from wavelab.data.readers._table import Column, Table


def _numbers(column: Column, table: Table, request: Request) -> tuple[Array, str]:
    values, symbol = column.cells, ""
    if isinstance(values, str):
        name, words = (
            column.name or "the values",
            [m for m in request.missing if isinstance(m, str)],
        )
        values, symbol = read_numbers(
            values, table.rows, name, request.decimal, table.decimal, words
        )
    elif column.kind == "date":
        raise ValueError(f"{column.name!r} holds dates. Choose a column of numbers.")
    for mark in request.missing:
        if not isinstance(mark, str) or re.fullmatch(r"-?\d+\.?\d*", mark):
            values = np.where(values == float(mark), np.nan, values)
    return values, column.unit or symbol


def _is_packed(column: Column) -> bool:
    """Whether the numbers are dates without their dashes, such as 20240131 or 202401."""
    cells = column.written(200)
    monthly = column.name.lower() in ("date", "month", "year", "yyyymm") or len(set(cells)) > 12
    day = r"(?:[0-3]\d(?:\d{4}|\d{6})?)" + "?" * monthly
    return all(re.fullmatch(rf"(?:1[6-9]|20)\d\d(?:0[1-9]|1[012]){day}|", cell) for cell in cells)


def _times(column: Column, table: Table, request: Request) -> tuple[Array, str, str]:
    """The times of the rows, their unit, and what time 0 is if that needs saying."""
    is_text = isinstance(column.cells, str)
    if column.kind == "date" and not is_text:
        if np.isnat(column.cells).all():
            raise ChoiceError("no row has a time.", NO_TIME)
        return from_datetimes(column.cells)
    if column.kind != "number" or _is_packed(column):
        text = column.cells if is_text else "\n".join(column.written())
        return read_dates(text, table.rows, request.dayfirst)
    times = _numbers(column, table, request)[0].real.astype(float)
    unit, per = time_unit_of(column)
    earliest = np.fmin.reduce(times)
    for scale in (1, 1e3, 1e6, 1e9):  # Unix time, from 2001 to 2036, in seconds or their parts
        if 1e9 < earliest / scale < 2.1e9 and (not unit or (unit, per) == ("s", scale)):
            zero = str(np.datetime64(int(earliest / scale), "s")).replace("T", " ")
            return (times - earliest) / scale, "s", f"{zero} UTC"
    return (
        times / per,
        unit or ("day" if words_of(column) == ["date"] and earliest > 1e4 else ""),
        "",
    )


def _unfolded(table: Table, year: Column, months: list[Column], request: Request) -> Table:
    """One monthly series from a year to a row. Months to come, or before the start, are no gaps."""
    values = np.column_stack([_numbers(month, table, request)[0] for month in months]).ravel()
    times = np.add.outer(np.array(year.written(), float), np.arange(12) / 12).ravel()
    order = np.argsort(times)
    known = np.flatnonzero(np.isfinite(values[order]))
    kept = order[known[0] : known[-1] + 1] if known.size else order
    note = "Each row is read as a year, and each column as a month; column= picks one column."
    if not months[0].name:
        remark(note)
    columns = [Column(times[kept], "number", "time", "year"), Column(values[kept], "number")]
    return Table(columns, np.repeat(table.rows, 12)[kept], notes=[*table.notes, note])


def _point_out_placeholder(values: Array, rows: Array) -> None:
    """Warn of an extreme that is all nines, and far from the other values."""
    for extreme in (np.fmin.reduce(values), np.fmax.reduce(values)):
        if re.fullmatch(r"-?9\.?9[9.]*|-32768", f"{extreme:.12g}"):
            others = values[np.isfinite(values) & (values != extreme)]
            if (
                others.size
                and abs(others - extreme).min() > max(np.ptp(others), abs(extreme) / 5) / 2
            ):
                row = rows[np.argmax(values == extreme)]
                remark(
                    f"row {row} holds {extreme:.12g}, which often stands for a gap. "
                    f"If so, pass missing={extreme:.12g}."
                )


def _are_trading_days(times: Array, zero: str) -> bool:
    """Whether dates skip every weekend, and otherwise only the odd holiday."""
    if len(times) < 6 or np.ptp(times % 1) != 0 or not zero:
        return False
    days = np.datetime64(zero[:10]) + np.sort(times).astype("timedelta64[D]")
    steps = np.busday_count(days[:-1], days[1:])
    odd = 0 < steps.min() <= steps.max() <= 7 and steps.mean() < 1.25
    return bool(odd and np.is_busday(days).all())


def _values(
    column: Column, clock: Column | None, table: Table, request: Request
) -> tuple[Array, Array, str]:
    """The values with NaN for each gap, their rows and their unit."""
    values, unit = _numbers(column, table, request)
    name, rows, alone = column.name, table.rows, len(table.columns) == 1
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
    values = np.where(bad, np.nan, values) if bad.any() else values
    _point_out_placeholder(values.real, rows)
    if request.gaps == "drop" and bad.any():
        if clock is not None:
            raise ChoiceError("closing the gaps up would make the times untrue.", NO_TIME)
        values = values[~bad]
        table.notes.append(f"Gaps closed up: {bad.sum()}.")
    return values, rows, unit


def series(table: Table, request: Request) -> Signal:
    """The signal in one column of a table, on the axis of its time column or its stated rate."""
    if request.column is None and request.time is None and (wide := months_across(table.columns)):
        table = _unfolded(table, wide[0], wide[1:], request)
    column, clock = roles(table.columns, request)
    values, rows, unit = _values(column, clock, table, request)
    fs, start, time_unit, notes = 1.0, 0.0, "", table.notes
    if clock is not None:
        times, time_unit, zero = _times(clock, table, request)
        notes += [f"Time 0 is {zero}."] * bool(zero)
        # Where no value is missing, a wish to fill or keep gaps can only mean the weekends.
        weekends = request.gaps in ("fill", "keep") and not np.isnan(values).any()
        if (
            time_unit == "day"
            and not (weekends or request.resample)
            and _are_trading_days(times, zero)
        ):
            notes.append("The dates are trading days: weekends and holidays are not counted.")
            times, time_unit = np.argsort(np.argsort(times)).astype(float), "trading day"
        values, fs, start = place_on_grid(
            values, times, time_unit, rows, request.gaps, request.resample, notes
        )
    rates, origin = ([], 0.0) if request.has_rate else stated_rates(table.settings)
    same = [rate for rate, of in rates if of == time_unit]
    if rates and fs == 1 and not (unit_of_time(time_unit) or time_unit == "trading day"):
        fs, time_unit = one_rate(rates)
        start = origin + start / fs
        notes.append("The rate is the one that the file states.")
    elif same and all(abs(rate / fs - 1) > 0.02 for rate in same):
        remark(
            f"the times give a rate of {fs:g}, but the file states {same[0]:g}. "
            f"If that is right, pass fs={same[0]:g}."
        )
    elif clock is None and not request.has_rate:
        notes.append("No rate was found, so it is assumed to be 1; fs= gives it.")
    if request.gaps == "fill" and (count := np.isnan(values).sum()):
        values = fill_gaps(values)
        notes.append(f"Gaps filled: {count}.")
    return Signal(values, fs, column.name or "signal", unit, time_unit, start, " ".join(notes))
