"""From the times of the rows to an even grid: its rate, its start and its missing rows.

Times are even if t_i = t_0 + k_i / fs for whole numbers k_i, to within 2% of a step or the
rounding of their last digit. Where k jumps by more than one, rows are missing. A clock that ticks
too seldom, or a buffer, stamps even samples in bunches; those give their mean rate.
"""

import numpy as np

from wavelab._inputs import Array
from wavelab.data._limits import ChoiceError, require_size

_JITTER = 0.02
_IGNORE = {"ignore the times": {"time": False}}


def _last_digit(times: Array, step: float) -> float:
    """The place to which the times were rounded, if that is finer than their step."""
    for power in np.floor(np.log10(step * 0.6)) - np.arange(2):
        scaled = times[:: len(times) // 5000 + 1] / 10.0**power
        if np.allclose(scaled, scaled.round(), rtol=0, atol=1e-3):
            return 0.99 * 10.0**power
    return 0.0


def _plainest(fs: float, doubt: float) -> float:
    """The rate, or the step, of fewest digits within this relative doubt: 360, not 360.0014."""
    for digits in range(12):
        for rate in (float(f"{fs:.{digits}e}"), 1 / float(f"{1 / fs:.{digits}e}")):
            if abs(rate - fs) <= doubt * fs:
                return rate
    return fs


def _completed(times: Array, rows: Array, gaps: str) -> Array:
    """The times, with those that are missing taken from their neighbours."""
    known = np.flatnonzero(np.isfinite(times))
    if gaps != "fill" or len(known) < 2:
        fill = {"take it from its neighbours": {"gaps": "fill"}} if len(known) >= 2 else {}
        raise ChoiceError(f"row {rows[np.argmin(np.isfinite(times))]} has no time.", fill | _IGNORE)
    index, step = np.arange(len(times)), np.median(np.diff(times[known]) / np.diff(known))
    return np.interp(index, known, times[known]) + step * (index - index.clip(known[0], known[-1]))


def _are_months(times: Array) -> bool:
    """Whether these are decimal years at one point of each month, long or short."""
    if not 1600 < times[0] < times[-1] < 2200 or len(times) < 4:
        return False
    months = 12 * (times - times[0])
    return bool(
        np.median(np.diff(months.round())) == 1 and abs(months - months.round()).max() < 0.12
    )


def _mean_rate(times: Array, steps: Array, unit: str) -> float | None:
    """The rate of samples that were stamped in bunches, and never stray by more than one."""
    span = times[-1] - times[0]
    mean = span / len(steps)
    if unit.endswith(("day", "year")) or steps.min() < 0 or not span:
        return None  # a date that repeats is that of a second measurement
    if np.count_nonzero(abs(steps - mean) > 0.2 * mean) < max(4, len(steps) / 5):
        return None
    pauses = steps[steps > mean]
    if len(pauses) < (max(8, len(steps) / 50) if steps.all() else 3):
        return None  # so few are gaps
    error = abs(times - times[0] - mean * np.arange(len(times))).max()
    return (
        _plainest(1 / mean, min(error / span, 0.02)) if error <= 1.2 * np.median(pauses) else None
    )


def place_on_grid(
    values: Array, times: Array, unit: str, rows: Array, gaps: str, resample: bool, notes: list[str]
) -> tuple[Array, float, float]:
    """The values in order of time, with NaN for missing rows; their rate; and their start."""
    require_size(len(times), "rows")
    if not np.isfinite(times).all():
        times = _completed(times, rows, gaps)
    if len(times) == 1:
        return values, 1.0, float(times[0])
    steps = np.diff(times)
    if np.count_nonzero(steps < 0) > np.count_nonzero(steps > 0):
        values, times, rows, steps = values[::-1], times[::-1], rows[::-1], -steps[::-1]
        notes.append("The rows ran newest first, and are put in order.")
    if unit in ("", "year") and _are_months(times):
        times = times[0] + (12 * (times - times[0])).round() / 12
        steps = np.diff(times)
    bunched = _mean_rate(times, steps, unit)
    if bunched and resample:
        notes.append("The times came in bunches. Every value is kept, at their mean rate.")
        return values, bunched, float(times[0])
    uneven = {"keep every value, at the mean rate": {"resample": True}} if bunched else {}
    if (steps <= 0).any():
        at = np.argmax(steps <= 0)
        if not resample or not steps.any():
            fault = "repeats" if steps[at] == 0 else "is earlier than"
            sort = uneven or {"sort, average repeats and interpolate": {"resample": True}}
            raise ChoiceError(
                f"the time in row {rows[at + 1]} {fault} that in row {rows[at]}.",
                (sort if steps.any() else {}) | _IGNORE,
            )
        times, first, group = np.unique(times, return_index=True, return_inverse=True)
        values, rows = np.bincount(group, values) / np.bincount(group), rows[first]
        steps = np.diff(times)
        notes.append("Rows are sorted by time, and those of one time averaged.")

    usual = np.quantile(steps, 0.5, method="lower")
    strides = np.maximum(np.round(steps / steps[np.round(steps / usual) == 1].mean()), 1)
    index, span = np.append(0, np.cumsum(strides)), times[-1] - times[0]
    step = span / index[-1]
    error = abs(times - times[0] - index * step).max()
    # In a long record with no row missing, the first and last times are rounded too.
    digits = 2 if index[-1] == len(steps) >= 20 else 1
    if error > _JITTER * step and error > min(digits * _last_digit(times, step), 0.8 * step):
        if not resample:
            off = abs(steps / usual - strides)
            at = np.argmax(off > min(off.max() / 2, 0.25))
            raise ChoiceError(
                f"the times are uneven: row {rows[at + 1]} comes {steps[at]:.4g} after row "
                f"{rows[at]}, and the usual step is {usual:.4g}.",
                (uneven or {"interpolate at the usual step": {"resample": True}}) | _IGNORE,
            )
        fs = _plainest(1 / np.median(steps), 1e-6)
        require_size(span * fs, "cells", "the resampled signal would hold")
        notes.append("Resampled by straight lines between the uneven times.")
        grid = times[0] + np.arange(int(span * fs + 1e-6) + 1) / fs
        return np.interp(grid, times, values), fs, float(times[0])

    if missing := int(index[-1]) + 1 - len(values):
        at = np.argmax(strides > 1)
        if gaps not in ("fill", "keep") and not resample:
            raise ChoiceError(
                "rows are missing between row {} and row {} ".format(*sorted(rows[at : at + 2]))
                + f"({strides[at] - 1:.0f} there, {missing} in all).",
                uneven | {"bridge each gap with a straight line": {"gaps": "fill"}} | _IGNORE,
            )
        require_size(index[-1], "cells", f"with the gap after row {rows[at]}, it would hold")
        if gaps in ("fill", "keep"):
            spread = np.full(len(values) + missing, np.nan, np.result_type(values, np.float32))
            spread[index.astype(int)] = values
            values = spread
        else:
            values = np.interp(np.arange(len(values) + missing), index, values)
            notes.append(f"Missing rows interpolated: {missing}.")
    doubt = (2 * error + 4 * np.spacing(abs(times).max())) / span
    return values, float(_plainest(1 / step, doubt)), float(times[0])
