"""From the times of the rows to an even grid: its rate, its start and its missing rows.

Times are even if t_i = t_0 + k_i / fs for whole numbers k_i, to within 2% of a step or the
rounding of their last digit. Where k jumps by more than one, rows are missing.
"""

import numpy as np

from wavelab._inputs import Array
from wavelab.data._limits import ChoiceError, require_size
from wavelab.data._signal import fill_gaps

_JITTER = 0.02
_IGNORE = {"ignore the times": {"time": False}}


def _last_digit(times: Array, step: float) -> float:
    """The place to which the times were rounded, if that is finer than their step."""
    for power in np.floor(np.log10(step * 0.6)) - np.arange(2):
        scaled = times / 10.0**power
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


def place_on_grid(
    values: Array, times: Array, rows: Array, gaps: str, resample: bool, notes: list[str]
) -> tuple[Array, float, float]:
    """The values in order of time, with NaN for missing rows; their rate; and their start."""
    require_size(len(times), "rows")
    if (unknown := ~np.isfinite(times)).any():
        if gaps != "fill" or unknown[0] or unknown[-1]:
            fill = {"take it from its neighbours": {"gaps": "fill"}} if gaps != "fill" else {}
            raise ChoiceError(f"row {rows[np.argmax(unknown)]} has no time.", fill | _IGNORE)
        times = fill_gaps(times)
    if len(times) == 1:
        return values, 1.0, float(times[0])
    if np.mean(np.diff(times) < 0) > np.mean(np.diff(times) > 0):
        values, times, rows = values[::-1], times[::-1], rows[::-1]
        notes.append("The rows ran newest first, and are put in order.")
    steps = np.diff(times)
    if (steps <= 0).any():
        at = np.argmax(steps <= 0)
        if not resample or not steps.any():
            fault = "repeats" if steps[at] == 0 else "is earlier than"
            sort = {"sort, average repeats and interpolate": {"resample": True}}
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
    if error > max(_JITTER * step, _last_digit(times, step)):
        if not resample:
            off = abs(steps / usual - strides)
            at = np.argmax(off > min(off.max() / 2, 0.25))
            raise ChoiceError(
                f"the times are uneven: row {rows[at + 1]} comes {steps[at]:.4g} after row "
                f"{rows[at]}, and the usual step is {usual:.4g}.",
                {"interpolate at the usual step": {"resample": True}} | _IGNORE,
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
                {"bridge each gap with a straight line": {"gaps": "fill"}} | _IGNORE,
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
